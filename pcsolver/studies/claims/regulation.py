"""The claims about the cap and the tax, section 6.3."""

import math

import pandas as pd

from ...model import Policy, Problem
from .. import paper
from ..common import Span
from ..sweeps import tax_plans
from .verdicts import NO_PLAN, NOISE, Evidence, claims_about, matches, number, pair


def _factors(low: float, high: float = math.inf) -> str:
    """The penalty factors that bring the stated tax to between these two prices."""
    tax = paper.values()["stated_tax"]
    end = "up" if math.isinf(high) else f"to {high / tax:,.0f}"
    return f"a penalty factor from about {low / tax:,.0f} {end}"


def factors_giving(problem: Problem, policy: Policy, figure: str, value: float) -> str:
    """The penalty factors at which the best plan's cost or emissions are the paper's, if any are."""
    plans, complete = tax_plans(problem, policy)
    for k, (_, plan) in enumerate(plans if complete else []):
        if all(matches(value, getattr(plan, figure))):
            return _factors(*(price for price, _ in plans[k : k + 2]))
    return ""


def _trades_off(plans: pd.DataFrame) -> Evidence:
    """From each plan to the next, cost never falls and emissions never rise, and both move."""
    if plans.empty:
        return NO_PLAN
    first, last = (pair(*plans[["cost", "emissions"]].iloc[k]) for k in (0, -1))
    moves = [plans["cost"].diff().dropna(), -plans["emissions"].diff().dropna()]
    checks = [(steps >= -NOISE).all() and (steps > NOISE).any() for steps in moves]
    return Evidence(f"The first plan of the sweep {first}, and the last {last}", checks)


def cap_claims(problem: Problem, sweep: pd.DataFrame, span: Span) -> pd.DataFrame:
    """`sweep` runs from the tightest cap to the loosest."""
    claims, plans = claims_about(problem, sweep["status"]), sweep.dropna(subset="cost")
    claim = "A tighter cap raises the cost and lowers emissions"
    claims.add("6.3.1, 8", claim, "yes", _trades_off(plans[::-1]), by_construction=True)
    evidence = NO_PLAN
    if len(plans):
        tight, loose = plans[["instance_price", "instance_emission"]].to_numpy()[[0, -1]]
        text = (
            f"At its mean offer, the average part {pair(*loose)} under the loosest cap, and "
            f"{pair(*tight)} under the tightest"
        )
        evidence = Evidence(text, [tight[0] > loose[0], tight[1] < loose[1]])
    claim = "A strict cap brings in dearer, cleaner instances"
    claims.add("6.3.1, 8", claim, "yes", evidence)
    if paper.is_ranger(problem):
        for claim, key, ours, printed in (
            ("The lowest cap that has a plan", "lowest_cap", span.lowest, 1),
            ("The cap above which nothing changes", "slack_cap", span.unregulated, 100),
        ):
            said = paper.values()[key]
            checks = matches(said, ours, printed) if span.proven else []
            text = f"We find {number(ours)} kg, and the paper's rounded figure is {number(said)} kg"
            claims.add("6.3.1", claim, f"{number(said)} kg", Evidence(text, checks), main=True)
    return claims.table()


def tax_claims(problem: Problem, sweep: pd.DataFrame, steps: pd.DataFrame) -> pd.DataFrame:
    """`sweep` runs from the lowest tax to the highest, and `steps` is from `tax_steps`."""
    claims, found = claims_about(problem, sweep["status"]), sweep["cost"].notna()
    claim = "A higher tax raises the cost and lowers emissions"
    claims.add("6.3.2, 8", claim, "yes", _trades_off(sweep[found]), by_construction=True)

    stated, start = paper.values()["stated_tax"], steps["from_price"].iloc[1:].min()
    first, holds_with = "no tax changes the plan", ""
    if len(steps) > 1:
        first, holds_with = f"the plan first changes at {number(start)}", _factors(start)
    checks = [start <= stated * paper.FACTOR] if steps["complete"].all() else []
    claims.add(
        "6.3.2",
        f"A tax of {stated:g} a tonne changes the plan",
        "the tax has a marked effect",
        Evidence(f"A tonne costs {number(stated * paper.FACTOR)}, and {first}", checks),
        reading=paper.READINGS["tax"],
        holds_with=holds_with,
    )
    evidence = Evidence(f"{found.sum()} of the {len(found)} rates tried have a plan", [found.all()])
    claims.add("6.3.2", "No tax makes the case infeasible", "yes", evidence, by_construction=True)
    claim = "A tax is more flexible and acceptable than a cap"
    claims.add("6.3.2, 8", claim, "yes", Evidence("The paper gives no measure of either"))
    return claims.table()
