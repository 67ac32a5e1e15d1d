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
from pcsolver.methods.paper import two_stage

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
    names |= {"max_evaluations": 60, "tuning_runs": 12, "runs_each": 3}
    for source in sources(notebook, "code"):
        for node in ast.parse(source).body:
            if isinstance(node, DEFINITIONS) or ast.unparse(node).startswith("MySearch."):
                exec(ast.unparse(node), names)
    return SimpleNamespace(**names, names=names)


def answer(notebook, name, old="", new=""):
    """The function in an exercise's answer, with `new` in place of `old`."""
    text = "\n".join(sources(notebook, "markdown"))
    code = re.search(rf"```python\n(def {name}\(.*?)```", text, re.DOTALL)[1]
    assert old in code
    names = dict(page(notebook).names)
    exec(compile(code.replace(old, new), "the student's cell", "exec"), names)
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


def the_packages_swarm(search):
    two_stage.two_stage(search, two_stage.Settings())


METHODS = {
    "random search": lambda: page(SCRATCH).random_search,
    "climbing": lambda: page(SCRATCH).climb,
    "the rounded swarm": lambda: page(SCRATCH).rounded_swarm,
    "gPSO": lambda: page(SCRATCH).genetic_swarm,
    "small steps": lambda: page(SCRATCH).small_steps,
    "the tuned climber": lambda: page(CONFIGURING).climber,
    "tabu search": lambda: answer(CONFIGURING, "tabu"),
    "the package's swarm": lambda: the_packages_swarm,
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


@pytest.mark.parametrize(
    ("exercise", "old", "new", "words"),
    [
        ("my_rank", "data.kg_price * ", "", "At a tax of 5,000"),
        ("my_rank", "data.emission", "data.emission[0, 0, :, None, None, None]", "shape"),
        ("tabu", "tenure=5", "tenure", "with a default"),
        ("tabu", "search.rng.choice", "np.random.default_rng().choice", "from search.rng"),
        ("tabu", "step + tenure", "0", "tenure changes nothing"),
        ("tabu", "argmin", "argmax", "least fitness"),
        ("tabu", "here = trials[best]", "pass", "never leaves"),
        ("tabu", "moves[best]", "moves[0]", "undo its moves"),
        ("tabu", " % values", "", "whole|integers"),
        ("halving", "budget // 4", "budget // 40", "on a budget of 60"),
        ("halving", "np.mean", "-np.mean", "lower gap is better"),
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


def test_the_race_gives_the_losers_runs_to_the_close_calls():
    ours, rng, runs = page(CONFIGURING), np.random.default_rng(0), []
    toy = ours.Tunable({"x": 1}, {"x": FloatDistribution(0, 1)})

    def measure(settings, k):
        runs.append(settings["x"])
        return 100 * (settings["x"] > 0.5) + rng.random()

    ours.race(toy, measure, 120, 0)
    counts = pd.Series(runs).value_counts()
    assert set(counts[counts.index > 0.5]) == {3} and counts.max() > 3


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
