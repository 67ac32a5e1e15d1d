"""Each claim of section 7, on made-up runs that bear it out and on runs that do not."""

import math

import pandas as pd
import pytest

from pcsolver.studies import claims, comparison
from pcsolver.studies.trials import Trials

# For each method: its objective on the small and the large case, its seconds, and its curve.
AS_CLAIMED = {
    "two-stage": (100, 100, 1, [900, 200, 100, 100, 100]),
    "ga": (120, 150, 2, [990, 800, 700, 600, 500]),
    "gpso": (140, 200, 2, [990, 800, 800, 700, 700]),
}


def experiment(changes=None, runs=8, cases=("small", "large"), best=None):
    rows, history = [], []
    for method, (small, large, seconds, curve) in (AS_CLAIMED | (changes or {})).items():
        for case in cases:
            for run in range(runs):
                objective = (small if case == "small" else large) + run
                rows.append((case, method, objective, not math.isnan(objective), 1.0, seconds))
        history += [("large", method, k, y, y, 0) for k, y in enumerate(curve)]
    columns = ["case", "method", "objective", "feasible", "violation", "cpu_seconds"]
    measures = ["mean_fitness", "best_fitness", "least_violation"]
    history = pd.DataFrame(history, columns=["case", "method", "iteration", *measures])
    if best:
        history.loc[history["method"] == "two-stage", "best_fitness"] = best
    bounds = pd.DataFrame({"bound": {"small": 90, "large": 90}})
    return comparison.experiment(
        Trials(pd.DataFrame(rows, columns=columns), history), bounds, "large"
    )


def claim(words, found, others=None):
    table = claims.convergence_claims(*found, "large", others)
    (only,) = table[table["claim"].str.contains(words)].to_dict("records")
    return only


def verdict(words, found):
    return claim(words, found)["verdict"]


def by_reading(words, found, others=None):
    row = claim(words, found, others)
    return {"default": row["verdict"]} | {o["reading"]: o["verdict"] for o in row["others"]}


FAST = AS_CLAIMED["two-stage"][3]
BETTER, TIME, LEAD = "two-stage finds better", "CPU time", "lead of"
GA, CONVERGES, VALID = "^ga finds", "converges", "is effective"


@pytest.mark.parametrize(
    ("words", "changes", "expected"),
    [
        (BETTER, {"two-stage": (300, 300, 1, FAST)}, "differs"),
        (BETTER, {"two-stage": (120, 100, 1, FAST)}, "holds in part"),
        (LEAD, {"two-stage": (50, 140, 1, FAST)}, "differs"),
        (LEAD, {"two-stage": (500, 300, 1, FAST)}, "differs"),
        (LEAD, {"two-stage": (100, math.nan, 1, FAST)}, "cannot be checked"),
        (GA, {"ga": (140, 300, 2, FAST)}, "differs"),
        (GA, {"ga": (120, 300, 2, FAST)}, "differs"),  # one case each is no part of a lead
        (VALID, {"random search": (100, 100, 1, FAST)}, "differs"),
        (VALID, {"random search": (100, 110, 1, FAST)}, "holds"),
        (CONVERGES, {"two-stage": (100, 100, 1, [900, 900, 900, 100, 100])}, "differs"),
        (CONVERGES, {"two-stage": (100, 100, 1, [100, 900, 900, 900, 900])}, "differs"),
        (VALID, {"two-stage": (100, math.nan, 1, FAST)}, "differs"),
    ],
)
def test_a_claim_holds_or_not_with_its_data(words, changes, expected):
    assert verdict(words, experiment()) == "holds"
    assert verdict(words, experiment(changes)) == expected


def test_too_few_runs_refute_nothing():
    assert verdict(BETTER, experiment(runs=3)) == "cannot be checked"


def test_another_reading_changes_only_the_verdicts_that_it_bears_on():
    others = {"blind": experiment({"two-stage": (100, math.nan, 1, FAST)}, cases=["large"])}
    found = [by_reading(words, experiment(), others) for words in (BETTER, VALID, CONVERGES, GA)]
    assert [row["default"] for row in found] == ["holds"] * 4
    assert [row["blind"] for row in found] == ["differs"] * 2 + ["holds"] * 2


def test_fewer_cases_do_not_pass_for_another_reading():
    found = experiment({"two-stage": (120, 100, 1, FAST)})
    row = by_reading(BETTER, found, {"same": experiment(cases=["large"])})
    assert row == {"default": "holds in part", "large alone": "holds", "same": "holds"}


def test_average_fitness_is_read_both_ways():
    found = experiment({"two-stage": (100, 100, 1, [900] * 5)}, best=FAST)
    assert by_reading(CONVERGES, found) == {"default": "differs", "best fitness, not mean": "holds"}


def test_fewer_violations_are_not_better_plans():
    found = experiment()
    planless = found._replace(summary=found.summary.assign(feasible_share=0.0))
    assert verdict(BETTER, planless) == "differs"


@pytest.mark.parametrize("seconds", [1, 3])
def test_our_times_pass_no_verdict_on_the_paper(seconds):
    row = claim(TIME, experiment({"two-stage": (100, 100, seconds, FAST)}))
    assert (row["verdict"], row["main"]) == ("cannot be checked", False)
    assert f"{seconds / 2:.0%} of ga's time" in row["ours"]


def test_a_flat_curve_from_a_better_start_does_not_converge_faster():
    found = experiment({"two-stage": (100, 100, 1, [100] * 5)})
    assert verdict(CONVERGES, found) == "differs"
    assert "Its start, at 10% of the better baseline's" in claim(CONVERGES, found)["ours"]


def test_progress_is_the_share_of_the_first_gap_to_the_bound():
    ours = claim(CONVERGES, experiment())["ours"]
    assert f"{800 / 810:.0%} of its first gap" in ours and f"{490 / 900:.0%} of its own" in ours


def test_the_claims_without_requirements():
    lost = experiment({"two-stage": (100, math.nan, 1, [900] * 5)})
    assert set(claims.requirement_claims(*experiment(), "large")["verdict"]) == {"holds"}
    assert set(claims.requirement_claims(*lost, "large")["verdict"]) == {"differs"}
