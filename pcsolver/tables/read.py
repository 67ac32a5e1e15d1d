"""The one way in: a folder, a zip file, a workbook or DataFrames, through the schema."""

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import Finding, InputError
from ..files import PathLike
from .block import Block
from .currencies import one_currency
from .forgiving.layout import locate
from .forgiving.rows import check_rows, fill_groups
from .forgiving.totals import drop_totals
from .forgiving.values import convert
from .formats.csvfiles import read_texts
from .formats.folders import CSV, File, on_disk, read_book, read_folder, read_zip
from .formats.frames import read_frames
from .references import link_case
from .schema import CASE, NUMERIC, Table
from .sheet import Log, Sheet, series


class Upload(NamedTuple):
    """A workbook or a zipped folder in memory."""

    name: str
    data: bytes


Source = PathLike | Mapping[str, pd.DataFrame] | Upload


@dataclass
class Tables:
    """Typed frames, indexed by the row that a message should name."""

    frames: dict[str, pd.DataFrame]
    places: dict[str, str]
    currency: str
    log: Log

    def raise_errors(self) -> None:
        """Raise all that was found, by table and by row."""
        if self.log.errors:
            rank = {place: position for position, place in enumerate(self.places.values())}
            self.log.errors.sort(
                key=lambda e: (rank.get(e.place, -1), e.row if isinstance(e.row, int) else 0)
            )
            raise InputError(self.log.errors)

    def warn(self) -> None:
        """Raise the warnings, in the name of the user's code, three calls up."""
        for finding in self.log.warnings:
            warnings.warn(str(finding), stacklevel=4)

    def understood(self) -> list[str]:
        """How a case was read, for its owner to check: the units, the currency and the demand."""
        units = [
            f"{column.name} {'in ' * (column.kind != 'money')}{series(found, show=str)}"
            for table in CASE
            for column in table.columns
            if (found := self.log.units.get(column.name))
            and (column.kind in ("money", "mass") or found != ["single items"])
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
    try:
        sheets = _sheets(source, tables, encoding, log)
    except OSError as error:
        fix = "Close it in other programs, and check that you may read it."
        cause = f"it cannot be opened ({error.strerror})"
        raise InputError([Finding(str(error.filename or source), cause, fix)]) from None
    blocks = []
    for table in tables:
        if table.name in sheets:
            blocks.append(locate(sheets[table.name], table, log))
        elif table.optional:
            blocks.append(Block(table, Sheet(table.name, [], "")))
    found = [block for block in blocks if block]
    for block in found:
        drop_totals(block, found, log)
        fill_groups(block, log)
        check_rows(block, log)
    frames = convert(found, log)
    return Tables(frames, {b.table.name: b.sheet.place for b in found}, one_currency(log), log)


def _sheets(
    source: Source, tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    if isinstance(source, Mapping):
        return read_frames(source, tables, log)
    if isinstance(source, Upload):
        data = source.data
        file = File(source.name, len(data), lambda: data)
    elif not isinstance(source, str | os.PathLike):
        raise InputError(f"Give a path or a dict of DataFrames, not {type(source).__name__}.")
    elif (path := Path(source).expanduser()).is_dir():
        return read_folder(path, tables, encoding, log)
    else:
        file = on_disk(path)
    if file.place.lower().endswith(".zip"):
        return read_zip(file.read(), file.place, tables, encoding, log)
    if not file.place.lower().endswith((*CSV, ".txt")):
        return read_book(file, tables, log)
    if len(tables) > 1:
        fix = "Give the folder that holds all the CSV files, a zip of it, or an .xlsx workbook."
        raise InputError([Finding(file.place, "one CSV file holds only one table", fix)])
    return read_texts({tables[0]: (file.place, file.read())}, encoding, log)


def read_case(source: Source, encoding: str | None = None) -> Tables:
    """The six tables of a case, fully checked."""
    case = read_tables(source, CASE, encoding)
    frames = case.frames
    for table in CASE:
        if not table.optional and table.name in frames and frames[table.name].empty:
            place = case.places[table.name]
            case.log.errors.append(Finding(place, "it has a header but no rows", "Add its rows."))
            del frames[table.name]
    link_case(frames, case.places, case.log)
    case.raise_errors()
    for table in CASE:
        types = {c.name: "str" for c in table.columns if c.kind not in NUMERIC}
        types |= {c.name: "int64" for c in table.columns if c.kind == "count"}
        frame = frames[table.name].astype(types)
        for column in (c.name for c in table.columns if c.kind == "limit"):
            frame[column] = np.floor(frame[column])
        if not table.key:
            frame = frame.drop_duplicates([c.name for c in table.columns if c.kind != "note"])
        frames[table.name] = frame.reset_index(drop=True)
    return case
