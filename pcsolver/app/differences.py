"""How a plan differs from the reference, and how sure that is, in words."""

import math

import numpy as np

from ..model import Result, percent
from ..studies.changes import rise
from ..studies.prover import slack
from ..views.theme import short
from .markup import amount, digits
from .session import Analysis, Session

CENT = 0.005  # a smaller difference is none


def totals(*plans: Result | None) -> dict[str, str]:
    """The figures to compare plans by, with their titles. Carbon counts if it has a price in one."""
    titles = {"cost": "Cost", "emissions": "Emissions"}
    if any(plan and plan.policy.kg_prices[1] for plan in plans):
        titles |= {"carbon_cost": "Carbon cost", "objective": "Cost + carbon cost"}
    return titles


def unit(plan: Result, figure: str) -> str:
    return "kg" if figure == "emissions" else plan.problem.money


def too_close(before: Result, after: Result, figure: str = "objective") -> bool:
    """Whether the proven gaps leave open if the best plan's `figure` rises or falls."""
    if before is after or not 0 < slack(before) + slack(after) < math.inf:
        return False
    return -slack(before) <= rise(before, after, figure) <= slack(after)


def difference(before: Result, after: Result, figure: str, decimals: int | None = None) -> str:
    """The change in a figure. One in money carries the doubt of both plans."""
    old, new = getattr(before, figure), getattr(after, figure)
    if unit(before, figure) != unit(after, figure):
        return "another currency"
    is_cost = figure in ("cost", "objective")
    if is_cost and too_close(before, after, figure):
        return "too close to tell"
    if abs(new - old) < CENT:
        return "no change"
    text = amount(new - old, unit(after, figure), True, None if figure == "emissions" else decimals)
    if old > 0 and abs(new / old - 1) >= 5e-4:
        text += f" ({digits(100 * (new / old - 1), signed=True, decimals=1)}%)"
    doubt = max(slack(before), slack(after))
    if not (is_cost and doubt):
        return text
    # A gap bounds the objective, and so the cost only where carbon costs nothing.
    bounded = doubt < math.inf and (old, new) == (before.objective, after.objective)
    return f"{text} ± {digits(doubt)}" if bounded else f"{text}, not proven"


def comparison(before: Result, after: Result, decimals: int | None = None) -> str:
    """The change in each total, as a list in a sentence."""
    return ", ".join(
        f"{title.lower()} {difference(before, after, figure, decimals)}"
        for figure, title in totals(before, after).items()
    )


def marker(session: Session, analysis: Analysis) -> str:
    """A plan's name on a plot, whose axis leaves the carbon cost out."""
    name, plan = short(session.name_of(analysis), 24), analysis.plan
    if plan and plan.carbon_cost:
        return f"{name}\n(carbon cost {amount(plan.carbon_cost, plan.problem.money, signed=True)})"
    return name


def same_basis(before: Result, after: Result) -> bool:
    """Whether two plans build the same products in the same currency."""
    old, new = (dict(plan.problem.orders.to_numpy()) for plan in (before, after))
    return old == new and before.problem.money == after.problem.money


def price_of_cut(before: Result, after: Result) -> tuple[str, str]:
    """The cost of a tonne, and the two figures that make it."""
    tonnes = rise(after, before, "emissions") / 1000
    cost, money = rise(before, after, "cost"), after.problem.money
    if tonnes < 1e-6:
        return "no cut", ""
    cut = amount(tonnes, "t", decimals=1)
    if too_close(before, after, "cost"):
        return "too close to tell", f"for {cut}"
    each = amount(abs(cost) / tonnes, money, decimals=2 if abs(cost) < 1000 * tonnes else 0)
    if cost < 0:
        return f"saves {each}", f"a cut of {cut} that also saves {amount(-cost, money)}"
    return each, f"{amount(cost, money)} for {cut}"


def proof(analysis: Analysis) -> str:
    """How sure one plan is, as the end of a sentence about it."""
    plan = analysis.plan
    if plan is None:
        return "missing, as there is no plan" if analysis.final else "still being solved"
    if analysis.given:
        return "costed as given"
    if plan.status == "optimal":
        return "proven to be the best"
    if plan.gap is None:
        return f"a valid one from {plan.method}, with no proven gap"
    within = f"{percent(plan.gap)} ({amount(slack(plan), plan.problem.money)})"
    return f"proven to be within {within} of the best"


def standing(session: Session, plan: Result) -> str:
    """What the changes are measured against, and whether they are proven."""
    before, text = session.reference.plan, f"Changes are against {session.describe_reference()}"
    if before is None or slack(before):
        text += f", and are not proven, as that plan is {proof(session.reference)}"
    elif slack(plan):
        text += ", and are not proven"
    text += f". This plan is {proof(session.present)}."
    if before and not same_basis(before, plan):
        what = "Demand" if before.problem.money == plan.problem.money else "The currency"
        text += f" {what} differs, so a cost for each tonne would mean nothing."
    text += _saving_at_hand(session)
    if plan.policy.allowance is not None:
        text += (
            f" Allowances: {plan.allowances_bought:,.0f} kg bought, "
            f"{plan.allowances_sold:,.0f} kg sold."
        )
    return text


def _saving_at_hand(session: Session) -> str:
    """A change from the user's own plan includes what that plan could save without any change."""
    own, cheapest = session.reference, session.cheapest
    if not (own.given and cheapest.plan and own.scenario.case_key == cheapest.scenario.case_key):
        return ""
    saving = rise(cheapest.plan, own.given.result, "cost")
    if saving < CENT:
        return ""
    return (
        " The cheapest plan found for the unchanged case costs "
        f"{amount(saving, cheapest.plan.problem.money)} less than the baseline, and the change in "
        "cost includes that saving."
    )


def decision(session: Session) -> str:
    """The whole answer in one sentence."""
    present, plan, before = session.present, session.present.plan, session.reference.plan
    if plan is None or before is None:
        return f"With these assumptions ({present.scenario}), there is no plan to compare."

    def change(figure: str) -> str:
        old, new = getattr(before, figure), getattr(plan, figure)
        share = f"{abs(new / old - 1):.1%} " if old else ""
        more = f"{share}{'more' if new > old else 'less'} ({amount(abs(new - old), unit(plan, figure))})"
        return more if abs(new - old) >= CENT else "the same"

    money = plan.problem.money
    cost = "about the same" if too_close(before, plan, "cost") else change("cost")
    if before.problem.money != money:
        cost = amount(plan.cost or 0, money)
    if "objective" in totals(before, plan):
        cost += f". With the carbon cost, the change is {difference(before, plan, 'objective')}"
    best = "the best plan found" if slack(plan) else "the best plan"
    return (
        f"Against {session.reference_name}, {best} with these assumptions ({present.scenario}) "
        f"emits {change('emissions')} and costs {cost}."
    )


def no_effect(analysis: Analysis, assumption: str) -> str:
    """A remark if the plan is as good without this assumption, and emits as much."""
    plan, other = analysis.plan, analysis.lacking.get(assumption)
    if not (plan and other and other.feasible):
        return ""
    same_kg = abs(rise(plan, other, "emissions")) < CENT
    # Within a gap, two plans emit differently by chance, unless the assumption is about emissions.
    same_rates = np.array_equal(plan.problem.emission, other.problem.emission)
    if too_close(plan, other) and (same_kg or same_rates):
        return "no effect beyond the proven gap"
    same_cost = abs(rise(plan, other, "objective")) < CENT
    return "no effect on this plan" if same_cost and same_kg and not slack(other) else ""
