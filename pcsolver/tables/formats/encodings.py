"""Bytes to text: a byte-order mark, UTF-8, UTF-16, or else a Windows code page."""

import codecs
import contextlib
import re

from ...errors import Finding, InputError, quote
from ..sheet import Log

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _latin(*alphabets: str) -> str:
    """A word in one language's letters, with some plain ones and no long run of others."""
    words = "|".join(f"[a-zA-Z{letters}{letters.upper()}]+" for letters in alphabets)
    return f"(?!.*[^a-zA-Z]{{4}})(?=.*[a-zA-Z])({words})"


# The code pages, and what a word looks like in each. Where several fit, the first is taken.
_SPELLING = {
    "cp1252": _latin("äåæéöøüß", "àâçèéêëîïôùû", "àáâãçéêíñóôõúü"),
    "cp1250": _latin("ąćęłńóśźż", "áäčďéěíĺľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1251": "[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+",
    "cp1253": "[Α-ΩΆ-Ώ]?[ά-ώ]+|[Α-Ω]+",
    "cp1254": _latin("çğıİöşü"),
    "cp1255": "[א-ת]+",
    "cp1256": "[ء-ي]+",
    "cp1257": _latin("āąčēėęģīįķļņõšūųžäöü"),
    "cp932": "[A-Za-z]*[ぁ-ヿ一-鿿][ぁ-ヿ一-鿿A-Za-z]+",
    "cp949": "[A-Za-z]*[가-힣]+[A-Za-z]*",
    "gb18030": "[A-Za-z一-鿿]+",
    "cp950": "[A-Za-z一-鿿]+",
    "cp874": "[ก-๎]+",
}
_CODE_PAGES = (*list(_SPELLING)[:9], "gb18030", "cp949", "cp950", "cp874")
# These read nearly any bytes, so only their common characters count.
_COMMON = dict.fromkeys(("gb18030", "cp949"), rb"([A-Za-z]|[\xb0-\xd7][\xa1-\xfe])+")
_FOREIGN_CELL = re.compile(rb"[^,;\t\r\n\"]+")
# What another code page looks like when it is read as Western European.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|(?<![a-zA-Z])[^\x00-\x7f\xa0]{2}(?![a-zA-Z])|[ðþýÐÞÝ]|[£³¹¿¯¥ìœŸ][a-z]"
)


def decode_all(files: dict[str, bytes], encoding: str | None, log: Log) -> dict[str, str]:
    """Decode the files of one case. Those that are not Unicode share one code page."""
    texts = {place: _try(data, _unicode(data)) for place, data in files.items()}
    legacy = [p for p, text in texts.items() if text is None and _unicode(files[p]) == "utf-8"]
    if legacy:
        cells = (cell for place in legacy for cell in _FOREIGN_CELL.findall(files[place]))
        words = list(dict.fromkeys(cell.strip() for cell in cells if not cell.isascii()))[:500]
        page = encoding or _guess(words, "\n".join(text for text in texts.values() if text))
        texts.update({place: _try(files[place], page) for place in legacy})
        if not encoding and texts[legacy[0]] is not None:
            cause = f"not UTF-8, so it was read as {page}, giving {quote(_try(words[0], page))}"
            fix = "If that is wrong, save it as CSV UTF-8, or name the code page with --encoding."
            log.warnings.append(Finding(legacy[0], cause, fix))
    good = {}
    for place, text in texts.items():
        if text is None or "\0" in text:
            fix = "Open it in a spreadsheet program and save it as CSV UTF-8."
            log.errors.append(Finding(place, "this is not a text file, or it is damaged", fix))
        else:
            good[place] = text.lstrip("\ufeff").rstrip("\x1a")
    return good


def _unicode(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    return "utf-8" if even + odd < 4 else "utf-16-be" if even > odd else "utf-16-le"


def _try(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeError:
        return None
    except LookupError:
        raise InputError(f"Unknown encoding {quote(encoding)}. Try one such as cp1252.") from None


def _guess(words: list[bytes], known: str) -> str:
    """The code page whose names recur in the case's other files, or else the likeliest."""
    sample = b"\n".join(words)
    readings = {page: text for page in _CODE_PAGES if (text := _try(sample, page))}
    shared = {page: sum(w in known for w in text.split("\n")) for page, text in readings.items()}
    if any(shared.values()):
        return max(shared, key=shared.__getitem__)
    if "cp1252" in readings and not _NOT_WESTERN.search(readings["cp1252"]):
        return "cp1252"
    scores = {page: _score(readings[page], page) for page in _SPELLING if page in readings}
    with contextlib.suppress(ImportError, TypeError):
        import chardet

        # Before version 7 it has no such argument, and needs more text than a few names give.
        page = chardet.detect(sample, include_encodings=_CODE_PAGES)["encoding"] or "cp1252"
        # Some versions fall back on Western European, even where no word is then well spelt.
        if codecs.lookup(page).name != "cp1252" or scores.get("cp1252"):
            return page
    return max(scores, key=scores.__getitem__, default="cp1252")


def _score(text: str, page: str) -> float:
    """The share of a reading's foreign words that are spelt as the page's languages spell."""
    words = [word for word in re.findall(r"[^\x00-@\[-`{-\x7f\xa0]+", text) if not word.isascii()]
    usual = [word for word in words if re.fullmatch(_SPELLING[page], word)]
    if page in _COMMON:
        usual = [word for word in usual if re.fullmatch(_COMMON[page], word.encode(page))]
    return len(usual) / max(1, len(words))
