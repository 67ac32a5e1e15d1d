"""The claims about the cap and the tax, section 6.3."""

import pandas as pd

from ...model.problem import Problem
from .. import paper
from ..common import Span
from .verdicts import NOISE, claims_about, matches, number, pair


def _moves(values: pd.Series, sign: int) -> bool:
    """Never the other way, and this way at least once."""
    steps = sign * values.diff().dropna()
    return bool((steps >= -NOISE).all() and (steps > NOISE).any())


def cap_claims(problem: Problem, sweep: pd.DataFrame, span: Span) -> pd.DataFrame:
    claims, plans = claims_about(problem, sweep["status"]), sweep.dropna(subset="cost")
    for claim, column, sign in (
        ("raises the cost", "cost", -1),
        ("lowers emissions", "emissions", 1),
    ):
        ends = f"from {number(plans[column].iloc[-1])} to {number(plans[column].iloc[0])}"
        claims.add("6.3.1, 8", f"A tighter cap {claim}", "yes", ends, [_moves(plans[column], sign)])
    tight, loose = (
        plans[["instance_price", "instance_emission"]].iloc[k].tolist() for k in (0, -1)
    )
    text = f"the average part goes from {pair(*loose)} to {pair(*tight)}"
    claim = "A strict cap brings in dearer, cleaner instances (at their mean offers)"
    claims.add("6.3.1, 8", claim, "yes", text, [tight[0] > loose[0], tight[1] < loose[1]])
    if paper.is_ranger(problem):
        for claim, key, ours, printed in (
            ("Below this cap there is no plan", "lowest_cap", span.lowest, 1),
            (
                "Above this cap nothing changes (given to the nearest 100 kg)",
                "slack_cap",
                span.unregulated,
                100,
            ),
        ):
            said = paper.values()[key]
            claims.add(
                "6.3.1",
                claim,
                f"{number(said)} kg",
                f"{number(ours)} kg",
                matches(said, ours, printed),
            )
    return claims.table()


def tax_claims(problem: Problem, sweep: pd.DataFrame, steps: pd.DataFrame) -> pd.DataFrame:
    claims = claims_about(problem, sweep["status"])
    first, last = sweep.iloc[0], sweep.iloc[-1]
    text = (
        f"from {pair(first['cost'], first['emissions'])} to "
        f"{pair(last['cost'], last['emissions'])} at {number(last['tax'])} a tonne"
    )
    checks = [_moves(sweep["cost"], 1), _moves(sweep["emissions"], -1)]
    claims.add("6.3.2, 8", "A higher tax raises the cost and lowers emissions", "yes", text, checks)
    stated, start = paper.values()["stated_tax"], steps["from_price"].iloc[1:].min()
    text = (
        f"the plan first changes at {number(start)} a tonne"
        if len(steps) > 1
        else "no tax changes the plan"
    )
    claim = (
        "The tax has a marked effect on the plan (at some rate, and at the stated rate with no "
        "factor)"
    )
    claims.add(
        "6.3.2",
        claim,
        f"yes; its case uses {stated:g} a tonne",
        text,
        [len(steps) > 1, start <= stated],
    )
    found = sweep["cost"].notna()
    claims.add(
        "6.3.2",
        "No tax makes the case infeasible",
        "yes",
        f"a plan at {found.sum()} of {len(found)} rates",
        [found.all()],
    )
    claims.add(
        "6.3.2, 8",
        "A tax is more flexible and acceptable than a cap",
        "yes",
        "a judgement, with no measure given",
        [],
    )
    return claims.table()
