"""Turn the cells of located tables into typed, checked DataFrames."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from ...errors import Finding, quote, suggest
from .. import limits
from ..block import Block
from ..currencies import codes, find_currency, mixed
from ..formats.csvfiles import SHEET_ERROR, unescape
from ..schema import NUMERIC, Column
from ..sheet import Broken, Cell, Log, Number, fold, squash, trim, visible
from . import vocabulary
from .numbers import Marks, Reading, read_number
from .unitcolumns import cell_unit
from .units import Unit, advice, read_format, read_unit


class BadCell(Exception):
    """Carries a cause and a fix."""


@dataclass
class _Habits:
    """What all the columns of a case show of how its numbers are written."""

    marks: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))  # by file
    currencies: set[str] = field(default_factory=set)


def convert(blocks: Sequence[Block], log: Log) -> dict[str, pd.DataFrame]:
    """A frame for each block, indexed by row label. A cell in error is None or NaN."""
    habits = _Habits()
    readers = [
        [
            _Numbers(block, column, log, habits)
            if column.kind in NUMERIC
            else _Texts(block, column, log)
            for column in block.table.columns
        ]
        for block in blocks
    ]
    frames = {}
    for block, columns in zip(blocks, readers, strict=True):
        labels = list(map(block.sheet.label, block.body))
        frame = pd.DataFrame({reader.column.name: reader.read() for reader in columns})
        frames[block.table.name] = frame.set_axis(pd.Index(labels, object, tupleize_cols=False))
    _check_periods(log)
    return frames


def _check_periods(log: Log) -> None:
    """A capacity is for all the orders, so one for a month needs a demand for a month."""
    demanded = {period for name, period in log.periods if name == "demand"}
    for (name, period), where in log.periods.items():
        if demanded != {period}:
            cause = f"{where.cause} is for a {period}, and not every demand is said to be"
            fix = (
                f"Work out the {name} for the whole time that the orders cover, "
                f"or if that is one {period}, name the orders' column 'demand (per {period})'."
            )
            log.errors.append(Finding(where.place, cause, fix, where.row, where.column))


class _Texts:
    """Reads a column, each distinct cell once."""

    dtype: type = object

    def __init__(self, block: Block, column: Column, log: Log) -> None:
        self.block, self.column, self.log = block, column, log
        self.keys: list[Any] = block.cells.get(column.name) or [""] * len(block.body)

    def read(self) -> pd.Series:
        known: dict[Any, Any] = dict.fromkeys(self.keys)
        bad = {}
        for key in known:
            try:
                known[key] = self.value(key)
            except BadCell as error:
                bad[key] = error.args
        for index, key in zip(self.block.body, self.keys, strict=True) if bad else ():
            if key in bad:
                cause, fix = bad[key]
                self.log.errors.append(self.block.finding(cause, fix, index, self.column.name))
        return pd.Series(list(map(known.__getitem__, self.keys)), dtype=self.dtype)

    def value(self, key: Any) -> str | float | None:
        column, text = self.column, self.text(key)
        if not text:
            return column.default
        if column.kind == "word":
            if fold(text) not in column.words:
                raise BadCell(f"{quote(text)} is not a {column.name}", suggest(text, column.words))
            return fold(text)
        return unescape(text) if self.block.sheet.delimiter else text

    def text(self, cell: Cell) -> str:
        column, text = self.column, trim(cell)
        if column.kind == "note":
            return text
        if isinstance(cell, Broken):
            raise BadCell(f"{quote(text)} {cell.cause}", cell.fix)
        if text[:1] == "#" and self.block.sheet.delimiter and SHEET_ERROR.fullmatch(text):
            raise BadCell(f"{quote(text)} is a spreadsheet error", "Type the value.")
        if not text and column.default is None:
            fix = f"Give the {column.name}, or remove the row if it is a total or a remark."
            if self.block.sheet.labels is not None and column.kind == "name":
                fix += " pandas reads NA as empty unless keep_default_na=False."
            raise BadCell("the cell is empty ('')", fix)
        return text


class _Numbers(_Texts):
    """Where columns of units stand beside this one, a key is the cell and then each of theirs."""

    dtype = float

    def __init__(self, block: Block, column: Column, log: Log, habits: _Habits) -> None:
        super().__init__(block, column, log)
        self.distinct = set(self.keys)
        self.readings = {c: read_number(c) for c in self.distinct if isinstance(c, str)}
        self.beside = block.beside.get(column.name, [])
        units = [block.sheet.column(other.at, block.body) for other in self.beside]
        if units:
            self.keys = list(zip(self.keys, *units, strict=True))
        self.habits = habits  # complete once every column has been here
        habits.marks[block.sheet.file] |= {r.mark for r in self.readings.values()} - {""}
        if column.kind == "money":
            texts: set[Cell] = {said.text for said in block.said.get(column.name, ())}
            texts.update((r.unit for r in self.readings.values()), *units)
            habits.currencies |= {read_unit(column, str(text)).currency for text in texts} - {""}
        self.units: dict[tuple, Unit] = {}
        self.countries: dict[str, Any] = {}  # the first cell in each country's dollars or crowns
        self.unitless: list[Any] = []
        self.warned: set[str] = set()
        self.common = Unit()

    def read(self) -> pd.Series:
        block, column = self.block, self.column
        for text, index in block.said.get(column.name, ()):
            try:
                unit = self._known(read_unit(column, text))
                self.common = self._join(self.common, unit, text)
                self._saw(
                    unit, block.finding(quote(f"{column.name} ({text})"), "", index, column.name)
                )
            except BadCell as error:
                cause, fix = error.args
                self.log.errors.append(block.finding(cause, fix, index, column.name))
        values = super().read()
        self._check_unitless()
        if len(self.countries) > 1 and len(codes(self.common.currency or "$")) > 1:
            (first, one), (second, other), *_ = self.countries.items()
            self.log.errors.append(mixed(second, self._at(other), first, self._at(one)))
        self.log.units[column.name] += dict.fromkeys(
            u.describe(column) for u in self.units.values()
        )
        return values

    def value(self, key: Any) -> str | float | None:
        cell, *beside = key if self.beside else (key,)
        column, text = self.column, self.text(cell)
        if not text:
            return column.default
        value: float | None
        if isinstance(cell, Number):
            value, source = cell.value, ("", cell.style, *beside)
        else:
            reading = self.readings[cell]
            if reading.point is None and reading.comma is None:
                return self._no_number(text)
            value = reading.comma if reading.point is None else reading.point
            source = (reading.unit, "", *beside)
        if (unit := self.units.get(source)) is None:
            unit = self.units[source] = self._unit(key, text, *source)
        if not isinstance(cell, Number) and reading.both:
            value = reading.both[self._grouped(key, text, reading, unit)]
        assert value is not None
        if value < 0:
            raise BadCell(f"{quote(text)} is negative", "Give a number of 0 or more.")
        if unit.factor != 1:
            value = float(f"{value * unit.factor:.15g}")
        elif value and not (unit.size or unit.per):
            self.unitless.append(key)
        return self._in_range(key, abs(value), text)

    def _no_number(self, text: str) -> float:
        fix = "Type a plain number."
        if self.column.kind == "limit":
            if visible(text).lstrip("+") == "∞" or (
                squash(text) in vocabulary.NO_LIMIT and text[0] != "-"
            ):
                return math.inf
            fix = "Type a number of parts: 0 for none, or nothing for no limit."
        raise BadCell(f"{quote(text)} is not a number", fix)

    def _unit(self, key: Any, text: str, typed: str, style: str, *beside: Cell) -> Unit:
        """All that the header, the cell, its format and the columns beside it say of a number."""
        column, shown = self.column, read_format(style)
        if "%" in typed + shown.text and (typed or column.kind != "ratio"):
            what = quote(text) if typed else f"{quote(text)}, shown as a percentage,"
            none = " Leave it empty for no limit." * (column.kind == "limit")
            fix = f"Give the {column.name} itself, in a cell that is no percentage.{none}"
            raise BadCell(f"{what} is a share", fix)
        if (
            typed
            and column.kind != "money"
            and find_currency(typed)
            and read_unit(column, typed).unknown
        ):
            raise BadCell(f"{quote(text)} is money", f"Give the {column.name} instead.")
        said = [(self._known(read_unit(column, typed), f" of {quote(text)}"), text)]
        if shown.text.strip("%"):
            said.append((self._shown(key, shown.text, shown.divisor), f"{text} {shown.text}"))
        if column.kind == "money":
            said.append((Unit(currency=shown.sign), text))
        for other, cell in zip(self.beside, beside, strict=True):
            unit, source = cell_unit(column, trim(cell)), f"{other.title}: {trim(cell)}"
            if other.currency and unit.unknown and not unit.doubtful:
                unit = Unit(currency=trim(cell))
            said.append((self._known(unit, f" under {quote(other.title)}"), source))
        found = self.common
        for unit, source in said:
            found = self._join(found, unit, source)
            if self._is_new(unit):
                self._saw(unit, self._at(key, source))
            # Beside A$ or CAD, a plain $ is another dollar.
            if country := shown.country or _dollar(unit.currency, bool(style)):
                self.countries.setdefault(country, key)
        return found

    def _shown(self, key: Any, text: str, divisor: int) -> Unit:
        """A format may also show a word that is no unit, so only a doubtful one is refused."""
        unit = read_unit(self.column, text)
        if divisor > 1:  # kg shown as tonnes are still kg
            return Unit(unit.size and unit.size / divisor, unit.per, unit.currency)
        if unit.unknown and not unit.doubtful:
            cause = f"the number format shows {quote(text)}, which is no unit that we know"
            self._warn(key, f"{cause}, so the numbers are read as they are", advice(self.column))
            return Unit(currency=unit.currency)
        return self._known(unit, " in the number format")

    def _known(self, unit: Unit, where: str = "") -> Unit:
        if unit.unknown:
            cause = f"the unit {quote(unit.unknown)}{where} is not known here"
            raise BadCell(cause, advice(self.column))
        return unit

    def _join(self, unit: Unit, other: Unit, source: str) -> Unit:
        if (joined := unit.join(other)) is None:
            ours, theirs = unit.describe(self.column), other.describe(self.column)
            cause = f"two units disagree: {quote(source)} says {theirs}, and elsewhere it is {ours}"
            raise BadCell(cause, "Keep only the unit that the numbers are really in.")
        return joined

    def _is_new(self, unit: Unit) -> bool:
        currency = unit.currency and unit.currency not in self.log.currencies
        period = unit.period and (self.column.name, unit.period) not in self.log.periods
        return bool(currency or period) and len(self.log.currencies) < 50

    def _saw(self, unit: Unit, where: Finding) -> None:
        if unit.currency:
            self.log.currencies.setdefault(unit.currency, where)
        if unit.period:
            self.log.periods.setdefault((self.column.name, unit.period), where)

    def _at(self, key: Any, cause: str = "", fix: str | None = None) -> Finding:
        """A message about the first row that has this key. Without a fix, it only quotes."""
        if fix is None:
            cause = quote(cause or trim(key[0] if self.beside else key))
        index = self.block.body[self.keys.index(key)]
        return self.block.finding(cause, fix or "", index, self.column.name)

    def _warn(self, key: Any, cause: str, fix: str) -> None:
        """Once for each kind of trouble in a column."""
        if fix not in self.warned:
            self.warned.add(fix)
            self.log.warnings.append(self._at(key, cause, fix))

    @cached_property
    def marks(self) -> Marks:
        sheet, marks = self.block.sheet, self.habits.marks
        case = set().union(*marks.values())
        stored = any(isinstance(cell, Number) and cell.value for cell in self.distinct)
        return Marks(self.readings.values(), stored, marks[sheet.file], case, sheet.delimiter)

    def _grouped(self, key: Any, text: str, reading: Reading, unit: Unit) -> bool:
        """Whether the mark of `1,234` or `1.234` groups thousands."""
        marks, kind, (low, high) = self.marks, self.column.kind, reading.both or (0, 0)
        if kind in ("count", "limit") and unit.factor == 1:
            grouped = marks.whole(reading.written, self.column.name)
        else:
            named = sorted(self.habits.currencies if kind == "money" else ())
            currency = min(named, key=lambda name: len(codes(name)), default="")
            grouped = marks.measure(reading.written, currency, "€" in reading.unit)
        if grouped is None:
            raise BadCell(
                f"{quote(text)} is ambiguous: it may mean {high:.0f} or {low:g}, "
                "and nothing else in the file settles the decimal mark",
                f"Write {high:.0f} or {low:.4f}{', and keep its unit' * bool(reading.unit)}.",
            )
        if grouped:
            surprise = reading.written in marks.file or not (marks.file or reading.written == ",")
        else:
            surprise = marks.padded or (kind == "limit" and marks.fractions)
        if surprise and not marks.column:
            cause = f"{quote(text)} is read as {high if grouped else low:.10g}, and others likewise"
            self._warn(
                key, cause, "If that is wrong, write 1234 or 1.2340, which have one meaning."
            )
        return grouped

    def _in_range(self, key: Any, value: float, text: str) -> float:
        kind = self.column.kind
        if kind in ("count", "limit") and value < math.inf and abs(value - round(value)) < 1e-6:
            value = float(round(value))  # 550 / 1.1 is stored as 499.99999999999994
        if kind == "limit":
            if 0 < value < 1:
                raise BadCell(f"{quote(text)} is less than one part", "Give parts, not a share.")
            if value < 10 and value % 1:
                cause = f"{quote(text)} is rounded down to {int(value)}"
                self._warn(key, cause, "If its mark groups thousands, leave the mark out.")
        elif not value <= limits.NUMBER:
            raise BadCell(f"{quote(text)} is too large", f"Give a number up to {limits.NUMBER:g}.")
        elif kind == "count" and (value < 1 or value % 1):
            fix = "Count whole items, or remove the row."
            raise BadCell(f"{quote(text)} is not a whole number of at least 1", fix)
        return value

    def _check_unitless(self) -> None:
        """A number with no unit among tonnes may be in tonnes too."""
        scaled = [unit for unit in self.units.values() if unit.factor != 1]
        if not (scaled and self.unitless):
            return
        counts = Counter(self.keys)
        bare = sum(counts[key] for key in self.unitless)
        ours, theirs = Unit().describe(self.column), scaled[0].describe(self.column)
        cause = f"{bare:,} number(s) from here have no unit, while others are given as {theirs}"
        fix = "Give each its unit, or put the one that they all have in the header."
        heading = self.beside and counts[self.keys[0]] == len(self.keys) - bare == 1
        forgotten = self.column.kind == "mass" and 2 * bare < len(self.keys)
        if forgotten or (heading and self.keys[0] not in self.unitless):
            self.log.errors.append(self._at(self.unitless[0], cause, fix))
        else:
            self._warn(self.unitless[0], f"{cause}. They are read as {ours}", fix)


def _dollar(currency: str, formatted: bool) -> str:
    """Which dollar a currency is, if it is one. A format's plain $ is whichever is at home."""
    if currency == "$":
        return "" if formatted else "USD"
    return min(codes(currency)) if codes(currency) < codes("$") else ""
