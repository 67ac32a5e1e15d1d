"""All particles at once, as they converge."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.patches import Rectangle

from .theme import BLUE, GREEN, GREY, INK, PALE, RED, Chart, chart, label, short

_KINDS = {"as in the global best": PALE, "differs from it": "#9fd3f2", "just mutated": RED}
_WRITTEN = 400  # genes in a whole swarm, up to which their values fit in


def _grid(ax: Any, data: pd.DataFrame, width: int) -> None:
    """A row for each particle, and a column for each gene. `width` is in characters."""
    count = data["particle"].nunique()
    kinds = np.where(data["mutated"], 2, data["gene"] != data["best"]).reshape(count, -1)
    genes, written = kinds.shape[1], kinds.size <= _WRITTEN and 2 * kinds.shape[1] <= width
    edges = np.arange(genes + 1) - 0.5, np.arange(count + 1) + 0.5
    colours = ListedColormap(list(_KINDS.values()))
    border = 0.5 if genes < 60 else 0
    ax.pcolormesh(*edges, kinds, cmap=colours, vmin=0, vmax=2, ec="white", lw=border)
    for (p, x), gene in np.ndenumerate(data["gene"].to_numpy().reshape(count, -1)):
        if written:
            colour = (GREY, INK, "white")[kinds[p, x]]
            ax.text(x, p + 1, gene, ha="center", va="center", size=8.5, color=colour)
    invalid = data.loc[~data["valid"], "particle"].unique()
    ax.plot([genes] * len(invalid), invalid, "x", color=INK, ms=5, label="breaks a constraint")
    first = data.head(genes if 3 * genes <= width else 0)
    names = [
        f"{short(g.order, width // genes)}\n{short(g.module, width // genes)}"
        for g in first.itertuples()
    ]
    ax.set_xticks(range(len(names)), names, size=8)
    ax.set(
        title=f"Iteration {data['iteration'].iloc[0]}",
        yticks=range(1, count + 1, 1 + count // 20),
        xlim=(-0.5, genes + 0.4),
        ylim=(count + 0.5, 0.5),
        frame_on=False,
    )
    ax.grid(False)
    for name, colour in _KINDS.items():
        ax.fill([], [], color=colour, label=name)


@chart("The whole swarm, as it converges", (10, 4.2))
def film(figure: Chart, data: pd.DataFrame) -> None:
    """The `Walk.positions` of several iterations, side by side."""
    groups = data.groupby("iteration")
    axes = figure.subplots(1, len(groups), sharey=True, squeeze=False)[0]
    for ax, (_, own) in zip(axes, groups, strict=True):
        _grid(ax, own, 100 // len(groups))
    axes[0].set_ylabel("particle")


@chart("", (10, 4.4), columns=6)
def frame(figure: Chart, data: pd.DataFrame, history: pd.DataFrame, particle: int = 0) -> None:
    """One iteration's `Walk.positions` beside the run's `history`, with a `particle` outlined."""
    axes = figure.subplot_mosaic("sd;sf")
    swarm, now = axes["s"], data["iteration"].iloc[0]
    _grid(swarm, data, 48)
    swarm.set_ylabel("particle")
    width = (data["particle"] == 1).sum()
    swarm.add_patch(
        Rectangle(
            (-0.5, particle - 0.5), width, 1, fill=False, ec=INK, lw=1.5, visible=particle > 0
        )
    )
    lines = [
        (axes["d"], "diversity", BLUE, None),
        (axes["f"], "mean_fitness", GREY, "mean fitness"),
        (axes["f"], "best_fitness", GREEN, "best fitness"),
    ]
    for ax, column, colour, name in lines:
        ax.plot(history["iteration"], history[column], color=colour, alpha=0.25)
        past = history[history["iteration"] <= now]
        ax.plot(past["iteration"], past[column], "o-", markevery=[-1], color=colour, label=name)
        ax.locator_params(axis="x", integer=True)
    axes["d"].set_ylim(-0.03, 1.03)
    label(axes["d"], "", "share of genes", "Diversity")
    label(axes["f"], "iteration", "not a cost", "Penalised fitness")
