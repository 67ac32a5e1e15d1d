"""Read the sheets of an .xlsx workbook, in its usual or its Strict form.

A cell's meaning also lies in its formula, number format and font, and in its row being hidden.
python-calamine gives none of these. openpyxl needs a second pass for formulas, and rejects Strict
files and styles that Excel accepts. So this reads the few parts that matter, in one pass.
"""

import posixpath
import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import defusedxml.ElementTree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils import column_index_from_string, get_column_letter, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape

from .. import limits
from ..forgiving.headers import find_header
from ..forgiving.labels import total_label
from ..schema import Table, needed
from ..sheet import Broken, Cell, Log, Sheet, number_cell, plain
from .names import pick_tables

_RECALCULATE = "Open the workbook in Excel or LibreOffice, recalculate it and save it."
_TRUE = ("1", "true")


def read_workbook(book: "Workbook", tables: Sequence[Table], log: Log) -> dict[str, Sheet]:
    titles = {title: title for title in book.parts}
    filled = {title: title for title in titles if book.is_filled(title)}
    first, *more = needed(tables)

    def holds(title: str, table: Table) -> bool:
        return find_header(book.sheet(title).rows, table)[1][1] > 2

    if len(filled) == 1 and not more and first.name not in map(plain, titles):
        chosen = {first.name: next(iter(filled))}
    else:
        chosen = pick_tables(book.place, "sheet", titles, filled, tables, log, holds)
    for title in chosen.values():
        if book.titles[title].get("state", "visible") != "visible":
            log.warn(
                f"{book.place}, sheet {title}",
                "the sheet is hidden, and still counts",
                "Delete it to leave it out.",
            )
    return {name: book.sheet(title) for name, title in chosen.items()}


class _Style(NamedTuple):
    format: str = ""
    date: bool = False
    struck: bool = False
    quoted: bool = False  # typed behind an apostrophe


_NO_STYLE = _Style()


class Workbook:
    """The parts of a workbook. Its `titles` include those of charts."""

    def __init__(self, data: bytes, place: str) -> None:
        self.place, self.archive = place, limits.open_archive(data, place)
        self.members = {m.filename.replace("\\", "/").lower(): m for m in self.archive.infolist()}
        (main,) = self._related("", "officeDocument").values()
        root, worksheets = self._tree(main), self._related(main, "worksheet")
        self.titles = {sheet.attrib["name"]: sheet for sheet in root.iterfind("{*}sheets/*")}
        self.parts = {
            title: worksheets[link]
            for title, sheet in self.titles.items()
            for key, link in sheet.items()
            if key.endswith("}id") and link in worksheets
        }
        settings = {key: value in _TRUE for child in root for key, value in child.items()}
        # Programs that cannot calculate store 0 for each formula, and ask for a calculation on opening.
        self.uncalculated = settings.get("fullCalcOnLoad", False)
        self.epoch = MAC_EPOCH if settings.get("date1904") else WINDOWS_EPOCH
        self.strings = [
            _text(item)
            for part in self._related(main, "sharedStrings").values()
            for item in self._elements(part, "si")
        ]
        self.styles = {
            str(number): style
            for part in self._related(main, "styles").values()
            for number, style in enumerate(_styles(self._tree(part)))
        }

    def _bytes(self, part: str, most: int | None = None) -> bytes:
        with self.archive.open(self.members[part]) as file:
            return file.read(most or self.members[part].file_size)

    def _tree(self, part: str) -> Element:
        return defusedxml.ElementTree.fromstring(self._bytes(part))

    def _elements(self, part: str, *names: str) -> Iterator[Element]:
        """The elements of a large part, one at a time."""
        with self.archive.open(self.members[part]) as file:
            # Entities can only be declared before the root. Past it, the fast parser is safe.
            _, root = next(defusedxml.ElementTree.iterparse(file, ["start"], forbid_dtd=True))
            tags = {root.tag[: root.tag.find("}") + 1] + name for name in names}
            file.seek(0)
            for _, element in ElementTree.iterparse(file):
                if element.tag in tags:
                    yield element
                    element.clear()

    def _related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that a part links to, by the link's id."""
        folder, name = posixpath.split(part)
        links = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {
            link.attrib["Id"]: posixpath.join("/", folder, link.attrib["Target"].lower())
            for link in (self._tree(links) if links in self.members else ())
            if link.get("Type", "").endswith(f"/{kind}")
        }
        paths = {link: posixpath.normpath(path).lstrip("/") for link, path in found.items()}
        return {link: path for link, path in paths.items() if path in self.members}

    def is_filled(self, title: str) -> bool:
        return bool(re.search(rb"<(\w+:)?(v|is|f)[ >]", self._bytes(self.parts[title], 1_000_000)))

    def sheet(self, title: str) -> Sheet:
        part = self.parts[title]
        sheet = Sheet(f"{self.place}, sheet {title}", [], self.place)
        sheet.annotated = bool(self._related(part, "comments"))
        for table in map(self._tree, self._related(part, "table").values()):
            sheet.tables.append(table.get("displayName", ""))
            if table.get("totalsRowCount", "0") != "0":
                sheet.totals.add(range_boundaries(table.attrib["ref"])[3] - 1)
        index, cells, spans = -1, 0, set()
        shared: dict[str | None, str] = {}  # the kind of each formula that cells share
        for element in self._elements(part, "row", "mergeCell"):
            if span := element.get("ref"):
                spans.add(span)
                continue
            index = int(float(element.get("r", index + 2))) - 1
            row = self._row(element, sheet, index, shared)
            if element.get("hidden") in _TRUE or element.get("ht") == "0":
                sheet.hidden.add(index)
            if row:
                cells += len(row)
                limits.within(sheet.place, "cells", cells, limits.CELLS)
                limits.within(sheet.place, "rows", index, limits.ROWS)
                sheet.rows.extend([()] * (index + 1 - len(sheet.rows)))
                sheet.rows[index] = row
        for span in sorted(spans):
            _fill_down(sheet, span)
        return sheet

    def _row(
        self, element: Element, sheet: Sheet, index: int, shared: dict[str | None, str]
    ) -> list[Cell]:
        row: list[Cell] = []
        space, at = element.tag.removesuffix("row"), -1
        for child in element.findall(space + "c"):
            letters = child.get("r", "").rstrip("0123456789")
            at = column_index_from_string(letters) - 1 if letters else at + 1
            if not len(child):
                continue
            kind, saved = child.get("t", "n"), child.findtext(space + "v")
            style = self.styles.get(child.get("s", "0"), _NO_STYLE)
            cell: Cell = ""
            struck = False
            if kind == "inlineStr" and (inline := child.find(space + "is")) is not None:
                cell, struck = _text(inline)
            elif saved and kind == "s":
                cell, struck = self.strings[int(saved)]
            elif saved:
                cell = _value(saved, kind, style, self.epoch)
            if (formula := child.find(space + "f")) is not None:
                sheet.annotated = True
                text, link = formula.text or "", formula.get("si")
                if text or link is None:
                    shared[link] = _aggregate(text, at, sheet.tables)
                if shared.get(link):
                    sheet.aggregates[index, at] = shared[link]
                zero = self.uncalculated and kind == "n" and saved and float(saved) == 0
                if zero or not (saved or kind in ("str", "inlineStr")):
                    cell = Broken(f"={text}", "is a formula with no saved value", _RECALCULATE)
            if cell != "":
                row.extend([""] * (at + 1 - len(row)))
                row[at] = cell
                if struck or style.struck:
                    sheet.struck.add((index, at))
                if style.quoted and total_label(cell):
                    sheet.verbatim.add(index)
        return row


@lru_cache(4096)
def _value(saved: str, kind: str, style: _Style, epoch: datetime) -> Cell:
    if kind == "e":
        return Broken(saved, "is a spreadsheet error", "Mend the formula, or type the value.")
    if kind == "b":
        return "TRUE" if saved in _TRUE else "FALSE"
    if kind not in ("n", "d"):
        return unescape(saved)
    if kind == "d" or style.date:
        if kind == "n" and 0 <= float(saved) < 2_900_000:
            saved = str(from_excel(float(saved), epoch, is_timedelta_format(style.format)))
        return Broken(saved, "is a date or a time", "Format the cell as text and retype it.")
    value = int(saved) if saved.isdecimal() else float(saved)
    number = number_cell(value, style.format)
    if re.fullmatch("0+", style.format) and value == int(value):  # 7 shown as 007
        return number._replace(text=number.text.zfill(len(style.format)))
    if re.fullmatch(r"0\.0+", style.format):
        shown = f"{value:.{len(style.format) - 2}f}"
        return number._replace(text=shown) if float(shown) == value else number
    return number


def _text(item: Element) -> tuple[str, bool]:
    """A string without its phonetic guide, and whether any of it is struck through."""
    if len(item) == 1 and not len(item[0]):
        return unescape(item[0].text or ""), False
    pieces = [*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t")]
    struck = any(map(_is_struck, item.iterfind("{*}r/{*}rPr")))
    return unescape("".join(piece.text or "" for piece in pieces)), struck


def _is_struck(font: Element) -> bool:
    return any(strike.get("val", "1") in _TRUE for strike in font.iterfind("{*}strike"))


def _styles(root: Element) -> Iterator[_Style]:
    formats = {str(number): code for number, code in BUILTIN_FORMATS.items() if number}
    for custom in root.iterfind("{*}numFmts/{*}numFmt"):
        formats[custom.get("numFmtId", "")] = custom.get("formatCode", "")
    fonts = enumerate(root.iterfind("{*}fonts/*"))
    struck = {str(number) for number, font in fonts if _is_struck(font)}
    for style in root.iterfind("{*}cellXfs/{*}xf"):
        code = formats.get(style.get("numFmtId", "0"), "")
        quoted = style.get("quotePrefix") in _TRUE
        yield _Style(code, is_date_format(code), style.get("fontId") in struck, quoted)


def _aggregate(formula: str, at: int, tables: list[str]) -> str:
    """Whether a formula is a "sum" of its own column, or otherwise "derived" from it, or neither."""
    letter = get_column_letter(at + 1)
    for table in tables:
        formula = re.sub(rf"\b{re.escape(table)}\[.*?\]", f"{letter}:{letter}", formula)
    formula = re.sub(r"[\s$]|_xlfn\.", "", formula).lstrip("+")
    formula = re.sub(r"^(?:ROUND\w*|IFERROR)\((.*),[^,]*\)$", r"\1", formula.upper())
    span = rf"{letter}\d*(:{letter}\d*)?"
    cells = rf"\((\d+,)*(?=.*[:,+]){span}([,+]{span})*\)"
    if re.fullmatch(rf"(SUM|SUBTOTAL|AGGREGATE){cells}|{span}(\+{span}){{2,}}", formula):
        return "sum"
    return "derived" if re.fullmatch(rf"[A-Z]+{cells}|{span}\+{span}", formula) else ""


def _fill_down(sheet: Sheet, span: str) -> None:
    """Give each filled row of a merged range the value of its first cell."""
    left, top, _, bottom = range_boundaries(span)
    rows = sheet.rows
    if top <= len(rows) and left <= len(rows[top - 1]):
        for index, row in enumerate(rows[top:bottom], top):
            if isinstance(row, list):
                row.extend([""] * (left - len(row)))
                row[left - 1] = rows[top - 1][left - 1]
                sheet.merged.add((index, left - 1))
