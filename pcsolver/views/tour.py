"""The tour's pictures: the choice between cheap and clean, and one plan under a cap."""

from typing import Any

import numpy as np
import pandas as pd

from ..model import Result
from .sweeps import KG
from .theme import (
    BLUE,
    GREY,
    INK,
    RED,
    Chart,
    chart,
    label,
    money,
    name_rows,
    notice,
    panel,
    short,
    supplier_colours,
)

NAMED, SUPPLIERS = 20, 10  # instances and suppliers that are named, at most


@panel("Every offer: cheap or clean", (9, 4.8), columns=5)
def offers(ax: Any, data: pd.DataFrame) -> None:
    """Each offer's price against its emission. A line joins the offers of one instance."""
    instances = data.sort_values("price").groupby(["module", "instance"])
    ends = instances[["price", "emission"]].first()
    reach = 0.04 * (data[ends.columns].max() - data[ends.columns].min())
    for (_, name), own in instances:
        ax.plot(own["price"], own["emission"], color=GREY, lw=0.8, zorder=1)
        if len(instances) <= NAMED:
            place = own["price"].iloc[0], own["emission"].iloc[0]
            near = ends[((ends - place).abs() <= reach).all(axis=1)]
            aside = 4 * np.sign(place[1] - near["emission"]).sum()  # away from its neighbours
            look = {"textcoords": "offset points", "ha": "right", "va": "center", "size": 8}
            ax.annotate(short(name, 14), place, (-6, aside), **look)
    for k, (supplier, colour) in enumerate(supplier_colours(data).items()):
        own, name = data[data["supplier"] == supplier], short(supplier) if k < SUPPLIERS else None
        ax.plot(own["price"], own["emission"], "os^Dv"[k % 5], color=colour, label=name)
    ax.margins(x=0.1)
    label(ax, f"price of one part ({money(data)})", "emission of one part (kg CO2e)")


@chart("", (9, 3.6))
def under_a_cap(figure: Chart, data: pd.DataFrame, result: Result) -> None:
    """A plan on the least-cost curve of `sweeps.cap_sweep`, and the parts from each supplier."""
    curve, bars = figure.subplots(1, 2, width_ratios=[3, 2])
    curve.plot(data["emissions"], data["cost"], ".", color=INK, label="the best plan at other caps")
    curve.axvline(result.policy.cap, color=RED, ls="--", label="the cap")
    title = "No plan meets this cap" if result.status == "infeasible" else "No plan was found"
    if result.feasible:
        curve.plot(
            result.emissions or 0,
            result.cost or 0,
            "o",
            ms=11,
            color=BLUE,
            mec="white",
            label="this plan",
        )
        title = f"{result.cost:,.0f} {money(data)} for {result.emissions:,.0f} kg"
        parts = result.purchases.groupby("supplier")["amount"].sum()
        colours = supplier_colours(data)
        parts = parts.reindex(list(colours), fill_value=0)
        parts = parts[parts.index.isin(parts.nlargest(SUPPLIERS).index)]
        drawn = bars.barh(range(len(parts)), parts, 0.6, color=[colours[s] for s in parts.index])
        bars.bar_label(drawn, fmt="{:,.0f}", padding=3)
        name_rows(bars, [short(name, 16) for name in parts.index])
        bars.set_xlim(0, 1.1 * result.problem.parts.sum())
    else:
        bars.set(xticks=[], yticks=[])
        notice(bars, "no plan")

    bars.grid(axis="y", visible=False)
    label(curve, KG, f"cost ({money(data)})", title)
    label(bars, "parts", title="Who supplies the parts")
