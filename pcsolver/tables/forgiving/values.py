"""Turn the cells of numeric columns into plain numbers, in the schema's units."""

import math
from collections import defaultdict
from collections.abc import Sequence

from ...errors import Finding, quote
from ..currencies import GROUPING, codes, mixed
from ..schema import Column
from ..sheet import Broken, Cell, Number, squash, trim, visible
from . import vocabulary
from .draft import Draft, Statement
from .numbers import Marks, Reading, read_number
from .unitcolumns import cell_unit
from .units import ADVICE, Unit, read_format, read_unit

_PLAIN = "Work out the plain number, or name only its multiple, as in '(thousands)'."
_EXAMPLE = {"mass": " (t)", "money": " (per 1)"}


class Unreadable(Exception):
    """Carries what is wrong with a cell, and the fix."""


def convert_numbers(drafts: Sequence[Draft]) -> None:
    """Make each filled cell of a numeric column a `Number`, or else `Broken`."""
    columns = {c.name: _NumberColumn(draft, c) for draft in drafts for c in draft.numeric}
    proven: dict[str, set[str]] = defaultdict(set)  # the decimal marks that each file proves
    for numbers in columns.values():
        proven[numbers.draft.sheet.file] |= numbers.marks.column
    # The prices go first, as their currency may settle how the other costs are written.
    for numbers in sorted(columns.values(), key=lambda numbers: numbers.column.name != "price"):
        numbers.marks.file = proven[numbers.draft.sheet.file]
        numbers.marks.case = set().union(*proven.values())
        numbers.convert()
    # A capacity is for all the orders, so one for a month needs a demand for a month.
    for name, numbers in columns.items():
        for period in numbers.periods:
            if "demand" in columns and columns["demand"].periods != {period}:
                draft, at = numbers.draft, numbers.draft.positions[name]
                cause = f"{quote(draft.titles[at])} is for a {period}, and not every demand is said to be"
                fix = f"Work out the {name} for the whole time that the orders cover."
                draft.refuse(
                    cause, fix + draft.advice(at, name, f"If that is one {period}"), column=name
                )


class _NumberColumn:
    def __init__(self, draft: Draft, column: Column) -> None:
        self.draft, self.column, self.cells = draft, column, draft.cells[column.name]
        self.readings = {cell: read_number(cell) for cell in set(self.cells)}
        self.marks = Marks(self.readings, draft.sheet.delimiter, draft.saved)
        self.gives = draft.unit_columns.get(column.name, {})
        self.beside = [draft.sheet.column(at, draft.body) for at in self.gives]
        self.units: dict[tuple, Statement] = {}  # for each way in which cells give their unit
        self.periods: set[str] = set()
        self.dollars: dict[str, Finding] = {}  # where each country's dollars or crowns first stand
        self.unitless: set[int] = set()  # records
        self.told: set[object] = set()
        self.stated: list[Statement] = []
        at = draft.positions[column.name]
        for unit, text, index in draft.statements[column.name]:
            if column.name == "capacity" and at in draft.told:
                unit = unit._replace(period="")
            place = "the header" if index == draft.top else f"row {draft.sheet.label(index)}"
            stated = [*self.stated, Statement(unit, f"{quote(text)} in {place}", index)]
            try:
                self._settle(stated)
                self.stated = stated
            except Unreadable as error:
                cause, fix = error.args
                if index == draft.top:
                    fix += draft.advice(at, column.name + _EXAMPLE.get(column.kind, ""))
                draft.refuse(f"the column {cause}", fix, index, column.name)

    def convert(self) -> None:
        """Read each distinct cell once, with the cells that give its unit."""
        keys = zip(self.cells, *self.beside, strict=True) if self.beside else self.cells
        first: dict[object, int] = {}
        records = list(map(first.setdefault, keys, range(len(self.cells))))
        converted = {record: self._converted(record) for record in first.values()}
        self.draft.cells[self.column.name] = list(map(converted.__getitem__, records))
        self._check_unitless(records)
        log = self.draft.log
        settled = any(len(codes(said.unit.currency or "$")) == 1 for said in self.stated)
        if len(self.dollars) > 1 and not settled:
            (one, here), (other, there), *_ = self.dollars.items()
            log.errors.append(mixed(other, there, one, here))
        described = (found.unit.describe(self.column) for found in self.units.values())
        log.units[self.column.name] = list(dict.fromkeys(described))

    def _converted(self, record: int) -> Cell:
        cell = self.cells[record]
        if isinstance(cell, Broken) or not (text := trim(cell)):
            return cell
        try:
            return Number(self._value(cell, record), text)
        except Unreadable as error:
            cause, fix = error.args
            for at in (at for at in self.gives if quote(self.draft.header[at]) in cause):
                fix += self.draft.advice(at, "")
            return Broken(text, cause, fix)

    def _value(self, cell: Cell, record: int) -> float:
        column, reading, index = self.column, self.readings[cell], self.draft.body[record]
        value = reading.comma if reading.point is None else reading.point
        if value is None:
            return _no_limit(trim(cell), column)
        way = (reading.unit, reading.style, *[trim(cells[record]) for cells in self.beside])
        if way not in self.units:
            self.units[way] = self._settle(self.stated + self._statements(index, *way))
        unit, source, _ = self.units[way]
        if reading.both:
            value = self._either(trim(cell), reading, unit, index)
        if value and unit.factor != 1:
            before, value = value, float(f"{value * unit.factor:.15g}")
            cause = (
                f"{source} gives {column.name} {unit.describe(column)}, so {before:.15g} is read "
                f"as {value:.15g} {column.unit.removeprefix('in ')}, and others likewise"
            )
            self._tell("unit", cause)
        elif value and not (unit.size or unit.per):
            self.unitless.add(record)
        return value

    def _statements(self, index: int, typed: str, style: str, *beside: str) -> list[Statement]:
        """What a cell, its format and the columns of units say of its number."""
        column, shown = self.column, read_format(style)
        if "%" in typed + shown.text and (typed or column.kind != "ratio"):
            fix = f"Give the {column.name} itself, in a cell that is no percentage."
            raise Unreadable("is a percentage", fix)
        own, formatted = read_unit(column, typed), read_unit(column, shown.text.strip("%"))
        if own.remark and not (column.name == "demand" and own.remark.isalpha()):
            own = own._replace(doubtful=True)  # 300 to 400, or 62 of an unknown currency
        if shown.divisor > 1:  # kg shown as tonnes are still kg
            formatted = Unit(formatted.size / shown.divisor, formatted.per, formatted.currency)
        if shown.sign and column.kind == "money":
            formatted = formatted._replace(currency=shown.sign)
        found = [
            Statement(own, f"{quote(typed)} in the cell", index),
            Statement(formatted, f"{quote(shown.text or shown.sign)} in the number format", index),
        ]
        for (at, gives), text in zip(self.gives.items(), beside, strict=True):
            source = f"{quote(text)} under {quote(self.draft.header[at])}"
            found.append(Statement(cell_unit(column, text, gives), source, index))
        # Beside A$ or CAD, a typed $ is another dollar. A format's $ is whichever is at home.
        for unit, source, _ in found:
            meant = codes("USD" if unit.currency == "$" and not style else unit.currency)
            if country := shown.country or (min(meant) if meant < codes("$") else ""):
                self.dollars.setdefault(country, self.draft.finding(source, "", index, column.name))
        return found

    def _settle(self, statements: list[Statement]) -> Statement:
        """The one scale that all the statements give, with the sources that give it."""
        column, currencies = self.column, self.draft.log.currencies
        size, per = 0.0, 0.0
        sources: list[str] = []
        for unit, source, index in statements:
            if unit.doubtful:
                fix = ADVICE.get(column.name) or ADVICE.get(column.kind, _PLAIN)
                raise Unreadable(f"has a unit that we cannot settle: {source}", fix)
            if any(a and b and a != b for a, b in ((size, unit.size), (per, unit.per))):
                cause = f"has two units that disagree: {sources[-1]}, and {source}"
                raise Unreadable(cause, "Keep only the unit that the numbers are really in.")
            if unit.size or unit.per:
                size, per = size or unit.size, per or unit.per
                sources.append(source)
            where = self.draft.finding(source, "", index, column.name)
            if unit.currency and len(currencies) < 50:
                currencies.setdefault(unit.currency, where)
            if unit.period:
                self.periods.add(unit.period)
            if unit.remark:
                cause = f"{source} holds a remark, which changes no number"
                unsure = column.kind == "mass" and not unit.size  # the remark may be its unit
                fix = "If the numbers are not in kg, name their unit." if unsure else ""
                self._tell(cause, cause, fix, index)
        return Statement(Unit(size, per), " with ".join(sources), index)

    def _either(self, text: str, reading: Reading, unit: Unit, index: int) -> float:
        """The value of `1,234` or `1.234`, whose mark may group thousands."""
        marks, column, (low, high) = self.marks, self.column, reading.both or (0, 0)
        named = self.draft.log.currencies if column.kind == "money" else {}
        currency = min(named, key=lambda name: len(codes(name)), default="")
        if column.kind in ("count", "limit") and unit.factor == 1:
            grouped = marks.whole(reading.written, column.name)
        else:
            grouped = marks.measure(reading.written, currency, "€" in reading.unit)
        if grouped is None:
            cause = f"is ambiguous: it may mean {high:.0f} or {low:g}, and nothing else settles it"
            raise Unreadable(cause, f"Write {high:.0f} or {low:.4f}, and keep any unit.")
        value = high if grouped else low
        usually_whole = column.kind == "limit" or currency in GROUPING[reading.written]
        if (usually_whole and not grouped) or (not marks.column and (grouped or marks.padded)):
            cause = f"{quote(text)} is read as {value:.10g}, and others likewise"
            fix = "If that is wrong, write 1234 or 1.2340, which have one meaning."
            self._tell("mark", cause, fix, index)
        return value

    def _check_unitless(self, records: list[int]) -> None:
        """A number with no unit among tonnes may be in tonnes too."""
        scaled = [found.source for found in self.units.values() if found.unit.factor != 1]
        if scaled and self.unitless:
            bare = sum(record in self.unitless for record in records)
            cause = f"{bare:,} number(s) from here have no unit, while others have {scaled[0]}"
            fix = "Give each its unit, or put the one that they all have in the header."
            only_first = self.beside and bare == len(records) - 1 and 0 not in self.unitless
            forgotten = only_first or (self.column.kind == "mass" and 2 * bare < len(records))
            tell = self.draft.refuse if forgotten else self.draft.warn
            tell(cause, fix, self.draft.body[min(self.unitless)], self.column.name)

    def _tell(self, topic: str, cause: str, fix: str = "", index: int | None = None) -> None:
        """Speak once of each topic."""
        if topic not in self.told:
            self.told.add(topic)
            self.draft.warn(cause, fix, index, self.column.name)


def _no_limit(text: str, column: Column) -> float:
    if column.kind != "limit":
        raise Unreadable("is not a number", "Type a plain number.")
    if visible(text).lstrip("+") == "∞" or (squash(text) in vocabulary.NO_LIMIT and text[0] != "-"):
        return math.inf
    raise Unreadable("is not a number", "Type the parts: 0 for none, or nothing for no limit.")
