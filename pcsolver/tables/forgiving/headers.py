"""Which row is a table's header, and which column each of its titles names."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..schema import NUMERIC, Column, Table
from ..sheet import Cell, blank, fold, plain, squash, trim, visible, words
from . import vocabulary
from .numbers import read_number
from .units import CO2, PER, read_unit

EXACT, RESPELT, OTHER, LAST_RESORT = range(4)  # how closely a title names a column
_BRACKETS = re.compile(r"([^(\[]*)[(\[](.*)[)\]]", re.DOTALL)
_BOUNDARY = re.compile(r"(?<=\w)(?=[\W_])|(?<=[^\W\d])(?=\d{2})|$")


class Meaning(NamedTuple):
    """A column that a title may name, and the unit that it gives."""

    rank: int
    column: Column
    unit: str


@lru_cache(4096)
def meanings(title: str, table: Table) -> tuple[Meaning, ...]:
    title = visible(title)
    match = _BRACKETS.fullmatch(title)
    name, unit = (match[1], match[2].strip()) if match else (title, "")
    for column in table.columns:
        if column.name == plain(name):
            return (Meaning(EXACT, column, unit),)
    if len(title) > 100:
        return ()
    title = re.sub("(?<=[a-z]{3})(?=[A-Z])", " ", title)  # PricePer100
    # The longest name wins: assembly cost per part is not an assembly cost.
    for end in sorted({found.start() for found in _BOUNDARY.finditer(title)}, reverse=True):
        if found := _named(title[:end], title[end:], table):
            return found
    # The unit may also come first, or alone: EUR price, or kg CO2e per part.
    for column in (c for c in table.columns if c.default is None and c.kind in ("money", "mass")):
        parts = re.split(r"[\s_]", title)
        rest = " ".join(part for part in parts if not _rank(part, column) or CO2.match(part))
        said = read_unit(column, rest)
        named = CO2.search(title) or len(rest) < len(title)
        if not said.unknown and (said.currency or (named and (said.size or said.per))):
            return (Meaning(OTHER, column, rest),)
    return ()


def _rank(name: str, column: Column) -> int | None:
    if re.search(r"[^\w\s./#*:'-]", name):  # a bracket or a sign such as € belongs to the unit
        return None
    key = squash(name.replace("/", " per "))
    if key == squash(column.name):
        return RESPELT
    if key in vocabulary.HEADERS.get(column.name, ()):
        return OTHER
    vague = column.default is None and key in vocabulary.VAGUE.get(column.name, ())
    return LAST_RESORT if vague else None


def _named(name: str, rest: str, table: Table) -> tuple[Meaning, ...]:
    """The columns that `name` may be, given that all the rest of the title is their unit."""
    found = []
    for column in table.columns:
        if column.kind == "note" or not (rank := _rank(name, column)):
            continue
        unit = rest.strip(" _,:*.-#")
        if match := _BRACKETS.fullmatch(unit):
            # per 100 (t) is t per 100
            unit = " ".join(sorted(match.groups(), key=lambda part: bool(PER.match(part)))).strip()
        if column.kind not in NUMERIC:
            if not unit or (match and not match[1].strip()):
                found.append(Meaning(rank, column, ""))
        elif squash(unit) in vocabulary.UNIT | vocabulary.PER:  # more likely a column of units
            found.append(Meaning(LAST_RESORT, column, unit))
        elif not read_unit(column, unit).unknown or PER.match(unit):
            found.append(Meaning(rank, column, unit))
        elif match and not match[1].strip() and column.default is None:
            found.append(Meaning(rank, column, unit))  # to be refused for its unit
    return tuple(found)


def find_header(rows: Iterable[Sequence[Cell]], table: Table) -> tuple[int, tuple[bool, int, int]]:
    """Which of the first filled rows names the table's columns best, and how well."""
    required = {column for column in table.columns if column.default is None}
    best, most, tried = 0, (False, 0, 0), 0
    for index, row in enumerate(rows):
        titles = [cell for cell in row if not blank(cell)]
        named = [found for t in titles if isinstance(t, str) and (found := meanings(t, table))]
        exact = {found[0].column for found in named if found[0].rank == EXACT}
        score = (required <= exact, len(set(named)), len(exact))
        if score > most or (titles and not tried):
            best, most = index, score
        tried += bool(titles)
        if tried == 30:
            break
    return best, most


def assign(
    header: Sequence[Cell], table: Table, below: Callable[[int], list[Cell]]
) -> tuple[dict[int, Meaning], dict[Column, list[int]]]:
    """The meaning of each position that has just one, and the positions that vie for a column.

    `below` gives the cells under a title. Any name but the exact one must suit them.
    """
    options = {
        at: [m for m in meanings(str(title), table) if m.rank == EXACT or _suits(m, below(at))]
        for at, title in enumerate(header)
    }
    chosen: dict[int, Meaning] = {}
    while True:
        taken = {meaning.column for meaning in chosen.values()}
        claims: dict[Column, list[tuple[int, Meaning]]] = {}
        for at, found in options.items():
            if at not in chosen and len(left := [m for m in found if m.column not in taken]) == 1:
                claims.setdefault(left[0].column, []).append((at, left[0]))
        rivals = {}
        for column, claimants in claims.items():
            closest = min(meaning.rank for _, meaning in claimants)
            best = {at: meaning for at, meaning in claimants if meaning.rank == closest}
            if len(best) == 1:
                chosen |= best
            else:
                rivals[column] = list(best)
        if len(rivals) == len(claims):
            return chosen, rivals


def _suits(meaning: Meaning, cells: list[Cell]) -> bool:
    column, filled = meaning.column, {cell for cell in cells if not blank(cell)}
    if column.kind == "word":
        return any(fold(str(cell)) in column.words for cell in filled)
    return column.kind not in NUMERIC or not filled or any(map(is_number, filled))


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or read_number(trim(cell))[:2] != (None, None)


def subject(title: str, columns: Sequence[Column]) -> tuple[list[Column], str] | None:
    """For a title such as `emission unit`, the columns that it is about and what it gives of them.

    That is "unit", "per" or "currency". A bare `unit` is about no column in particular.
    """
    title = visible(title).partition("(")[0]
    key = squash(title)
    if key in vocabulary.PRICE_UNIT:
        return [column for column in columns if column.name == "price"], "per"
    kinds = {"unit": vocabulary.UNIT, "per": vocabulary.PER, "currency": vocabulary.CURRENCY}
    for what, known in kinds.items():
        if key in known:
            return [], what
        names = [key.removesuffix(word) for word in known if key.endswith(word)]
        first, *rest = words(title) or [""]
        if first in known and rest and (first not in ("unit", "base") or rest[0] == "of"):
            names.append("".join(word for word in rest if word not in ("of", "for", "de")))
        if about := [c for c in columns if any(_is_about(name, c) for name in names)]:
            return about, what
    return None


def _is_about(name: str, column: Column) -> bool:
    if column.kind == "mass" and name in vocabulary.HEADERS["emission"]:
        return True
    return bool(_rank(name, column)) or (column.kind == "money" and name == "cost")
