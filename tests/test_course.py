"""The code on the pages of the from-nothing and the configuring notebooks, and their exercises."""

import ast
import re
from functools import cache
from types import SimpleNamespace

import nbformat
import numpy as np
import pandas as pd
import pytest
from optuna.distributions import FloatDistribution, IntDistribution
from scipy.stats import ttest_rel

import pcsolver as pc
from pcsolver.files import bundled

SCRATCH, CONFIGURING = "12_from_scratch", "13_configuring"
TAX = pc.Policy(tax=1000)
DEFINITIONS = ast.Import, ast.ImportFrom, ast.FunctionDef, ast.ClassDef


def sources(notebook, kind):
    cells = nbformat.read(bundled("notebooks") / f"{notebook}.ipynb", 4).cells
    return [cell.source for cell in cells if cell.cell_type == kind]


@cache
def page(notebook):
    """A notebook's imports, functions and classes, with a small budget and none of its studies."""
    names = {"__name__": __name__, "taxed": TAX, "seed": 0, "jobs": 1}
    names |= {"max_evaluations": 60, "tries": 6}
    for source in sources(notebook, "code"):
        for node in ast.parse(source).body:
            if isinstance(node, DEFINITIONS) or ast.unparse(node).startswith("MySearch."):
                exec(ast.unparse(node), names)
    return SimpleNamespace(**names, names=names)


def answer(notebook, name, *changes):
    """The function in an exercise's answer, after each (old, new) has changed it."""
    text = "\n".join(sources(notebook, "markdown"))
    code = re.search(rf"```python\n(def {name}\(.*?)```", text, re.DOTALL)[1]
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in code
        code = code.replace(old, new)
    names = dict(page(notebook).names)
    exec(compile(code, "the student's cell", "exec"), names)
    return names[name]


@pytest.mark.parametrize("case", ["ranger", "bicycle", "heat-pump"])
def test_the_plain_loops_the_numpy_and_the_package_agree(case):
    ours = page(SCRATCH)
    problem, policy = pc.load(case), pc.Policy(cap=50_000, tax=300, penalty_factor=2)
    mine, data = ours.MySearch(problem, policy, seed=1), ours.arrays(problem, policy)
    genes = mine.random(50)
    found, expected = mine.score(genes), pc.Search(problem, policy).score(genes)
    for name in ("objective", "violation", "fitness"):
        assert getattr(found, name) == pytest.approx(getattr(expected, name))
    plain = [ours.evaluate_one(data, one, ours.paper_rank(data)) for one in genes]
    assert [objective for objective, _ in plain] == pytest.approx(expected.objective)
    faults = ours.evaluate(data, genes, ours.paper_rank(data))[1]
    assert np.array([own for _, own in plain]) == pytest.approx(faults.T)


METHODS = {
    "random search": lambda: page(SCRATCH).random_search,
    "climbing": lambda: page(SCRATCH).climb,
    "the rounded swarm": lambda: page(SCRATCH).rounded_swarm,
    "gPSO": lambda: page(SCRATCH).genetic_swarm,
    "small steps": lambda: page(SCRATCH).small_steps,
    "the tuned climber": lambda: page(CONFIGURING).climber,
    "tabu search": lambda: answer(CONFIGURING, "tabu"),
}


@pytest.mark.parametrize("name", METHODS)
def test_a_method_runs_on_both_searches(name):
    method, (problem, _) = METHODS[name](), pc.generate("2-3-2-2", seed=1, rules=0, requirements=0)
    ours = page(SCRATCH)
    data, everything = ours.arrays(problem, TAX), np.indices([2] * 6).reshape(6, -1).T
    objectives, _ = ours.evaluate(data, everything.reshape(-1, 2, 3), ours.paper_rank(data))
    result = pc.solve(problem, TAX, method=method, max_evaluations=200)
    for found in (result.objective, ours.MySearch(problem, TAX).run(method, max_evaluations=200)):
        assert np.isclose(objectives, found).any() and found <= np.quantile(objectives, 0.1)


def test_the_pages_search_offers_a_method_nothing_that_the_packages_lacks(ranger):
    mine, theirs = page(SCRATCH).MySearch(ranger, TAX), pc.Search(ranger, TAX)
    offered = {name for name in dir(mine) if not name.startswith("_")} - {"run"}
    assert offered == {name for name in dir(theirs) if not name.startswith("_")}


CHECKS = {
    "my_rank": (SCRATCH, "rank_fault"),
    "tabu": (CONFIGURING, "tabu_fault"),
    "halving": (CONFIGURING, "halving_fault"),
}


def verdict(exercise, function):
    notebook, check = CHECKS[exercise]
    names, said = page(notebook).names, []
    names["report"] = SimpleNamespace(say=said.append)
    return names["verdict_on"](function, names[check]), said[0]


@pytest.mark.parametrize("exercise", CHECKS)
def test_an_answer_passes_and_an_untouched_exercise_raises_nothing(exercise):
    notebook, _ = CHECKS[exercise]
    passed, said = verdict(exercise, answer(notebook, exercise))
    assert passed, said
    untouched = getattr(page(notebook), exercise)
    assert verdict(exercise, untouched) == (False, f"{exercise} is not written yet.")


SHIFT = "search.rng.integers(1, max(values, 2))"
MOVE = "(trial[order, module] + shift) % values"


@pytest.mark.parametrize(
    "changes",
    [
        (
            "my_rank",
            "data.price + data.kg_price * data.emission",
            "np.log(data.emission * data.kg_price + data.price)",
        ),
        ("tabu", "search.fitness(trials)", "search.score(trials).fitness"),
        ("tabu", "search.fitness(trials)", "np.array([search.fitness(one) for one in trials])"),
        ("tabu", "    step = 0", "    step = 0 * search.fitness(here)"),
        ("tabu", "here = trials[best]", "here = trials[best]; search.fitness(here)"),
        ("tabu", "step + tenure", "step + tenure - 1"),
        ("tabu", "free, neighbours", "free, neighbours, replace=False"),
        ("halving", "budget // 4", "16"),
        ("halving", "np.mean", "sum"),
        ("halving", "(len(field) + 1) // 2", "len(field) // 2"),
        ("halving", "2 * wanted", "2 * wanted + 1"),
    ],
)
def test_a_right_answer_passes_however_it_is_written(changes):
    passed, said = verdict(changes[0], answer(CHECKS[changes[0]][0], *changes))
    assert passed, said


@pytest.mark.parametrize(
    ("exercise", "old", "new", "words"),
    [
        ("my_rank", "data.kg_price * ", "", "At a tax of 5,000"),
        ("my_rank", "data.price + ", "data.price * ", "At a tax of 1,000"),
        ("my_rank", "data.emission", "data.emission[0, 0, :, None, None, None]", "shape"),
        ("my_rank", "data.emission", "data.emision", "line 2 of its cell"),
        ("tabu", "tenure=5", "tenure", "with a default"),
        ("tabu", "search.rng.choice", "np.random.default_rng().choice", "from search.rng"),
        ("tabu", "while True", "for _ in range(10)", "scores 70 plans"),
        ("tabu", MOVE, "trial[order, module] == 0", "never turn up"),
        ("tabu", SHIFT, "1", "never turn up"),
        ("tabu", SHIFT, "search.rng.integers(values)", "exactly one gene"),
        ("tabu", "    step = 0", "    step, neighbours = 0, 30", "as neighbours says"),
        ("tabu", "step + tenure", "0", "too soon"),
        ("tabu", "step + tenure", "step + 9", "for longer"),
        ("tabu", "moves[best]", "moves[0]", "too soon"),
        ("tabu", "argmin", "argmax", "least fitness"),
        ("tabu", "here = trials[best]", "pass", "even if it is worse"),
        ("tabu", " % values", "", "whole|integers"),
        ("halving", " and len(field) * (wanted - done) <= budget", "", "on a budget of"),
        ("halving", "np.mean", "-np.mean", "lower gap is better"),
        ("halving", "np.mean(entry[1])", "entry[1][-1]", "mean of all runs"),
        ("halving", "np.mean", "min", "mean of all runs"),
        ("halving", "(len(field) + 1) // 2", "-1", "Keep half|drop half"),
        ("halving", "2 * wanted", "wanted + 1", "double the runs"),
        ("halving", "return field[0][0]", "return tunable.default", "least mean gap"),
        ("halving", "range(done, wanted)", "[0] * (wanted - done)", "repeats a run"),
    ],
)
def test_a_wrong_answer_is_told_what_is_wrong(exercise, old, new, words):
    passed, said = verdict(exercise, answer(CHECKS[exercise][0], exercise, old, new))
    assert not passed and re.search(words, said), said


@pytest.mark.parametrize("name", ["random_tuner", "race", "optuna_tuner"])
def test_a_tuner_keeps_to_its_budget_and_its_space_and_returns_its_best(name):
    ours, runs = page(CONFIGURING), []
    space = {"x": FloatDistribution(0, 1), "y": FloatDistribution(0, 1)}
    toy = ours.Tunable({"x": 0.9, "y": 1}, space, lambda settings: settings["x"] <= settings["y"])

    def measure(settings, k):
        runs.append(settings)
        return settings["x"] + 10 * (k % 2)

    best = getattr(ours, name)(toy, measure, 60, 0)
    assert len(runs) <= 60 and runs[0] == toy.default and all(map(toy.allowed, runs))
    assert best["x"] == min(settings["x"] for settings in runs) < 0.3


def test_the_race_drops_the_losers_early_and_keeps_the_close_calls():
    ours, rng, runs = page(CONFIGURING), np.random.default_rng(0), []
    toy = ours.Tunable({"x": 1}, {"x": FloatDistribution(0, 1)})

    def measure(settings, k):
        runs.append(settings["x"])
        return 100 * (settings["x"] > 0.6) + rng.random()

    ours.race(toy, measure, 120, 0)
    counts = pd.Series(runs).value_counts()
    assert set(counts[counts.index > 0.6]) == {3} and counts.max() > 3


@pytest.mark.parametrize("name", ["random_tuner", "optuna_tuner"])
def test_a_tuner_sees_every_training_case_also_on_a_students_number(name, monkeypatch):
    ours = page(CONFIGURING)
    monkeypatch.setitem(ours.names, "run_once", lambda settings, case, seed: settings["x"])
    monkeypatch.setitem(ours.names, "seed", 50_123_456)
    toy = ours.Tunable({"x": 1}, {"x": FloatDistribution(0, 1)})
    cases = dict.fromkeys(map(str, range(100)))
    ((_, log),) = ours.tune_repeatedly(getattr(ours, name), toy, cases, 1)
    assert set(log[log["chosen"]]["case"]) == set(cases)


def test_a_students_method_is_tuned_and_judged_within_both_budgets():
    ours = page(CONFIGURING)
    default = {"method": answer(CONFIGURING, "tabu"), "tenure": 5}
    tunable = ours.Tunable(default, {"tenure": IntDistribution(0, 50)})
    cases = ours.family(["2-4-3-2"], first=0, count=2)
    tuned, log = ours.tune(ours.optuna_tuner, tunable, cases, 0)
    runs = ours.judge({"default": [default], "tuned": [tuned]}, cases, 1).runs
    assert len(log) == 12 and set(runs["evaluations"]) == {60} and runs["gap"].min() >= 0

    def greedy(tunable, measure, budget, tuning_seed):
        return [measure(tunable.default, k) for k in range(budget + 1)]

    with pytest.raises(RuntimeError, match="more than its 12 runs"):
        ours.tune(greedy, tunable, cases, 0)
    with pytest.raises(ValueError, match="Give 'neighbours' a default"):
        ours.Tunable(default, {"neighbours": IntDistribution(5, 50)})


@pytest.mark.parametrize(
    ("gaps", "expected"),
    [([8, 17, 28], "better"), ([12, 22, 33], "worse"), ([5, 24, 29], "not clearly different")],
)
def test_a_gain_is_judged_case_by_case(gaps, expected):
    default = [10, 20, 30]
    entrants = ["default"] * 3 + ["tuned"] * 3
    runs = pd.DataFrame({"case": [*"abcabc"], "entrant": entrants, "gap": [*default, *gaps]})
    found = page(CONFIGURING).gain(runs, "tuned")
    assert found["verdict"] == expected
    interval = ttest_rel(default, gaps).confidence_interval()
    assert (found["low"], found["high"]) == pytest.approx(tuple(interval))
