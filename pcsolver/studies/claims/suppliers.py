"""The claims about single sourcing and multisourcing, section 6.4."""

from collections.abc import Iterator

import pandas as pd
from scipy.stats import binomtest

from ...model import Policy, Problem
from .. import paper
from ..comparison import LEVEL
from ..sourcing import SWITCHES
from .regulation import factors_giving
from .verdicts import NOISE, Claims, Evidence, claims_about, matches, number

_GUARDS = "Multisourcing guards against disruption"
_FIGURE_9 = "Figure 9's emissions under the {}, {}-sourced"
_UNFITTED = _FIGURE_9.format("cap", "single") + " (not a target of the fit)"
_EMITS_LESS = "Under the tax, the paper's multisourcing model emits less than the other"
_MEASURES = {
    "cost": "costs {} against {}",
    "emissions": "emits {} kg against {} kg",
    "lead_time": "has a mean lead time of {} against {}",
}
Plans = tuple[pd.DataFrame, pd.DataFrame]  # totals and purchases, from `sourcing.combinations`
Row = tuple[str, str, str, str, Evidence]  # regulation, section, claim, what the paper says, ours


def sourcing_claims(
    problem: Problem,
    totals: pd.DataFrame,
    purchases: pd.DataFrame,
    as_published: bool,
    stated: Plans | None = None,
) -> pd.DataFrame:
    """The claims about the paper's two models, of which single sourcing also ignores capacity.

    `as_published` says that the regulations are those inferred for the case study. With `stated`,
    the same plans under the cap of the paper's text, they are also judged at that cap and at every
    penalty factor.
    """
    claims = claims_about(problem, totals["status"], "the paper's two models")
    published = as_published and paper.is_ranger(problem)

    def rows(totals: pd.DataFrame, purchases: pd.DataFrame) -> list[Row]:
        plans = totals.set_index(SWITCHES)
        single = plans.xs(("single", "ignored"), level=SWITCHES[1:])
        multi = plans.xs(("multi", "kept"), level=SWITCHES[1:])
        figures = _figures_8_and_9(single, multi, purchases) if published else []
        return [*figures, *_comparisons(single, multi)]

    again, factors = {}, {}
    if stated and published:
        again = {row[2]: (paper.STATED_CAP, row[4]) for row in rows(*stated) if row[0] == "cap"}
        for policy, key in (
            (Policy(sourcing="single", ignore_capacity=True), "single_tax_emissions"),
            (Policy(), "tax_emissions"),
        ):
            claim = _FIGURE_9.format("tax", policy.sourcing)
            factors[claim] = factors_giving(problem, policy, "emissions", paper.values()[key])
    for regulation, section, claim, said, evidence in rows(totals, purchases):
        claims.add(
            section,
            claim,
            said,
            evidence,
            reading=paper.READINGS[regulation] if published else "",
            stated=again.get(claim),
            holds_with=factors.get(claim, ""),
            main=claim in (_UNFITTED, _EMITS_LESS),
        )
    return claims.table()


def _comparisons(single: pd.DataFrame, multi: pd.DataFrame) -> Iterator[Row]:
    change = multi.select_dtypes("number") / single.select_dtypes("number") - 1

    def compare(regulation: str, **checks: bool) -> Evidence:
        text = ", and ".join(
            _MEASURES[name].format(
                number(multi[name][regulation]), number(single[name][regulation])
            )
            for name in checks
        )
        costs = multi.loc[regulation, "cost"], single.loc[regulation, "cost"]
        return Evidence(
            f"Beside single sourcing, multisourcing {text}", list(checks.values())
        ).given(*costs)

    near = {column: not abs(change.loc["cap", column]) > 0.01 for column in ("emissions", "cost")}
    claim = "Under the cap, the paper's two models emit the same, within 1%"
    yield "cap", "6.4", claim, "yes", compare("cap", emissions=near["emissions"])
    claim = "Under the cap, the two models hardly differ: emissions and cost are within 1%"
    yield "cap", "8", claim, "yes", compare("cap", **near)
    taxed = change.loc["tax"]
    yield "tax", "6.4", _EMITS_LESS, "yes", compare("tax", emissions=taxed["emissions"] < -1e-9)
    claim, checks = "The paper's multisourcing model pays more", {"cost": taxed["cost"] > 1e-9}
    if pd.notna(taxed.get("lead_time")):
        claim += ", for shorter lead times"
        checks["lead_time"] = taxed["lead_time"] < -1e-9
    yield "tax", "6.4", claim, "possibly", compare("tax", **checks)


def _figures_8_and_9(
    single: pd.DataFrame, multi: pd.DataFrame, purchases: pd.DataFrame
) -> Iterator[Row]:
    said = paper.values()
    bought = purchases.set_index([*SWITCHES, "instance", "supplier"])["amount"].to_dict()
    for sourcing, capacity, instance, suppliers in (
        ("single", "ignored", "LDA", ["S2"]),
        ("multi", "kept", "HDA", ["S1", "S2"]),
    ):
        theirs = [said[f"{sourcing}_cap_{instance}_{s}"] for s in suppliers]
        ours = [bought.get(("cap", sourcing, capacity, instance, s), 0) for s in suppliers]
        texts = [
            " and ".join(f"{n:g} from {s}" for n, s in zip(v, suppliers, strict=True))
            for v in (theirs, ours)
        ]
        text = f"The exact plan buys {texts[1]}, and the paper's buys {texts[0]}"
        claim = f"Figure 8's purchases of {instance}, {sourcing}-sourced"
        yield "cap", "6.4", claim, texts[0], Evidence(text, [theirs == ours])
    for sourcing, frame, prefix in (("single", single, "single_"), ("multi", multi, "")):
        for regulation in ("cap", "tax"):
            value, kg = said[f"{prefix}{regulation}_emissions"], frame.loc[regulation, "emissions"]
            claim = _FIGURE_9.format(regulation, sourcing)
            if (sourcing, regulation) == ("single", "cap"):
                claim = _UNFITTED
            text = f"The exact plan emits {number(kg)} kg, and the paper's {number(value)} kg"
            evidence = Evidence(text, matches(value, kg, 1)).given(kg)
            yield regulation, "6.4", claim, f"{number(value)} kg", evidence


def tends(gains: pd.Series, better: str, worse: str) -> Evidence:
    """A tendency holds if it wins at least twice as often as it loses, and passes a sign test."""
    wins, losses = int((gains > NOISE).sum()), int((gains < -NOISE).sum())
    text = f"{better} in {wins} of {len(gains)} random cases, and {worse} in {losses}"
    if 0.5 ** len(gains) >= LEVEL / 2:
        return Evidence(f"{text}, which are too few")
    clear = wins + losses > 0 and binomtest(wins, wins + losses).pvalue < LEVEL
    return Evidence(text, [clear and wins >= 2 * losses])


def multisourcing_claims(gains: pd.DataFrame) -> pd.DataFrame:
    """The two general claims, from `sourcing.gains`.

    Its first tax is the default reading. Where a second gives another verdict, both are given.
    """

    def greener(own: pd.DataFrame) -> Evidence:
        text, checks = tends(own["emissions"], "With capacity kept, it is greener", "dirtier")
        return Evidence(f"{text}, for a mean cut of {own['emissions'].mean():.1f}%", checks)

    def guards(own: pd.DataFrame) -> Evidence:
        mean = tends(own["mean"], "Against one supplier's failure it is safer", "less safe")
        worst = tends(own["worst"], "against the worst one's, it is safer", "less safe")
        return Evidence(f"{mean.ours}; {worst.ours}", [*mean.checks, *worst.checks])

    taxes = [(f"a tax of {number(tax)}", own) for tax, own in gains.groupby("tax", sort=False)]
    (reading, first), *rest = taxes or [("a tax", gains)]
    claims = Claims("our own case", reading)
    for section, claim, said, judge in (
        ("6.4, 8", "Under a tax, multisourcing makes products greener", "yes", greener),
        ("6.1, 6.4", _GUARDS, "not measured", guards),
    ):
        evidence = judge(first) if taxes else Evidence("No case allows both ways of sourcing")
        stated = next(((name, judge(own)) for name, own in rest), None)
        claims.add(section, claim, said, evidence, stated=stated)
    return claims.table()


def disruption_claims(problem: Problem, resilience: pd.DataFrame) -> pd.DataFrame:
    """The claim about disruption on one case. It needs a plan of each kind, with capacity kept.

    Only released notebooks use this, and it is kept for them.
    """
    kept = resilience[resilience["capacity"] == "kept"].set_index("sourcing")
    kept = kept.reindex(["multi", "single"])
    claims = claims_about(problem, kept["status"], "capacity kept in both")
    multi, single = kept["mean"]
    text = (
        f"When one supplier fails, the multisourced plan still builds {multi:.0%} of the products on "
        f"average, and the single-sourced one {single:.0%}"
    )
    checks = [kept.loc["multi", m] > kept.loc["single", m] + NOISE for m in ("worst", "mean")]
    claims.add("6.1, 6.4", _GUARDS, "not measured", Evidence(text, checks).given(multi, single))
    return claims.table()
