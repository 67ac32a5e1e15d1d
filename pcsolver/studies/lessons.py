"""What a setting does over many seeds, with 95% intervals, and whether a lesson about it holds."""

import math
from collections.abc import Mapping

import pandas as pd
from scipy import stats

MEASURES = {
    "planned": "runs with a plan (%)",
    "gap": "mean gap of those (%)",
    "diversity": "final diversity (%)",
    "feasible_share": "valid particles at the end (%)",
}
ENOUGH = 30  # runs on each side of a lesson, below which it gets no verdict
_Z = stats.norm.ppf(0.975)


def _ends(history: pd.DataFrame) -> pd.DataFrame:
    """The last row of each run, with every measure in percent."""
    last = history.groupby(["method", "run"], sort=False).tail(1).set_index("method")
    shares = last[["diversity", "feasible_share"]].assign(planned=last["gap"].notna())
    return (100.0 * shares).assign(gap=last["gap"])


def intervals(history: pd.DataFrame) -> pd.DataFrame:
    """Each measure's `mean`, `low` and `high` by setting: Wilson's for a count of runs, else normal."""
    rows = []
    for method, own in _ends(history).groupby("method", sort=False):
        for measure in MEASURES:
            mean, reach = own[measure].mean(), _Z * own[measure].sem()
            low, high = mean - reach, mean + reach
            if measure == "planned":
                test = stats.binomtest(int(own["gap"].count()), len(own))
                low, high = (100 * end for end in test.proportion_ci(method="wilson"))
            rows.append((method, measure, mean, low, high))
    return pd.DataFrame(rows, columns=["method", "measure", "mean", "low", "high"])


def judge(history: pd.DataFrame, lessons: Mapping[str, tuple[str, str, str]]) -> pd.DataFrame:
    """A lesson is a measure, the setting that it should be higher under, and the other setting.

    It holds if the whole interval of the difference is above 0, and is reversed if it is below.
    """
    ends, rows = _ends(history), []
    for lesson, (measure, *settings) in lessons.items():
        higher, lower = (ends.loc[[setting], measure].dropna() for setting in settings)
        difference, reach = higher.mean() - lower.mean(), _Z * math.hypot(higher.sem(), lower.sem())
        if min(len(higher), len(lower)) < ENOUGH:
            verdict = "too few runs"
        elif abs(difference) > reach:
            verdict = "holds" if difference > 0 else "reversed"
        else:
            verdict = "not shown"
        rows.append(
            (lesson, MEASURES[measure], difference, difference - reach, difference + reach, verdict)
        )
    columns = ["lesson", "measure", "difference", "low", "high", "verdict"]
    return pd.DataFrame(rows, columns=columns).set_index("lesson")
