"""The rows around a table's records: units, lines that state a unit, titles and remarks."""

import re
from itertools import pairwise

from ...errors import quote
from ..schema import Column
from ..sheet import fold, squash, words
from . import vocabulary
from .draft import Draft, Statement
from .headers import Rank, meanings, names
from .numbers import is_number
from .unitcolumns import cell_unit, subject
from .units import CO2, Unit, kinds_of, normal, read_unit

_LOTS = {"100", "1000", "000"}  # alone beside a header, they may well be a scale
_CLAUSES = re.compile(r"(?i)[;|]|[,.]\s|\s(?:and|und|et|y|-)\s")
_CHATTER = re.compile(
    r"(?i)\b(note|all|alle|are|is|sind|sont|given|quoted|shown|stated|expressed|values|figures)\b"
)
_CAPTION = re.compile(
    r"(?i).*:|(no\.? of |number of |total )?"
    r"(lines|rows|records|items|entries|orders|page|year|version|revision|date|(\w+ )?count)"
    r"|.*\b(printed|generated|exported|updated|source:).*"
)
_PART_OF_UNIT = re.compile(
    r"(?i)([/(]|\b(per|pro|je|par|por|for|in|en|x|of|to|units?:))[\s:]*\d[\d.,' ]*"
)
_FIGURE = re.compile(r"(?<![\w.,'])(?!(19|20)\d\d\b|000)\d")
# In the kinds of `units.tokens`: a scale after `per`, `in` or a bracket.
_SCALE = re.compile(r"/[TKZDMG]|[MG][|F]*/[CW]|/NP|(^|\|)(C?[KM]|T([CMP]|$)|D(\||$))")


def read_margins(draft: Draft) -> None:
    """Take the units from the rows around the records, and leave out the remarks."""
    stating, remarks = [], []
    for index in filter(draft.texts, [*range(draft.top), *draft.skipped]):
        is_total = vocabulary.GRAND_TOTAL & set(map(squash, draft.texts(index).values()))
        if _could_be_record(draft, index) and not is_total:
            cause = "this row stands above the header, and could be a record"
            draft.refuse(cause, "Move the header above it, or remove the row.", index)
        elif not _read_units(draft, index):
            remarks.append(index)
    for index in draft.body:
        if _could_be_record(draft, index) or not _read_units(draft, index):
            break
        stating.append(index)
    end = len(draft.body)
    while end > len(stating) and not _could_be_record(draft, draft.body[end - 1]):
        end -= 1
    apart = False
    for index in draft.body[end:]:
        text, *more = draft.texts(index).values()
        apart = apart or not draft.texts(index - 1) or (text[0] in "*#" and not more)
        if _read_line(draft, index):
            stating.append(index)
        elif apart:
            remarks.append(index)
    draft.drop(stating)
    draft.leave_out(remarks, "a remark")


def _could_be_record(draft: Draft, index: int) -> bool:
    """Whether a row has a name and a value that fit, or a name that the other tables know."""
    row = draft.record(index)
    chosen = any(fold(row.get(column.name, "")) in column.words for column in draft.table.columns)
    valued = chosen or any(is_number(row[column.name]) for column in draft.numeric)
    if valued and row[draft.named[-1]] and not _CAPTION.fullmatch(row[draft.named[0]]):
        return True
    lone = len(draft.texts(index)) == 1 and len(draft.table.required) > 1
    return not lone and any(draft.is_mentioned(name, row[name]) for name in draft.named)


def _read_units(draft: Draft, index: int) -> bool:
    return _read_units_row(draft, index) or _read_line(draft, index)


def _read_units_row(draft: Draft, index: int) -> bool:
    """Take a row that has units over or under the numeric columns."""
    header, filled = draft.record(draft.top), draft.texts(index)
    # A header may be merged down over its row of units.
    row = {name: text for name, text in draft.record(index).items() if text != header[name]}
    over = {column: row[column.name] for column in draft.numeric if row.get(column.name)}
    labels = {squash(row.get(name, "")) for name in draft.named} - {""}
    figures = set(filter(is_number, over.values()))
    if not over or not figures <= _LOTS or (figures - {"000"} and len(draft.named) == 1):
        return False
    if any(len(text) > 40 or _statement(draft, text) for text in over.values()):
        return False
    units = {column: read_unit(column, text) for column, text in over.items()}
    # Beside a label, some unit must be beyond doubt, and must not be that label's own value.
    titled = index < draft.top and max(filled) > min(filled) + 1
    fitting = titled or labels <= vocabulary.UNIT | {"text", "name", "na"}
    vague = any(map(is_number, filled.values())) or all(unit.remark for unit in units.values())
    if labels and (vague or not fitting):
        return False
    for column, unit in units.items():
        draft.statements[column.name].append(Statement(unit, over[column], index))
    return True


def _read_line(draft: Draft, index: int) -> bool:
    """Take the units from a row such as `Prices in EUR per 100`. Returns whether it had any."""
    texts = list(draft.texts(index).values())
    if len(texts) == 2 and not _statement(draft, texts[0]):  # a label and its value
        texts = [f"{texts[0].rstrip(':')}: {texts[1]}"]
    stated = False
    for line, following in pairwise([*texts, ""]):
        is_label = is_number(following) and _has_figure(following)
        for clause in () if is_label else _CLAUSES.split(normal(line[:500])):
            unread = _CHATTER.sub("", clause).strip(" :*#.")
            # The unit may follow a title: Price list (prices per 100), or Offers: prices per 100.
            for start in [0, *(mark.end() for mark in re.finditer("[:(]", unread))]:
                ending = unread[start:].strip(" )") if start else unread
                for column, unit in _statement(draft, ending, line).items():
                    draft.statements[column.name].append(Statement(unit, line, index))
                    stated, unread = True, unread[:start]
            if _hints_at_scale(draft, unread, line):
                cause = f"{quote(line)} seems to name a unit, and we cannot settle which or whose"
                draft.refuse(cause, "Move it to its column's header, as in 'emission (t)'.", index)
                return True
    return stated


def _statement(draft: Draft, text: str, line: str = "") -> dict[Column, Unit]:
    """`Emissions in t`, `Emission unit: t` or `Currency: EUR`: a column's name, and a whole unit."""
    label, _, value = (part.strip() for part in text.partition(":"))
    about, gives = subject(label, draft)
    found = {column: cell_unit(column, value, gives) for column in about if value}
    # `t CO2e` names the emission if that is all the line says, and not in `Cap (t CO2e)`.
    alone = re.sub(r"^units?: ", "", fold(line)) == fold(text)
    for rank, column, unit in () if found or _has_figure(text) else meanings(text, draft.table):
        if column in draft.numeric and rank < Rank.PREFIXED and (alone or unit != text):
            found[column] = read_unit(column, unit)
    return {column: unit for column, unit in found.items() if unit.is_pure and any(unit)}


def _has_figure(text: str) -> bool:
    """Whether a text gives a figure of its own, as `Emissions: 100 t` and `Tax: 80 EUR/t` do."""
    return bool(_FIGURE.search(_PART_OF_UNIT.sub("", text)))


def _hints_at_scale(draft: Draft, clause: str, line: str) -> bool:
    """Whether a clause holds a scale, on a line that is about our numbers or about nothing else."""
    if not draft.numeric or _has_figure(clause) or not _SCALE.search(kinds_of(clause)):
        return False
    said = words(line)[:1] + words(CO2.sub("", normal(line)))
    ours = any(w in vocabulary.EVERYTHING or names(w, c) for w in said for c in draft.numeric)
    return ours or "W" not in kinds_of(_CHATTER.sub("", line))
