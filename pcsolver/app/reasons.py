"""The answers to "why this pick?" and "why this supplier?", in words."""

import math
from html import escape

import numpy as np

from ..model import Result, plan_of
from ..studies.changes import NOTHING
from ..studies.explanation import Threshold, offer_row
from .differences import CENT, comparison, too_close
from .markup import Cell, amount, command, fold, link, note, number, table
from .panels import changes, used
from .session import Analysis, Offer, Pick


def drawer(analysis: Analysis, question: Pick | Offer) -> str:
    buttons = command("Close", "close")
    if isinstance(question, Pick) and analysis.plan:
        instance = _taken(analysis.plan, question)
        if instance is not None:
            hint = "Add this as an assumption"
            buttons += command("Forbid it", "forbid", *question, instance, title=hint)
    html = answer(analysis, question)
    return f'<div class="pc-drawer" data-name="{escape(repr(question))}">{buttons}{html}</div>'


def answer(analysis: Analysis, question: Pick | Offer) -> str:
    reason = analysis.reasons.get(question)
    plan = reason.plan if reason else analysis.plan
    if plan is None:
        return ""
    if isinstance(question, Pick):
        taken = _taken(plan, question) or NOTHING
        title, more = f"Why does {question.order} get '{question.module}: {taken}'?", ""
    else:
        title = f"'{question.module}: {question.instance}' from {question.supplier}"
        more = _rivals(analysis, plan, question)
    if reason is None:
        return f"<h3>{escape(title)}</h3>{note('Solving again…')}{more}"
    if isinstance(question, Offer):
        proven, other = reason.answer.proven, reason.answer.without
        text = _break_even(plan, reason.answer, question, analysis.frontier.cheapest or plan)
    else:
        other = reason.answer
        proven, text = other.status in ("optimal", "infeasible"), _runner_up(plan, other, question)
    doubt = "" if proven else "This is an estimate, and not proven."
    if other.feasible and other is not plan:
        instead = "with the runner-up" if isinstance(question, Pick) else "without this offer"
        more += fold("instead", f"What changes {instead}", changes(other, plan))
    return f"<h3>{escape(title)}</h3><p>{escape(text)}</p>{note(doubt)}{more}"


def _taken(plan: Result, pick: Pick) -> str | None:
    chosen = plan.configuration
    rows = chosen[(chosen["order"] == pick.order) & (chosen["module"] == pick.module)]
    return next(iter(rows["instance"]), None)


def _runner_up(plan: Result, other: Result, pick: Pick) -> str:
    if other.status == "infeasible":
        problem = plan.problem
        module = problem.modules["module"].tolist().index(pick.module)
        if problem.constraints.width[module] == 1:
            return "It is the only instance of this module."
        order = problem.orders["order"].tolist().index(pick.order)
        if problem.constraints.permitted[order, problem.constraints.choices_of(module)].sum() == 1:
            return (
                "The order's requirements allow nothing else. The Limits tab says what they cost."
            )
        return f"No other choice leads to a valid plan. If this one is ruled out: {other.message}"
    if not other.feasible:
        return "No plan with another choice was found, though one may exist."
    instead = _taken(other, pick)
    name = f"'{instead}'" if instead is not None else "to leave the module out"
    return f"The runner-up is {name}. What changes with it: {comparison(plan, other, 2)}."


def _break_even(plan: Result, found: Threshold, offer: Offer, unregulated: Result) -> str:
    price, proven, without, sold = found
    row, money = offer_row(plan.problem, *offer), plan.problem.money
    parts, listed = plan_of(plan).amounts[row], plan.problem.price[row]
    now = f"The plan buys {_count(parts)} at {amount(listed, money, False, 2)}."
    now += _on_carbon(plan, unregulated, row) + _against_the_cheapest(plan, row)
    effect = ""
    if parts and without.feasible:
        effect = f" What changes without this offer: {comparison(plan, without, 2)}."
    if not proven:  # the price divides the plans' doubt by a few parts, so it may be far off
        return f"{now} Its break-even price is not proven yet.{effect}"
    if price is None:
        return f"{now} The best plan would not use this offer even if it were free."
    if math.isinf(price):
        return f"{now} No valid plan does without it, at any price."
    limit = amount(price, money, decimals=2)
    step = amount(abs(price - listed), money, decimals=2)
    step += f" ({abs(price / listed - 1):.1%})" if listed else ""
    step += " more" if price >= listed else " less"
    sells = f"about {_count(sold)}"  # within that last cent, another amount may be a little better
    if not parts:
        return f"{now} It would win business at {limit}, which is {step}, and sell {sells}."
    return (
        f"{now} It keeps business up to {limit}, which is {step}, and then sells {sells}.{effect}"
    )


def _count(parts: float) -> str:
    return {0: "none", 1: "1 part"}.get(int(parts), f"{parts:,.0f} parts")


def _on_carbon(plan: Result, unregulated: Result, row: int) -> str:
    """Whether the regulation wins an offer business or loses it some, and to which cleaner one."""
    problem, before = plan.problem, plan_of(unregulated).amounts
    gains = plan_of(plan).amounts - before
    # A tie, a gap or a method that proves nothing also makes two plans differ.
    cleaner = plan.gap is not None and (unregulated.emissions or 0) > (plan.emissions or 0) + CENT
    if not (gains[row] and cleaner) or too_close(plan, unregulated, "cost"):
        return ""
    text = f" With no regulation it would sell {_count(before[row])}, so it"
    if gains[row] > 0:
        return f"{text} wins on carbon."
    instance, module = problem.instance_of, problem.module_of[problem.instance_of]
    won = gains * ((module == module[row]) & (problem.emission < problem.emission[row]))
    rival = won.argmax()
    if won[rival] <= 0:
        return f"{text} loses on carbon."
    name = (
        f"'{problem.labels[instance[rival]]}' from {problem.suppliers[problem.supplier_of[rival]]}"
    )
    return (
        f"{text} loses on carbon to {name}, which costs "
        f"{amount(problem.price[rival], problem.money, decimals=2)} and emits "
        f"{problem.emission[row] - problem.emission[rival]:,.4g} kg less a part."
    )


def _against_the_cheapest(plan: Result, row: int) -> str:
    """How an offer compares with the cheapest other one of its instance."""
    problem, money = plan.problem, plan.problem.money
    rivals = [k for k in problem.offer_grid[problem.instance_of[row]] if k not in (row, -1)]
    if not rivals:
        return " No one else offers it."
    dearer = problem.price[row] - problem.price[rivals[0]]
    cleaner = problem.emission[rivals[0]] - problem.emission[row]
    if dearer <= 0:
        return " No other supplier is cheaper."
    name = problem.suppliers[problem.supplier_of[rivals[0]]]
    text = f" It is {amount(dearer, money, decimals=2)} a part dearer than {name}"
    if cleaner <= 0:
        return f"{text}, and no cleaner."
    per_tonne = amount(1000 * dearer / cleaner, money, decimals=0)
    return f"{text}, but {cleaner:,.4g} kg cleaner, which comes to {per_tonne} a tonne."


def _rivals(analysis: Analysis, plan: Result, offer: Offer) -> str:
    """Every offer of the same instance."""
    problem, amounts = plan.problem, plan_of(plan).amounts
    capacity, rows = plan.policy.capacity(problem), []
    for k in np.flatnonzero(problem.instance_of == problem.instance_of[offer_row(problem, *offer)]):
        rival = offer._replace(supplier=problem.suppliers[problem.supplier_of[k]])
        reason = analysis.reasons.get(rival)
        if reason:
            price, proven, *_ = reason.answer
            text = "none" if price is None else "any" if math.isinf(price) else f"{price:,.2f}"
            even = text if proven else "not proven yet"
        else:
            even = "…" if rival == offer else command("At what price?", "offer", *rival)
        name = link(rival.supplier, "offer", *rival)
        rows.append(
            [
                Cell(f"<b>{name}</b>" if rival == offer else name),
                number(problem.price[k], decimals=2),
                Cell(f"{problem.emission[k]:,.6g}", problem.emission[k], "pc-number"),
                number(amounts[k]),
                used(amounts[k], capacity[k]),
                Cell(even, kind="pc-number"),
            ]
        )
    header = ["Its suppliers", f"Price ({problem.money})", "kg a part", "Parts", "Capacity used"]
    return table("rivals", [*header, "Break-even price"], rows)
