"""Bytes to text: a byte-order mark, UTF-8, UTF-16, or else a Windows code page."""

import codecs
import re

from ...errors import quote
from ..sheet import Log, decoded

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FOREIGN_CELL = re.compile(rb"[^,;\t\r\n\"]+")


def decode_all(files: dict[str, bytes], encoding: str | None, log: Log) -> dict[str, str]:
    """Decode the files of one case. Those that are not Unicode share one code page."""
    texts = {place: decoded(data, _unicode(data)) for place, data in files.items()}
    legacy = [p for p, text in texts.items() if text is None and _unicode(files[p]) == "utf-8"]
    if legacy:
        from ..forgiving.codepages import guess_code_page

        cells = (cell for place in legacy for cell in _FOREIGN_CELL.findall(files[place]))
        words = list(dict.fromkeys(cell.strip() for cell in cells if not cell.isascii()))[:500]
        known = "\n".join(filter(None, texts.values()))
        page = encoding or guess_code_page(words, known)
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
