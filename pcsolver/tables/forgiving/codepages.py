"""Guess the Windows code page of files that are not Unicode."""

import re

import chardet

from ..sheet import decoded

_PAGES = "cp1252 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp932 gb18030 cp949 cp950 cp874"
# What another code page looks like when it is read as Western European: surely, and perhaps.
_NOT_WESTERN = re.compile(r"[£³¹¿¯¥ì][a-z]")
_ODD = re.compile(
    r"[^\x00-\x7f\xa0]{3}|(?<![a-zA-Z])[^\x00-\x7f\xa0]{2}(?![a-zA-Z])|[ðþýÐÞÝ]|[œŸ][a-z]"
)


def guess_code_page(words: list[bytes], known: str) -> str:
    """The code page whose names recur in the case's other files, or else the likeliest."""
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
