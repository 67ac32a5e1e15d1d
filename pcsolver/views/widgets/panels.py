"""The explorer's text, as HTML. Every name that a user gave is escaped here."""

import base64
import io
from html import escape

import pandas as pd

from ...model.problem import Problem
from ...model.result import Result
from ...studies.whatif import compare
from ...tables.workbook import build_workbook
from ...tables.write import grids
from .base import alert

ROWS = 200  # of a table, at most
_COPY = (
    "navigator.clipboard.writeText(this.closest('div').querySelector('pre').textContent)"
    ".then(() => this.textContent = 'Copied')"
)


def _amount(value: float, unit: str, signed: bool = False) -> str:
    sign = "-" if round(value) < 0 else "+" * signed
    text = f"{abs(value):,.0f}"
    return escape(f"{sign}{unit}{text}" if unit in "$€£¥" else f"{sign}{text} {unit}")


def title(problem: Problem) -> str:
    fitted = sum(
        (table["source"] == "fitted").sum() for table in (problem.rules, problem.requirements)
    )
    note = f"{fitted} of its rules and requirements were fitted to the paper's figures." * bool(
        fitted
    )
    return f"<h2>What if? {escape(problem.name)}</h2> <small>{note}</small>"


def numbers(result: Result, why: str, pinned: Result | None) -> str:
    if not result.feasible:
        return alert(f"{result.status.replace('_', ' ').capitalize()}. {why}")
    money, cards = result.problem.money, []
    for name, title, unit in (
        ("cost", "Cost", money),
        ("carbon_cost", "Carbon cost", money),
        ("objective", "Cost + carbon cost", money),
        ("emissions", "Emissions", "kg"),
    ):
        value = getattr(result, name)
        change = (
            f"{_amount(value - getattr(pinned, name), unit, True)} against pinned" if pinned else ""
        )
        cards.append(
            f'<div class="pc-card">{title} <b id="pc-{name}">{_amount(value, unit)}</b> '
            f"<small>{change}</small></div>"
        )
    status = f"{result.policy}. Method {result.method}: {result.message}"
    if result.policy.allowance is not None:
        status += (
            f" Allowances: {result.allowances_bought:,.0f} kg bought, "
            f"{result.allowances_sold:,.0f} kg sold."
        )
    status = escape(status[0].upper() + status[1:])
    return f'<div class="pc-cards">{"".join(cards)}</div><small>{status}</small>'


def _table(title: str, frame: pd.DataFrame, changed: pd.DataFrame) -> str:
    head = "".join(f"<th>{escape(str(name))}</th>" for name in frame.columns)
    lines = [
        "".join(
            f'<td class="{"pc-changed" * bool(mark)}">{escape(str(cell))}</td>'
            for cell, mark in zip(cells, marks, strict=True)
        )
        for cells, marks in zip(frame.to_numpy()[:ROWS], changed.to_numpy(), strict=False)
    ]
    more = f"The first {ROWS} of {len(frame):,} rows. The download has all." * (len(frame) > ROWS)
    body = "".join(f"<tr>{line}</tr>" for line in [head, *lines])
    return (
        f'<h4>{title}</h4><div class="pc-scroll"><table>{body}</table><small>{more}</small></div>'
    )


def configuration(result: Result, pinned: Result | None) -> str:
    grid = result.configuration_grid()
    changed = grid != (pinned or result).configuration_grid()
    grid, changed = (
        f.iloc[:, :ROWS].reset_index(names=" ", allow_duplicates=True) for f in (grid, changed)
    )
    changed[" "] = False
    return _table("Configuration of each order", grid, changed)


def purchases(result: Result, pinned: Result | None) -> str:
    key = ["supplier", "module", "instance"]
    bought = result.purchases.sort_values("supplier", kind="stable")
    before = bought[key].merge((pinned or result).purchases, how="left")["amount"].to_numpy()
    frame = bought[key].assign(
        parts=bought["amount"].map("{:,}".format), cost=bought["cost"].map("{:,.0f}".format)
    )
    changed = pd.DataFrame(False, frame.index, frame.columns).assign(
        parts=bought["amount"] != before
    )
    return _table("Purchases by supplier", frame, changed)


def against(result: Result, pinned: Result | None) -> str:
    if not pinned:
        return ""
    parts = [f"<b>Pinned:</b> {escape(str(pinned.policy))}."]
    for name, change in compare(pinned, result).items():
        largest = change[change.abs().nlargest(12).index]
        text = ", ".join(f"{key} {count:+,.0f}" for key, count in largest.items()) or "no change"
        parts.append(
            f"<b>Parts by {name[:-1]}:</b> {escape(text)}{', and more' * (len(change) > 12)}."
        )
    return f"<small>{' '.join(parts)}</small>"


def take_away(result: Result, python: str) -> str:
    link = ""
    if result.feasible:
        buffer = io.BytesIO()
        build_workbook(grids(result._tables())).save(buffer)
        data = base64.b64encode(buffer.getvalue()).decode()
        link = (
            '<a class="pc-action" download="plan.xlsx" '
            f'href="data:application/octet-stream;base64,{data}">Download the plan</a>'
        )
    return (
        f'<div>{link}<button class="pc-action" onclick="{_COPY}">Copy the Python</button>'
        f"<details><summary>Show the Python</summary><pre>{escape(python)}</pre></details></div>"
    )
