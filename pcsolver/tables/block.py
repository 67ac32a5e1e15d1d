"""A table as it was found on a sheet."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import Finding
from .schema import NUMERIC, Column, Table
from .sheet import Cell, Sheet, series


class Said(NamedTuple):
    """A unit for a whole column. `row` is the sheet's row that gives it."""

    text: str
    row: int


class Beside(NamedTuple):
    """A column of the sheet that gives another's unit, row by row."""

    at: int
    title: str
    currency: bool = False


@dataclass
class Block:
    """The cells of each column that the schema knows, for the sheet's rows in `body`."""

    table: Table
    sheet: Sheet
    top: int = 0  # the header's row
    body: list[int] = field(default_factory=list)
    positions: dict[str, int] = field(default_factory=dict)
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    said: dict[str, list[Said]] = field(default_factory=dict)
    beside: dict[str, list[Beside]] = field(default_factory=dict)

    @property
    def numeric(self) -> list[Column]:
        return [c for c in self.table.columns if c.kind in NUMERIC and c.name in self.cells]

    @property
    def named(self) -> list[str]:
        """The columns that must hold a name, from left to right on the sheet."""
        names = [c.name for c in self.table.columns if c.kind == "name" and c.default is None]
        return sorted((n for n in names if n in self.cells), key=self.positions.__getitem__)

    def drop(self, records: Collection[int]) -> None:
        if records:
            gone = set(records)
            kept = [record for record in range(len(self.body)) if record not in gone]
            self.body = [self.body[record] for record in kept]
            self.cells = {name: [cells[r] for r in kept] for name, cells in self.cells.items()}

    def finding(
        self, cause: str, fix: str = "", index: int | None = None, column: str | None = None
    ) -> Finding:
        """A message about a row of the sheet, or else about the header."""
        row = self.sheet.label(self.top if index is None else index)
        return Finding(self.sheet.place, cause, fix, row, column)

    def rows(self, indices: Collection[int]) -> str:
        """`row 4`, or `rows 4, 5 and 9`."""
        labels = series((self.sheet.label(index) for index in sorted(indices)), 8, str)
        return f"row{'s' * (len(indices) > 1)} {labels}"
