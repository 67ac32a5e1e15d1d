"""Build an .xlsx workbook."""

import re
from collections.abc import Mapping

import openpyxl
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from ..sheet import Verbatim

# In a workbook, _x0041_ stands for a character. A literal one is written _x005F_x0041_.
_CODED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")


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
                    if isinstance(value, Verbatim):
                        cell.quotePrefix = True
                elif value is not None:
                    cell = sheet.cell(r, c, repr(value))  # openpyxl would keep 16 digits of 17
                    cell.data_type = "n"
        for c, column in enumerate(zip(*rows[:200], strict=True), 1):
            sheet.cell(1, c).font = Font(bold=True)
            width = min(50, 3 + max(len(str(value)) for value in column))
            sheet.column_dimensions[get_column_letter(c)].width = width
        sheet.freeze_panes = "A2"
    return book
