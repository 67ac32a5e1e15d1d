import threading

import numpy as np
import pytest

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
    assert calls == {"mutator", ("method", 50)}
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
