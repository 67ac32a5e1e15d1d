"""Which row is a table's header, and which column each of its titles names."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ..schema import NUMERIC, Column, Table
from ..sheet import Cell, bare_name, blank, fold, plain, squash
from . import vocabulary
from .numbers import is_number
from .units import CO2, TIMED, Unit, kinds_of, normal, read_unit

_BOUNDARY = re.compile(r"(?<=\w)(?=[\W_])|(?<=[^\W\d])(?=\d{2})|$")
_SET_OFF = re.compile(r"[(\[;:]|,(?!\d)| - ")
# What a pivot table puts before a title, and a period.
_BEFORE = re.compile(
    r"(?i)(sum[ _](of|-)[ _])?((?P<period>annual|daily|(year|quarter|month|week)ly)[\s_-]+)?"
)


class Rank(IntEnum):
    """How closely a title names a column."""

    TOLD = -1  # by the user
    OWN = 0  # price (EUR)
    RESPELT = 1  # PricePer100
    OTHER = 2  # Unit cost, or price (2025)
    LIKE_A_UNIT = 3  # Price/unit
    PREFIXED = 4  # Sum of price, or Annual capacity
    VAGUE = 5  # Amount, or price delivered


class Meaning(NamedTuple):
    """A column that a title may name, and the rest of the title."""

    rank: Rank
    column: Column
    unit: str


@lru_cache(4096)
def meanings(title: str, table: Table) -> tuple[Meaning, ...]:
    title = re.sub("(?<=[a-z]{3})(?=[A-Z])", " ", normal(title))
    if len(title) > 200:
        return ()
    if (before := _BEFORE.match(title)) and before[0]:
        return tuple(_prefixed(title[before.end() :], before["period"], table))
    # The longest name wins: assembly cost per part is not an assembly cost.
    for end in sorted({found.start() for found in _BOUNDARY.finditer(title)}, reverse=True):
        found = (_meaning(title[:end], title[end:].strip(" _*.:#"), c) for c in table.columns)
        if named := tuple(filter(None, found)):
            return named
    # The unit may also come first, or alone: EUR price, or kg CO2e per part.
    for column in (c for c in table.required if c.kind in ("money", "mass")):
        parts = re.split(r"[\s_]", title)
        rest = " ".join(part for part in parts if not names(part, column) or CO2.match(part))
        unit = read_unit(column, rest)
        named_too = CO2.search(title) or len(rest) < len(title)
        if unit.is_pure and (unit.currency or (named_too and (unit.size or unit.per))):
            return (Meaning(Rank.OTHER, column, rest),)
    return ()


def _prefixed(title: str, period: str | None, table: Table) -> Iterator[Meaning]:
    for rank, column, unit in meanings(title, table):
        sure = rank < Rank.VAGUE if column.default is None else plain(title).startswith(column.name)
        if sure and column.kind in NUMERIC and (column.name in TIMED or not period):
            yield Meaning(Rank.PREFIXED, column, f"{unit} ({period})" if period else unit)


def unit_of(title: str, meaning: Meaning) -> Unit:
    """What a title says of its numbers.

    In one that the user has named, a whole unit may follow other words, or stand in brackets.
    Without one, its words are a remark.
    """
    rank, column, text = meaning
    if rank != Rank.TOLD or text or column.kind not in NUMERIC:
        return read_unit(column, text)
    for at in (0, *(found.start() for found in _BOUNDARY.finditer(title[:200]))):
        rest = title[at:].strip(" _")
        set_off = rest.startswith(("(", "[")) or re.fullmatch(
            "P?W[WFA|]*|[FA|]*", kinds_of(title[:at])
        )
        is_label = re.fullmatch("[A-Z]?", rest)  # as in Footprint G
        if set_off and not is_label and not read_unit(column, rest).doubtful:
            return read_unit(column, rest)._replace(remark="")
    return Unit(remark=title)


def names(text: str, column: Column) -> bool:
    """Whether a text is a column's name, or another name for it."""
    key = squash(text.replace("/", " per "))
    return key == squash(column.name) or key in vocabulary.HEADERS.get(column.name, ())


def _meaning(name: str, rest: str, column: Column) -> Meaning | None:
    """What a title means, if it starts with a name of this column."""
    if re.search(r"[^\w\s./#*:'-]", name):  # a bracket or a sign such as € belongs to the unit
        return None
    own = squash(name.replace("/", " per ")) == squash(column.name)
    required = column.default is None
    if names(name, column):
        rank = Rank.RESPELT if own else Rank.OTHER
    elif required and squash(name) in vocabulary.VAGUE.get(column.name, ()):
        rank = Rank.VAGUE
    else:
        return None
    adjoining = _SET_OFF.split(f" {rest}")[0]  # the words that run on from the name
    if plain(name) == column.name and not adjoining.strip():
        rank = Rank.OWN
    if column.kind not in NUMERIC:
        if rest[:1] not in "([":
            return None
        return Meaning(max(rank, Rank.OTHER) if rest else rank, column, "")
    if squash(rest) in {*vocabulary.UNIT, *vocabulary.PER, "qty"}:
        return Meaning(max(rank, Rank.LIKE_A_UNIT), column, rest)
    # Other words that run on from the name may make it another subject's, as in `price list date`.
    said = read_unit(column, adjoining)
    is_per = kinds_of(adjoining).startswith("/")
    if not is_per and (re.search(r"[^\W\d]{3}", said.remark) or (said.doubtful and not own)):
        return Meaning(Rank.VAGUE, column, rest) if own and required else None
    return Meaning(rank if read_unit(column, rest).is_pure else max(rank, Rank.OTHER), column, rest)


def find_header(rows: Iterable[Sequence[Cell]], table: Table) -> tuple[int, tuple[int, ...]]:
    """Which of the first filled rows names the table's columns best, and how well.

    If none names any, it is the row with the most texts.
    """
    best, most, tried = 0, (False, 0, 0, 0), 0
    told = {fold(title) for title, _ in table.told}
    for index, row in enumerate(rows):
        titles = [cell for cell in row if not blank(cell)]
        named = [found for t in titles if isinstance(t, str) and (found := meanings(t, table))]
        own = {found[0].column for found in named if found[0].rank == Rank.OWN}
        known = len(set(named)) + sum(fold(str(title)) in told for title in titles)
        texts = 0 if known else sum(not is_number(title) for title in titles)
        score = (own.issuperset(table.required), known, len(own), texts)
        if score > most or (titles and not tried):
            best, most = index, score
        tried += bool(titles)
        if tried == 30 or len(own) == len(table.columns):
            break
    return best, most


def assign(
    header: Sequence[Cell], table: Table, below: Callable[[int], list[Cell]], told: dict[int, str]
) -> tuple[dict[int, Meaning], dict[Column, list[int]]]:
    """The meaning of each position that has just one, and the positions that vie for a column.

    `below` gives the cells under a title. Any name but our own must suit them. `told` is what
    the user says that some positions are.
    """
    options = {
        at: [m for m in meanings(str(title), table) if _suits(m, table, below(at))]
        for at, title in enumerate(header)
        if at not in told
    }
    for at, name in told.items():
        for column in (column for column in table.columns if column.name == bare_name(name)):
            options[at] = [Meaning(Rank.TOLD, column, "".join(name.partition("(")[1:]))]
    chosen: dict[int, Meaning] = {}
    while True:
        taken = {meaning.column for meaning in chosen.values()}
        claims: dict[Column, dict[int, Meaning]] = {}
        for at, found in options.items():
            if at not in chosen and len(left := [m for m in found if m.column not in taken]) == 1:
                claims.setdefault(left[0].column, {})[at] = left[0]
        rivals = {}
        for column, claimants in claims.items():
            closest = min(meaning.rank for meaning in claimants.values())
            best = [at for at, meaning in claimants.items() if meaning.rank == closest]
            if closest == Rank.VAGUE and column.kind in NUMERIC:  # so may be any other numbers
                best += [at for at in options if not options[at] and any(map(is_number, below(at)))]
            if len(best) == 1:
                chosen[best[0]] = claimants[best[0]]
            else:
                rivals[column] = best
        if len(rivals) == len(claims):
            return chosen, rivals


def _suits(meaning: Meaning, table: Table, cells: list[Cell]) -> bool:
    rank, column, _ = meaning
    # On a quote, Qty is more often the volume quoted for than the parts in one product.
    if rank == Rank.OWN or (table.stands_for and column.name == "quantity"):
        return rank == Rank.OWN
    filled = {cell for cell in cells if not blank(cell)}
    if column.kind == "word":
        return any(fold(str(cell)) in column.words for cell in filled)
    empty = not filled and rank != Rank.PREFIXED
    return column.kind not in NUMERIC or empty or any(map(is_number, filled))
