"""The one way in: a folder, a zip file, a workbook, a CSV file or DataFrames, through the schema."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import pandas as pd

from ..errors import NOTE, Finding, InputError, quote
from ..files import PathLike, user_path
from .answers import Columns, add_order, refuse_unused, split, widen
from .check import typed_frame
from .currencies import one_currency
from .forgiving.labels import total_label
from .forgiving.layout import locate, name_unused, other_columns
from .forgiving.margins import read_margins
from .forgiving.rows import check_rows, drop_totals, fill_groups
from .forgiving.unitcolumns import take_unit_columns
from .forgiving.values import convert_numbers
from .formats.csvfiles import read_texts
from .formats.folders import CSV, File, on_disk, read_book, read_folder, read_zip
from .formats.frames import REAL_ORDERS, read_frames
from .references import link_case
from .schema import CASE, NUMERIC, Table, needed
from .sheet import Block, Log, Sheet, own_title, series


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

    def raise_errors(self) -> None:
        """Raise all that was found, by table and by row."""
        if self.log.errors:
            rank = {place: position for position, place in enumerate(self.places.values())}
            self.log.errors.sort(
                key=lambda e: (rank.get(e.place, -1), e.row if isinstance(e.row, int) else 0)
            )
            raise InputError(dict.fromkeys(self.log.errors), self.log.previews)

    def warnings(self) -> list[str]:
        """What may change the plan, and then one note with all that was only understood."""
        notes: dict[str, list[str]] = {}
        for found in (found for found in self.log.warnings if not found.fix):
            notes.setdefault(os.path.basename(found.place), []).append(found.cause)
        note = " ".join(f"{place}: {'; '.join(causes)}." for place, causes in notes.items())
        warnings = [str(found) for found in self.log.warnings if found.fix]
        return [*warnings, NOTE + note] if note else warnings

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


def read_tables(source: Source, tables: Sequence[Table]) -> Tables:
    """Read what can be read. Problems in single tables and cells wait in the log."""
    log = Log()
    return _tidy(open_sheets(source, tables, None, log), tables, log)


def open_sheets(
    source: Source, tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    first, *more = needed(tables)
    if isinstance(source, pd.DataFrame):
        source = {first.name: source}
    if isinstance(source, Mapping):
        return read_frames(source, tables, log)
    try:
        if isinstance(source, Upload):
            file = File(source.name, len(source.data), lambda: source.data)
        elif not isinstance(source, str | os.PathLike):
            raise InputError(f"Give a path or DataFrames, not {type(source).__name__}.")
        elif (path := user_path(source)).is_dir():
            return read_folder(path, tables, encoding, log)
        else:
            file = on_disk(path)
        if file.place.lower().endswith(".zip"):
            return read_zip(file.read(), file.place, tables, encoding, log)
        if not file.place.lower().endswith((*CSV, ".txt")):
            return read_book(file, tables, log)
        if more:
            fix = "Give the folder that holds all the CSV files, a zip of it, or an .xlsx workbook."
            raise InputError([Finding(file.place, "one CSV file holds only one table", fix)])
        return read_texts({first: (file.place, file.read())}, encoding, log)
    except OSError as error:
        fix = "Close it in other programs, and check that you may read it."
        cause = f"it cannot be opened ({error.strerror})"
        raise InputError([Finding(str(error.filename or source), cause, fix)]) from None


def _tidy(sheets: dict[str, Sheet], tables: Sequence[Table], log: Log) -> Tables:
    """The steps from sheets as people type them to typed frames. Each change is told in the log."""
    located = [locate(sheets[table.name], table, log) for table in tables if table.name in sheets]
    drafts = list(filter(None, located))
    saved = len(drafts) > 1 and all(map(_has_our_header, drafts))
    for draft in (draft for draft in drafts if draft.positions):
        draft.saved, draft.others = saved, [other for other in drafts if other is not draft]
        read_margins(draft)
        drop_totals(draft)
        fill_groups(draft)
        check_rows(draft)
        name_unused(draft, take_unit_columns(draft, other_columns(draft)))
    convert_numbers(drafts)
    absent = [table for table in tables if table.optional and table.name not in sheets]
    blocks = [*drafts, *(Block(table, Sheet(table.name, [], ""), log) for table in absent)]
    frames = {block.table.name: typed_frame(block) for block in blocks}
    places = {block.table.name: block.sheet.place for block in blocks}
    return Tables(frames, places, one_currency(log.currencies, log.errors), log, blocks)


def _has_our_header(block: Block) -> bool:
    titles = {own_title(block.titles[at])[0] for at in block.positions.values()}
    return titles == set(block.table.names)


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
    if not isinstance(columns, Mapping | None):
        raise InputError(f"columns must be like {{'Max': 'capacity'}}, not {quote(columns)}.")
    told = tuple(
        (str(title), str(name or "").strip(" .")) for title, name in (columns or {}).items()
    )
    tables = [replace(table, told=told) for table in CASE]
    log = Log()
    sheets = open_sheets(source, tables, encoding, log)
    if not log.errors:  # nothing stands in for a table that is there and cannot be read
        tables = [widen(table, sheets) for table in tables]
        add_order(sheets, demand, remembered, log)
    case = _tidy(sheets, tables, log)
    frames = case.frames
    for block in (block for block in case.blocks if block.table.stands_for and block.body):
        split(block, frames, case.places)
    if not remembered:
        refuse_unused(told, log)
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
                case.log.warn(case.places[table.name], text)
            frame = frame[~again]
        frames[table.name] = frame.reset_index(drop=True)
    if real := list(filter(total_label, frames["orders"]["order"])):
        frames["orders"].attrs[REAL_ORDERS] = real
    return case
