"""The one way out: DataFrames to a workbook or a folder of CSV files."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, quote
from ..files import PathLike, check_writable, holds_something, refuse_foreign, staged, user_path
from .forgiving.labels import total_label
from .formats.csvfiles import write_folder
from .read import open_sheets, read_tables
from .schema import CASE, Table
from .sheet import Block, Log, Verbatim, blank, column_letter, own_title, plain, series, trim

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_LONGEST_TEXT = 32_767  # that a workbook's cell holds


def grids(frames: Mapping[str, pd.DataFrame]) -> dict[str, list[list]]:
    """Each frame as a header and rows of text, numbers and None."""
    found = {
        name: [list(frame.columns), *([_cell(v) for v in row] for row in frame.itertuples(False))]
        for name, frame in frames.items()
    }
    for row in found.get("orders", ()):
        if total_label(row[0]):
            row[0] = Verbatim(row[0])
    return found


def _cell(value: Any) -> str | float | None:
    if value is None or value == "":
        return None
    if isinstance(value, str):
        if len(value) > _LONGEST_TEXT or _UNSTORABLE.search(value):
            raise InputError(f"A file cannot hold the text {quote(value)}. Shorten or retype it.")
        return value
    if isinstance(value, bool):
        return str(value).lower()
    if not math.isfinite(value):
        return None
    return int(value) if value == int(value) else float(value)


def write_tables(frames: Mapping[str, pd.DataFrame], target: Path) -> Path:
    """Write a workbook if `target` ends in .xlsx, and otherwise a folder of CSV files.

    `target` comes from `case_target` or `result_target`, which protect what is there.
    """
    with staged(target) as draft:
        if _is_workbook(target):
            from .formats.workbook import build_workbook

            build_workbook(grids(frames)).save(draft)
        else:
            write_folder(draft, grids(frames))
    return target


def case_target(path: PathLike) -> Path:
    """A place to save a case: one that is free, or holds the tables of a case and nothing more."""

    def replaceable(target: Path) -> Iterable[str]:
        try:
            case = read_tables(target, CASE)
        except InputError:
            return ()
        if not all(table.optional or table.name in case.frames for table in CASE):
            return ()
        lost = [
            f"{series(typed, 50, str)} in {block.sheet.place}"
            for block in case.blocks
            if block.positions and (typed := list(_beyond_records(block)))
        ]
        if lost:
            raise InputError(f"Writing {target} would lose {'; '.join(lost)}. Choose another name.")
        return case.frames

    return _target(path, [table.name for table in CASE], replaceable, "it is not part of a case")


def _beyond_records(block: Block) -> Iterator[str]:
    """What a user typed on a table's sheet that a saved case has no place for."""
    sheet, inside = block.sheet, [block.top, *block.body]
    ours = {at: name for name, at in block.positions.items()}
    for at in range(max(len(sheet.rows[index]) for index in inside)):
        cells = sheet.column(at, inside)
        if plain(own_title(cells[0])[0]) != ours.get(at) and not all(map(blank, cells)):
            yield f"the column {column_letter(at) if blank(cells[0]) else quote(cells[0])}"
    for index in sorted(set(range(len(sheet.rows))).difference(inside)):
        if texts := list(filter(None, map(trim, sheet.rows[index]))):
            yield f"row {index + 1} ({quote(texts[0])})"
    if sheet.annotated:
        yield "the formulas or comments"


def result_target(path: PathLike, headers: Mapping[str, list[str]]) -> Path:
    """A place to save a result: one that is free, or holds an earlier result with these headers."""

    def replaceable(target: Path) -> Iterable[str]:
        tables = [Table(name, ()) for name in headers]
        try:
            found = open_sheets(target, tables, None, Log())
        except InputError:
            return ()
        rows = {name: [list(filter(None, row)) for row in found[name].rows] for name in found}
        if not any(row[:1] == ["pcsolver_version"] for row in rows.get("summary", ())):
            return ()
        return [name for name in rows if rows[name][:1] == [headers[name]]]

    return _target(path, list(headers), replaceable, "it is not a result that pcsolver wrote")


def _is_workbook(target: Path) -> bool:
    return target.suffix.lower() == ".xlsx"


def _target(
    path: PathLike, names: list[str], replaceable: Callable[[Path], Iterable[str]], otherwise: str
) -> Path:
    """`replaceable` gives the names of the tables there that may be replaced."""
    target = user_path(path)
    if target.suffix.lower() in (".csv", ".xls", ".ods", ".xlsm", ".json", ".zip"):
        raise InputError(f"Cannot write {target}: name an .xlsx workbook, or a folder.")
    files = {name: target if _is_workbook(target) else target / f"{name}.csv" for name in names}
    for file in files.values():
        check_writable(file)
    if not any(map(holds_something, files.values())):
        return target
    ours = set(replaceable(target))
    if ours and _is_workbook(target):
        from .formats.xlsx import Workbook

        titles = Workbook(target.read_bytes(), str(target)).titles
        if lost := series(title for title in titles if plain(title) not in ours):
            raise InputError(f"Writing {target} would lose its sheets {lost}. Choose another name.")
    else:
        refuse_foreign(dict.fromkeys(files[name] for name in names if name not in ours), otherwise)
    return target
