"""Tables as LaTeX, and the document that includes the paper's figures and tables."""

import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..version import __version__

FILES = re.compile(r"(figure|table)_[\d_]+\.(csv|pdf|png|tex)|paper\.tex")  # all that the set holds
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
_OPENING = r"""\documentclass[a4paper]{article}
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
\noindent Made by pcsolver %s, with %s
Figures and tables are numbered as in Complexity, 2022, article 6298982.

"""
_FIGURE = r"""\renewcommand{\thefigure}{%(number)s}
\begin{figure}[!htbp]
  \includegraphics[width=\textwidth]{%(name)s.pdf}
  \caption{%(caption)s}\label{%(name)s}
\end{figure}
"""
_TABLE = "\\clearpage\\renewcommand{\\thetable}{%s}\\input{%s}\n"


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
    return format(value, form) if np.isfinite(value) else "no limit" if value > 0 else ""


def _texts(column: pd.Series) -> pd.Series:
    """A column of numbers gets as many decimals as any needs, or if that is over six, a few."""
    if column.dtype.kind != "f":
        return column.map(_cell)
    sizes = column.abs()[column.abs().between(0, np.inf, "neither")]
    decimals = next((k for k in range(7) if np.allclose(sizes.round(k), sizes, 1e-13, 0)), None)
    if decimals is None:  # four digits of the largest, and two of the smallest
        decimals = int(max(0, 4 - np.log10(sizes.max()), 2 - np.log10(sizes.min())))
    return column.map(lambda value: _cell(value, f",.{decimals}f"))


def write_table(folder: Path, paper: str, frame: pd.DataFrame, caption: str) -> str:
    """Write a table in booktabs, whose widest columns wrap if they must. Returns its name."""
    name = paper.lower().replace(" ", "_")
    cells = frame.round({"best": 1, "mean": 1}).apply(_texts).reset_index()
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
    cells = cells.map(escape, room=room - 0.5).rename(columns=escape)
    body = cells.style.hide().to_latex(
        column_format="\n".join(["@{}", *columns, "@{}"]),
        environment="table*" if one_page else "longtable",
        position_float="centering" if one_page else None,
        hrules=True,
        caption=escape(caption),
        label=name,
    )
    body = body.replace(r"\centering", r"\centering\footnotesize")  # a float resets the size
    look = r"\footnotesize\setlength{\tabcolsep}{3pt}\setlength{\belowcaptionskip}{6pt}"
    (folder / f"{name}.tex").write_text(f"{{{look}\n{body}}}\n", encoding="utf-8")
    return name


def write_figure(folder: Path, paper: str, caption: str) -> str:
    """Leave a figure's part of the document. Returns its name, as figure_01_05 for Figures 1 and 5."""
    name = "_".join(["figure", *(n.zfill(2) for n in re.findall(r"\d+", paper))])
    text = _FIGURE % {"number": paper.partition(" ")[2], "name": name, "caption": escape(caption)}
    (folder / f"{name}.tex").write_text(text, encoding="utf-8")
    return name


def write_document(folder: Path, parameters: dict, quick: bool) -> None:
    """Write paper.tex, which takes in the figures' parts and says what made them."""
    given = ", ".join(f"{key} = {value}" for key, value in parameters.items())
    preset = " The quick preset has too few runs to judge anything by." if quick else ""
    text = _OPENING % (__version__, escape(f"{given}.{preset}"))
    for part in sorted(folder.glob("figure_*.tex")):
        text += part.read_text(encoding="utf-8")
        part.unlink()
    for part in sorted(folder.glob("table_*.tex")):
        text += _TABLE % (part.stem.removeprefix("table_"), part.name)
    (folder / "paper.tex").write_text(text + "\\end{document}\n", encoding="utf-8")
