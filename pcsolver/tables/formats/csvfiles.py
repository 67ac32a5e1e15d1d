"""Tables as CSV text, in Unicode or in a Windows code page."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from ...errors import InputError, quote
from .. import limits
from ..forgiving.headers import find_header
from ..schema import Table
from ..sheet import TWO_WAYS, Log, Sheet, Verbatim

_DELIMITERS = "\t,;|"
SHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!)")
# Text that a spreadsheet would run or mistake is written behind an apostrophe.
_RISKY = re.compile(rf"'*([=+\-@\t\r]|{SHEET_ERROR.pattern}$)")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN_CELL = re.compile(rb"[^,;\t\r\n\"]+")
_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp932 gb18030 cp949 cp950 cp874"
# What another code page looks like when it is read as Western European: surely, and perhaps.
_NOT_WESTERN = re.compile(r"[£³¹¿¯¥ì][a-z]")
_ODD = re.compile(
    r"[^\x00-\x7f\xa0]{3}|(?<![a-zA-Z])[^\x00-\x7f\xa0]{2}(?![a-zA-Z])|[ðþýÐÞÝ]|[œŸ][a-z]"
)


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
    return find_header(_rows(text[:65536], delimiter), table)[1]


def _split(text: str, place: str, table: Table, log: Log) -> Sheet | None:
    if re.match(r"[^\r\n]*\r\r\n", text):
        text = text.replace("\r\r\n", "\n")
    limits.within(place, "rows", max(text.count("\n"), text.count("\r")), limits.ROWS)
    if declared := re.match(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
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


def decode_all(files: dict[str, bytes], encoding: str | None, log: Log) -> dict[str, str]:
    """Decode the files of one case. Those that are not Unicode share one code page."""
    texts = {place: decoded(data, _unicode(data)) for place, data in files.items()}
    legacy = [p for p, text in texts.items() if text is None and _unicode(files[p]) == "utf-8"]
    if legacy:
        cells = (cell for place in legacy for cell in _FOREIGN_CELL.findall(files[place]))
        words = list(dict.fromkeys(cell.strip() for cell in cells if not cell.isascii()))[:500]
        known = "\n".join(filter(None, texts.values()))
        page = encoding or _guess_code_page(words, known)
        texts.update({place: decoded(files[place], page) for place in legacy})
        if not encoding and texts[legacy[0]] is not None:
            cause = f"not UTF-8, so it was read as {page}, giving {quote(decoded(words[0], page))}"
            fix = "If that is wrong, save it as CSV UTF-8, or name the code page with --encoding."
            log.warn(legacy[0], cause, fix)
    good = {}
    for place, text in texts.items():
        if text is None or "\0" in text:
            fix = "Open it in a spreadsheet program and save it as CSV UTF-8."
            log.refuse(place, "this is not a text file, or it is damaged", fix)
        else:
            good[place] = text.lstrip("\ufeff").rstrip("\x1a")
    return good


def _unicode(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    return "utf-8" if even + odd < 4 else "utf-16-be" if even > odd else "utf-16-le"


def _guess_code_page(words: list[bytes], known: str) -> str:
    """The code page whose names recur in the case's other files, or else the likeliest."""
    import chardet

    sample = b"\n".join(words)
    readings = {page: text for page in _PAGES.split() if (text := decoded(sample, page))}
    shared = {page: sum(w in known for w in text.split("\n")) for page, text in readings.items()}
    if any(shared.values()):
        return max(shared, key=shared.__getitem__)
    western = readings.get("cp1252", "")
    if _NOT_WESTERN.search(western):
        del readings["cp1252"]
    elif western and not _ODD.search(western):
        return "cp1252"
    try:
        found = chardet.detect(sample, include_encodings=list(readings) or None)
    except TypeError:  # before version 7 it cannot be told where to look, and guesses worse
        found = chardet.detect(sample)
    return found["encoding"] or "cp1252"


def decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None
    except LookupError:
        raise InputError(f"Unknown encoding {quote(encoding)}. Try one such as cp1252.") from None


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
