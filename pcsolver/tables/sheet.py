"""Grids of cells as they were found, the tables on them, and how their texts are compared."""

import difflib
import re
import shlex
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from ..errors import Finding, quote
from .currencies import CURRENCIES
from .schema import CASE, NUMERIC, Column, Table

_INVISIBLE = (
    "\u00ad\u061c\u180e\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060"
    "\u2066\u2067\u2068\u2069\ufeff"
)
_ALIKE = str.maketrans("‐‑‒–—−‘’“”", "------''\"\"", _INVISIBLE)
_EDGE = _INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))


class Number(NamedTuple):
    """A cell stored as a number, with its text and its workbook's number format."""

    value: float
    text: str
    style: str = ""

    def __str__(self) -> str:
        return self.text


class Broken(NamedTuple):
    """A cell that holds no usable value. It is an error only in a column that is read."""

    text: str
    cause: str
    fix: str

    def __str__(self) -> str:
        return self.text


class Verbatim(str):
    """The name of a real order that looks like a total's label. Files mark it with an apostrophe."""


Cell = str | Number | Broken
TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}$")  # 62.125 may also be some thousands
PLAIN_NUMBER = re.compile(rf"(?!{TWO_WAYS.pattern})[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")


@dataclass
class Sheet:
    """Rows and columns count from 0. The sets hold what only a workbook can say of them."""

    place: str
    rows: list[Sequence[Cell]]
    file: str
    delimiter: str = ""
    labels: Sequence[object] | None = None  # how messages name the rows, if not from 1
    hidden: set[int] = field(default_factory=set)
    totals: set[int] = field(default_factory=set)  # the totals rows of the workbook's own tables
    verbatim: set[int] = field(default_factory=set)  # rows with a name that is marked as real
    annotated: bool = False  # whether it has formulas or comments
    struck: set[tuple[int, int]] = field(default_factory=set)
    merged: set[tuple[int, int]] = field(default_factory=set)  # cells that repeat the one above
    aggregates: dict[tuple[int, int], str] = field(default_factory=dict)  # of their own column
    tables: list[str] = field(default_factory=list)  # the names of the workbook's own tables

    def label(self, index: int) -> object:
        return index + 1 if self.labels is None else self.labels[index]

    def name_rows(self, indices: Iterable[int]) -> str:
        """`row 4`, or `rows 4, 5 and 9`."""
        labels = [self.label(index) for index in sorted(indices)]
        return f"{'rows' if len(labels) > 1 else 'row'} {series(labels, 8, str)}"

    def column(self, at: int, indices: Iterable[int]) -> list[Cell]:
        return [row[at] if at < len(row) else "" for row in map(self.rows.__getitem__, indices)]


class Preview(NamedTuple):
    """The top of a table, for a page that asks what its columns are."""

    table: str
    place: str
    titles: list[str]
    rows: list[list[str]]
    names: list[str]  # what a column may be
    required: list[str]
    read: dict[str, str]  # the title that each name was found under


@dataclass
class Block:
    """A table on a sheet: the cells of each column that the schema knows, for the rows in `body`."""

    table: Table
    sheet: Sheet
    log: "Log"
    top: int = 0  # the header's row
    body: list[int] = field(default_factory=list)
    positions: dict[str, int] = field(default_factory=dict)
    cells: dict[str, list[Cell]] = field(default_factory=dict)

    @property
    def header(self) -> Sequence[Cell]:
        return self.sheet.rows[self.top]

    @cached_property
    def titles(self) -> list[str]:
        """What `--column` calls each column. A letter stands in for an empty or repeated title."""
        titles: dict[str, str] = {}
        for at in range(max(map(len, self.sheet.rows))):
            title = " ".join(trim(self.header[at]).split()) if at < len(self.header) else ""
            if not title or fold(title) in titles:
                title = f"column {column_letter(at)}"
            titles[fold(title) if fold(title) not in titles else str(at)] = title
        return list(titles.values())

    @property
    def numeric(self) -> list[Column]:
        return [c for c in self.table.columns if c.kind in NUMERIC and c.name in self.cells]

    @property
    def named(self) -> list[str]:
        """The columns that must hold a name, from left to right on the sheet."""
        names = [c.name for c in self.table.required if c.kind == "name" and c.name in self.cells]
        return sorted(names, key=self.positions.__getitem__)

    def advice(self, at: int | None, name: str, condition: str = "") -> str:
        """A sentence with the flag that says what a column is. Only a case takes that flag."""
        if not any(self.table.name == table.name for table in CASE):
            return ""
        title = "TITLE" if at is None else self.titles[at]
        aim = f"To read it as {name}" if name else "To leave the column out"
        return f" {condition or aim}, add --column {shlex.quote(f'{title}={name}')}."

    def finding(
        self, cause: str, fix: str = "", index: int | None = None, column: str = ""
    ) -> Finding:
        """A message about a row of the sheet, or else about the header."""
        row = self.sheet.label(self.top if index is None else index)
        return Finding(self.sheet.place, cause, fix, row, column or None)

    def warn(self, cause: str, fix: str = "", index: int | None = None, column: str = "") -> None:
        self.log.warnings.append(self.finding(cause, fix, index, column))

    def refuse(self, cause: str, fix: str, index: int | None = None, column: str = "") -> None:
        self.log.errors.append(self.finding(cause, fix, index, column))


@dataclass
class Log:
    """Everything found while reading, so that it can all be reported at once."""

    errors: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)  # one with no fix is only a note
    previews: list[Preview] = field(default_factory=list)
    answers: dict[str, Any] = field(default_factory=dict)  # the demand and columns that were used
    currencies: dict[str, Finding] = field(default_factory=dict)  # where each was first seen
    units: dict[str, list[str]] = field(default_factory=dict)  # by column, as they were given

    def warn(self, *finding: Any) -> None:
        self.warnings.append(Finding(*finding))

    def refuse(self, *finding: Any) -> None:
        self.errors.append(Finding(*finding))


def number_cell(value: float, style: str = "") -> Number:
    whole = abs(value) < 1e21 and value == int(value)
    return Number(float(value), str(int(value)) if whole else str(value), style)


def trim(cell: Cell) -> str:
    """A cell's text, without the spaces and invisible characters around it."""
    return str(cell).strip(_EDGE)


def blank(cell: Cell) -> bool:
    return not trim(cell)


def visible(text: str) -> str:
    """A text as it looks: no invisible characters, single spaces, and one form of each letter."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_ALIKE)
    return " ".join(text.split())


def fold(name: str) -> str:
    """A name without the differences that a reference may have."""
    return visible(name).casefold()


def plain(title: object) -> str:
    """A file, sheet or column name as the schema spells it."""
    return re.sub(r"[\s_-]+", "_", fold(str(title))).strip("_")


def bare_name(name: str) -> str:
    """Our name for a column, without the unit that may follow it in brackets."""
    return plain(name.partition("(")[0])


def own_title(title: Cell) -> tuple[str, str]:
    """The name and the currency in a title as we write it, such as `price (EUR)`."""
    match = re.fullmatch(r"(price) \((.+)\)", str(title))
    return (match[1], match[2]) if match and match[2] in CURRENCIES else (str(title), "")


def words(text: str) -> list[str]:
    """The words of a title or a label, in small letters and without accents."""
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", fold(text)))
    return re.findall(r"(?:[^\W_]|[\u0900-\u0e7f])+", unicodedata.normalize("NFC", bare))


@lru_cache(4096)
def squash(text: str) -> str:
    """A title as the vocabulary knows it: `Unit price`, `unit_price` and `UnitPrice` are one."""
    return "".join(words(text))


def where(cells: Sequence[Cell], test: Callable[[Cell], object]) -> list[int]:
    """The positions of the cells that pass a test. Each distinct cell is tested once."""
    passed = set(filter(test, set(cells)))
    return [at for at, cell in enumerate(cells) if cell in passed] if passed else []


def lookalike(name: str, titles: Iterable[str]) -> str | None:
    """An ignored title that may be a misspelling of a name that is absent."""
    for title in titles:
        close = difflib.SequenceMatcher(None, name, plain(title)[:100]).ratio() >= 0.8
        if close or name in plain(title):
            return title
    return None


def column_letter(at: int) -> str:
    return (column_letter(at // 26 - 1) if at >= 26 else "") + chr(ord("A") + at % 26)


def series(items: Iterable[object], most: int = 12, show: Callable[[object], str] = quote) -> str:
    """`'a', 'b' and 'c'`, cut short if there are many."""
    every = list(items)
    shown = [show(item) for item in every[:most]]
    if len(every) > most:
        shown.append(f"{len(every) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))
