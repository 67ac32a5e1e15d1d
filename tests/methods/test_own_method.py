import threading

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import differential_evolution

import pcsolver as pc
from pcsolver.studies.sweeps import cap_sweep, tax_sweep
from pcsolver.studies.trials import run_trials
from pcsolver.views.widgets.lab import TuningLab

TAX = pc.Policy(tax=1000)


def hill_climbing(search, iterations=40):
    genes = search.random()
    best = search.fitness(genes)
    for _ in range(iterations):
        trial = search.mutate(genes, 0.1, "gene")
        if (fitness := search.fitness(trial)) < best:
            genes, best = trial, fitness


def test_a_function_gets_a_history_a_seed_and_the_referee(ranger, tmp_path):
    def solve(seed):
        return pc.solve(ranger, TAX, method=hill_climbing, seed=seed, iterations=200)

    result = solve(1)
    assert (result.status, result.method) == ("feasible", "hill_climbing")
    assert result.history["evaluations"].tolist() == list(range(1, 202))
    assert result.objective == pytest.approx(result.history["best_objective"].min())
    assert pc.evaluate(ranger, result.save(tmp_path / "out"), TAX).objective == result.objective
    assert solve(1).history["mean_fitness"].equals(result.history["mean_fitness"])
    assert not solve(2).history["mean_fitness"].equals(result.history["mean_fitness"])


def test_a_stop_ends_a_function_that_never_looks(ranger):
    stop = threading.Event()

    def endless(search):
        for step in range(10**9):
            search.fitness(search.random(5))
            if step == 3:
                stop.set()

    assert len(pc.solve(ranger, method=endless, stop=stop).history) == 4


def test_trials_and_sweeps_take_a_function(ranger):
    methods = {"a": hill_climbing, "b": {"method": hill_climbing}}
    runs = run_trials({"ranger": (ranger, TAX)}, methods, runs=3, jobs=1).runs.set_index("method")
    assert runs.loc["a", "seed"].tolist() == runs.loc["b", "seed"].tolist()
    assert runs.loc["a", "seed"].nunique() == 3
    direct = pc.solve(ranger, TAX, method=hill_climbing, iterations=300, seed=2)
    swept = tax_sweep(ranger, [1000], method=hill_climbing, iterations=300, seed=2)
    assert swept["objective"].tolist() == [direct.objective]
    assert cap_sweep(ranger, [10], method=hill_climbing)["status"].tolist() == ["not_found"]


def test_the_lab_runs_what_is_picked(ranger):
    calls = set()

    def mine(search, iterations=5):
        calls.add(("method", iterations))
        hill_climbing(search, iterations)

    def unchanged(genes, choices, rng):
        calls.add("mutator")
        return genes

    lab = TuningLab({"ranger": (ranger, TAX)}, methods=[mine], mutators=[unchanged])
    lab._seeds.value = 1
    for menu, label in ((lab._settings["mutator"], "unchanged"), (lab._method, "mine")):
        menu.label = label
        lab.wait(60)
    assert calls == {"mutator", ("method", 5)}
    assert "mine" in lab._table.value


@pytest.mark.parametrize(
    ("method", "settings", "words"),
    [
        (hill_climbing, {"iteration": 3}, "Did you mean 'iterations'"),
        (lambda: None, {}, "takes a search"),
        (lambda search, size: None, {}, "each have a default"),
        (lambda search: search.fitness(np.zeros((2, 2), int)), {}, r"the shape \(3, 7\)"),
        (lambda search: search.fitness(search.random() + 9), {}, "its module's choices"),
    ],
)
def test_slips_are_named(ranger, method, settings, words):
    with pytest.raises(pc.InputError, match=words):
        pc.solve(ranger, method=method, **settings)


def test_a_function_that_scores_nothing_is_told(ranger):
    assert "must call search.fitness" in pc.solve(ranger, method=lambda s: s.random()).message


def test_the_summary_keeps_a_setting_apart_from_a_figure_of_its_name(ranger, tmp_path):
    seen = {}

    def mine(search, bound=7, seconds=-1, seed=99, cap=3, status="x"):
        seen.update(seed=seed, cap=cap)
        search.fitness(search.random(20))

    result = pc.solve(ranger, pc.Policy(cap=200_000), method=mine, seed=4, cap=5)
    saved = pd.read_excel(result.save(tmp_path / "out.xlsx"), index_col="item")["value"]
    assert seen == {"seed": 4, "cap": 5} and result.settings["seed"] == saved["seed"] == 4
    assert pd.isna(saved["bound"]) and saved["seconds"] > 0
    assert (saved["status"], saved["cap"]) == ("feasible", 200_000)
    assert (saved["method's bound"], saved["method's seconds"], saved["method's cap"]) == (7, -1, 5)


def test_scipys_differential_evolution_is_a_method(ranger):
    def evolution(search, **options):
        shape = search.random().shape
        bounds = [(0, choices - 1) for choices in np.tile(search.choices, shape[0])]
        differential_evolution(
            lambda genes: search.fitness(genes.reshape(shape)),
            bounds,
            integrality=[True] * len(bounds),
            seed=search.rng,
            **options,
        )

    result = pc.solve(ranger, TAX, method=evolution, popsize=2, tol=0, max_evaluations=900)
    assert result.feasible and result.settings["popsize"] == 2 and len(result.history) == 900
    with pytest.raises(pc.InputError, match="part of the policy"):
        pc.solve(ranger, method=evolution, tax=5)
    with pytest.raises(pc.InputError, match="Genes are integers"):
        pc.Search(ranger).fitness(np.full((3, 7), 0.5))


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga"])
@pytest.mark.parametrize(("budget", "spent"), [(1, 30), (119, 90), (120, 120), (1e4, 1530)])
def test_a_run_ends_before_the_batch_that_would_pass_its_budget(ranger, method, budget, spent):
    result = pc.solve(ranger, method=method, max_evaluations=budget)
    assert result.history["evaluations"].iloc[-1] == spent


def test_trials_hold_every_entrant_to_the_budget(ranger):
    def told(search, max_evaluations=5):
        search.fitness(search.random(max_evaluations // 2))

    methods = {"ga": {}, "told": told, "long": {"method": hill_climbing, "iterations": 9999}}
    cases = {"ranger": (ranger, TAX)}
    runs = run_trials(cases, methods, runs=1, jobs=1, max_evaluations=100).runs
    assert runs["evaluations"].tolist() == [90, 50, 100]
    assert run_trials(cases, {"exact": {}}, runs=1, jobs=1).runs["evaluations"].isna().all()


@pytest.mark.parametrize(
    ("method", "budget"), [("exact", 9), ("memetic", 9), ("ga", 0), ("ga", 1.5)]
)
def test_a_budget_that_means_nothing_is_refused(ranger, method, budget):
    with pytest.raises(pc.InputError, match="max_evaluations"):
        pc.solve(ranger, method=method, max_evaluations=budget)
