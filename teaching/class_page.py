"""One page that shows the class beside the yardsticks, and needs no network."""

import base64
from typing import Any

import pandas as pd
from answers import CHECKED

from pcsolver.views import theme

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 66em; margin: 2em auto; padding: 0 1em }
img { max-width: 100% }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .25em .8em; border-bottom: 1px solid #ddd }
"""
LOOKS = {
    "the model answer": (theme.GREEN, "--"),
    "the paper's swarm": theme.METHODS["two-stage"],
    "random search": theme.METHODS["random search"],
}


@theme.panel("The class on unseen cases", (10, 4.5))
def picture(ax: Any, data: pd.DataFrame, yardsticks: pd.DataFrame) -> None:
    for row in yardsticks.itertuples():
        colour, dashes = LOOKS[row.submission]
        ax.axhline(row.gap, color=colour, ls=dashes, label=row.submission)
        ax.axhspan(row.gap_low, row.gap_high, color=colour, alpha=0.12, lw=0)
    ranked = data.sort_values("gap", kind="stable").assign(place=range(1, len(data) + 1))
    ax.vlines(ranked["place"], ranked["gap_low"], ranked["gap_high"], color=theme.INK, lw=0.8)
    passing = ranked["checks_passed"] == len(CHECKED)
    ax.plot("place", "gap", "o", data=ranked[passing], color=theme.INK, label="every check passed")
    ax.plot("place", "gap", "X", data=ranked[~passing], color=theme.RED, label="not every check")
    ax.set(yscale="log", ylim=(yardsticks["gap"].min() / 3, None), xlim=(0, len(data) + 1))
    theme.label(ax, "place in the class", "mean gap (%), on a log scale")
    ax.locator_params(axis="x", integer=True)
    theme.legend(ax.figure, 5)


def _table(frame: pd.DataFrame) -> str:
    frame = frame.rename(columns=lambda name: name.replace("_", " "))
    return frame.to_html(index=False, border=0, na_rep="") if len(frame) else "<p>None.</p>"


def page(marks: pd.DataFrame, yardsticks: pd.DataFrame, seed: int, count: int) -> str:
    ran = marks["outcome"] == "ran"
    png = base64.b64encode(picture(marks[ran], yardsticks).png(130)).decode()
    gap = ["gap", "gap_low", "gap_high"]
    ranked = marks[ran].sort_values("gap", kind="stable")
    ranked.insert(0, "place", range(1, len(ranked) + 1))
    results = marks[list(CHECKED)].map(lambda said: said.partition(":")[0])
    checks = results.apply(pd.Series.value_counts).T.fillna(0).astype(int)
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><title>The class</title><style>{STYLE}</style>
<h1>The class</h1>
<p>Of {len(marks)} submissions, {ran.sum()} ran. Each made one run on each of {count} unseen cases,
from the lecturer's seed {seed}, with the same budget. A gap is the distance above the optimum, in
percent. A place is no grade: where two intervals overlap widely, their order is mostly luck. The
swarm has its default settings. Bars and bands are 95% intervals.</p>
<img alt="Each submission's mean gap, beside three yardsticks" src="data:image/png;base64,{png}">
{_table(yardsticks[["submission", *gap]].rename(columns={"submission": "yardstick"}))}
<h2>The checks</h2>
{_table(checks.reset_index(names="check"))}
<h2>Submissions that did not run</h2>
{_table(marks.loc[~ran, ["submission", "outcome", "why"]])}
<h2>Submissions that ran</h2>
{_table(ranked[["place", "submission", "checks_passed", "settings", "evaluations", *gap]])}
</html>
"""
