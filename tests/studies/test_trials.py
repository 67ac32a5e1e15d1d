import pytest

import pcsolver as pc
from pcsolver.studies import trials

METHODS = {name: {"method": name, "iterations": 8} for name in ("two-stage", "ga")}


def timeless(found):
    return found.runs.drop(columns=["seconds", "cpu_seconds"])


def test_trials_do_not_depend_on_the_workers(ranger):
    from dask.distributed import Client

    cases = {"ranger": (ranger, pc.Policy(tax=1000))}
    alone = timeless(trials.run_trials(cases, METHODS, runs=4, jobs=1))
    assert alone.groupby("run")["seed"].nunique().eq(1).all() and alone["seed"].nunique() == 4
    assert alone.equals(timeless(trials.run_trials(cases, METHODS, runs=4, jobs=2)))
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        assert alone.equals(timeless(trials.run_trials(cases, METHODS, runs=4, client=client)))
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 0


def test_a_trial_runs_the_method_that_its_label_names():
    cases = {"ranger": ("ranger", pc.Policy(tax=1000))}
    bare, named = (
        timeless(trials.run_trials(cases, {"ga": given}, runs=2, jobs=1))
        for given in ({}, {"method": "ga"})
    )
    assert bare.equals(named) and "optimal" not in set(bare["status"])
    for arguments in ((cases, {"mine": {}}), (cases, ["ga"]), ({"r": "ranger"}, {"ga": {}})):
        with pytest.raises(pc.InputError):
            trials.run_trials(*arguments)


def test_trials_resume_and_never_reuse_what_differs(ranger, tmp_path, monkeypatch):
    calls, real = [], trials.run

    def counted(*args, **options):
        calls.append(options["seed"])
        if len(calls) == 4:
            raise KeyboardInterrupt
        return real(*args, **options)

    def solves(problem=ranger, tax=1000, methods=METHODS):
        before = len(calls)
        trials.run_trials(
            {"case": (problem, pc.Policy(tax=tax))}, methods, runs=3, jobs=1, cache=tmp_path
        )
        return len(calls) - before

    monkeypatch.setattr(trials, "run", counted)
    with pytest.raises(KeyboardInterrupt):
        solves()
    assert [solves(), solves()] == [3, 0]
    assert solves(problem=ranger.adjust(price=1.01)) == solves(tax=999) == 6
    assert solves(methods=METHODS | {"ga": {"method": "ga", "iterations": 9}}) == 3
    monkeypatch.setattr(trials, "_code", lambda: "edited")
    assert solves() == 6


def test_renaming_a_curve_leaves_its_data(ranger):
    cases, ga = {"ranger": (ranger, pc.Policy(tax=1000))}, METHODS["ga"]
    runs = timeless(trials.run_trials(cases, {"one": ga, "other": ga}, runs=3, jobs=1))
    one, other = (own["objective"].tolist() for _, own in runs.groupby("method"))
    assert one == other and len(set(one)) == 3


def test_methods_take_turns_so_that_load_falls_on_all(ranger, monkeypatch):
    order, real = [], trials.run
    monkeypatch.setattr(trials, "run", lambda *a, **k: order.append(k["method"]) or real(*a, **k))
    runs = trials.run_trials({"ranger": (ranger, pc.Policy())}, METHODS, runs=2, jobs=1).runs
    assert order == ["two-stage", "ga"] * 2
    assert runs["method"].tolist() == ["two-stage", "two-stage", "ga", "ga"]
