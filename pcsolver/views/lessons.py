"""Plots that teach: settings over many seeds, methods built by hand, and a proof in progress."""

from typing import Any

import numpy as np
import pandas as pd

from ..studies.lessons import MEASURES
from .convergence import run_dots
from .theme import (
    BLUE,
    GREY,
    INK,
    PURPLE,
    RED,
    Chart,
    chart,
    label,
    money,
    name_rows,
    panel,
)


@chart("How each preset ends, with 95% intervals", (10, 4.4))
def intervals(figure: Chart, data: pd.DataFrame) -> None:
    """A panel for each measure in `lessons.intervals`, and a row for each setting."""
    axes, names = figure.subplots(1, len(MEASURES), sharey=True), data["method"].unique()
    for ax, (measure, text) in zip(axes, MEASURES.items(), strict=True):
        own = data[data["measure"] == measure]
        ax.hlines(range(len(own)), own["low"], own["high"], color=INK, lw=1.5, zorder=3)
        ax.plot(own["mean"], range(len(own)), "o", color=BLUE, ms=6)
        top = 100 if measure == "planned" else np.nan_to_num(own[["mean", "high"]].max().max()) or 1
        ax.set_xlim(-0.06 * top, 1.08 * top)
        label(ax, text.replace(" at the", "\nat the"))
    name_rows(axes[0], names)


@panel("How far each method ends above the optimum", (9, 3.9))
def scoreboard(ax: Any, data: pd.DataFrame) -> None:
    """A row of dots for each `method`: the `gap` of each run, in percent, or NaN without a plan."""
    run_dots(ax, data, "mean")
    ax.axvline(0, color=INK, lw=1, ls=":", label="the exact optimum")
    label(ax, "gap (%)")


@chart("The classical swarm on a smooth landscape", (10, 3))
def flight(figure: Chart, data: pd.DataFrame, height: Any) -> None:
    """Particles at `x` and `y` in each `iteration`, over the contours of `height(points)`."""
    reach = data[["x", "y"]].abs().max(axis=None)
    grid = np.stack(np.meshgrid(*[np.linspace(-reach, reach, 80)] * 2), axis=-1)
    groups = data.groupby("iteration")
    axes = figure.subplots(1, len(groups), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (iteration, own) in zip(axes, groups, strict=True):
        ax.contourf(grid[..., 0], grid[..., 1], height(grid), 12, cmap="Greys", alpha=0.5)
        ax.plot(own["x"], own["y"], "o", color=BLUE, mec="white", clip_on=False)
        ax.set(title=f"Iteration {iteration}", xticks=[], yticks=[], aspect=1)


@panel("The objective along one gene, with all other genes held", (8, 3.3))
def along_a_gene(ax: Any, data: pd.DataFrame) -> None:
    """The `objective` at each `value` of a gene, and whether that plan is `valid`."""
    ax.plot(data["value"], data["objective"], color=GREY, lw=1)
    valid, broken = data[data["valid"]], data[~data["valid"]]
    ax.plot("value", "objective", "o", data=valid, ms=8, color=BLUE, label="a valid plan")
    if len(broken):
        name = "breaks a constraint (drawn without its penalty)"
        ax.plot("value", "objective", "x", data=broken, ms=8, color=RED, label=name)
    label(ax, "the gene's value", "objective")
    ax.set_xticks(data["value"])


@chart("Plan and bound close on each other", (10, 4))
def closing(figure: Chart, data: pd.DataFrame) -> None:
    """From `ablation.closing`: the plan and the bound of each run, and the gap between them."""
    groups = data.groupby("method", sort=False)
    *axes, last = figure.subplots(1, len(groups) + 1, sharex=True)
    for ax, (name, own), colour in zip(axes, groups, (INK, PURPLE), strict=False):
        x, steps = own["seconds"], {"color": colour, "drawstyle": "steps-post"}
        ax.plot(x, own["plan"], marker=".", **steps)
        ax.plot(x, own["bound"], ls="--", **steps)
        ax.fill_between(x, own["bound"], own["plan"], step="post", color=colour, alpha=0.12, lw=0)
        gaps = (100 * (own["plan"] - own["bound"]) / own["plan"].abs()).clip(lower=0.001)
        last.plot(x, gaps, marker=".", **steps)
        ax.set_xscale("log")
        label(ax, "seconds", f"objective ({money(data)})", name)
    if (data["plan"] - data["bound"]).notna().any():
        last.set_yscale("log")
    label(last, "seconds", "proven gap (%)", "The gap of both")
    last.plot([], [], ".-", color=GREY, label="best plan so far")
    last.plot([], [], "--", color=GREY, label="proven lower bound")
