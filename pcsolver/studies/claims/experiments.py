"""The claims of the numerical experiments. Table 6's values are not available: only its ranking is."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import pandas as pd

from ..comparison import Experiment
from .verdicts import Claims, Evidence

BASELINES = ("ga", "gpso")
CONTROL = "random search"  # the label of its runs, where an experiment has them
_CONVERGES = "converges much faster than both baselines"
_TOO_FEW = Evidence("There are too few runs for a rank test")


def convergence_claims(
    summary: pd.DataFrame,
    tests: pd.DataFrame,
    curves: pd.DataFrame,
    focus: str,
    others: Mapping[str, Experiment] | None = None,
) -> pd.DataFrame:
    """Cases are in order of size, and `curves` are those of the case `focus`.

    `others` holds the same experiment on that case, under each other reading of the paper. The
    default reading on that case alone is listed with them, so that a change of cases cannot pass
    for a change of reading.
    """
    claims = Claims("our own case", "the default settings")
    whole = Experiment(summary, tests, curves)
    alone = Experiment(summary.loc[[focus]], tests[tests["case"] == focus], curves)
    readings = {f"{focus} alone": alone, **others} if others else {}

    def add(
        claim: str, paper: str, judge: Callable[[Experiment], Evidence], **more: Evidence
    ) -> None:
        rest = {name: judge(other) for name, other in readings.items()}
        claims.add("7", claim, paper, judge(whole), others=rest | more, main=True)

    unpublished = Evidence("The paper's random cases are not published")
    claims.add("7", "The objective values and times of Table 6", "not available", unpublished)
    claim = "two-stage finds better plans than both baselines"
    add(claim, "yes", partial(beats, winner="two-stage", losers=BASELINES))
    claims.add("7", "two-stage takes less CPU time than both baselines", "yes", faster(whole))
    claims.add("7", "The lead of two-stage is greater on large cases", "yes", lead_grows(whole))
    add("ga finds better plans than gpso", "yes", partial(beats, winner="ga", losers=["gpso"]))
    # Figure 10 shows "average fitness", which may be over the population or over the runs' bests.
    best = {"best fitness, not mean": converges(whole, focus, "best_fitness")}
    add(f"On {focus}, two-stage {_CONVERGES}", "Figure 10", partial(converges, focus=focus), **best)
    add("two-stage is effective on large cases", "yes", effective)
    return claims.table()


def requirement_claims(
    summary: pd.DataFrame, tests: pd.DataFrame, curves: pd.DataFrame, focus: str
) -> pd.DataFrame:
    """Three of those claims, from runs on cases without requirements. The gallery has none.

    Only released notebooks use this, and it is kept for them.
    """
    claims = Claims("our own case", "cases without requirements")
    found = Experiment(summary, tests[tests["case"] == focus], curves)
    judged = {
        f"finds better plans than both baselines on {focus}": beats(found, "two-stage", BASELINES),
        f"{_CONVERGES} on {focus}": converges(found, focus),
        "finds valid plans on large cases": effective(found),
    }
    for claim, evidence in judged.items():
        claims.add("7", f"Without the orders' requirements, two-stage {claim}", "yes", evidence)
    return claims.table()


def _winners(found: Experiment, method: str, rival: str) -> pd.Series:
    """Which of two methods the rank test favours on each case. One with no plan wins nothing."""
    tests = found.tests.set_index("case")
    better = tests.loc[tests[["first", "second"]].isin([method, rival]).all(axis=1), "better"]
    has_plans = found.summary.query("feasible_share > 0").index
    return better.where([winner in has_plans for winner in better.items()], "neither")


def beats(found: Experiment, winner: str, losers: Sequence[str]) -> Evidence:
    """The rank test must favour the winner in every comparison, or in most to hold in part."""
    if not found.tests["enough_runs"].all():
        return _TOO_FEW
    better = pd.DataFrame({loser: _winners(found, winner, loser) for loser in losers})
    won = (better == winner).to_numpy()
    ahead, behind = won.all(axis=1).sum(), better.isin(losers).any(axis=1).sum()
    text = (
        f"A rank test puts {winner} ahead of {' and '.join(losers)} in {ahead} of {len(better)} "
        f"cases, and behind in {behind}"
    )
    return Evidence(text, [won.all(), won.mean() > 0.5])


def faster(found: Experiment) -> Evidence:
    """Our times, on the median case. They pass no verdict on the paper's code."""
    seconds = found.summary["cpu_seconds"].unstack()
    ratios = {rival: (seconds["two-stage"] / seconds[rival]).median() for rival in BASELINES}
    shares = " and ".join(f"{ratio:.0%} of {rival}'s time" for rival, ratio in ratios.items())
    return Evidence(f"The paper's code is not published. In ours, two-stage takes {shares}")


def lead_grows(found: Experiment) -> Evidence:
    """The baselines' mean objective must be further above two-stage's on the larger half."""
    means, (small, large) = found.summary["mean"].unstack(), _halves(found)
    if not small:
        return Evidence("There is only one case")
    lead = means[list(BASELINES)].div(means["two-stage"], axis=0) - 1
    before, after = lead.loc[small].mean(), lead.loc[large].mean()
    text = (
        f"The baselines end a mean of {before.mean():.0%} above two-stage on the smaller cases, "
        f"and {after.mean():.0%} above it on the larger"
    )
    return Evidence(text, list(after > before.clip(lower=0))).given(*before, *after)


def converges(found: Experiment, focus: str, measure: str = "mean_fitness") -> Evidence:
    """From half-way on, two-stage must have closed more of its first gap than each baseline does.

    The gap is that to the bound. So a better start counts for nothing, and a flat curve fails.
    """
    curves = found.curves[found.curves["measure"] == measure]
    if curves.empty:
        return Evidence("That fitness was not recorded")
    fitness = curves.pivot(index="iteration", columns="method", values="median")
    ends = found.summary.loc[focus]
    gaps = fitness - (ends["mean"] / (1 + ends["gap_percent"] / 100)).mean()
    closed = 1 - gaps / gaps.iloc[0]
    ours = closed.loc[closed.index[-1] // 2 :, "two-stage"].min()
    theirs = closed[list(BASELINES)].iloc[-1]
    start = fitness.loc[0, "two-stage"] / fitness.loc[0, list(BASELINES)].min()
    text = (
        f"Its start, at {start:.0%} of the better baseline's fitness, does not count. In half the "
        f"budget it closes {ours:.0%} of its first gap to the bound, and in all of it "
        f"neither baseline closes more than {theirs.max():.0%} of its own"
    )
    return Evidence(text, list(ours > theirs)).given(ours)


def effective(found: Experiment) -> Evidence:
    """On each of the larger half of the cases, most runs must find a plan, and beat the control."""
    large = _halves(found)[1]
    passed = found.summary.xs("two-stage", level="method").loc[large, "feasible_share"] > 0.5
    aim = "valid plans in most runs"
    if CONTROL in found.summary.index.unique("method"):
        if not found.tests["enough_runs"].all():
            return _TOO_FEW
        passed &= _winners(found, "two-stage", CONTROL)[large] == "two-stage"
        aim = "valid plans that beat those of random search"
    text = f"It finds {aim} on every case from {large[0]} up"
    if not passed.all():
        text = f"It does not find {aim} on {', '.join(passed.index[~passed])}"
    return Evidence(text, list(passed))


def _halves(found: Experiment) -> tuple[list[str], list[str]]:
    cases = list(found.summary.index.unique("case"))
    return cases[: len(cases) // 2], cases[len(cases) // 2 :]
