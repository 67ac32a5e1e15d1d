"""Tables as CSV text."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from .. import limits
from ..schema import Table
from ..sheet import TWO_WAYS, Log, Sheet, Verbatim
from .encodings import decode_all

_DELIMITERS = "\t,;|"
SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)")
# Text that a spreadsheet would run or mistake is written behind an apostrophe.
_RISKY = re.compile(rf"'*([=+\-@\t\r]|{SHEET_ERROR.pattern}$)")


def unescape(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text


def read_texts(
    files: Mapping[Table, tuple[str, bytes]], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    """Each table's sheet, from its file's place and bytes."""
    texts = decode_all(dict(files.values()), encoding, log)
    sheets = {}
    for table, (place, _) in files.items():
        if place in texts and (sheet := _split(texts[place], place, table, log)):
            sheets[table.name] = sheet
    return sheets


def holds_table(data: bytes, table: Table) -> bool:
    """Whether a text has a header with some of the table's columns."""
    text = decode_all({"": data}, "latin-1", Log()).get("", "")
    return max(_header_score(text, delimiter, table)[1] for delimiter in _DELIMITERS) > 1


def _header_score(text: str, delimiter: str, table: Table) -> tuple[int, ...]:
    from ..forgiving.headers import find_header

    return find_header(_rows(text[:65536], delimiter), table)[1]


def _split(text: str, place: str, table: Table, log: Log) -> Sheet | None:
    if re.match(r"[^\r\n]*\r\r\n", text):
        text = text.replace("\r\r\n", "\n")
    limits.within(place, "rows", max(text.count("\n"), text.count("\r")), limits.ROWS)
    first_line = text[:1000].partition("\n")[0]
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    elif {column.name for column in table.required} <= set(re.split(r"[,\r\n]| \(", first_line)):
        delimiter = ","
    else:
        delimiter = max(_DELIMITERS, key=lambda d: _header_score(text, d, table))
    limits.within(place, "cells", text.count(delimiter), limits.CELLS)
    sheet = Sheet(place, [], place, delimiter)
    try:
        sheet.rows.extend(_rows(text, delimiter, strict=True))
    except csv.Error as error:
        cause = f"a quotation mark is out of place, or a cell is too long ({error})"
        fix = 'Close each quoted cell, and write a mark inside one as "".'
        log.refuse(place, cause, fix, len(sheet.rows) + 1)
        return None
    return sheet


def _rows(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def write_folder(folder: Path, grids: Mapping[str, list[list]]) -> None:
    folder.mkdir()
    for name, rows in grids.items():
        # Excel needs the mark to take other scripts for UTF-8.
        plain = all(str(cell).isascii() for row in rows for cell in row)
        encoding = "utf-8" if plain else "utf-8-sig"
        with open(folder / f"{name}.csv", "w", encoding=encoding, newline="") as file:
            csv.writer(file).writerows(map(_written, row) for row in rows)


def _written(cell: object) -> object:
    """A cell in a form that has one meaning."""
    if isinstance(cell, float) and TWO_WAYS.match(str(cell)):
        return f"{cell}0"
    return f"'{guard(cell)}" if isinstance(cell, Verbatim) else guard(cell)


def guard(cell: object) -> object:
    """A cell that a spreadsheet will not take for a formula."""
    return f"'{cell}" if isinstance(cell, str) and _RISKY.match(cell) else cell
