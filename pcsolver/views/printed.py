"""The paper's own figures and tables, made for a printed page."""

import re

import pandas as pd
from matplotlib.text import Text

from . import latex
from .report import Report, save_chart, save_table
from .theme import Chart

WIDTH = 16 / 2.54  # inches: the text of an A4 page
_HEIGHT = 8.4  # inches at most, which leaves room for a caption
_SHRINK = 0.8  # from a notebook to a page, for text and for heights
_POINTS = 7.2  # the smallest text


def fit_page(chart: Chart) -> None:
    """Give a chart a page's width and a page's text, and no title."""
    chart.suptitle("", visible=False, in_layout=False)
    chart.set_size_inches(WIDTH, min(_HEIGHT, _SHRINK * chart.get_figheight()))
    for text in set(chart.findobj(Text)):
        text.set_fontsize(max(_POINTS, _SHRINK * float(text.get_fontsize())))


def _entry(paper: str, caption: str) -> dict[str, str]:
    """`Figures 1 and 5` is named figure_01_05, and `Table 4` table_4."""
    kind, _, number = paper.partition(" ")
    figure = "_".join(["figure", *(n.zfill(2) for n in re.findall(r"\d+", number))])
    name = f"table_{number}" if kind == "Table" else figure
    return {"name": name, "number": number, "caption": caption}


class PrintedReport(Report):
    """The `Report` of `reproduce --paper`. It keeps only what has a number in the paper."""

    def figure(self, chart: Chart, name: str, caption: str, paper: str | None = None) -> None:
        if not (paper or "").startswith("Figure"):
            return
        entry = _entry(str(paper), f"{chart.get_suptitle()}. {caption}")
        if folder := self._record("figures", entry):
            fit_page(chart)
            save_chart(chart, folder, entry["name"], dpi=200)

    def keep(self, frame: pd.DataFrame, name: str, caption: str, paper: str | None = None) -> None:
        if paper and (folder := self._record("tables", entry := _entry(paper, caption))):
            text = latex.table(frame, entry["name"], caption)
            (folder / f"{entry['name']}.tex").write_text(text, encoding="utf-8")
            save_table(frame, folder / f"{entry['name']}.csv")
