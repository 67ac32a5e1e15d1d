"""Tables as pandas DataFrames."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from .. import limits
from ..schema import Table
from ..sheet import Cell, Log, Sheet, number_cell
from .names import pick_tables

# In the `attrs` of a checked case's orders: the names that only look like the label of a total.
REAL_ORDERS = "pcsolver_real_orders"


def read_frames(frames: Mapping[str, Any], tables: Sequence[Table], log: Log) -> dict[str, Sheet]:
    titles = {title: str(title) for title, frame in frames.items() if frame is not None}
    chosen = pick_tables("the DataFrames", "table", titles, titles, tables, log)
    sheets = {}
    for table, title in chosen.items():
        frame, place = frames[title], f"DataFrame {table}"
        if not isinstance(frame, pd.DataFrame):
            log.refuse(place, f"it is a {type(frame).__name__}", "Pass a pandas DataFrame.")
            continue
        limits.within(place, "rows", len(frame), limits.ROWS)
        labels = ["of column names", *frame.index]
        if any(name and name not in frame.columns for name in frame.index.names):
            frame = frame.reset_index(allow_duplicates=True)
        columns = [map(_cell, column.to_numpy()) for _, column in frame.items()]
        rows: list[Sequence[Cell]] = [list(map(_title, frame.columns)), *zip(*columns, strict=True)]
        sheets[table] = sheet = Sheet(place, rows, place, labels=labels)
        if real := set(frame.attrs.get(REAL_ORDERS, ())):
            sheet.verbatim = {index for index, row in enumerate(rows) if real.intersection(row)}
    return sheets


def saved_frames(grids: Mapping[str, list[list]]) -> dict[str, pd.DataFrame]:
    """The frames that `write.grids` was given. None of their orders is a total."""
    frames = {name: pd.DataFrame(rows[1:], columns=rows[0]) for name, rows in grids.items()}
    if "orders" in frames:
        frames["orders"].attrs[REAL_ORDERS] = frames["orders"]["order"].tolist()
    return frames


def _title(title: object) -> str:
    """A header of two rows comes as a pair, such as the name and its unit."""
    parts = [str(part) for part in (title if isinstance(title, tuple) else [title])]
    return " ".join(part for part in parts if not part.startswith("Unnamed: "))


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return str(value)
    if pd.isna(value) is True:
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return number_cell(value)  # type: ignore[arg-type]
    return str(value)
