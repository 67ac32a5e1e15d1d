"""A table on its way from how it was typed to its plain form."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import compress
from typing import NamedTuple

from ..lists import BETWEEN
from ..sheet import Block, blank, fold, series, trim
from .units import Unit


class Statement(NamedTuple):
    """A unit, the words that give it, and their row on the sheet."""

    unit: Unit
    source: str
    row: int


@dataclass
class Draft(Block):
    """A block, with the units that were found for each column."""

    saved: bool = False  # the whole case has the headers that we write
    others: list["Draft"] = field(default_factory=list)  # the case's other tables
    skipped: list[int] = field(default_factory=list)  # rows among the records that are none
    told: dict[int, str] = field(default_factory=dict)  # what the user says that columns are
    statements: dict[str, list[Statement]] = field(default_factory=dict)
    unit_columns: dict[str, dict[int, str]] = field(default_factory=dict)  # what each one gives
    _mentioned: dict[str, set[str]] = field(default_factory=dict)

    def texts(self, index: int) -> dict[int, str]:
        """The filled cells of a row of the sheet, by position."""
        return {at: trim(cell) for at, cell in enumerate(self.sheet.rows[index]) if not blank(cell)}

    def record(self, index: int) -> dict[str, str]:
        """A row of the sheet, by the name of each column."""
        texts = self.texts(index)
        return {name: texts.get(at, "") for name, at in self.positions.items()}

    def is_mentioned(self, column: str, name: str) -> bool:
        """Whether a whole offer, rule or requirement of another table has this name."""
        if column not in self._mentioned:
            texts: set[str] = set()
            for other in self.others:
                required = [other.cells[c.name] for c in other.table.required if other.cells]
                if column in other.cells and len(required) > 2:
                    whole = map(all, zip(*required, strict=True))
                    texts.update(map(str, compress(other.cells[column], whole)))
            listed = {member for text in texts for member in text.split(BETWEEN)}
            self._mentioned[column] = set(map(fold, texts | listed))
        return fold(name) in self._mentioned[column]

    def drop(self, indices: Collection[int]) -> None:
        """Take rows of the sheet out of the table."""
        if gone := set(indices).intersection(self.body):
            kept = [index not in gone for index in self.body]
            self.body = list(compress(self.body, kept))
            self.cells = {name: list(compress(cells, kept)) for name, cells in self.cells.items()}

    def leave_out(self, indices: Collection[int], what: str) -> None:
        """Drop rows, and tell what they were taken for."""
        self.drop(indices)
        if rows := sorted(filter(self.texts, indices)):
            shown = series((", ".join(self.texts(index).values()) for index in rows), 8)
            self.warn(f"taken for {what}, and left out: {self.sheet.name_rows(rows)} ({shown})")
