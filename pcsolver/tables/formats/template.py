"""A workbook to start from: a worked example, a note on each column, and drop-down lists."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd
from openpyxl.comments import Comment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ...files import staged
from ..schema import CASE, Column, describe
from ..write import grids
from .workbook import build_workbook

_ROWS = 5000
_LISTS = {"module": ("modules", "A"), "instance": ("instances", "B"), "order": ("orders", "A")}
_ABOUT = [
    "Replace the example, which is invented data, with your own product.",
    "Hover over a column's name for its meaning, or see the sheet named columns.",
    "The rules and requirements sheets may stay empty below their headers.",
    "In rules and requirements, an instance or order cell may hold a list, or * for all:",
    "    Motor, Mid-drive, requires, Frame, Steel | Aluminium     (needs one of these two frames)",
    "    Motor, *, requires, Rack, *     (any motor needs some rack)",
    "    *, Rack, *, require     (every order has some rack)",
    "Type a list over the drop-down. Two requires rows mean both, so use a list to say either.",
    "Then run: pcsolver check FILE, and: pcsolver app FILE",
]


def write_template(example: Mapping[str, pd.DataFrame], target: Path) -> None:
    columns = [
        [t.name, c.name, *describe(c), c.about.replace("`", "")] for t in CASE for c in t.columns
    ]
    book = build_workbook(
        {
            "read me": [["pcsolver case"], *([line] for line in _ABOUT)],
            **grids(example),
            "columns": [["table", "column", "type", "default", "meaning"], *columns],
        }
    )
    book["read me"].column_dimensions["A"].width = 90
    book["columns"].column_dimensions["E"].width = 120
    for table in CASE:
        sheet = book[table.name]
        for position, column in enumerate(table.columns, 1):
            letter = get_column_letter(position)
            kind, default = describe(column)
            note = f"{column.about.replace('`', '')}\nType: {kind}. Default: {default}."
            sheet[f"{letter}1"].comment = Comment(note, "pcsolver", height=150, width=320)
            if column.kind == "name":  # so that 007 and 1-2 stay as typed
                for cell in (sheet.column_dimensions[letter], *sheet[letter][1:]):
                    cell.number_format = "@"
            if choices := _choices(table.name, column):
                rule = DataValidation("list", choices, allow_blank=True)
                rule.showErrorMessage = bool(column.words)  # a list or * is not among the choices
                rule.add(f"{letter}2:{letter}{_ROWS}")
                sheet.add_data_validation(rule)
    with staged(target) as draft:
        book.save(draft)


def _choices(table: str, column: Column) -> str:
    if column.words:
        return f'"{",".join(column.words)}"'
    source, letter = _LISTS.get(column.name.removeprefix("other_"), (table, ""))
    return "" if source == table else f"{source}!${letter}$2:${letter}${_ROWS}"
