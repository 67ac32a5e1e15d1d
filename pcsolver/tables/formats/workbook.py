"""Build an .xlsx workbook, plain or as the template to start from."""

import re
from collections.abc import Mapping

import openpyxl
from openpyxl.comments import Comment
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ..schema import CASE, Column, describe
from ..sheet import Verbatim

# In a workbook, _x0041_ stands for a character. A literal one is written _x005F_x0041_.
_CODED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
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


def build_workbook(grids: Mapping[str, list[list]]) -> openpyxl.Workbook:
    """A sheet for each grid, with its first row as the header. Text is never a formula."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in grids.items():
        sheet = book.create_sheet(name)
        for r, row in enumerate(rows, 1):
            for c, value in enumerate(row, 1):
                if isinstance(value, str):
                    coded = _CODED.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
                    cell = sheet.cell(r, c, coded)
                    cell.data_type = "s"
                    cell.quotePrefix = isinstance(value, Verbatim)
                elif value is not None:
                    cell = sheet.cell(r, c, repr(value))  # openpyxl would keep 16 digits of 17
                    cell.data_type = "n"
        for c, column in enumerate(zip(*rows[:200], strict=True), 1):
            sheet.cell(1, c).font = Font(bold=True)
            width = min(50, 3 + max(len(str(value)) for value in column))
            sheet.column_dimensions[get_column_letter(c)].width = width
        sheet.freeze_panes = "A2"
    return book


def build_template(example: Mapping[str, list[list]]) -> openpyxl.Workbook:
    """A worked example, with a note on each column and drop-down lists."""
    columns = [
        [t.name, c.name, *describe(c), c.about.replace("`", "")] for t in CASE for c in t.columns
    ]
    book = build_workbook(
        {
            "read me": [["pcsolver case"], *([line] for line in _ABOUT)],
            **example,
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
    return book


def _choices(table: str, column: Column) -> str:
    if column.words:
        return f'"{",".join(column.words)}"'
    source, letter = _LISTS.get(column.name.removeprefix("other_"), (table, ""))
    return "" if source == table else f"{source}!${letter}$2:${letter}${_ROWS}"
