"""Scenarios side by side."""

from collections.abc import Iterator
from html import escape
from itertools import starmap

from ..studies.common import parts_by_instance
from .differences import difference, price_of_cut, proof, same_basis, unit
from .frame import TOTALS
from .markup import Cell, amount, command, invite, number, panel, table
from .panels import per_unit, spend
from .session import Analysis, Session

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

    if len({analysis.scenario.base.fingerprint for analysis in shown}) > 1:
        yield ["Case", *(words(analysis.scenario.base.name) for analysis in shown)]
    yield ["Assumptions", *(words("your plan" if a.given else str(a.scenario)) for a in shown)]
    priced = any(plan and plan.carbon_cost for plan in plans)
    for figure, name in list(TOTALS.items())[: 4 if priced else 2]:
        row: list = [name]
        decimals = 1 if figure == "emissions" else 2
        for k, plan in enumerate(plans):
            value = (
                amount(getattr(plan, figure), unit(plan, figure), decimals=decimals) if plan else ""
            )
            change = difference(first, plan, figure) if k and first and plan else ""
            row.append(words(value, change))
        yield row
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
