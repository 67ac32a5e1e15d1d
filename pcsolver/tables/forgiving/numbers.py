"""Numbers as people type them: either decimal mark, grouped thousands, a currency or a unit."""

import math
import re
from typing import NamedTuple

from ..currencies import GROUPING, codes, find_currency
from ..sheet import PLAIN_NUMBER, Cell, Number, trim, visible

_DASH = re.compile(r"([^\d-]*)-([^\d-]*)")  # how accountants write no money
_DRESSED = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^0-9.,+-]*(?:(?<=[^\W\d])\.)?) ?(?P<late>[-+]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,']| (?=[0-9]))*(?:[eE][-+]?[0-9]+)?)"
    r"(?:(?<=[.,])-{1,2})? ?(?P<after>[^0-9.,+_'()*:;\[\]-].*)?"
)


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<g>[{group}' ])[0-9]{{3}}(?:(?P=g)[0-9]{{3}})*"
    indian = rf"[1-9][0-9]?(?:[{group}][0-9]{{2}})+[{group}][0-9]{{3}}(?![0-9])"
    whole = f"{grouped}|{indian}" if group == "," else grouped
    return re.compile(
        rf"(?P<whole>{whole}|[0-9]*)(?:[{decimal}](?P<part>[0-9]*))?(?P<power>[eE][-+]?[0-9]+)?"
    )


_STYLES = {".": _pattern(".", ","), ",": _pattern(",", ".")}


class Reading(NamedTuple):
    """What a text is worth if the decimal mark is a point, and if it is a comma."""

    point: float | None
    comma: float | None
    unit: str = ""
    style: str = ""  # the format of a stored number

    @property
    def mark(self) -> str:
        """The decimal mark that this text proves, if it proves one."""
        if (self.point is None) == (self.comma is None):
            return ""
        return "." if self.comma is None else ","

    @property
    def both(self) -> tuple[float, float] | None:
        """For a text such as `1,234`, the decimal and the whole number that it may be."""
        if self.point is None or self.comma is None or self.point == self.comma:
            return None
        return (self.point, self.comma) if self.written == "." else (self.comma, self.point)

    @property
    def written(self) -> str:
        """The mark in a text that has `both` meanings."""
        return "." if abs(self.point or 0) < abs(self.comma or 0) else ","


def read_number(cell: Cell) -> Reading:
    if isinstance(cell, Number):
        return Reading(cell.value, cell.value, "", cell.style)
    text = trim(cell)
    if PLAIN_NUMBER.fullmatch(text):
        return Reading(float(text), None if "." in text else float(text))
    dash = _DASH.fullmatch(visible(text))
    if dash and (currency := find_currency(dash[1] + dash[2])):
        return Reading(0, 0, currency)
    raised = re.search("[0-9][²³¹⁰-⁹½¼¾]", text)  # a power or a footnote, which is no digit
    match = _DRESSED.fullmatch(visible(text)) if len(text) < 100 and not raised else None
    if not match or (match["sign"] and match["late"]):
        return Reading(None, None)
    before, after = match["before"].strip(), match["after"] or ""
    if before.rstrip(".") in ("FR", "KR", "RS"):  # before a number, these are no countries
        before = before.title()
    if before and not find_currency(before):
        return Reading(None, None)
    sign = match["sign"] or match["late"]
    point, comma = (_value(sign, _STYLES[mark].fullmatch(match["digits"])) for mark in ".,")
    return Reading(point, comma, f"{before} {after}".strip())


def likely_value(cell: Cell) -> float:
    """A cell's number, for a rough look, or NaN. `1,234` counts as a whole number."""
    return max((value for value in read_number(cell)[:2] if value is not None), default=math.nan)


def is_number(cell: Cell) -> bool:
    return not math.isnan(likely_value(cell))


def _value(sign: str, match: re.Match[str] | None) -> float | None:
    if not match or not (match["whole"] or match["part"]):
        return None
    whole = re.sub("[^0-9]", "", match["whole"])
    return float(f"{sign}{whole}.{match['part'] or 0}{match['power'] or ''}")


class Marks:
    """Settles whether the mark of `1.234` or `1,234` groups thousands, or returns None.

    A column's own numbers speak first, then its kind or currency, then its file, then the case.
    `file` and `case` are the decimal marks that other numbers prove there. `saved` says that the
    case has the headers that we write.
    """

    def __init__(self, readings: dict[Cell, Reading], delimiter: str, saved: bool) -> None:
        self.column = {reading.mark for reading in readings.values()} - {""}
        self.file = self.case = self.column
        self.delimiter, self.saved = delimiter, saved
        either = [both for reading in readings.values() if (both := reading.both)]
        # A column with three fixed decimals has no bare number, and any other has no closing zero.
        self.bare = any(r.point and r.point == r.comma for r in readings.values())
        self.closing_zero = any(high % 10 == 0 for _, high in either)
        self.padded = self.bare and self.closing_zero
        self.fractions = any(low % 1 for low, _ in either)
        self.hundreds = any(low >= 100 for low, _ in either)

    def whole(self, written: str, name: str) -> bool | None:
        """For a demand, a quantity or a capacity."""
        if self.column:
            return _groups(written, self.column)
        if self.fractions and name != "capacity":
            return True
        if written not in self.file:
            english = written == self.delimiter == "," and written not in self.case
            # Other files cannot vouch for decimals: 2.000 may be two thousand, whatever they hold.
            return bool(self.file or self.bare or english or _groups(written, self.case)) or None
        if self.padded and name != "quantity":
            return True
        # Fixed decimals, or capacities that were worked out, such as 333.333.
        return False if len(self.file) == 1 and (self.hundreds or not self.fractions) else None

    def measure(self, written: str, currency: str, euro: bool) -> bool | None:
        """For a price, a cost or an emission. `euro` says that the cell itself has that sign."""
        if self.column:
            return _groups(written, self.column)
        if currency and codes(currency) <= GROUPING[written]:
            if self.closing_zero or written != ("," if self.delimiter == ";" else "."):
                return True
            # Earlier releases and spreadsheets write 62.125 pesos so, and never a closing zero.
            return False if self.saved and self.delimiter else None
        if self.file:
            return _groups(written, self.file)
        if written == ",":
            english = currency and codes(currency) & {"USD", "GBP", "JPY", "CNY", "INR"}
            thousands = english or (self.bare and self.case == {"."})
            return True if thousands and self.delimiter == "," else None
        # A lone point is a decimal point, except where it may well group thousands.
        return None if self.delimiter == ";" or euro or self.padded else False


def _groups(written: str, decimal: set[str]) -> bool | None:
    return written not in decimal if len(decimal) == 1 else None
