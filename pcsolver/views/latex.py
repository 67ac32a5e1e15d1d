"""Tables as LaTeX, and the document that includes the paper's figures and tables."""

import math
import re
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

_BREAK = "\N{ZERO WIDTH SPACE}"
_COMMANDS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    _BREAK: r"\penalty99{}",
}
_TITLES = {"gap_percent": "gap (%)", "cpu_seconds": "CPU seconds"}
_LINE = 107  # the digits of a table's font that fit in the text width
_ROWS = 45  # that fit on a page
_DOCUMENT = r"""\documentclass[a4paper]{article}
\usepackage[textwidth=16cm,textheight=25cm]{geometry}
\usepackage{array,booktabs,graphicx,iftex,longtable}
%% For names in another script, run lualatex, and name a font that has it with \setmainfont.
\ifpdftex
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
  \expandafter\def\csname UTFviii@undefined@err\endcsname#1{?\PackageWarning{pcsolver}{A name needs lualatex}}
\else
  \usepackage{fontspec}
\fi
\renewcommand{\floatpagefraction}{0.7}
\renewcommand{\topfraction}{1}
\setlength{\LTcapwidth}{\textwidth}
\sloppy
\begin{document}
\noindent %s

%s
\end{document}
"""
_FIGURE = r"""\renewcommand{\thefigure}{%(number)s}
\begin{figure}[!htbp]
  \includegraphics[width=\textwidth]{%(name)s.pdf}
  \caption{%(caption)s}\label{%(name)s}
\end{figure}
"""
_TABLE = r"""\clearpage\renewcommand{\thetable}{%(number)s}\input{%(name)s.tex}"""


def _width(text: str) -> float:
    """About how many digits would be as wide."""
    wide, narrow = re.findall(r"[^ -~]|[A-Zmw&%#@+<=>]", text), re.findall(r"[ ,.:il]", text)
    return len(text) + 0.8 * len(wide) + 0.5 * text.count("W") - 0.4 * len(narrow)


def escape(text: str, room: float = _LINE) -> str:
    """Text that LaTeX prints as it is. A word that is wider than `room` may break anywhere."""
    words = (word if _width(word) <= room else _BREAK.join(word) for word in text.split())
    text = " ".join(words).translate(str.maketrans(_COMMANDS))
    return re.sub(r"([-<>,'])(?=\1)|^(?=[\[*])", r"\1{}", text)  # no ligature, no argument of \\


def _cell(value: Any, form: str = ",.12g") -> str:
    if isinstance(value, str):
        return value
    return format(value, form) if math.isfinite(value) else "no limit" if value > 0 else ""


def _texts(column: pd.Series) -> pd.Series:
    """A column of numbers gets as many decimals as any needs, or if that is over six, a few."""
    if column.dtype.kind != "f":
        return column.map(_cell)
    sizes = column.abs()[column.abs().between(0, math.inf, "neither")]
    decimals = next((k for k in range(7) if np.allclose(sizes.round(k), sizes, 1e-13, 0)), None)
    if decimals is None:  # four digits of the largest, and two of the smallest
        decimals = math.ceil(max(0, 3 - np.log10(sizes.max()), 1 - np.log10(sizes.min())))
    return column.map(lambda value: _cell(value, f",.{decimals}f"))


def table(frame: pd.DataFrame, name: str, caption: str) -> str:
    """A table in booktabs, with its index on the left. The widest columns wrap, if they must."""
    cells = frame.apply(_texts).reset_index()
    cells.columns = [_TITLES.get(title, title.replace("_", " ")) for title in cells]
    cells.iloc[cells.iloc[:, 0].duplicated(), 0] = ""
    wanted = np.array([max(map(_width, {*cells[title], *title.split()})) + 0.5 for title in cells])
    spare = _LINE - 1.42 * (len(wanted) - 1)  # 6 points lie between two columns
    room = max(k for k in np.arange(0, _LINE, 0.25) if wanted.clip(max=k).sum() <= spare)
    sides = ["right"] * frame.index.nlevels + ["left"] * frame.shape[1]
    columns = [
        rf">{{\ragged{side}\arraybackslash}}p{{{width / _LINE:.3f}\textwidth}}"
        for side, width in zip(sides, wanted.clip(max=room), strict=True)
    ]
    one_page = len(cells) <= _ROWS and wanted.max() <= room
    fitted = partial(escape, room=room - 0.5)
    style = cells.style.hide().format(fitted).format_index(fitted, axis=1)
    body = style.to_latex(
        column_format="\n".join(["@{}", *columns, "@{}"]),
        environment="table*" if one_page else "longtable",
        position_float="centering" if one_page else None,
        hrules=True,
        caption=escape(caption),
        label=name,
    )
    body = body.replace(r"\centering", r"\centering\footnotesize")  # a float resets the size
    return (
        "{\\footnotesize\\setlength{\\tabcolsep}{3pt}\\setlength{\\belowcaptionskip}{6pt}\n"
        + body
        + "}\n"
    )


def document(figures: list[dict], tables: list[dict], note: str) -> str:
    """A page that begins with `note`, and includes each manifest entry by its name and number."""
    parts = [_FIGURE % (figure | {"caption": escape(figure["caption"])}) for figure in figures]
    return _DOCUMENT % (escape(note), "\n".join(parts + [_TABLE % entry for entry in tables]))
