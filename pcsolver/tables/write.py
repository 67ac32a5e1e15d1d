"""The one way out: DataFrames to a workbook or a folder of CSV files."""

import csv
import io
import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, quote
from ..files import PathLike, check_writable, holds_something, refuse_foreign, staged
from .formats.csvfiles import write_folder
from .read import read_tables
from .schema import CASE
from .sheet import plain


def grids(frames: Mapping[str, pd.DataFrame]) -> dict[str, list[list]]:
    """Each frame as a header and rows of text, numbers and None."""
    return {
        name: [list(frame.columns), *([_cell(v) for v in row] for row in frame.itertuples(False))]
        for name, frame in frames.items()
    }


def _cell(value: Any) -> str | float | None:
    if value is None or isinstance(value, str):
        return value or None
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
    """A place to save a case: one that is free, or holds a case and nothing else of its names."""

    def replaceable(target: Path) -> Iterable[str]:
        try:
            found = read_tables(target, CASE).frames
        except InputError:
            return ()
        return found if all(table.optional or table.name in found for table in CASE) else ()

    return _target(path, [table.name for table in CASE], replaceable, "it is not part of a case")


def result_target(path: PathLike, headers: Mapping[str, list[str]]) -> Path:
    """A place to save a result: one that is free, or holds an earlier result with these headers."""

    def replaceable(target: Path) -> Iterable[str]:
        found = {name: _first_rows(target, name) for name in headers}
        if not any(row[:1] == ["pcsolver_version"] for row in found["summary"]):
            return ()
        return [name for name, rows in found.items() if rows[:1] == [headers[name]]]

    return _target(path, list(headers), replaceable, "it is not a result that pcsolver wrote")


def _is_workbook(target: Path) -> bool:
    return target.suffix.lower() == ".xlsx"


def _target(
    path: PathLike, names: list[str], replaceable: Callable[[Path], Iterable[str]], otherwise: str
) -> Path:
    """`replaceable` gives the names of the tables there that may be replaced."""
    target = Path(path).expanduser()
    if target.suffix.lower() in (".csv", ".xls", ".ods", ".xlsm", ".json", ".zip"):
        raise InputError(
            f"Cannot write {target}: name an .xlsx workbook, or a folder for CSV files."
        )
    files = {name: target if _is_workbook(target) else target / f"{name}.csv" for name in names}
    for file in files.values():
        check_writable(file)
    if not any(map(holds_something, files.values())):
        return target
    ours = set(replaceable(target))
    if not _is_workbook(target):
        refuse_foreign((file for name, file in files.items() if name not in ours), otherwise)
    elif not ours:
        refuse_foreign([target], otherwise)
    elif lost := [sheet for sheet in _sheet_names(target) if plain(sheet) not in ours]:
        raise InputError(
            f"Writing {target} would lose its sheets {', '.join(map(quote, lost))}. "
            "Choose another name."
        )
    return target


def _open(workbook: Path) -> Any:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        return openpyxl.load_workbook(io.BytesIO(workbook.read_bytes()), read_only=True)


def _sheet_names(workbook: Path) -> list[str]:
    try:
        return _open(workbook).sheetnames
    except Exception:  # the reader copes with workbooks that openpyxl alone cannot open
        raise InputError(f"Another program wrote {workbook}. Choose another name.") from None


def _first_rows(target: Path, name: str) -> list[list]:
    """The top of a table as we would have written it, without empty cells. Empty if it is not so."""
    try:
        if _is_workbook(target):
            rows = list(islice(_open(target)[name].values, 200))
        else:
            with open(target / f"{name}.csv", encoding="utf-8-sig", newline="") as file:
                rows = list(islice(csv.reader(file), 200))
    except Exception:  # whatever cannot be read that way is someone else's
        return []
    return [[cell for cell in row if cell not in (None, "")] for row in rows]
