import ast
import math

import nbformat
import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.files import bundled
from pcsolver.studies import comparison
from pcsolver.studies.trials import run_trials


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


def valid_runs(**objectives):
    rows = [(method, value) for method, values in objectives.items() for value in values]
    frame = pd.DataFrame(rows, columns=["method", "objective"])
    return frame.assign(case="c", feasible=True, violation=0.0, cpu_seconds=1.0)


def test_holm_on_values_worked_by_hand():
    assert comparison.holm([0.04, 0.01, 0.03]) == pytest.approx([0.06, 0.03, 0.06])
    assert comparison.holm([0.6, 0.6]) == [1, 1]


def test_a_result_that_passes_alone_fails_as_one_of_three():
    a, b = [1, 2, 3, 4], [5, 6, 7, 8]  # 2 of the 70 orders are as extreme
    alone = comparison.rank_tests(valid_runs(a=a, b=b)).iloc[0]
    assert (alone["p"], alone["first_wins"], alone["better"]) == (pytest.approx(2 / 70), 1, "a")
    among = comparison.rank_tests(valid_runs(a=a, b=b, c=[0, 4.5, 4.6, 9])).iloc[0]
    assert (among["p"], among["better"]) == (pytest.approx(6 / 70), "neither")
    assert alone["enough_runs"] and not among["enough_runs"]


def test_a_summary_counts_objectives_over_valid_runs_alone():
    runs = valid_runs(a=[110, 130, math.nan, 150]).assign(
        feasible=[True, True, False, True], violation=[0, 0, 8, 0], cpu_seconds=[1, 1, 1, 5]
    )
    row = comparison.summary(runs, pd.DataFrame({"bound": {"c": 100}})).iloc[0]
    assert row.to_dict() == {
        "feasible_share": 0.75,
        "best": 110,
        "mean": 130,
        "spread": 20,
        "gap_percent": 30,
        "mean_violation": 2,
        "cpu_seconds": 2,
    }


def test_bands_are_quartiles_and_a_run_without_a_value_is_the_worst():
    history = pd.DataFrame(
        {
            "method": "a",
            "iteration": [0] * 5 + [1] * 5,
            "y": [1, 2, math.nan, math.nan, math.nan, 50, 4, 3, 2, 1],
        }
    )
    bands = comparison.by_iteration(history, ["y"])[["low", "median", "high"]]
    np.testing.assert_array_equal(bands, [[2, math.nan, math.nan], [2, 3, 4]])


def from_the_convergence_notebook(name):
    cells = nbformat.read(bundled("notebooks") / "05_convergence.ipynb", 4).cells
    (code,) = (ast.parse(cell.source) for cell in cells if f"def {name}(" in cell.source)
    (function,) = (node for node in code.body if getattr(node, "name", None) == name)
    names = {"pd": pd}
    exec(ast.unparse(function), names)
    return names[name]


def test_by_evaluations_it_does_not_matter_how_the_plans_were_batched():
    def scores(search, batch=1, count=12):
        for genes in np.split(search.random(12)[:count], count // batch):
            search.fitness(genes)

    batches = {"four": {"batch": 4}, "one": {}, "all": {"batch": 12}, "early": {"count": 4}}
    methods = {name: {"method": scores, **given} for name, given in batches.items()}
    cases = comparison.study_cases(["3-7-3-2"], "tax")
    history = run_trials(cases, methods, runs=2, jobs=1, progress=False).history
    columns = ["best_objective", "mean_fitness"]
    by_evaluations = from_the_convergence_notebook("by_evaluations")
    steps = by_evaluations(history, 4).set_index("method")[columns]
    four = history.loc[history["method"] == "four", columns].to_numpy()
    np.testing.assert_allclose(steps.loc["four"], four)
    np.testing.assert_allclose(steps.loc["one"], four)
    np.testing.assert_allclose(steps.loc["early"], four[[0, 0, 0, 3, 3, 3]])
    assert steps.loc["all", "best_objective"].notna().tolist() == [False, False, True] * 2


def test_on_the_clock_a_run_keeps_its_last_value():
    history = pd.DataFrame(
        {"method": "a", "run": [0, 0, 1], "seconds": [1, 10, 100], "y": [5, 3, 4]}
    )
    bands = comparison.by_time(history, "y", points=3)
    np.testing.assert_array_equal(bands[["low", "high"]], [[5, math.nan], [3, math.nan], [3, 4]])


def test_first_feasible_counts_the_evaluations_until_a_plan():
    cases = comparison.study_cases(["5-10-5-5"], "tax")
    starts = {start: {"swarm": 30, "start": start} for start in ("valid", "blind")}
    spent = comparison.first_feasible(cases, starts, 1500, runs=3, jobs=1)
    median = spent.groupby("method")["evaluations"].median()
    assert median["valid"] == 30 < median["blind"] <= 1500


def test_removing_requirements_keeps_the_rest():
    cases = comparison.study_cases(["3-7-3-2"], "tax")
    before, after = (
        c["3-7-3-2"][0].tables() for c in (cases, comparison.without_requirements(cases))
    )
    assert [name for name in before if not before[name].equals(after[name])] == ["requirements"]


def test_cases_in_folders_of_one_name_are_both_studied(tmp_path):
    paths = [str(tmp_path / plant / "case") for plant in ("north", "south")]
    for path, name in zip(paths, ("ranger", "bicycle"), strict=True):
        pc.load(name).save(path)
    cases = comparison.study_cases([*paths, "2-3-2-2"], "tax", rules=0, requirements=0)
    assert list(cases) == [*paths, "2-3-2-2"]
    assert [len(problem.rules) for problem, _ in cases.values()] == [5, 3, 0]
