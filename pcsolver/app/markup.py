"""Pieces of HTML. Plain text is escaped here, and only a `Cell` or a result of these is not."""

import json
import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import Any, NamedTuple

ROWS = 600  # of a table, at most


class Cell(NamedTuple):
    html: str
    value: float | None = None  # to sort by
    kind: str = ""  # its CSS classes


def digits(value: float, signed: bool = False, decimals: int | None = None) -> str:
    """Whole units, or two decimals for a small amount that has them."""
    if decimals is None:
        decimals = 2 if abs(value) < 100 and round(value, 2) % 1 else 0
    rounded = round(float(value), decimals)
    sign = "−" if rounded < 0 else "+" if signed and rounded > 0 else ""
    return f"{sign}{abs(value):,.{decimals}f}"


def amount(value: float, unit: str, signed: bool = False, decimals: int | None = None) -> str:
    """A number with its unit, as plain text."""
    text = digits(value, signed, decimals)
    number = text.lstrip("+−")
    return f"{text[: -len(number)]}{unit}{number}" if unit in tuple("$€£¥") else f"{text} {unit}"


def number(
    value: float, signed: bool = False, decimals: int | None = None, margin: float = 0
) -> Cell:
    """A cell for a number. A change of nothing is left blank, and one inside its margin says so."""
    text = digits(value, signed, decimals)
    if signed and not text.strip("0.") and not margin:
        text = ""
    elif math.isinf(margin):
        text += " <small>not proven</small>"
    elif margin:
        doubt = "<small>too close to tell:</small> " if margin >= abs(value) else ""
        text = f"{doubt}{text} <small>± {digits(margin, decimals=decimals)}</small>"
    return Cell(text, value, "pc-number")


def bar(value: float, largest: float) -> Cell:
    width = 100 * value / largest if largest > 0 else 0
    return Cell(f'<div style="width:{width:.1f}%" title="{digits(value)}"></div>', value, "pc-bar")


def command(text: str, *action: Any, title: str = "", look: str = "pc-command") -> str:
    """A button. The report leaves it out."""
    hint = f' title="{escape(title)}"' if title else ""
    does = f'data-action="{escape(json.dumps(action))}"'
    return f'<button type="button" class="{look}" {does}{hint}>{escape(text)}</button>'


def link(text: str, *action: Any, title: str = "") -> str:
    """Text that can be clicked. The report keeps the text."""
    return command(text, *action, title=title, look="pc-link")


def file_command(text: str, kind: str, accept: str, title: str) -> str:
    """A button that uploads a file. `kind` says what the file holds."""
    attributes = f'class="pc-command" data-kind="{kind}" data-accept="{accept}" title="{title}"'
    return f'<button type="button" {attributes}>{text}</button>'


def note(text: str) -> str:
    return f'<p class="pc-note">{escape(text)}</p>' if text else ""


def invite(text: str, html: str = "") -> str:
    """A note that says what can be clicked, which the report leaves out, and then `html`."""
    return f'<p class="pc-note"><span class="pc-live">{escape(text)}</span> {html}</p>'


def fold(name: str, summary: str, html: str, shown: bool = False) -> str:
    attributes = f'data-name="{escape(name)}"{" open" if shown else ""}'
    return f"<details {attributes}><summary>{escape(summary)}</summary>{html}</details>"


def lines(texts: Iterable[str]) -> str:
    """One text under another. On the page, a long list scrolls."""
    return f'<div class="pc-lines">{"<br>".join(map(escape, texts))}</div>'


def panel(title: str, html: str = "", hint: str = "") -> str:
    return f'<section class="pc-panel"><h3>{escape(title)}</h3>{note(hint)}{html}</section>'


def plot(name: str) -> str:
    return f'<div class="pc-plot" data-plot="{name}"></div>'


def table(
    name: str,
    header: Sequence[Any],
    rows: Iterable[Sequence[Any]],
    sortable: bool = True,
    footer: Sequence[Any] = (),
) -> str:
    """Rows of texts and cells. A header looks like the cell under it, and `name` keeps the sorting."""
    shown = [[_cell(cell) for cell in row] for row in islice(rows, ROWS + 1)]
    looks = [cell.kind.split(" ")[0] for cell in shown[0]] if shown else [""] * len(header)
    head = "".join(
        f'<th scope="col" class="{cell.kind or look}">{cell.html}</th>'
        for cell, look in zip(map(_cell, header), looks, strict=True)
    )
    body = "".join(f"<tr>{''.join(map(_td, row))}</tr>" for row in shown[:ROWS])
    foot = f"<tfoot><tr>{''.join(map(_td, map(_cell, footer)))}</tr></tfoot>" if footer else ""
    more = f"These are the first {ROWS} rows. The plan's workbook is complete."
    return (
        f'<div class="pc-table" data-name="{name}"><table{f" data-sort={name}" if sortable else ""}>'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody>{foot}</table>"
        f"{note(more) if len(shown) > ROWS else ''}</div>"
    )


def _cell(cell: str | Cell) -> Cell:
    return cell if isinstance(cell, Cell) else Cell(escape(str(cell)))


def _td(cell: Cell) -> str:
    kind = f' class="{cell.kind}"' if cell.kind else ""
    value = "" if cell.value is None else f' data-value="{cell.value}"'
    return f"<td{kind}{value}>{cell.html}</td>"
