"""The panels of the explorer's tabs, as HTML. The report is made of the same ones."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import chain, pairwise, starmap
from typing import Any

import numpy as np
import pandas as pd

from ..model import NONE, Result, plan_of
from ..studies.changes import NOTHING, Lot, lots, moves, rise
from ..studies.common import parts_by_instance
from .differences import CENT, difference, price_of_cut, proof, same_basis, totals, unit
from .markup import (
    ROWS,
    Cell,
    amount,
    bar,
    command,
    digits,
    fold,
    invite,
    lines,
    link,
    note,
    number,
    panel,
    table,
)
from .session import Analysis, Session

ORDERS = 100  # columns of the configuration, at most


def spend(plan: Result) -> dict[str, float]:
    problem = plan.problem
    paid = np.bincount(problem.supplier_of, plan_of(plan).amounts * problem.price)
    return dict(zip(problem.suppliers, paid.tolist(), strict=True))


def suppliers(plan: Result, before: Result) -> str:
    was = spend(before)
    now = dict.fromkeys(was, 0.0) | spend(plan)  # a removed supplier stays in the list
    largest = max(now.values())
    rows = (
        [name, bar(paid, largest), number(paid), number(paid - was.get(name, 0), True)]
        for name, paid in sorted(now.items(), key=lambda item: -item[1])
    )
    header = ["Supplier", "", f"Spend ({plan.problem.money})", "Change"]
    return panel("Purchases by supplier", table("suppliers", header, rows))


def _assembly(plan: Result) -> np.ndarray:
    return plan.by_module[["assembly_cost", "assembly_emissions"]].sum().to_numpy()


def changes(plan: Result, before: Result, most: int = ROWS - 3) -> str:
    """The `most` largest moves, and then whatever else makes up the change in the totals."""

    def row(texts: Sequence[Any], cost: float, kg: float) -> list:
        return [*texts, number(cost, True), number(kg, True)]

    found = moves(before, plan)
    figures = np.reshape([(move.cost, move.emissions) for move in found], (-1, 2))
    total = np.array([rise(before, plan, "cost"), rise(before, plan, "emissions")])
    assembled = _assembly(plan) - _assembly(before)
    others = {
        f"{len(found) - most:,} more, each smaller": figures[most:].sum(axis=0),
        "New prices or emissions of parts that stay": total - assembled - figures.sum(axis=0),
        "Assembly": assembled,
    }
    rows = [row([m.module, *m.ends, number(m.parts)], m.cost, m.emissions) for m in found[:most]]
    rows += [
        row([text, "", "", number(0, True)], *rest)
        for text, rest in others.items()
        if abs(rest).max() >= CENT
    ]
    if not rows:
        return note("The same parts from the same suppliers.")
    header = ["Module", "From", "To", "Parts", f"Cost ({plan.problem.money})", "kg CO2e"]
    return table("changes", header, rows, footer=row(["Total", "", "", ""], *total))


def _listed(name: str, texts: Sequence[object]) -> Cell:
    """The first two, with the others folded."""
    first, rest = (lines(map(str, part)) for part in (texts[:2], texts[2:]))
    return Cell(first + fold(name, f"{len(texts) - 2} more", rest) if len(texts) > 2 else first)


def _cut(before: Result, kg: float) -> str:
    return f"{digits(100 * (1 - kg / (before.emissions or 1)), decimals=1)}%"


def steps(session: Session, data: pd.DataFrame) -> str:
    cheapest, before = session.present.frontier.cheapest, session.reference.plan
    if not (len(data) and cheapest and before):
        return panel("Step by step", hint="There are no steps to show.")
    money, rows, priced = cheapest.problem.money, [], same_basis(before, cheapest)
    places = 0 if data["cost_per_tonne"].median() > 50 else 2
    for k, step in enumerate(data.itertuples()):
        cost = cheapest.cost + step.total_cost - before.cost
        tonnes = (before.emissions - step.emissions) / 1000
        cut = link(_cut(before, step.emissions), "cap", step.emissions, title="Set this cap")
        rows.append(
            [
                Cell(cut, tonnes, "pc-number"),
                number(cost, signed=True),
                number(cost / tonnes, decimals=places)
                if priced and tonnes > 0
                else Cell("", 0, "pc-number"),
                number(step.tonnes, decimals=1),
                number(step.cost_per_tonne, decimals=places, margin=step.margin),
                _listed(f"step {k}", step.changes),
            ]
        )
    header = ["Cut", f"Change in cost ({money})", f"{money} a tonne", "Tonnes in this step"]
    header += [f"{money} a tonne in this step", "What changes in this step, the largest first"]
    hint = (
        f"The first three columns are against {session.reference_name}, and a negative cost is a "
        "saving. The first step leads from the cheapest plan under the present assumptions."
    )
    return panel("Step by step", table("steps", header, rows), hint)


def carbon_prices(session: Session, before: Result) -> str:
    title = "The carbon prices at which the plan changes"
    found = session.taxed.get(session.present.frontier)
    if found is None:
        return panel(title, hint="Solving…")
    money = session.opening.base.money
    rows = (
        [
            number(price, decimals=2),
            Cell(_cut(before, plan.emissions or 0), price, "pc-number"),
            number(plan.emissions or 0),
            number(rise(before, plan, "cost"), signed=True),
            _listed(f"price {price}", moves(earlier, plan)),
        ]
        for (_, earlier), (price, plan) in pairwise([(0.0, before), *found.plans])
    )
    header = [f"From ({money} a tonne)", "Cut", "Emissions (kg)", f"Change in cost ({money})"]
    header.append("What changes at this price, the largest first")
    hint = (
        "Each plan is the best from its price on, with a tax as the only regulation. The cut and "
        f"the cost, which holds no tax, are against {session.reference_name}."
    )
    if not found.complete:
        hint += " The prices are estimates, and the plan may also change between them."
    return panel(title, table("prices", header, rows), hint)


def configuration(plan: Result, before: Result) -> str:
    problem, picks = plan.problem, plan_of(plan).picks[:ORDERS]
    orders, modules = problem.orders["order"].tolist()[:ORDERS], problem.modules["module"].tolist()
    names = [*problem.instances["instance"].tolist(), NOTHING]
    was = {(o, m): i for o, m, i in before.configuration.itertuples(False)}

    def mark(order: str, module: str, pick: int) -> Cell:
        old = was.get((order, module), NOTHING)
        changed = old != names[pick]
        instead = f", in place of {old}" if changed else ""
        title = f"{order}: {names[pick]}{instead}. Click to see why."
        dot = link("○" if pick == NONE else "●", "pick", order, module, title=title)
        return Cell(dot, 0, "pc-pick pc-changed" if changed else "pc-pick")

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
    if len(problem.demand) > ORDERS:
        hint += f" These are the first {ORDERS} orders."
    header = ["Module", "Instance", *(Cell(f"<div>{escape(order)}</div>") for order in orders)]
    html = table("configuration", header, rows)
    return panel("What each order gets", invite("Click a dot to see why.", hint) + html)


def purchases(plan: Result, before: Result, unused: bool = False) -> str:
    problem, amounts = plan.problem, plan_of(plan).amounts
    was = lots(before)
    offers = list(problem.offers[["module", "instance", "supplier"]].itertuples(False, None))
    capacity = plan.policy.capacity(problem)
    rows = (
        [
            *offer[:2],
            Cell(link(offer[2], "offer", *offer, title="Why, and up to what price?")),
            number(problem.price[k], decimals=2),
            Cell(f"{problem.emission[k]:,.6g}", problem.emission[k], "pc-number"),
            number(amounts[k]),
            number(amounts[k] - was.get(offer, Lot()).parts, True),
            used(amounts[k], capacity[k]),
            number(amounts[k] * problem.price[k], decimals=0),
        ]
        for k, offer in enumerate(offers)
        if unused or amounts[k] or offer in was
    )
    blank, gone = number(0, True), Cell("not on offer", -1, "pc-number")
    removed = (
        [*offer, blank, blank, number(0), number(-was[offer].parts, True), gone, number(0)]
        for offer in sorted(was.keys() - offers)
    )
    money = problem.money
    header = ["Module", "Instance", "Supplier", f"Price ({money})", "kg a part", "Parts"]
    header += ["Change", "Capacity used", f"Cost ({money})"]
    switch = command(f"{'Hide' if unused else 'Show'} unused offers", "unused")
    hint = invite("Click a supplier to see why, and its break-even price.", switch)
    return panel(
        "What is bought from whom", hint + table("purchases", header, chain(removed, rows))
    )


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
            one.Index,
            number(demand),
            number(one.cost, decimals=2),
            number(moved.cost, True, 2),
            bar(one.emissions, now["emissions"].max()),
            number(one.emissions, decimals=2),
            number(moved.emissions, True, 2),
            number(one.assembly_emissions, decimals=2),
        ]
        for one, moved, demand in zip(
            now.itertuples(), change.itertuples(), plan.problem.demand, strict=True
        )
    )
    header = ["Order", "Units", f"Cost a unit ({plan.problem.money})", "Change", ""]
    header += ["kg CO2e a unit", "Change", "Of which assembly"]
    hint = (
        "Orders that share an instance share its purchases in proportion to their parts. "
        "The costs hold no carbon cost."
    )
    return panel("One unit of each order's product", table("footprints", header, rows), hint)


def limits(analysis: Analysis, most: int | None = None) -> str:
    title, money = "What each limit costs", analysis.scenario.base.money
    hint = (
        "What this plan would save, carbon cost included, if one limit alone were lifted. "
        "A saving may come from delivering less, so read what changes."
    )
    if analysis.survey is None:
        return panel(title, hint=f"{hint} Solving…")
    data = analysis.survey.table()
    untried = data["margin"] == math.inf
    costly, free = data[data["saving"] > 0], data[(data["saving"] == 0) & ~untried]
    if untried.any():
        hint += f" The ranking is incomplete: {untried.sum()} of {len(data)} are still to be tried."
    rows = (
        [name, bar(saving, costly["saving"].max()), number(saving, margin=margin), change]
        for name, saving, margin, change in costly[:most].itertuples(False)
    )
    header = ["Limit", "", f"Saving ({money})", "What changes without it"]
    html = table("limits", header, rows) if len(costly) else ""
    if data["margin"].any():
        html = invite("Click this tab again to spend more time on it.") + html
    if most is not None and len(costly) > most:
        html += note(f"{len(costly) - most} more limits save less than these.")
    if len(free):
        margin = free["margin"].max()
        saved = f"at most {amount(margin, money)}" if margin else "nothing"
        html += fold("free", f"{len(free)} limits save {saved}", lines(free["limit"]))
    return panel(title, html if len(data) else note("This case has no limits."), hint)


_PARTS = "Parts by instance, where they differ"
# Each heading, with what it measures of a plan and the decimals to show.
_DETAILS = (
    ("Spend by supplier", spend, 0),
    ("kg CO2e a unit", lambda plan: per_unit(plan)["emissions"], 1),
    ("Cost a unit", lambda plan: per_unit(plan)["cost"], 2),
    (_PARTS, parts_by_instance, 0),
)


def side_by_side(session: Session) -> str:
    columns = session.columns()

    def title(name: str, analysis: Analysis) -> Cell:
        buttons = f"{command('Show', 'show', name)} {command('Pin', 'pin', name)}"
        own = session.kept.get(name) is analysis
        return Cell(f"{escape(name)}<br>{buttons if own else ''}", kind="pc-number")

    hint = f"Changes are against the first column, which is {session.describe_reference()}."
    rows = _rows([analysis for _, analysis in columns])
    html = table("scenarios", ["", *starmap(title, columns)], rows, sortable=False)
    more = invite("To add a column, move the sliders, name the scenario and press Keep.")
    return panel("Side by side", more + html, hint)


def _rows(shown: list[Analysis]) -> Iterator[list]:
    plans = [analysis.plan for analysis in shown]
    first = plans[0]

    def words(text: str, detail: str = "") -> Cell:
        return Cell(f"{escape(text)}<br><small>{escape(detail)}</small>", kind="pc-number")

    def total(plan: Result | None, figure: str) -> Cell:
        if plan is None:
            return words("")
        value = amount(
            getattr(plan, figure), unit(plan, figure), decimals=1 if figure == "emissions" else 2
        )
        return words(value, difference(first, plan, figure) if first and plan is not first else "")

    if len({analysis.scenario.base.fingerprint for analysis in shown}) > 1:
        yield ["Case", *(words(analysis.scenario.base.name) for analysis in shown)]
    yield ["Assumptions", *(words("your plan" if a.given else str(a.scenario)) for a in shown)]
    for figure, name in totals(*plans).items():
        yield [name, *(total(plan, figure) for plan in plans)]
    yield [
        "Cost of each tonne cut",
        *(
            words(*price_of_cut(first, plan)) if first and plan and same_basis(first, plan) else ""
            for plan in plans
        ),
    ]
    yield [
        "The plan is",
        *(words(proof(a), a.result.message if a.result and not a.plan else "") for a in shown),
    ]
    for heading, measure, decimals in _DETAILS:
        columns = [dict(measure(plan)) if plan else {} for plan in plans]
        names = list(dict.fromkeys(name for column in columns for name in column))
        if heading == _PARTS:
            names = sorted(n for n in names if len({c.get(n, 0) for c in columns if c}) > 1)
        if names:
            yield [Cell(heading, kind="pc-heading"), *[""] * len(shown)]
        for name in names:
            yield [name, *(number(c.get(name, 0), decimals=decimals) if c else "" for c in columns)]
