"""Searches over time, and how they end."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns

from .theme import (
    BLUE,
    GREY,
    INK,
    PURPLE,
    Chart,
    chart,
    label,
    legend,
    name_rows,
    notice,
    panel,
    styles,
)

GAP = "gap to the bound (%)"
_FITNESS = "penalised fitness (not a cost)"
_FLOOR = 0.001  # smaller gaps are drawn here, since a log axis has no 0
_MEASURES = {
    "mean_fitness": "mean fitness of the population",
    "best_fitness": "best fitness",
    "least_violation": "least total violation",
    "gap": "gap of the best valid plan (%)",
    "diversity": "diversity (share of genes)",
    "feasible_share": "feasible share of particles",
}


def _curves(ax: Any, data: pd.DataFrame, x: str, measure: str) -> None:
    """Medians, with a band between the quartiles, and a thin line for a gap's `best` if given."""
    own, looks = data[data["measure"] == measure], styles(data["method"])
    gaps = data[data["measure"] == "gap"]
    planned = gaps.groupby("method")["best" if "best" in data else "median"].count()
    for method, line in own.groupby("method", sort=False):
        name = f"{method} (no plan)" if planned.get(method) == 0 else method
        colour = looks[method]["color"]
        ax.plot(line[x], line["median"], label=name, **looks[method])
        ax.fill_between(line[x], line["low"], line["high"], color=colour, alpha=0.15, lw=0)
        if "best" in line:
            ax.plot(line[x], line["best"], color=colour, lw=0.7)
    if measure == "gap" and not planned.any():
        notice(ax, "no valid plan" if "best" in data else "half the runs or more\nhave no plan")


@chart("Fitness by iteration: median and quartiles over runs", (9, 4.6))
def fitness(figure: Chart, data: pd.DataFrame, bound: float, case: str) -> None:
    """The mean and the best fitness, from `comparison.by_iteration`, with a proven `bound` as a line."""
    for ax, measure in zip(figure.subplots(1, 2), ("mean_fitness", "best_fitness"), strict=True):
        _curves(ax, data, "iteration", measure)
        if np.isfinite(bound):
            ax.axhline(bound, color=INK, lw=1.2, ls=":", label="proven bound on the objective")
        low, high = data.loc[data["measure"] == measure, "median"].agg(["min", "max"])
        if 0 < 5 * low < high:  # a narrower log axis would have no ticks
            ax.set_yscale("log")
        label(ax, "iteration", _FITNESS, f"{_MEASURES[measure].capitalize()}, {case}")


@chart("Convergence: median and quartiles over runs", (9, 6.6))
def convergence(figure: Chart, data: pd.DataFrame, timed: pd.DataFrame, case: str) -> None:
    """Fitness and violation by iteration, and the best fitness by time, from `timed`."""
    figure.data = pd.concat([data, timed])
    axes = figure.subplots(2, 2)
    panels = [
        (data, "iteration", "mean_fitness"),
        (data, "iteration", "best_fitness"),
        (timed, "seconds", "best_fitness"),
        (data, "iteration", "least_violation"),
    ]
    for ax, (frame, x, measure) in zip(axes.flat, panels, strict=True):
        _curves(ax, frame, x, measure)
        y = _FITNESS if measure.endswith("fitness") else "violations (0 is feasible)"
        label(ax, x, y, f"{_MEASURES[measure].capitalize()}, {case}")
    axes[1, 1].set_ylim(bottom=0)


def _dots(figure: Chart, data: pd.DataFrame, rows: str, columns: list[str]) -> None:
    """A panel for each column of a summary, with a row of dots for each value of `rows`."""
    names = {
        "feasible_share": "runs with a plan (%)",
        "gap_percent": "mean gap to the bound (%)\nof the runs with a plan",
        "mean_violation": "mean total violation",
        "cpu_seconds": "CPU seconds a run",
    }
    if (data["feasible_share"] == 1).all():
        columns = [name for name in columns if name not in ("feasible_share", "mean_violation")]
    y, values = pd.factorize(data[rows])
    (axes,) = figure.subplots(1, len(columns), sharey=True, squeeze=False)
    looks = styles(data["method"])
    for ax, column in zip(axes, columns, strict=True):
        x = data[column] * (100 if column == "feasible_share" else 1)
        for k, (method, look) in enumerate(looks.items()):
            own, shift = (data["method"] == method).to_numpy(), 0.6 * ((k + 0.5) / len(looks) - 0.5)
            ax.plot(x[own], y[own] + shift, "os^Dv"[k % 5], color=look["color"], label=method)
        top = 100 if column == "feasible_share" else np.nan_to_num(x.max()) or 1
        ax.set_xlim(-0.06 * top, 1.08 * top)
        label(ax, names[column])
    name_rows(axes[0], values)


@chart("Each method, case by case", (10, 4.6))
def scaling(figure: Chart, data: pd.DataFrame) -> None:
    """The paper's Table 6 as a picture, from `comparison.summary(...).reset_index()`."""
    _dots(figure, data, "case", ["feasible_share", "gap_percent", "mean_violation", "cpu_seconds"])
    figure.axes[0].set_ylabel("orders-modules-instances-suppliers")


@chart("How far the results depend on the reading", (10, 4))
def readings(figure: Chart, data: pd.DataFrame) -> None:
    """Summaries of one case, with a row for each `reading` and `method`."""
    _dots(figure, data, "reading", ["feasible_share", "gap_percent", "mean_violation"])


@panel("How often two-stage finds a valid plan, with and without requirements")
def requirements(ax: Any, data: pd.DataFrame) -> None:
    """For each `case`, the share of runs with a plan, in the columns `with` and `without`."""
    shares = 100 * data.set_index("case")[["with", "without"]].add_suffix(" requirements")
    shares.plot.barh(ax=ax, color=[BLUE, PURPLE], width=0.76, legend=False)
    for bars in ax.containers:
        ax.bar_label(bars, fmt="%.0f", padding=3, size=8.5)
    name_rows(ax, shares.index)
    ax.set_xlim(0, 108)
    label(ax, "runs with a valid plan (%)")


@panel("The budget that two-stage needs to find a valid plan")
def budget(ax: Any, data: pd.DataFrame, paper_budget: int) -> None:
    """The share of runs with a plan against evaluations, from `comparison.first_feasible`."""
    looks = styles(data["method"])
    for method, own in data.groupby("method", sort=False):
        found = np.sort(own["evaluations"].dropna())
        x = [min([paper_budget / 2, *found]), *found, own["budget"].max()]
        ax.step(
            x,
            100 * np.minimum(np.arange(len(x)), len(found)) / len(own),
            where="post",
            lw=2,
            label=method,
            **looks[method],
        )
    ax.axvline(paper_budget, color=INK, lw=1, label="the paper's budget")
    ax.set(xscale="log", ylim=(-3, 103))
    label(ax, "evaluations", "runs with a valid plan (%)")


def run_dots(ax: Any, data: pd.DataFrame, centre: str) -> None:
    """A row for each `method`, with a dot for each run's `gap`, and a mark at their `centre`."""
    looks, names = styles(data["method"]), []
    for y, (method, own) in enumerate(data.groupby("method", sort=False)):
        gaps = own["gap"].dropna()
        heights = y + np.linspace(-0.2, 0.2, len(gaps))
        ax.plot(gaps, heights, "o", ms=4.5, color=looks[method]["color"], alpha=0.7)
        name = f"{centre} of the runs with a plan"
        ax.plot(gaps.agg(centre), y, "|", color=INK, ms=18, mew=2, label=name)
        names.append(f"{method}  ({len(gaps)}/{len(own)})")
    ax.plot([], [], "o", ms=4.5, color=GREY, label="one run")
    name_rows(ax, names)
    ax.set_ylabel("(runs with a plan)")


@panel("What each idea buys in the same time", (9, 4.4))
def ladder(ax: Any, data: pd.DataFrame) -> None:
    """The `gap` at which each run ends, with a row of dots for each `method`."""
    run_dots(ax, data.assign(gap=data["gap"].clip(lower=_FLOOR)), "median")
    ax.set_xscale("log")
    label(ax, GAP)


@panel("Gap against time: median and quartiles over runs", (9, 5), columns=3)
def race(ax: Any, data: pd.DataFrame) -> None:
    """Each method's gap as time passes, from `comparison.by_time(history, "gap")`."""
    floored = data.assign(**{c: data[c].clip(lower=_FLOOR) for c in ("low", "median", "high")})
    _curves(ax, floored, "seconds", "gap")
    ax.set(xscale="log", yscale="log")
    label(ax, "seconds", GAP)


@chart("", (10, 3.7))
def lab(figure: Chart, data: pd.DataFrame, against: str, title: str = "") -> None:
    """Gap, diversity and feasibility, by `evaluations` if `data` has them and else by iteration.

    `against` names what the gap is measured to.
    """
    x = "evaluations" if "evaluations" in data else "iteration"
    if title:
        figure.suptitle(title, x=0.01, ha="left")
    titles = {"gap": "Convergence", "diversity": "Diversity", "feasible_share": "Feasibility"}
    for ax, (measure, name) in zip(figure.subplots(1, 3, sharex=True), titles.items(), strict=True):
        _curves(ax, data, x, measure)
        label(ax, x, _MEASURES[measure], name)
        ax.locator_params(axis="x", integer=True, nbins=4)
        if measure == "gap":
            top = max(1, ax.get_ylim()[1])
            ax.plot([], [], color=GREY, lw=0.7, label="the best run's gap")
            ax.axhline(0, color=INK, lw=0.8, ls=":", zorder=1.5, label=against)
            ax.set_ylim(-0.03 * top, top)
        else:
            ax.set_ylim(-0.03, 1.03)
    legend(figure, 2 if data["method"].str.len().max() > 25 else 3)


@chart("Two settings at once", (10, 4.2))
def heat_map(figure: Chart, data: pd.DataFrame) -> None:
    """The mean gap and the share of runs with a plan, over the settings in the first two columns."""
    rows, columns = data.columns[:2]
    panels: tuple[tuple[str, str, dict[str, Any], str], ...] = (
        ("mean_gap_percent", "mean gap (%); blank: no plan", {"cmap": "cividis_r"}, ".1f"),
        (
            "feasible_share",
            "share of runs with a plan",
            {"cmap": "cividis", "vmin": 0, "vmax": 1},
            ".0%",
        ),
    )
    for ax, (value, name, colours, form) in zip(figure.subplots(1, 2), panels, strict=True):
        table = data.pivot(index=rows, columns=columns, values=value).rename(
            index="{:g}".format, columns="{:g}".format
        )
        ax.grid(False)
        if table.notna().any(axis=None):
            sns.heatmap(table, ax=ax, annot=True, fmt=form, cbar_kws={"label": name}, **colours)
        else:
            notice(ax, "no run found a plan")
        ax.tick_params(axis="y", rotation=0)


@chart("Tuned settings, on cases and seeds that they were not tuned on", (9, 4))
def tuned(figure: Chart, data: pd.DataFrame) -> None:
    """Each run's gap and the share of runs with a plan, for two sets of settings on each case."""
    left, right = figure.subplots(1, 2, sharey=True, width_ratios=[2, 1])
    rows = {"y": "case", "hue": "method", "palette": [BLUE, PURPLE]}
    sns.stripplot(data, x="gap", dodge=True, jitter=False, alpha=0.5, ax=left, **rows)
    left.get_legend().remove()
    sns.barplot(data, x=100 * data["feasible"], errorbar=None, legend=False, ax=right, **rows)
    label(left, "gap of each run with a plan (%)")
    label(right, "runs with a plan (%)")
