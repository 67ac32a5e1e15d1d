"""Fonts for names in any script."""

import logging
import warnings
from contextlib import suppress
from functools import cache

from matplotlib import font_manager

BASE = "DejaVu Sans"
_warned = False
# A fallback font often has no bold face, which matplotlib would report for each label.
logging.getLogger("matplotlib.font_manager").addFilter(
    lambda record: "Failed to find font weight" not in str(record.msg)
)


@cache
def _faces() -> dict[str, str]:
    """A file for each installed family, with the base font first, and then sans-serif ones."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {face.fname for face in manager.ttflist}:
        with suppress(OSError, RuntimeError):
            manager.addfont(path)  # installed after matplotlib made its list
    faces = sorted(
        manager.ttflist, key=lambda face: (face.name != BASE, "Sans" not in face.name, face.name)
    )
    usable = (f for f in faces if f.style == "normal" and "Last Resort" not in f.name)
    return {face.name: face.fname for face in usable}


@cache
def _family(character: str) -> str | None:
    for name, path in _faces().items():
        with suppress(OSError, RuntimeError):
            if font_manager.get_font(path).get_char_index(ord(character)):
                return name
    return None


def _needed(text: str) -> dict[str, str | None]:
    return {c: _family(c) for c in sorted(set(text)) if not c.isascii() and c.isprintable()}


def advise(text: str) -> str:
    """Which font to install, if none covers some of `text`. Once told, the user gets no warning."""
    global _warned
    missing = "".join(c for c, family in _needed(text).items() if family is None)
    if not missing:
        return ""
    _warned = True
    return (
        f"No installed font has the characters {missing[:10]}, so plots show boxes for them. "
        "Install the Noto Sans font for that script (on Debian or Ubuntu: fonts-noto-cjk or "
        "fonts-noto-core), and restart."
    )


def families(text: str) -> list[str]:
    """The font families that cover `text`. Warns, once, if some of it has none."""
    if not _warned and (message := advise(text)):
        warnings.warn(message, stacklevel=2)
    return list(dict.fromkeys([BASE, *filter(None, _needed(text).values())]))
