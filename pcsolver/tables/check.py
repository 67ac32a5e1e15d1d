"""Check each cell against its column in the schema, and make typed DataFrames."""

import math

import pandas as pd

from ..errors import quote, suggest
from . import limits
from .formats.csvfiles import SHEET_ERROR, unescape
from .schema import NUMERIC, Column
from .sheet import Block, Broken, Cell, Number, blank, fold, trim


def typed_frame(block: Block) -> pd.DataFrame:
    """A table, indexed by the row that a message should name. A cell in error is None or NaN."""
    frame = pd.DataFrame({c.name: _typed_column(block, c) for c in block.table.columns})
    labels = list(map(block.sheet.label, block.body))
    return frame.set_axis(pd.Index(labels, object, tupleize_cols=False))


def _typed_column(block: Block, column: Column) -> pd.Series:
    cells = block.cells.get(column.name) or [""] * len(block.body)
    values: dict[Cell, object] = {cell: _value(cell, column, block) for cell in set(cells)}
    if faults := {cell: value for cell, value in values.items() if isinstance(value, Broken)}:
        values.update(dict.fromkeys(faults))
        foreign = column.default is not None and all(c in faults or blank(c) for c in values)
        way_out = block.advice(block.positions[column.name], "") if foreign else ""
        for index, cell in zip(block.body, cells, strict=True):
            if fault := faults.get(cell):
                cause = f"{quote(fault.text) if fault.text else 'the cell'} {fault.cause}"
                block.refuse(cause, fault.fix + way_out, index, column.name)
    dtype = float if column.kind in NUMERIC else object
    return pd.Series(list(map(values.__getitem__, cells)), dtype=dtype)


def _value(cell: Cell, column: Column, block: Block) -> object:
    text, is_csv = trim(cell), block.sheet.delimiter
    if column.kind == "note":
        return unescape(text) if is_csv else text
    if isinstance(cell, Broken):
        return cell
    if not text:
        return _missing(column, block) if column.default is None else column.default
    if isinstance(cell, Number) and column.kind in NUMERIC:
        return _in_range(cell.value, text, column)
    if column.kind == "word":
        if fold(text) in column.words:
            return fold(text)
        return Broken(text, f"is not a {column.name}", suggest(text, column.words))
    if is_csv and SHEET_ERROR.fullmatch(text):
        return Broken(text, "is a spreadsheet error", "Type the value.")
    return unescape(text) if is_csv else text


def _missing(column: Column, block: Block) -> Broken:
    fix = f"Give the {column.name}, or remove the row if it is a total or a remark."
    if block.sheet.labels is not None and column.kind == "name":
        fix += " pandas reads NA as empty unless keep_default_na=False."
    return Broken("", "is empty ('')", fix)


def _in_range(value: float, text: str, column: Column) -> float | Broken:
    if value < 0:
        return Broken(text, "is negative", "Give a number of 0 or more.")
    if column.kind in ("count", "limit") and value < math.inf and abs(value - round(value)) < 1e-6:
        value = round(value)  # 550 / 1.1 is stored as 499.99999999999994
    if column.kind == "limit":
        if 0 < value < 1:
            return Broken(text, "is less than one part", "Give parts, not a share.")
        return value if value == math.inf else math.floor(value)
    if value > limits.NUMBER:
        return Broken(text, "is too large", f"Give a number up to {limits.NUMBER:g}.")
    if column.kind == "count" and (value < 1 or value % 1):
        fix = "Count whole items, or remove the row."
        return Broken(text, "is not a whole number of at least 1", fix)
    return abs(value)
