import math

import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies import (
    claims,
    comparison,
    disruption,
    prices,
    regulations,
    sourcing,
    sweeps,
    trials,
    tuning,
)
from pcsolver.studies.common import emission_span
from pcsolver.studies.walk import Walk
from pcsolver.studies.whatif import Scenario

METHODS = {name: {"method": name, "iterations": 8} for name in ("two-stage", "ga")}


@pytest.fixture(scope="module")
def span(ranger):
    return emission_span(ranger)


@pytest.fixture(scope="module")
def caps(ranger, span):
    return sweeps.cap_sweep(ranger, sweeps.cap_grid(span, 8))


@pytest.fixture(scope="module")
def steps(ranger):
    return sweeps.tax_steps(ranger)


def test_the_cap_sweep_passes_through_the_reference_values(caps):
    cost = caps.set_index("cap")["cost"]
    assert cost[[76_380, 90_000, 95_000, 113_460]].tolist() == pytest.approx(
        [254_830.8, 190_165.3, 179_689.6, 162_484.4]
    )
    assert cost[cost.index < 76_380].isna().all() and 76_379 in cost.index
    assert cost.dropna().is_monotonic_decreasing


def test_the_plan_changes_at_each_tax_step_and_nowhere_else(ranger, steps):
    assert steps["complete"].all() and steps["emissions"].is_monotonic_decreasing
    for side, expected in ((0.999, steps["emissions"][:-1]), (1.001, steps["emissions"][1:])):
        assert (
            sweeps.tax_sweep(ranger, side * steps["from_price"][1:])["emissions"].tolist()
            == expected.tolist()
        )
    assert steps["emissions"].iloc[[0, -1]].tolist() == [113_460, 76_380]


def test_no_capped_plan_lies_below_the_tax_line(caps, steps):
    above = sweeps.cap_and_tax(caps, steps)["above_tax_line"]
    assert above.min() == 0 < above.max()


def test_capacity_and_not_sourcing_causes_the_papers_result(ranger):
    totals, _ = sourcing.combinations(ranger, {"tax": pc.Policy(tax=1000)})
    assert sourcing.effects(totals)["emissions"].tolist() == [5670, 0, 5670]


def test_a_verdict_changes_with_its_data(ranger, caps, span):
    def verdicts(sweep, span):
        return claims.cap_claims(ranger, sweep, span)["verdict"].tolist()

    assert verdicts(caps, span) == ["holds"] * 5
    assert verdicts(caps, span._replace(lowest=76_390))[3] == "holds in part"
    assert verdicts(caps, span._replace(lowest=80_000))[3] == "differs"
    assert verdicts(caps.assign(cost=-caps["cost"]), span)[0] == "differs"
    assert set(verdicts(caps.assign(status="feasible"), span)) == {"cannot be checked"}


def test_regulations_at_equal_emissions_buy_the_same_product(ranger, steps):
    kg, price = regulations.matching_price(steps, 99_900)
    equal = regulations.at_equal_emissions(ranger, kg, price)
    assert set(equal["emissions"]) == {99_870} and set(equal["cost"]) == {170_871.9}
    assert (equal["carbon_cost"] < 0).tolist() == [False, False, False, True, False]


def test_disruption_on_a_case_worked_by_hand():
    problem = pc.load(
        {
            "modules": pd.DataFrame({"module": ["wheel"], "quantity": [2]}),
            "instances": pd.DataFrame({"module": ["wheel"], "instance": ["w"]}),
            "offers": pd.DataFrame(
                {
                    "module": "wheel",
                    "instance": "w",
                    "supplier": ["A", "B"],
                    "price": [1, 3],
                    "emission": 0,
                    "capacity": [15, 14],
                }
            ),
            "orders": pd.DataFrame({"order": ["O"], "demand": [10]}),
        }
    )
    plan = pc.solve(problem)  # 15 from A and 5 from B
    whole, part = (disruption.disrupt(plan, loss).set_index("supplier") for loss in (1, 0.4))
    assert whole[["as_ordered", "buying_elsewhere"]].to_numpy().tolist() == [[2, 7], [7, 7]]
    assert whole["replanning_cost"].isna().all()
    assert part.loc["A", ["as_ordered", "buying_elsewhere", "replanning_cost"]].tolist() == [
        7,
        10,
        12,
    ]
    ways = disruption.resilience(problem, pc.Policy(), [0.5]).query("capacity == 'kept'")
    assert ways["worst"].tolist() == pytest.approx([math.nan, 0.2, 0.5], nan_ok=True)


def test_aversion_trades_mean_for_risk(ranger):
    seen, unseen = prices.split(pc.Risk.sample(ranger, 300, volatility=0.4), 100)
    frontier = prices.risk_frontier(ranger, pc.Policy(tax=1000), seen, unseen, [0, 0.5, 1])
    own, other = (frontier[frontier["scenarios"] == name] for name in ("optimised on", "unseen"))
    assert own["mean"].is_monotonic_increasing and own["cvar"].is_monotonic_decreasing
    assert own["cvar"].iloc[-1] < own["cvar"].iloc[0] != other["cvar"].iloc[0]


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


def test_removing_requirements_keeps_the_rest_and_changes_a_verdict():
    cases = comparison.study_cases(["5-20-8-10"], "tax")
    free = comparison.without_requirements(cases)
    before, after = (c["5-20-8-10"][0].tables() for c in (cases, free))
    assert [name for name in before if not before[name].equals(after[name])] == ["requirements"]

    def effective(cases):
        runs, history = trials.run_trials(cases, {"two-stage": {}, "ga": {}, "gpso": {}}, runs=3)
        summary = comparison.summary(runs, pd.DataFrame({"bound": {"5-20-8-10": 1.0}}))
        curves = comparison.by_iteration(history, ["mean_fitness"])
        table = claims.requirement_claims(summary, comparison.rank_tests(runs), curves, "5-20-8-10")
        return table["verdict"].iloc[-1]

    assert (effective(cases), effective(free)) == ("differs", "holds")


def test_a_claim_is_not_judged_on_a_missing_plan(ranger):
    rows = [("multi", "kept", "infeasible", None, None)]
    rows += [("multi", "ignored", "optimal", 0.1, 0.3), ("single", "ignored", "optimal", 0, 0.2)]
    table = pd.DataFrame(rows, columns=["sourcing", "capacity", "status", "worst", "mean"])
    verdicts = claims.disruption_claims(ranger, table)["verdict"].tolist()
    assert verdicts == ["cannot be checked", "holds"]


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


def test_feasible_runs_outrank_infeasible_ones():
    runs = pd.DataFrame(
        [
            {
                "case": "c",
                "method": method,
                "feasible": method == "dear",
                "objective": objective,
                "violation": violation * k,
            }
            for method, objective, violation in (
                ("far", math.nan, 100),
                ("dear", 1e9, 0),
                ("near", math.nan, 1),
            )
            for k in range(1, 9)
        ]
    )
    assert comparison.rank_tests(runs)["better"].tolist() == ["dear", "near", "dear"]
    assert (
        comparison.rank_tests(runs.assign(feasible=True, objective=1.0))["better"].tolist()
        == ["neither"] * 3
    )


def test_the_walk_shows_what_the_run_did(ranger):
    walk = Walk(ranger, pc.Policy(cap=95_000))
    genes, _, fitness = walk.at(3, 2)
    assert all(row[row["source"]] == row["updated"] for row in genes.to_dict("records"))
    assert fitness["adds"].sum() == pytest.approx(walk.steps[2].scores.fitness[1])
    by_hand = ["own" if u < 0.2 else "personal best" if u < 0.6 else "global best" for u in genes.u]
    assert genes["source"].tolist() == by_hand


def test_the_walk_says_which_bests_a_particle_replaces(ranger):
    walk, endings = Walk(ranger, pc.Policy(cap=95_000)), set()
    for iteration, (step, after) in enumerate(zip(walk.steps, walk.steps[1:], strict=False), 1):
        for p in range(walk.swarm):
            ending = walk.story(iteration, p + 1)[-1].split("It replaces ")[1]
            endings.add(ending)
            assert (ending != "neither.") == (after.personal[p] != step.personal[p]).any()
            assert ending != "both." or (after.best == step.mutated[p]).all()
    assert len(endings) == 3


def test_each_preset_shows_its_failure(ranger):
    history = pd.concat(
        tuning.histories(
            ranger,
            pc.Policy(cap=95_000),
            179_689.6,
            name,
            range(20),
            method="two-stage",
            **settings,
        )
        for name, settings in tuning.PRESETS.items()
    )
    ends = tuning.outcomes(history)
    assert ends.loc["penalty too low", "final_feasible_share"] < 0.05
    assert (
        ends.loc["penalty too high", "mean_gap_percent"]
        > ends.loc["a moderate penalty", "mean_gap_percent"]
    )
    assert ends.loc["premature convergence", "final_diversity"] < 0.01
    assert ends.loc["too much mutation", "final_diversity"] > 0.4


def test_the_copied_python_reproduces_the_plan(ranger):
    changes = {"demand": 0.9, "price": {"S1": 0.7}, "forbid": [("O3", "Tank", "AUS")]}
    scenario, names = Scenario(ranger, pc.Policy(cap=90_000, tax=50), changes, "ga", seed=4), {}
    exec(scenario.python(), names)
    assert names["result"].feasible and names["result"].objective == scenario.solve()[0].objective
