"""The claims of the numerical experiments. Table 6's values are not available: only its ranking is."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import pandas as pd

from ..comparison import Experiment
from .verdicts import Claims, Evidence

BASELINES = ("ga", "gpso")
MARGIN = 1.1  # CPU times within this factor of each other are too close to call
_CONVERGES = "converges much faster than both baselines"


def convergence_claims(
    summary: pd.DataFrame,
    tests: pd.DataFrame,
    curves: pd.DataFrame,
    focus: str,
    others: Mapping[str, Experiment] | None = None,
) -> pd.DataFrame:
    """Cases are in order of size, and `curves` are those of the case `focus`.

    `others` holds the same experiment on that case, under each other reading of the paper.
    """
    claims = Claims("our own case", "the default settings")
    whole = Experiment(summary, tests, curves)
    control = Experiment(summary.loc[[focus]], tests[tests["case"] == focus], curves)

    def add(claim: str, paper: str, judge: Callable[[Experiment], Evidence]) -> None:
        rest = {name: judge(other) for name, other in (others or {}).items()}
        claims.add("7", claim, paper, judge(whole), others=rest, control=judge(control), main=True)

    unpublished = Evidence("its cases are not published")
    claim = "The objective values and times of Table 6"
    claims.add("7", claim, "not available", unpublished, reading="as written")
    claim = "two-stage finds better plans than both baselines"
    add(claim, "yes", partial(beats, winner="two-stage", losers=BASELINES))
    add("two-stage takes less CPU time than both baselines", "yes", faster)
    claim = "The lead of two-stage is greater on large cases"
    claims.add("7", claim, "yes", lead_grows(whole))
    add("ga finds better plans than gpso", "yes", partial(beats, winner="ga", losers=["gpso"]))
    # Figure 10 shows "average fitness", which may be over the population or over the runs' bests.
    rest = {"the best fitness of each run": converges(whole, "best_fitness")}
    rest |= {name: converges(other) for name, other in (others or {}).items()}
    claims.add(
        "7",
        f"On {focus}, two-stage {_CONVERGES}",
        "Figure 10",
        converges(whole),
        reading="the population's mean fitness",
        others=rest,
        main=True,
    )
    add("two-stage finds valid plans on large cases", "it is effective there", effective)
    return claims.table()


def requirement_claims(
    summary: pd.DataFrame, tests: pd.DataFrame, curves: pd.DataFrame, focus: str
) -> pd.DataFrame:
    """Three of those claims, from runs on cases without requirements. The gallery has none."""
    claims = Claims("our own case", "cases without requirements")
    found = Experiment(summary, tests[tests["case"] == focus], curves)
    for claim, evidence in (
        (
            f"finds better plans than both baselines on {focus}",
            beats(found, "two-stage", BASELINES),
        ),
        (f"{_CONVERGES} on {focus}", converges(found)),
        ("finds valid plans on large cases", effective(found)),
    ):
        claims.add("7", f"Without the orders' requirements, two-stage {claim}", "yes", evidence)
    return claims.table()


def beats(found: Experiment, winner: str, losers: Sequence[str]) -> Evidence:
    """The rank test must favour the winner on each case, against each loser."""
    tests, texts, checks = found.tests, [], []
    if not tests["enough_runs"].all():
        return Evidence("too few runs for a rank test")
    for loser in losers:
        both = tests[["first", "second"]].isin([winner, loser]).all(axis=1)
        better = tests.loc[both, "better"]
        texts.append(
            f"better than {loser} on {(better == winner).sum()} of {len(better)} "
            f"case{'s' * (len(better) > 1)} and worse on {(better == loser).sum()}"
        )
        checks += list(better == winner)
    text = ", ".join(texts)
    shares = (
        found.summary["feasible_share"].unstack().loc[tests["case"].unique(), [winner, *losers]]
    )
    if planless := (shares.max(axis=1) == 0).sum():
        text += f" (by violations on {planless}, where no run has a plan)"
    return Evidence(text, checks)


def faster(found: Experiment) -> Evidence:
    """Judged on the median ratio over cases, and only where that is clear of the margin."""
    seconds = found.summary["cpu_seconds"].unstack()
    ratios = {rival: (seconds["two-stage"] / seconds[rival]).median() for rival in BASELINES}
    text = " and ".join(f"{ratio:.1f} of {rival}'s time" for rival, ratio in ratios.items())
    text = f"on the median case, {text}"
    if all(ratio < 1 / MARGIN or ratio > MARGIN for ratio in ratios.values()):
        return Evidence(text, [ratio < 1 for ratio in ratios.values()])
    return Evidence(f"{text}, which is too close to call")


def lead_grows(found: Experiment) -> Evidence:
    """The baselines' mean objective must be further above two-stage's on the larger half."""
    means, (small, large) = found.summary["mean"].unstack(), _halves(found)
    if not small:
        return Evidence("there is only one case")
    lead = means[list(BASELINES)].div(means["two-stage"], axis=0) - 1
    before, after = lead.loc[small].mean(), lead.loc[large].mean()
    if before.isna().any() or after.isna().any():
        return Evidence("a method has no plan on one half of the cases")
    text = ", ".join(
        f"{rival} ends {before[rival]:.0%} above it on the smaller half and {after[rival]:.0%} on "
        "the larger"
        for rival in BASELINES
    )
    return Evidence(text, list(after > before.clip(lower=0)))


def converges(found: Experiment, measure: str = "mean_fitness") -> Evidence:
    """Within half the iterations, two-stage must get below each baseline's end, and stay there."""
    curves = found.curves[found.curves["measure"] == measure]
    if curves.empty:
        return Evidence("not recorded")
    fitness = curves.pivot(index="iteration", columns="method", values="median")
    last, from_now_on = fitness.index[-1], fitness["two-stage"][::-1].cummax()
    since = {r: from_now_on.index[from_now_on <= fitness[r][last]].min() for r in BASELINES}
    text = " and ".join(
        f"ends above {rival}"
        if pd.isna(at)
        else f"stays below {rival}'s final value from iteration {at} of {last}"
        for rival, at in since.items()
    )
    return Evidence(f"it {text}", [at <= last / 2 for at in since.values()])


def effective(found: Experiment) -> Evidence:
    """Most runs must find a valid plan, on each of the larger half of the cases."""
    own = found.summary.xs("two-stage", level="method").loc[_halves(found)[1]]
    share, gaps = own["feasible_share"], own["gap_percent"].dropna()
    text = f"{share.mean():.0%} of its runs on {', '.join(share.index)}"
    if len(gaps):
        text += f", at a mean of {gaps.mean():.0f}% above the bound"
    return Evidence(text, list(share > 0.5))


def _halves(found: Experiment) -> tuple[list[str], list[str]]:
    cases = list(found.summary.index.unique("case"))
    return cases[: len(cases) // 2], cases[len(cases) // 2 :]
