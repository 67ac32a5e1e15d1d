"""Rows of totals, known by their formula, by the workbook's table, or by their label.

A sum alone proves nothing, and neither does a word inside a name.
"""

import math
import re
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...errors import Finding, quote
from ..block import Block
from ..lists import BETWEEN
from ..sheet import Cell, Log, Number, blank, fold, squash, trim, where, words
from . import vocabulary
from .numbers import read_number

_ENDING = re.compile(
    r".(合计|合計|小计|小計|总计|總計|汇总|集計|합계|소계)$"
)  # scripts without spaces
PART, WHOLE = 1, 2  # how much of a name is the label of a total
KEEP, WARN, REFUSE, DROP = "keep", "warn", "refuse", "drop"


@lru_cache(1024)
def _label(cell: Cell) -> int:
    text = str(cell)
    parts = [word for word in words(text) if not word.isdigit()]
    if text.strip() == "∑" or "".join(parts) in vocabulary.TOTAL:
        return WHOLE
    if not vocabulary.COMPANY.isdisjoint(parts):
        return 0
    if vocabulary.TOTAL.isdisjoint(parts):
        every = parts and parts[0] in vocabulary.ALL and set(parts[1:]) <= vocabulary.AROUND_TOTAL
        return PART if every or _ENDING.search(squash(text)) else 0
    around = all(word in vocabulary.TOTAL or word in vocabulary.AROUND_TOTAL for word in parts)
    return WHOLE if around or _is_subtotal(text) else PART


def _is_subtotal(text: str) -> bool:
    return squash(text).startswith(tuple(vocabulary.SUBTOTAL))


class _Suspect(NamedTuple):
    """What speaks for a row being a total."""

    name: str  # its last name on the sheet
    label: int
    summed: bool  # by its formula
    derived: bool
    some: int  # the most rows that one of its numbers adds up
    every: int  # the fewest


def drop_totals(block: Block, blocks: Sequence[Block], log: Log) -> None:
    """Leave out the rows that are surely totals, and refuse those that may or may not be."""
    if not block.body:
        return
    own = _records(block, block.sheet.totals)
    judge = _Orders if len(block.named) == 1 else _Offers
    verdicts = judge(block, blocks).verdicts() | dict.fromkeys(own, DROP)
    column = block.named[-1]
    for record, verdict in sorted(verdicts.items()):
        cause = f"{quote(trim(block.cells[column][record]))} may be a total of other rows"
        fix = "If it is, remove the row."
        if verdict == REFUSE:
            fix += f" If it is a real {column}, give it a name that no total would have."
            log.errors.append(block.finding(cause, fix, block.body[record], column))
        elif verdict == WARN:
            cause += f", but counts as a real {column}"
            log.warnings.append(block.finding(cause, fix, block.body[record], column))
    if dropped := sorted(record for record, verdict in verdicts.items() if verdict == DROP):
        shown = (trim(block.cells[name][record]) for record in dropped[:8] for name in block.named)
        titles = ", ".join(map(quote, dict.fromkeys(filter(None, shown))))
        cause = block.rows([block.body[r] for r in dropped]) + f" ({titles})" * bool(titles)
        cause += f" {'are totals, and are' if len(dropped) > 1 else 'is a total, and is'} left out"
        fix = "If that is wrong, give the row another name, and type its numbers."
        log.warnings.append(Finding(block.sheet.place, cause, fix))
        block.drop(dropped)


class _Offers:
    """Judges a table whose rows have several names. There a total seldom looks like a record."""

    def __init__(self, block: Block, blocks: Sequence[Block]) -> None:
        self.block, self.blocks = block, blocks
        self.names = block.cells[block.named[-1]]
        self.labels: dict[int, int] = {}
        for cells in map(block.cells.__getitem__, block.named):
            for record in where(cells, _label):
                self.labels[record] = max(self.labels.get(record, 0), _label(cells[record]))

    @cached_property
    def used(self) -> set[str]:
        """The names that other tables speak of. Those are no totals."""
        name, used = self.block.named[-1], set()
        for other in self.blocks:
            if other is not self.block and name in other.cells:
                pairs = set(zip(other.cells[name], other.cells[other.named[-1]], strict=True))
                for text in {str(cell) for cell, last in pairs if not blank(last)}:
                    used |= {fold(text), *map(fold, text.split(BETWEEN))}
        return used

    @cached_property
    def values(self) -> np.ndarray:
        """(numeric columns, records), with NaN where there is no number."""
        block = self.block
        columns = [_values(block.cells[column.name], column.kind) for column in block.numeric]
        return np.array(columns).reshape(len(columns), len(block.body))

    @cached_property
    def suspects(self) -> dict[int, _Suspect]:
        block, sheet = self.block, self.block.sheet
        read = {block.positions[column.name] for column in block.numeric}
        sums = _records(block, {index for index, at in sheet.sums if at in read})
        derived = _records(block, {index for index, at in sheet.derived if at in read})
        likely = {*sums, *where(self.names, blank), *_records(block, sheet.totals)}
        likely |= {record for record, label in self.labels.items() if label == WHOLE}
        if not (possible := {*likely, *self.labels, *derived}):
            return {}
        adds = np.maximum(_adds(self.values, possible), _adds(self.values, likely))
        some = adds.max(axis=0, initial=0)
        every = np.where(np.isnan(self.values), some, adds).min(axis=0, initial=len(self.names))
        return {
            r: _Suspect(
                trim(self.names[r]),
                self.labels.get(r, 0),
                r in sums,
                r in derived,
                some[r],
                min(some[r], every[r]),
            )
            for r in possible
        }

    def verdicts(self) -> dict[int, str]:
        found = {
            record: self.named(record, row) if row.name else self.nameless(record, row)
            for record, row in self.suspects.items()
        }
        # The total of a group of one row is known by having the label of the other totals.
        labels = {self.suspects[record].name for record in found if found[record] == DROP} - {""}
        alike = [r for r, row in self.suspects.items() if row.every and row.name in labels]
        return found | dict.fromkeys(alike, DROP)

    def nameless(self, record: int, row: _Suspect) -> str:
        anonymous = all(blank(self.block.cells[name][record]) for name in self.block.named)
        adds = row.some > 1 if anonymous else row.label and (row.some or row.derived)
        return DROP if row.label == WHOLE or row.summed or adds else KEEP

    def named(self, record: int, row: _Suspect) -> str:
        if row.label and (row.summed or (row.label == WHOLE and row.every > 1)):
            return KEEP if fold(row.name) in self.used else DROP
        unfinished = any(blank(self.block.cells[name][record]) for name in self.block.named)
        return WARN if row.summed or (row.label and row.some > 1 and unfinished) else KEEP


class _Orders(_Offers):
    """Judges a table whose rows have one name, where a total looks like any other row."""

    @cached_property
    def others(self) -> np.ndarray:
        return np.delete(self.values, list(self.suspects), axis=1)

    def verdicts(self) -> dict[int, str]:
        found, last = super().verdicts(), len(self.names) - 1
        if last < 2 or last in found or not len(self.values):
            return found
        # The label of a last row that adds up may be in another column, or in a language that we lack.
        closing = (_adds(self.values, {last})[:, last] == last).all()
        if closing and fold(str(self.names[last])) not in self.used:
            labelled = WHOLE in map(_label, self.block.sheet.rows[self.block.body[last]])
            found[last] = DROP if labelled else WARN if last > 2 else KEEP
        return found

    def named(self, record: int, row: _Suspect) -> str:
        if fold(row.name) in self.used:
            return WARN if row.summed else KEEP
        others = self.others
        if row.summed or (row.derived and (row.label or row.some == others.shape[1] > 1)):
            return DROP
        if row.label == WHOLE:
            numbers = self.values[:, record]
            if row.some or np.isnan(numbers).all() or _is_subtotal(row.name):
                return DROP
            # A total that is out of date is still larger than its parts.
            return REFUSE if others.size and not (numbers[:, None] <= others).any() else WARN
        if row.label and row.some > 1:
            return REFUSE
        return WARN if row.derived or (row.label and row.some and len(self.labels) > 1) else KEEP


def _records(block: Block, indices: Collection[int]) -> set[int]:
    return {r for r, index in enumerate(block.body) if index in indices} if indices else set()


def _values(cells: Sequence[Cell], kind: str) -> list[float]:
    def value(cell: Cell) -> float:
        if isinstance(cell, Number):
            return cell.value
        reading = read_number(trim(cell))
        if reading.both and kind in ("count", "limit"):
            return reading.both[1]
        return next((v for v in (reading.point, reading.comma) if v is not None), math.nan)

    known = {cell: value(cell) for cell in set(cells)}
    return [known[cell] for cell in cells]


def _adds(values: np.ndarray, marked: Collection[int]) -> np.ndarray:
    """How many unmarked rows each marked row is the sum of, or 0. Both are (columns, rows).

    They may be all of them, or the run from it to the next marked row above or below.
    """
    rows = values.shape[1]
    plain = np.ones(rows, dtype=bool)
    plain[list(marked)] = False
    counted = np.where(plain & np.isfinite(values), values, 0)
    running = np.pad(np.cumsum(counted, axis=1), ((0, 0), (1, 0)))
    number = np.pad(np.cumsum(plain), (1, 0))
    edges = np.array([-1, *sorted(marked), rows])
    here, found = edges[1:-1], np.zeros(values.shape, dtype=np.int64)
    first, end = np.zeros_like(here), np.full_like(here, rows)
    for start, stop in ((edges[:-2] + 1, here), (here, edges[2:]), (first, here), (first, end)):
        equal = np.isclose(running[:, stop] - running[:, start], values[:, here], rtol=1e-9)
        count = (equal & (values[:, here] > 0)) * (number[stop] - number[start])
        found[:, here] = np.maximum(found[:, here], count)
    return found
