"""The claims about single sourcing and multisourcing, section 6.4."""

import pandas as pd

from ...model.problem import Problem
from .. import paper
from ..sourcing import SWITCHES
from .verdicts import NO_PLAN, NOISE, Claims, claims_about, matches, number


def sourcing_claims(
    problem: Problem, totals: pd.DataFrame, purchases: pd.DataFrame, as_published: bool
) -> pd.DataFrame:
    """`as_published` says that the regulations are those of the case study."""
    claims, plans = claims_about(problem, totals["status"]), totals.set_index(SWITCHES)
    single, multi, loose = (
        plans.xs(key, level=SWITCHES[1:])
        for key in [("single", "ignored"), ("multi", "kept"), ("multi", "ignored")]
    )

    def both(regulation: str, column: str) -> str:
        return (
            f"single {number(single.loc[regulation, column])}, multi "
            f"{number(multi.loc[regulation, column])}"
        )

    def near(column: str) -> bool:
        return (
            abs(single.loc["cap", column] - multi.loc["cap", column])
            <= 0.01 * multi.loc["cap", column]
        )

    if as_published and paper.is_ranger(problem):
        _figure_8_and_9_claims(claims, single, multi, purchases)
    claim = "Under the cap, both ways of sourcing emit about the same (within 1%)"
    claims.add("6.4", claim, "yes", both("cap", "emissions"), [near("emissions")])
    claim = "Under the cap, sourcing hardly changes the result (emissions and cost within 1%)"
    claims.add("8", claim, "yes", f"cost: {both('cap', 'cost')}", [near("emissions"), near("cost")])
    kg = [frame.loc["tax", "emissions"] for frame in (single, multi, loose)]
    claim = (
        "Under the tax, the paper's multisourcing model emits less than its single-sourcing model"
    )
    claims.add("6.4", claim, "yes", both("tax", "emissions"), [kg[1] < kg[0] - NOISE])
    text = f"with capacity ignored in both: single {number(kg[0])}, multi {number(kg[2])}"
    claims.add(
        "6.4, 8",
        "Multisourcing is what makes the taxed plan greener",
        "yes",
        text,
        [kg[2] < kg[0] - NOISE],
    )
    checks = [multi.loc["tax", "cost"] > single.loc["tax", "cost"]]
    claim, text = "Multisourcing pays more", f"cost: {both('tax', 'cost')}"
    if plans["lead_time"].notna().any():
        checks.append(multi.loc["tax", "lead_time"] < single.loc["tax", "lead_time"])
        claim += ", for shorter lead times"
        text += f"; mean lead time: {both('tax', 'lead_time')}"
    claims.add("6.4", claim, "possibly", text, checks)
    return claims.table()


def _figure_8_and_9_claims(
    claims: Claims, single: pd.DataFrame, multi: pd.DataFrame, purchases: pd.DataFrame
) -> None:
    said = paper.values()
    bought = purchases.set_index([*SWITCHES, "instance", "supplier"])["amount"].to_dict()
    for sourcing, capacity, instance, suppliers in (
        ("single", "ignored", "LDA", ["S2"]),
        ("multi", "kept", "HDA", ["S1", "S2"]),
    ):
        theirs = [said[f"{sourcing}_cap_{instance}_{s}"] for s in suppliers]
        ours = [bought.get(("cap", sourcing, capacity, instance, s), 0) for s in suppliers]
        texts = [
            ", ".join(f"{n:g} from {s}" for n, s in zip(v, suppliers, strict=True))
            for v in (theirs, ours)
        ]
        claims.add(
            "6.4",
            f"Purchases of {instance}: {sourcing} sourcing, cap",
            texts[0],
            texts[1],
            [theirs == ours],
        )
    for sourcing, frame, prefix in (("single", single, "single_"), ("multi", multi, "")):
        for regulation in ("cap", "tax"):
            value, kg = said[f"{prefix}{regulation}_emissions"], frame.loc[regulation, "emissions"]
            claim = f"Emissions: {sourcing} sourcing, {regulation}"
            claim += " (not a target of the fit)" * ((sourcing, regulation) == ("single", "cap"))
            claims.add(
                "6.4", claim, f"{number(value)} kg", f"{number(kg)} kg", matches(value, kg, 1)
            )


def disruption_claims(problem: Problem, resilience: pd.DataFrame) -> pd.DataFrame:
    claims, plans = (
        claims_about(problem, resilience["status"]),
        resilience.set_index(["sourcing", "capacity"]),
    )
    single = plans.loc["single", "ignored"]

    def built(plan: pd.Series) -> str:
        shares = f"{plan['worst']:.0%} at worst, {plan['mean']:.0%} on average"
        return NO_PLAN if pd.isna(plan["mean"]) else shares

    for claim, setting, multi in (
        (
            "The paper's multisourcing model guards against disruption better than its "
            "single-sourcing model (more products are built when one supplier fails)",
            "multi keeps capacity and single ignores it",
            plans.loc["multi", "kept"],
        ),
        (
            "Multisourcing is what guards against disruption",
            "with capacity ignored in both",
            plans.loc["multi", "ignored"],
        ),
    ):
        text = f"{setting}: multi {built(multi)}; single {built(single)}"
        checks = [multi[m] > single[m] + NOISE for m in ("worst", "mean")]
        claims.add("6.1, 6.4", claim, "not measured", text, checks)
    return claims.table()
