"""Scenarios side by side."""

from collections.abc import Callable, Iterator, Mapping
from html import escape

from ..model.result import Result
from ..studies.common import parts_by_instance
from .frame import difference, price_of_cut, proof
from .markup import Cell, amount, command, number, panel, table
from .panels import per_unit, spend
from .session import Analysis, Session

_TOTALS = {
    "cost": "Cost",
    "emissions": "Emissions",
    "carbon_cost": "Carbon cost",
    "objective": "Cost + carbon cost",
}
_DETAILS: dict[str, Callable[[Result], Mapping[str, float]]] = {
    "Spend by supplier": spend,
    "kg CO2e a unit": lambda plan: per_unit(plan)["emissions"].round(1).to_dict(),
    "Cost a unit": lambda plan: per_unit(plan)["cost"].round(2).to_dict(),
    "Parts by instance, where they differ": lambda plan: parts_by_instance(plan).to_dict(),
}


def side_by_side(session: Session) -> str:
    shown = list(dict.fromkeys([session.reference, *session.kept.values(), session.present]))

    def title(analysis: Analysis) -> Cell:
        name = session.name_of(analysis)
        buttons = f"{command('Show', 'show', name)} {command('Pin', 'pin', name)}"
        own = session.kept.get(name) is analysis
        return Cell(f"{escape(name)} {buttons * own}", kind="pc-number")

    hint = "Changes are against the first column."
    if len(session.kept) < 2:
        hint += " To add a column, move the sliders, name the scenario and press Keep."
    html = table("scenarios", ["", *map(title, shown)], _rows(shown), sortable=False)
    return panel("Side by side", hint, html)


def _rows(shown: list[Analysis]) -> Iterator[list]:
    plans = [analysis.plan for analysis in shown]
    first = plans[0]

    def words(text: str, detail: str = "") -> Cell:
        lines = f"{escape(text)}<br><small>{escape(detail)}</small>" if detail else escape(text)
        return Cell(f'<div style="white-space:pre-line">{lines}</div>', kind="pc-number")

    if len({analysis.scenario.base.fingerprint for analysis in shown}) > 1:
        yield ["Case", *(words(analysis.scenario.base.name) for analysis in shown)]
    listed = ("\n".join(a.scenario.assumptions()) or "no regulation" for a in shown)
    yield ["Assumptions", *map(words, listed)]
    priced = any(plan and plan.carbon_cost for plan in plans)
    for figure, name in list(_TOTALS.items())[: 4 if priced else 2]:
        row: list = [name]
        for k, plan in enumerate(plans):
            unit = "kg" if figure == "emissions" else shown[k].scenario.base.money
            change = difference(first, plan, figure) if k and first and plan else ""
            row.append(words(amount(getattr(plan, figure), unit), change) if plan else "")
        yield row
    yield ["Cost of each tonne cut", *(words(*price_of_cut(a)) if a.plan else "" for a in shown)]
    yield ["Proof", *(words(proof(a), "" if a.plan or not a.final else a.why) for a in shown)]
    for heading, measure in _DETAILS.items():
        columns = [measure(plan) if plan else None for plan in plans]
        names = dict.fromkeys(name for column in columns for name in column or ())
        if "differ" in heading:
            found = [column for column in columns if column]
            names = {n: None for n in sorted(names) if len({c.get(n, 0) for c in found}) > 1}
        if names:
            yield [Cell(heading, kind="pc-heading"), *[""] * len(shown)]
        decimals = 1 if "kg" in heading else 2 if "Cost" in heading else 0
        for name in names:
            yield [name, *(number(c.get(name, 0), decimals=decimals) if c else "" for c in columns)]
