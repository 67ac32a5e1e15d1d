"""Guess the Windows code page of files that are not Unicode."""

import codecs
import contextlib
import re

from ..formats.encodings import decoded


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
# What another code page looks like when it is read as Western European.
_NOT_WESTERN = re.compile(
    r"[^\x00-\x7f\xa0]{3}|(?<![a-zA-Z])[^\x00-\x7f\xa0]{2}(?![a-zA-Z])|[ðþýÐÞÝ]|[£³¹¿¯¥ìœŸ][a-z]"
)


def guess_code_page(words: list[bytes], known: str) -> str:
    """The code page whose names recur in the case's other files, or else the likeliest."""
    sample = b"\n".join(words)
    readings = {page: text for page in _CODE_PAGES if (text := decoded(sample, page))}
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
