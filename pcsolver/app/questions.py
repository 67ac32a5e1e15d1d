"""The form that asks for what an uploaded case does not say: its demand, and what a column is."""

from collections.abc import Sequence
from html import escape
from typing import Any

from ..tables.answers import flags
from ..tables.sheet import Preview
from .markup import fold, table

NONE = " "  # the choice of no column. No title is blank, and "" is a choice still to be made


def form(file: str, previews: Sequence[Preview], answers: dict[str, Any], refusal: str = "") -> str:
    """Folded under the flags that give the same answers, unless the refusal names a flag."""
    html = "".join(
        _columns(seen, answers.get("columns", {}), refusal)
        for seen in previews
        if not seen.place.startswith("--")  # the table that the demand makes
    )
    if "demand" in answers or "--demand" in refusal:
        box = f'type="number" min="1" required value="{answers.get("demand", "")}"'
        html = f'<label class="pc-row">Products to build <input name="demand" {box}></label>{html}'
    send = '<button class="pc-command pc-primary">Load with these answers</button>'
    said = f"How {file} is read: {flags(**answers)}".removesuffix(": ")
    whole = f'<form class="pc-questions">{html}{send}</form>'
    return fold(f"{file} {bool(refusal)}", said, whole, shown="--" in refusal) if previews else ""


def _columns(seen: Preview, told: dict[str, str], refusal: str) -> str:
    """Each of our columns with a list of theirs. One that the refusal doubts must be chosen anew."""
    html = ""
    for name in seen.names:
        title = seen.read.get(name, NONE)
        theirs = {NONE: "(none)"} | {known: known for known in seen.titles}
        doubted = title != NONE and f"{title}=" in refusal
        marks = f'data-ours="{name}" data-was="{escape(title)}" aria-label="{name}"'
        lists = _select(marks, theirs, "" if doubted else title)
        if name.endswith("emission"):
            units = {name: "as given"} | {f"{name} ({unit})": unit for unit in ("g", "kg", "t")}
            unit = told[title] if told.get(title) in units else name
            lists += _select(f'aria-label="unit of {name}"', units, unit)
        html += f"<div>{name}{' *' if name in seen.required else ''}<br>{lists}</div>"
    rows = table(seen.table, seen.titles, seen.rows, sortable=False)
    shown = seen.place in refusal or seen.table == "offers"
    return fold(seen.place, seen.place, f'<div class="pc-columns">{html}</div>{rows}', shown)


def _select(marks: str, choices: dict[str, str], chosen: str) -> str:
    options = (
        f'<option value="{escape(value)}"{" selected" * (value == chosen)}>{escape(text)}</option>'
        for value, text in (choices if chosen else {"": "choose…"} | choices).items()
    )
    return f"<select required {marks}>{''.join(options)}</select>"
