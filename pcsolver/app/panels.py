"""The panels of the explorer's tabs, as HTML. The report is made of the same ones."""

import math
from html import escape

import numpy as np
import pandas as pd

from ..model.problem import NONE
from ..model.result import Result
from ..studies.changes import NOTHING, moves
from .markup import Cell, bar, command, fold, invite, link, note, number, panel, table
from .session import Analysis

ORDERS = 100  # columns of the configuration, at most


def spend(plan: Result) -> dict[str, float]:
    problem = plan.problem
    paid = np.bincount(problem.supplier_of, plan._shown.amounts * problem.price)
    return dict(zip(problem.suppliers, paid.tolist(), strict=True))


def suppliers(plan: Result, before: Result) -> str:
    now, was = spend(plan), spend(before)
    largest = max(now.values())
    rows = (
        [name, bar(paid, largest), number(paid), number(paid - was.get(name, 0), True)]
        for name, paid in sorted(now.items(), key=lambda item: -item[1])
    )
    header = ["Supplier", "", f"Spend ({plan.problem.money})", "Change"]
    return panel("Purchases by supplier", "", table("suppliers", header, rows))


def changes(plan: Result, before: Result, name: str = "changes") -> str:
    header = ["Module", "From", "To", "Parts", f"Purchases ({plan.problem.money})", "kg CO2e"]
    rows = [
        [m.module, *m.ends, number(m.parts), number(m.cost, True), number(m.emissions, True)]
        for m in moves(before, plan)
    ]
    return table(name, header, rows) if rows else note("The same parts from the same suppliers.")


def steps(data: pd.DataFrame, money: str) -> str:
    def listed(k: int, texts: tuple[str, ...]) -> Cell:
        first, rest = (escape("\n".join(part)) for part in (texts[:2], texts[2:]))
        more = fold(f"step {k}", f"{len(texts) - 2} more", rest) * bool(rest)
        return Cell(f'<div style="white-space:pre-line">{first}{more}</div>')

    cut = data["tonnes"].cumsum() if len(data) else []
    places = 0 if len(data) and data["cost_per_tonne"].median() > 50 else 2
    rows = (
        [
            Cell(
                link(f"{s.cut:.1%}", "cap", s.emissions, title="Set this cap"), s.cut, "pc-number"
            ),
            number(s.tonnes, decimals=1),
            number(s.cost_per_tonne, decimals=places, margin=s.margin),
            number(s.total_cost),
            number(s.total_cost / tonnes, decimals=places),
            listed(k, s.changes),
        ]
        for k, (s, tonnes) in enumerate(zip(data.itertuples(), cut, strict=True))
    )
    header = [
        "Cut so far",
        "Tonnes in this step",
        f"{money} a tonne in this step",
        f"Cost so far ({money})",
        f"{money} a tonne so far",
        "What changes in this step, the largest first",
    ]
    return panel("Step by step", "", table("steps", header, rows))


def configuration(plan: Result, before: Result) -> str:
    problem, picks = plan.problem, plan._shown.picks[:ORDERS]
    orders, modules = problem.orders["order"].tolist()[:ORDERS], problem.modules["module"].tolist()
    names = [*problem.instances["instance"].tolist(), NOTHING]
    was = {(o, m): i for o, m, i in before.configuration.itertuples(False)}

    def mark(order: str, module: str, pick: int) -> Cell:
        old = was.get((order, module), NOTHING)
        changed = old != names[pick]
        title = f"{order}: {names[pick]}{f', in place of {old}' * changed}. Click to see why."
        dot = link("○" if pick == NONE else "●", "pick", order, module, title=title)
        return Cell(dot, 0, "pc-pick" + " pc-changed" * changed)

    rows = (
        [module, names[choice]]
        + [
            mark(order, module, pick) if pick == choice else Cell("", 1, "pc-pick")
            for order, pick in zip(orders, picks[:, m], strict=True)
        ]
        for m, module in enumerate(modules)
        for choice in sorted(set(picks[:, m].tolist()), key=lambda pick: pick % len(names))
    )
    hint = "Shaded picks have changed."
    hint += f" These are the first {ORDERS} orders." * (len(problem.demand) > ORDERS)
    header = ["Module", "Instance", *(Cell(f"<div>{escape(order)}</div>") for order in orders)]
    html = table("configuration", header, rows)
    return panel("What each order gets", "", invite("Click a dot to see why.", hint) + html)


def purchases(plan: Result, before: Result, unused: bool = False) -> str:
    problem, amounts = plan.problem, plan._shown.amounts
    was = {tuple(row[:3]): row[3] for row in before.purchases.itertuples(False)}
    offers = problem.offers[["module", "instance", "supplier"]].itertuples(False, None)
    capacity = plan.policy.capacity(problem)
    rows = (
        [
            *offer[:2],
            Cell(link(offer[2], "offer", *offer, title="Why, and up to what price?")),
            number(problem.price[k], decimals=2),
            number(problem.emission[k], decimals=1),
            number(amounts[k]),
            number(amounts[k] - was.get(offer, 0), True),
            used(amounts[k], capacity[k]),
            number(amounts[k] * problem.price[k], decimals=0),
        ]
        for k, offer in enumerate(offers)
        if unused or amounts[k] or offer in was
    )
    money = problem.money
    header = ["Module", "Instance", "Supplier", f"Price ({money})", "kg a part", "Parts"]
    header += ["Change", "Capacity used", f"Cost ({money})"]
    switch = command(f"{'Hide' if unused else 'Show'} unused offers", "unused")
    hint = invite("Click a supplier to see why, and its break-even price.", switch)
    return panel("What is bought from whom", "", hint + table("purchases", header, rows))


def used(parts: float, capacity: float) -> Cell:
    if math.isinf(capacity):
        return Cell("no limit", -1, "pc-number")
    share = parts / capacity if capacity else 1
    text = "<b>all</b>" if share == 1 else f"{min(share, 0.99):.0%}"
    return Cell(f"{text} of {capacity:,.0f}", share, "pc-number")


def per_unit(plan: Result) -> pd.DataFrame:
    """The cost and the emissions of one product of each order."""
    return plan.by_order.set_index("order").div(plan.problem.demand, axis=0)


def footprints(plan: Result, before: Result) -> str:
    now = per_unit(plan)
    change = (now - per_unit(before).reindex(now.index)).fillna(0)
    rows = (
        [
            unit.Index,
            number(demand),
            number(unit.cost, decimals=2),
            number(moved.cost, True, 2),
            bar(unit.emissions, now["emissions"].max()),
            number(unit.emissions, decimals=1),
            number(moved.emissions, True, 1),
            number(unit.assembly_emissions, decimals=1),
        ]
        for unit, moved, demand in zip(
            now.itertuples(), change.itertuples(), plan.problem.demand, strict=True
        )
    )
    header = ["Order", "Units", f"Cost a unit ({plan.problem.money})", "Change", ""]
    header += ["kg CO2e a unit", "Change", "Of which assembly"]
    hint = "Orders that share an instance share its purchases in proportion to their parts."
    return panel("One unit of each order's product", hint, table("footprints", header, rows))


def limits(analysis: Analysis, most: int | None = None) -> str:
    title, money = "What each limit costs", analysis.scenario.base.money
    hint = "The fall in cost plus carbon cost if one capacity, rule or requirement alone is lifted."
    if analysis.survey is None:
        return panel(title, f"{hint} Solving…", "")
    data = analysis.survey.table()
    untried = data["margin"] == math.inf
    costly, free = data[data["saving"] > 0], data[(data["saving"] == 0) & ~untried]
    if untried.any():
        hint += f" The ranking is incomplete: {untried.sum()} of {len(data)} are still to be tried."
    elif not analysis.surveyed:
        hint += f" Still solving: {(data['margin'] == 0).sum()} of {len(data)} are proven."
    rows = (
        [name, bar(saving, costly["saving"].max()), number(saving, margin=margin)]
        for name, saving, margin in costly[:most].itertuples(False)
    )
    html = table("limits", ["Limit", "", f"Saving ({money})"], rows) * bool(len(costly))
    if most is not None and len(costly) > most:
        html += note(f"{len(costly) - most} more limits save less than these.")
    if len(free):
        sure = "nothing" if not free["margin"].any() else "nothing that was found so far"
        names = f'<div class="pc-lines">{escape(chr(10).join(free["limit"]))}</div>'
        html += fold("free", f"{len(free)} limits save {sure}", names)
    return panel(title, hint, html if len(data) else note("This case has no limits."))
