"""The inside of one iteration: genes, the allocator and the penalty."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.patches import Rectangle

from ..studies.walk import THRESHOLDS
from .theme import (
    GREY,
    INK,
    PALE,
    RED,
    Chart,
    chart,
    first_of,
    label,
    name_rows,
    panel,
    short,
    supplier_colours,
)

GENES, OFFERS = 14, 16  # drawn at most
_TINTS = {"own": "#d0d0d0", "personal best": "#9fd3f2", "global best": "#f6cf85"}
_ROWS = ["u", *_TINTS, "updated", "mutated"]


def _genes(ax: Any, genes: pd.DataFrame, rows: list[str]) -> None:
    ax.set_xlabel(first_of(GENES, len(genes), "genes"))
    genes = genes.head(GENES)
    size = 10 if len(genes) <= 12 else 7
    for x, gene in enumerate(genes.to_dict("records")):
        for y, row in enumerate(rows):
            if row == "u":  # cut, not rounded, so that it stays on its side of a threshold
                ax.text(x, y, f"{gene[row]:.6f}"[:4], ha="center", va="center", size=size)
                continue
            changed = row == "mutated" and len(rows) > 1 and gene[row] != gene["updated"]
            tinted = len(rows) > 1 and not changed and row in (gene["source"], "updated", "mutated")
            tint = _TINTS[gene["source"]] if tinted else "white"
            fill = RED if changed else tint
            ax.add_patch(Rectangle((x - 0.46, y - 0.4), 0.92, 0.8, fc=fill, ec=GREY))
            ax.text(
                x,
                y,
                gene[row],
                ha="center",
                va="center",
                color="white" if changed else INK,
                weight="bold" if tinted or changed else None,
            )
    width = 60 // len(genes)
    ax.set_xticks(
        range(len(genes)),
        [f"{short(g.order, width)}\n{short(g.module, width)}" for g in genes.itertuples()],
        size=size,
    )
    names = {"u": "draw u"} if len(rows) > 1 else {"mutated": "instance taken"}
    name_rows(ax, [names.get(row, row) for row in rows])
    ax.set(xlim=(-0.6, len(genes) - 0.4), frame_on=False)
    ax.tick_params(length=0, labeltop=True, labelbottom=False)
    ax.grid(False)


def _allocation(ax: Any, bought: pd.DataFrame) -> None:
    unit = "parts" + first_of(OFFERS, len(bought), "offers")
    colours = supplier_colours(bought)
    used = (bought["amount"] > 0).groupby([bought["module"], bought["instance"]]).transform("sum")
    splits_first = np.argsort(used < 2, kind="stable")
    bought = bought.iloc[splits_first].head(OFFERS)
    y = np.arange(len(bought))
    ax.barh(
        y,
        bought["capacity"].where(np.isfinite(bought["capacity"])),
        0.75,
        fc=PALE,
        ec=GREY,
        label="capacity, with what is bought inside it",
    )
    ax.barh(y, bought["amount"], 0.45, color=[colours[name] for name in bought["supplier"]])
    for at, offer in enumerate(bought.itertuples()):
        if offer.amount > 0:
            text = f"{offer.amount:,.0f} of {offer.need:,.0f}"
            ax.text(
                0.99, at, text, transform=ax.get_yaxis_transform(), ha="right", va="center", size=8
            )
    names = [
        f"{short(b.instance, 12)} from {short(b.supplier, 10)} ({b.product:,.0f})"
        for b in bought.itertuples()
    ]
    name_rows(ax, names, size=8.5)
    ax.margins(x=0.35)
    ax.grid(False)
    label(ax, unit, title="Purchases: lowest (price x emission) first")


def _gene_key(ax: Any) -> None:
    """Entries for the legend, which say what the tints of the genes mean."""
    tests = [f"u < {THRESHOLDS[0]:g}", f"u < {THRESHOLDS[1]:g}", "otherwise"]
    for test, (name, tint) in zip(tests, _TINTS.items(), strict=True):
        ax.fill([], [], color=tint, label=f"{test}: {name}")
    ax.fill([], [], color=RED, label="mutated")


@chart("A particle: configuration genes, and the purchases derived from them", (8, 5))
def particle(figure: Chart, data: pd.DataFrame, bought: pd.DataFrame) -> None:
    """The paper's Figure 2, from the genes and the purchases of a `Moment`."""
    top, bottom = figure.subplots(2, height_ratios=[1, 7])
    _genes(top, data, ["mutated"])
    _allocation(bottom, bought)
    figure.data = pd.concat(
        [data[["order", "module", "mutated"]].rename(columns={"mutated": "gene"}), bought]
    )


@panel("The update and the mutation of one particle", (8, 3.6))
def update(ax: Any, data: pd.DataFrame) -> None:
    """The paper's Figure 3: where each of a `Moment`'s genes came from, and which then mutated."""
    _genes(ax, data, _ROWS)
    _gene_key(ax)


@chart("", (10, 6.4), columns=5)
def moment(figure: Chart, data: pd.DataFrame, bought: pd.DataFrame, fitness: pd.DataFrame) -> None:
    """All of a `Moment`: the update, the purchases, and what the fitness is made of."""
    axes = figure.subplot_mosaic("gg;ap", height_ratios=[2, 3], width_ratios=[5, 4])
    _genes(axes["g"], data, _ROWS)
    _allocation(axes["a"], bought)
    ax, adds = axes["p"], fitness["adds"]
    names = [
        t.term if np.isnan(t.violation) else f"{t.term}: {t.violation:.3g}"
        for t in fitness.itertuples()
    ]
    bars = ax.barh(
        names, adds, 0.6, left=adds.cumsum() - adds, color=[GREY] + [RED] * (len(adds) - 1)
    )
    ax.bar_label(bars, [f"+{value:,.0f}" for value in adds], padding=3, size=8.5)
    ax.set_xlim(0, 1.4 * adds.sum() or 1)
    ax.invert_yaxis()
    ax.grid(axis="y", visible=False)
    valid = fitness["violation"].sum() == 0
    label(
        ax,
        "penalised fitness (not a cost)",
        title=f"Fitness {adds.sum():,.0f}: {'a valid plan' if valid else 'not a plan'}",
    )
    ax.locator_params(axis="x", nbins=3)
    _gene_key(axes["g"])


@panel("The two-stage algorithm, and what each step did in one run", (9, 5.6))
def flowchart(ax: Any, data: pd.DataFrame) -> None:
    """The paper's Figure 4, from `Walk.flow`."""
    last = len(data) - 1
    ax.set(xlim=(-2.1, 6), ylim=(last + 0.5, -0.5))
    ax.axis("off")
    arrow = {"arrowstyle": "-|>", "color": INK, "shrinkA": 0, "shrinkB": 0}
    fills = {0: PALE, last - 1: _TINTS["global best"], last: PALE}
    for y, (step, fact) in enumerate(data.itertuples(index=False)):
        fill = fills.get(y, _TINTS["personal best"])
        ax.add_patch(Rectangle((-1.3, y - 0.3), 2.6, 0.6, fc=fill, ec=INK, lw=0.8))
        ax.text(0, y, step, ha="center", va="center")
        ax.text(1.5, y, fact, va="center", color="#555555", size=9.5)
        if y:
            ax.annotate("", (0, y - 0.3), (0, y - 0.7), arrowprops=arrow)
    ax.plot([-1.3, -1.8, -1.8], [last - 1, last - 1, 1], color=INK, lw=1)
    ax.annotate("", (-1.3, 1), (-1.8, 1), arrowprops=arrow)
    ax.text(-1.55, last - 1.08, "no", ha="center")
    ax.text(0.1, last - 0.5, "yes", va="center")
