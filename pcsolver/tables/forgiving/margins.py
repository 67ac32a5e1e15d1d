"""Units that stand outside the header: in a row above or below it, or in a remark."""

import re

from ...errors import quote
from ..block import Block, Said
from ..schema import Column
from ..sheet import Log, blank, fold, squash, trim, visible
from . import vocabulary
from .headers import is_number, meanings, subject
from .unitcolumns import spelt_out
from .units import CO2, PER, Unit, read_unit

_NO_NAME = vocabulary.UNIT | {"", "text", "name", "na"}  # what a row of units has under names
_LOTS = {"100", "1000"}  # alone above or below a price, they may be the parts that it is for
_CLAUSES = re.compile(r"(?i)[;|]|[,.]\s|\s(?:and|und|et|y|-)\s")
_CHATTER = re.compile(
    r"(?i)\b(note|all|alle|are|is|sind|sont|given|quoted|shown|stated|expressed|values|figures)\b"
)
_SCALED = re.compile(
    r"(?i)\b(ton(ne)?[sn]?|toneladas|grams?|lbs?|[tg] ?co2\w*|in [tg]|thousands|tausend)\b"
    r"|(\b(per|pro|je|par|por)|/) ?(10|hundred|thousand)|吨"
)
_IN_HEADER = "Put a unit in its column's header, as in 'emission (t)' or 'price (EUR per 100)'."


def read_margins(block: Block, log: Log) -> set[int]:
    """Take the units from the rows around the table. Returns the rows of its body that were such."""
    for index in range(block.top):
        _read_above(block, index, log)
    taken = []
    for record, index in enumerate(block.body):
        if lone := _lone_text(block, record):
            if _read_remark(block, lone, index, log):
                break
        elif _is_unit_row(block, record):
            for column in block.numeric:
                if (text := _own_text(block, column.name, record)).strip("-–—"):
                    block.said[column.name].append(Said(text, index))
        else:
            break
        taken.append(record)
    taken += _read_footnotes(block, len(taken), log)
    rows = {block.body[record] for record in taken}
    block.drop(taken)
    return rows


def _lone_text(block: Block, record: int) -> str:
    """What a row says, if all it has is a text in the first column, and that makes no record."""
    texts = {name: trim(cells[record]) for name, cells in block.cells.items()}
    required = sum(column.default is None for column in block.table.columns)
    first = texts.pop(block.named[0])
    return first if required > 1 and not any(texts.values()) else ""


def _read_footnotes(block: Block, first: int, log: Log) -> list[int]:
    """The closing records that give a unit, or are sentences set off from the table."""
    body, start = block.body, len(block.body)
    while start > first and _lone_text(block, start - 1):
        start -= 1
    apart = 0 < start < len(body) and body[start] > body[start - 1] + 1
    found = []
    for record in range(start, len(body)):
        text = _lone_text(block, record)
        if not _read_remark(block, text, body[record], log):
            found.append(record)
        elif _SCALED.search(visible(text)):
            cause = f"{quote(text)} seems to name a unit, and it is unclear whose"
            log.errors.append(block.finding(cause, f"{_IN_HEADER} Then remove it.", body[record]))
            found.append(record)
        elif text[0] in "*#" or (apart and (":" in text or len(text.split()) > 2)):
            cause = f"{quote(text)} is taken for a remark, and is not read"
            log.warnings.append(block.finding(cause, "", body[record]))
            found.append(record)
    return found


def _own_text(block: Block, name: str, record: int) -> str:
    """A cell's text, unless it is the header's, merged down."""
    cell = block.cells[name][record]
    return "" if cell == block.sheet.rows[block.top][block.positions[name]] else trim(cell)


def _is_unit_row(block: Block, record: int) -> bool:
    cells = [block.cells[column.name][record] for column in block.numeric]
    numbers = [trim(cell) for cell in cells if is_number(cell)]
    if numbers and not (len(block.named) > 1 and set(numbers) <= _LOTS):
        return False
    labels = [_own_text(block, name, record) for name in block.named]
    texts = {column: _own_text(block, column.name, record) for column in block.numeric}
    if numbers or not any(labels):
        return bool(texts) and not any(labels)
    known = any(text and not read_unit(column, text).unknown for column, text in texts.items())
    return known and all(squash(label) in _NO_NAME for label in labels)


def _read_above(block: Block, index: int, log: Log) -> None:
    row = block.sheet.rows[index]
    texts = {at: trim(cell) for at, cell in enumerate(row) if not blank(cell)}
    over = {block.positions[column.name]: column for column in block.numeric}
    units = {at: read_unit(over[at], texts[at]) for at in texts if at in over}
    known = {at for at, unit in units.items() if not (unit.unknown or texts[at].isdigit())}
    lots = {at for at in units if texts[at] in _LOTS and over[at].name == "price"}
    if texts.keys() <= over.keys():
        known |= lots  # to be refused
    numbers = {at for at in texts.keys() - known if is_number(row[at])}
    if len(texts) == 2 and min(texts) not in known:  # a label and its value: Currency | EUR
        label, value = texts.values()
        asked = subject(label, block.numeric) or meanings(label, block.table)
        if asked and not _read_remark(block, f"{label.rstrip(':')}: {value}", index, log):
            return
    names = [texts.get(block.positions[name], ":") for name in block.named]
    if numbers & over.keys() and not any(name.endswith(":") for name in names):
        cause = "this row stands above the header, so it is not read"
        log.warnings.append(block.finding(cause, "If it is a record, move it below.", index))
        return
    # A row with some unit in it, or with nothing over the names, is likely a row of units.
    of_units = any(units[at] != Unit() for at in known) or texts.keys() <= over.keys()
    for at, text in texts.items():
        measure = at in over and over[at].kind in ("money", "mass") and not numbers
        if at in known and not numbers:
            block.said[over[at].name].append(Said(text, index))
        elif numbers or (at > min(block.positions.values()) and _is_bare(block, text)):
            continue  # it speaks of a number in this row, or of a column that is not read
        elif not (unread := _read_remark(block, text, index, log)):
            continue
        elif measure and units[at].doubtful and len(text) < 25:
            block.said[over[at].name].append(Said(text, index))  # to be refused
        elif (over and _SCALED.search(unread)) or (of_units and at in over and text.isalpha()):
            cause = f"{quote(text)} seems to name a unit, and is not read"
            log.warnings.append(block.finding(cause, _IN_HEADER, index))


def _is_bare(block: Block, text: str) -> bool:
    return any(not read_unit(column, text).unknown for column in block.numeric)


def _read_remark(block: Block, text: str, index: int, log: Log) -> str:
    """Take the units from a line such as `Prices in EUR per 100`. Returns what else it says."""
    unread = []
    for clause in _CLAUSES.split(visible(text[:500])):
        clause = _CHATTER.sub("", clause).strip(" :*#.")
        # The unit may follow a title: Price list (prices per 100), or Offers: prices per 100.
        endings = [clause, *(clause[m.end() :].strip(" )") for m in re.finditer("[:(]", clause))]
        found = next(filter(None, (_statement(block, end, text) for end in endings)), [])
        if not found:
            unread.append(clause or text)
        for column, unit in found:
            block.said[column.name].append(Said(unit, index))
            if (said := read_unit(column, unit)).factor != 1:
                cause = f"{quote(text)} is taken to give {column.name} as {said.describe(column)}"
                log.warnings.append(block.finding(cause, "Remove it if that is wrong.", index))
    return ", ".join(unread)


def _statement(block: Block, text: str, line: str) -> list[tuple[Column, str]]:
    """The columns and the unit of `Emissions in t`, `Emission unit: t` or `Currency: EUR`."""
    label, _, value = (part.strip() for part in text.partition(":"))
    about, what = subject(label, block.numeric) or ([], "")
    if value and (about or what == "currency"):
        columns = about or [column for column in block.numeric if column.kind == "money"]
        found = [(column, spelt_out(column, value)) for column in columns]
    else:
        named = meanings(text, block.table)
        found = [(column, unit) for _, column, unit in named if column in block.numeric and unit]
    # Neither `Emissions: 100 t` nor `Cap (t CO2e)` gives the unit of a column.
    part = fold(text) != fold(line) and _is_bare(block, text)
    return [
        (column, unit)
        for column, unit in found
        if not (said := read_unit(column, unit)).unknown
        and not re.search(r"\d", CO2.sub("", PER.split(unit)[0]))
        and not (part and (said.per or 1) == 1)
    ]
