"""Units that stand in a column of their own, such as `emission unit` or `price per`."""

import re
from collections.abc import Collection, Sequence

from ...errors import quote
from ..block import Beside, Block
from ..currencies import find_currency
from ..schema import Column
from ..sheet import Cell, Log, squash, trim, visible
from . import vocabulary
from .headers import is_number, subject
from .units import CO2, Unit, read_unit


def spelt_out(column: Column, text: str) -> str:
    """Where a unit is asked for, a bare number says how many parts a figure is for."""
    bare = column.kind in ("money", "mass") and re.fullmatch(r"([\d.,' ]+?)([.,]0{1,2})?", text)
    return f"per {bare[1]}" if bare else text


def cell_unit(column: Column, text: str) -> Unit:
    """The unit in a column of units."""
    empty = squash(text) == "na" or not text.strip("-–—")
    return Unit() if empty else read_unit(column, spelt_out(column, text))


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
        theirs = (
            at - 1 in others and at - 1 not in used and _has_unit(titles[at - 1], others[at - 1])
        )
        if what == "currency":
            about = about or ([] if theirs and stated else money)
        elif about or not (texts and block.numeric) or (theirs and what != "per"):
            pass
        elif what == "unit" and all(read_unit(block.numeric[0], text) == Unit() for text in texts):
            used.append(at)  # pieces
        elif all(map(find_currency, texts)) and not (stated and not what):
            about = _inferred(block, title, money, log)
        elif guess := _guess(block, what, texts, left):
            about = guess if what and guess == left else _inferred(block, title, guess, log)
        elif scaled := _scaled(block.numeric, texts, bool(what)):
            cause = f"{quote(title)} holds {quote(scaled)}, and it is unclear which column is meant"
            fix = "Name it for its column, as 'emission unit' or 'price per', or else remove it."
            (log.errors if what else log.warnings).append(block.finding(cause, fix))
        for column in about:
            block.beside.setdefault(column.name, []).append(Beside(at, title, what == "currency"))
        used += [at] * bool(about)
    return used


def _has_unit(title: str, cells: Collection[Cell]) -> bool:
    counts = (vocabulary.TERMS[term] for term in ("a minimum order", "a pack size"))
    return any(map(is_number, cells)) and not any(term.search(squash(title)) for term in counts)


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


def _scaled(columns: Sequence[Column], texts: Collection[str], titled: bool) -> str:
    """A unit among these that would change the numbers of some column."""
    if not titled:  # then they must all be masses to look like units
        masses = [column for column in columns if column.kind == "mass"]
        columns = [c for c in masses if all(cell_unit(c, text).size for text in texts)]
    for text in sorted(texts):
        for column in columns:
            unit = cell_unit(column, text)
            if not unit.unknown and unit.factor != 1:
                return text
    return ""
