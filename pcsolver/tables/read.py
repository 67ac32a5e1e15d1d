"""The one way in: a folder, a zip file, a workbook, a CSV file or DataFrames, through the schema."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeAlias

import pandas as pd

from ..errors import NOTE, Finding, InputError, quote, whole_number
from ..files import PathLike, user_path
from . import onesheet
from .answers import Columns, refuse_unused
from .check import typed_frame
from .currencies import one_currency
from .forgiving.labels import total_label
from .formats.csvfiles import read_texts
from .formats.folders import CSV, File, on_disk, read_book, read_folder, read_zip
from .formats.frames import REAL_ORDERS, read_frames
from .references import link_case
from .schema import CASE, NUMERIC, Column, Table, needed
from .sheet import PLAIN_NUMBER, Block, Cell, Log, Number, Sheet, blank, fold, own_title, series


class Upload(NamedTuple):
    """A workbook, a CSV file or a zipped folder in memory."""

    name: str
    data: bytes


Source: TypeAlias = PathLike | pd.DataFrame | Mapping[str, pd.DataFrame] | Upload


@dataclass
class Tables:
    """Typed frames, indexed by the row that a message should name."""

    frames: dict[str, pd.DataFrame]
    places: dict[str, str]
    currency: str
    log: Log
    blocks: list[Block]
    answers: dict[str, Any] = field(default_factory=dict)  # the demand and columns that were used

    def raise_errors(self) -> None:
        """Raise all that was found, by table and by row."""
        if self.log.errors:
            rank = {place: position for position, place in enumerate(self.places.values())}
            self.log.errors.sort(key=lambda error: error.row if isinstance(error.row, int) else 0)
            self.log.errors.sort(key=lambda error: rank.get(error.place, -1))
            raise InputError(dict.fromkeys(self.log.errors), self.log.previews)

    def warnings(self) -> list[str]:
        """What may change the plan, and then one note with all that was only understood."""
        notes = [
            f"{os.path.basename(place)}: {'; '.join(texts)}."
            for place, texts in self.log.notes.items()
        ]
        return [*map(str, self.log.warnings), *([NOTE + " ".join(notes)] if notes else [])]

    def warn(self) -> None:
        """Raise the warnings, in the name of the user's code, three calls up."""
        for text in self.warnings():
            warnings.warn(text, stacklevel=4)

    def understood(self) -> list[str]:
        """How a case was read, for its owner to check: the units, the currency and the demand."""
        units = [
            f"{column.name} {series(self.log.units.get(column.name) or [column.unit], show=str)}"
            for block in self.blocks
            for column in block.numeric
        ]
        orders = self.frames["orders"]
        return [
            f"Units, as given: {'; '.join(units)}.",
            f"Currency: {self.currency or 'none is named, so money shows as $'}.",
            f"Total demand: {orders['demand'].sum():,} product(s) in {len(orders):,} order(s).",
        ]


def read_tables(source: Source, tables: Sequence[Table], encoding: str | None = None) -> Tables:
    """Read what can be read. Problems in single tables and cells wait in the log."""
    log = Log()
    return _typed(open_sheets(source, tables, encoding, log), tables, log)


def _typed(sheets: dict[str, Sheet], tables: Sequence[Table], log: Log) -> Tables:
    found = {table: sheets[table.name] for table in tables if table.name in sheets}
    blocks = _plain_blocks(found, log)
    if blocks is None:
        from .forgiving.tidy import tidy

        blocks = tidy(found, log)
    absent = [table for table in tables if table.optional and table not in found]
    blocks += [Block(table, Sheet(table.name, [], ""), log) for table in absent]
    frames = {block.table.name: typed_frame(block) for block in blocks}
    places = {block.table.name: block.sheet.place for block in blocks}
    return Tables(frames, places, one_currency(log.currencies, log.errors), log, blocks)


def _plain_blocks(found: dict[Table, Sheet], log: Log) -> list[Block] | None:
    """The tables, if all are just our own titles over rows of names and plain numbers."""
    if not all(_has_plain_layout(sheet, table) for table, sheet in found.items()):
        return None
    blocks = []
    for table, sheet in found.items():
        block = Block(table, sheet, log, body=list(range(1, len(sheet.rows))))
        for at, (name, currency) in enumerate(map(own_title, block.header)):
            if currency:
                log.currencies[currency] = block.finding(f"{quote(block.header[at])} in the header")
            for column in (column for column in table.columns if column.name == name):
                block.positions[name], block.cells[name] = at, sheet.column(at, block.body)
                if not all(_is_plain(cell, column) for cell in set(block.cells[name])):
                    return None
        blocks.append(block)
    return blocks


def _has_plain_layout(sheet: Sheet, table: Table) -> bool:
    marked = (sheet.annotated, sheet.hidden, sheet.struck, sheet.merged, sheet.totals)
    if any(marked) or table.told or table.stands_for or not sheet.rows:
        return False
    titles = {own_title(title)[0] for title in sheet.rows[0]}
    widths = set(map(len, sheet.rows))
    # A workbook does not store the empty cells at the end of a row.
    even = max(widths) == len(titles) and (len(widths) == 1 or not sheet.delimiter)
    return even and {c.name for c in table.required} <= titles <= {*table.names, *table.derived}


def _is_plain(cell: Cell, column: Column) -> bool:
    if cell == "" or column.kind == "note":
        return column.default is not None
    if column.kind not in NUMERIC:
        return not (blank(cell) or total_label(cell))
    return not cell.style if isinstance(cell, Number) else bool(PLAIN_NUMBER.fullmatch(str(cell)))


def open_sheets(
    source: Source, tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    try:
        return _open(source, tables, encoding, log)
    except OSError as error:
        fix = "Close it in other programs, and check that you may read it."
        cause = f"it cannot be opened ({error.strerror})"
        raise InputError([Finding(str(error.filename or source), cause, fix)]) from None


def _open(
    source: Source, tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    if isinstance(source, pd.DataFrame):
        source = {needed(tables)[0].name: source}
    if isinstance(source, Mapping):
        return read_frames(source, tables, log)
    if isinstance(source, Upload):
        data = source.data
        file = File(source.name, len(data), lambda: data)
    elif not isinstance(source, str | os.PathLike):
        raise InputError(f"Give a path or a dict of DataFrames, not {type(source).__name__}.")
    elif (path := user_path(source)).is_dir():
        return read_folder(path, tables, encoding, log)
    else:
        file = on_disk(path)
    if file.place.lower().endswith(".zip"):
        return read_zip(file.read(), file.place, tables, encoding, log)
    if not file.place.lower().endswith((*CSV, ".txt")):
        return read_book(file, tables, log)
    if len(needed(tables)) > 1:
        fix = "Give the folder that holds all the CSV files, a zip of it, or an .xlsx workbook."
        raise InputError([Finding(file.place, "one CSV file holds only one table", fix)])
    return read_texts({needed(tables)[0]: (file.place, file.read())}, encoding, log)


def _six_tables(
    source: Source, encoding: str | None, demand: int | None, columns: Columns, remembered: bool
) -> Tables:
    """A case's tables, of which some may follow from its offers and from the user's answers."""
    log = Log()
    told = tuple((fold(title), name) for title, name in columns.items())
    tables = [replace(table, told=told) for table in CASE]
    sheets = open_sheets(source, tables, encoding, log)
    if remembered and "orders" in sheets:
        demand = None
    opened = not log.errors  # nothing stands in for a table that is there and cannot be read
    if opened:
        tables = [onesheet.widen(table, sheets) for table in tables]
        onesheet.add_order(sheets, demand, log)
    case = _typed(sheets, tables, log)
    for block in (block for block in case.blocks if block.table.stands_for and block.body):
        found = onesheet.split(block, case.frames["offers"])
        case.frames |= found
        case.places |= dict.fromkeys(found, block.sheet.place)
    if opened and not remembered:
        refuse_unused(columns, log)
    used = {title: name for title, name in columns.items() if fold(title) in log.answered}
    case.answers = {key: value for key, value in (("demand", demand), ("columns", used)) if value}
    return case


def read_case(
    source: Source,
    encoding: str | None = None,
    demand: int | None = None,
    columns: Columns | None = None,
    remembered: bool = False,
) -> Tables:
    """The six tables of a case, fully checked.

    `remembered` answers were given for an earlier file, so those that do not fit are passed over.
    """
    if demand is not None:
        demand = whole_number("demand", demand, 1)
    if not isinstance(columns, Mapping | None):
        raise InputError(f"columns must be like {{'Max': 'capacity'}}, not {quote(columns)}.")
    columns = {str(title): str(name or "").strip(" .") for title, name in (columns or {}).items()}
    case = _six_tables(source, encoding, demand, columns, remembered)
    frames = case.frames
    for table in CASE:
        if not table.optional and table.name in frames and frames[table.name].empty:
            place = case.places[table.name]
            case.log.refuse(place, "it has a header but no rows", "Add its rows.")
            del frames[table.name]
    link_case(frames, case.places, case.log)
    case.raise_errors()
    for table in CASE:
        types = {c.name: "str" for c in table.columns if c.kind not in NUMERIC}
        types |= {c.name: "int64" for c in table.columns if c.kind == "count"}
        frame = frames[table.name].astype(types)
        if not table.key:
            again = frame.duplicated([c.name for c in table.columns if c.kind != "note"])
            if rows := series(frame.index[again], 8, str):
                text = f"left out, for repeating an earlier row: row {rows}"
                case.log.note(case.places[table.name], text)
            frame = frame[~again]
        frames[table.name] = frame.reset_index(drop=True)
    if real := list(filter(total_label, frames["orders"]["order"])):
        frames["orders"].attrs[REAL_ORDERS] = real
    return case
