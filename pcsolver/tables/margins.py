"""Units that stand outside the header: above it, below it, or in a column of their own."""

import re
from collections.abc import Collection, Sequence

from ..errors import quote
from . import vocabulary
from .block import Beside, Block, Said
from .currencies import find_currency
from .headers import is_number, meanings, subject
from .schema import Column
from .sheet import Cell, Log, blank, squash, trim, visible
from .units import CO2, Unit, read_unit

_NO_NAME = vocabulary.UNIT | {"", "text", "name", "na"}  # what a row of units has under names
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
    if any(is_number(block.cells[column.name][record]) for column in block.numeric):
        return False
    labels = [_own_text(block, name, record) for name in block.named]
    texts = {column: _own_text(block, column.name, record) for column in block.numeric}
    if not any(labels):
        return bool(texts)
    known = any(text and not read_unit(column, text).unknown for column, text in texts.items())
    return known and all(squash(label) in _NO_NAME for label in labels)


def _read_above(block: Block, index: int, log: Log) -> None:
    row = block.sheet.rows[index]
    texts = {at: trim(cell) for at, cell in enumerate(row) if not blank(cell)}
    over = {block.positions[column.name]: column for column in block.numeric}
    units = {at: read_unit(over[at], texts[at]) for at in texts if at in over}
    known = {at for at, unit in units.items() if not (unit.unknown or texts[at].isdigit())}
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
    for at, text in texts.items():
        measure = at in over and over[at].kind in ("money", "mass") and not numbers
        if at in known and not numbers:
            block.said[over[at].name].append(Said(text, index))
        elif (numbers or at > min(block.positions.values())) and _is_bare(block, text):
            continue  # the unit of a column that is not read, or of a number in this row
        elif not (unread := _read_remark(block, text, index, log)):
            continue
        elif measure and units[at].doubtful and len(text) < 25:
            block.said[over[at].name].append(Said(text, index))  # to be refused
        elif (
            over and _SCALED.search(unread) or (measure and any(units[a] != Unit() for a in known))
        ):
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
        found = next(filter(None, (_statement(block, ending) for ending in endings)), [])
        if not found:
            unread.append(clause or text)
        for column, unit in found:
            block.said[column.name].append(Said(unit, index))
            if (said := read_unit(column, unit)).factor != 1:
                cause = f"{quote(text)} is taken to give {column.name} as {said.describe(column)}"
                log.warnings.append(block.finding(cause, "Remove it if that is wrong.", index))
    return ", ".join(unread)


def _statement(block: Block, text: str) -> list[tuple[Column, str]]:
    """The columns and the unit of `Emissions in t`, `Emission unit: t` or `Currency: EUR`."""
    label, _, value = (part.strip() for part in text.partition(":"))
    about, what = subject(label, block.numeric) or ([], "")
    if value and (about or what == "currency"):
        columns = about or [column for column in block.numeric if column.kind == "money"]
        found = [(column, _spelt_out(column, value)) for column in columns]
    else:
        named = meanings(text, block.table)
        found = [(column, unit) for _, column, unit in named if column in block.numeric and unit]
    return [(column, unit) for column, unit in found if not read_unit(column, unit).unknown]


def _spelt_out(column: Column, text: str) -> str:
    """Where a unit is asked for, a bare number says how many parts a figure is for."""
    bare = column.kind in ("money", "mass") and re.fullmatch(r"([\d.,' ]+?)([.,]0{1,2})?", text)
    return f"per {bare[1]}" if bare else text


def cell_unit(column: Column, text: str) -> Unit:
    """The unit in a column of units."""
    empty = squash(text) == "na" or not text.strip("-–—")
    return Unit() if empty else read_unit(column, _spelt_out(column, text))


def unit_columns(block: Block, others: dict[int, set[Cell]], log: Log) -> list[int]:
    """Tie each column of units to the columns that it speaks of. Returns their positions."""
    header, used = block.sheet.rows[block.top], []
    titles = {at: trim(header[at]) if at < len(header) else "" for at in others}
    money = [column for column in block.numeric if column.kind == "money"]
    stated = any(read_unit(c, said.text).currency for c in money for said in block.said[c.name])
    for at, title in titles.items():
        about, what = subject(title, block.numeric) or ([], "")
        texts = {trim(cell) for cell in others[at]} - {title} if len(others[at]) < 200 else set()
        left = [column for column in block.numeric if block.positions[column.name] == at - 1]
        # After a column that we do not use, such as a weight or a list price, it may be that one's.
        theirs = at - 1 in others and at - 1 not in used and any(map(is_number, others[at - 1]))
        if what == "currency":
            about = about or ([] if theirs and stated else money)
        elif about or not (texts and block.numeric):
            pass
        elif what == "unit" and all(read_unit(block.numeric[0], text) == Unit() for text in texts):
            used.append(at)  # pieces
        elif all(map(find_currency, texts)) and not (stated and not what):
            about = _inferred(block, title, money, log)
        elif guess := _guess(block, what, texts, left):
            about = guess if what and guess == left else _inferred(block, title, guess, log)
        elif what and not theirs and (scaled := _scaled(block.numeric, texts)):
            cause = f"{quote(title)} holds {quote(scaled)}, and it is unclear which column is meant"
            fix = "Name it for its column, as 'emission unit' or 'price per', or else remove it."
            log.errors.append(block.finding(cause, fix))
        for column in about:
            block.beside.setdefault(column.name, []).append(Beside(at, title, what == "currency"))
        used += [at] * bool(about)
    return used


def _inferred(block: Block, title: str, columns: list[Column], log: Log) -> list[Column]:
    if columns:
        name = quote(title) if title else "a column with no header"
        cause = f"{name} is read as the unit of {' and '.join(c.name for c in columns)}"
        log.warnings.append(block.finding(cause, "Remove it if that is wrong."))
    return columns


def _guess(block: Block, what: str, texts: Collection[str], left: list[Column]) -> list[Column]:
    """Whose units a column holds, if its title does not say: by what they are and where they stand."""

    def fits(column: Column) -> bool:
        units = [cell_unit(column, text) for text in texts]
        return not any(unit.unknown for unit in units) and any(unit != Unit() for unit in units)

    fitting = [column for column in block.numeric if fits(column)]
    price = [column for column in fitting if column.name == "price"]
    if any(CO2.search(visible(text)) for text in texts):
        return [column for column in fitting if column.kind == "mass"]
    if any(map(is_number, texts)):  # so many parts, which may hold for the emission too
        after_mass = any(column.kind == "mass" for column in left)
        return price if (what == "per" and not after_mass) or (what and left == price) else []
    if near := [column for column in left if column in fitting and (what or column.kind == "mass")]:
        return near
    return price if any(cell_unit(c, text).currency for c in price for text in texts) else []


def _scaled(columns: Sequence[Column], texts: Collection[str]) -> str:
    """A unit among these that would change the numbers of some column."""
    for text in sorted(texts):
        for column in columns:
            unit = cell_unit(column, text)
            if not unit.unknown and unit.factor != 1:
                return text
    return ""
