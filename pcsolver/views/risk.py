"""Disruption and uncertain prices."""

from typing import Any

import pandas as pd

from .theme import (
    BLUE,
    DASHES,
    GREY,
    INK,
    PALETTE,
    RED,
    Chart,
    chart,
    label,
    money,
    notice,
    panel,
    supplier_colours,
)


@chart("What one failing supplier leaves", (9, 3.8), columns=5)
def disruption(figure: Chart, data: pd.DataFrame) -> None:
    """Rows of `disruption.disrupt` at several losses, for the five suppliers that matter most."""
    colours = supplier_colours(data)
    worst = data.groupby("supplier", sort=False)["as_ordered"].sum().nsmallest(5).index
    axes = figure.subplots(1, 3, sharex=True)
    for k, supplier in enumerate(worst):
        own = data[data["supplier"] == supplier]
        for ax, column in zip(
            axes, ("as_ordered", "buying_elsewhere", "replanning_cost"), strict=True
        ):
            ax.plot(
                100 * own["loss"],
                own[column],
                marker="osD^v"[k],
                ms=4,
                color=colours[supplier],
                ls=DASHES[k % 4],
                label=f"losing {supplier}",
            )
    for ax, title in zip(axes, ("With the orders as placed", "Buying elsewhere"), strict=False):
        ax.set_ylim(-0.04 * data["products"].max(), 1.04 * data["products"].max())
        label(ax, "capacity lost (%)", "products built", title)
    label(axes[2], "capacity lost (%)", f"extra cost ({money(data)})", "A new plan (blank: none)")
    if data.loc[data["loss"] > 0, "replanning_cost"].isna().all():
        axes[2].set(ylim=(-0.04, 1.04), yticks=[0])
        notice(axes[2], "after any loss,\nno plan builds all")


@chart("Cost against resilience", (9, 4.4))
def resilience(figure: Chart, data: pd.DataFrame) -> None:
    """Each way of sourcing in `disruption.resilience`: its objective, and what it still builds."""
    for ax, (capacity, own) in zip(
        figure.subplots(1, 2, sharey=True, sharex=True),
        data.groupby("capacity", sort=False),
        strict=True,
    ):
        plans = own.dropna(subset="objective")
        limited = plans[~plans["sourcing"].isin(["single", "multi"])]
        ax.plot(
            100 * limited["worst"],
            limited["objective"],
            "o-",
            color=BLUE,
            label="limit on one supplier's share",
        )
        for (built, cost), same in limited.groupby(["worst", "objective"]):
            ax.annotate(
                same["sourcing"].iloc[-1],
                (100 * built, cost),
                (-5, 7),
                textcoords="offset points",
                ha="right",
                size=9,
            )
        for name, look in (
            ("single", {"marker": "s", "ms": 12, "mfc": "none", "mec": RED, "mew": 1.5}),
            ("multi", {"marker": "D", "color": INK}),
        ):
            row = plans[plans["sourcing"] == name]
            ax.plot(
                100 * row["worst"],
                row["objective"],
                ls="",
                label=f"least-cost {name} sourcing",
                **look,
            )
        ax.margins(y=0.15)
        ax.set_xlim(-8, 8 + max(50, 100 * data["worst"].max()))
        title = f"Capacity {capacity}"
        if missing := ", ".join(own.loc[own["objective"].isna(), "sourcing"]):
            title += f" (no plan: {missing})"
        y = f"objective ({money(data)})" if capacity == "kept" else ""
        label(ax, "products built after the worst failure (%)", y, title)


@panel("What one plan may cost", (8, 3.6))
def spread(ax: Any, data: pd.DataFrame, cvar: float, tail_from: float) -> None:
    """A histogram of each scenario's `cost`, with the mean, the dearest scenarios and their mean."""
    ax.hist(data["cost"], bins=min(30, len(data)), color=GREY, label="scenarios")
    ax.axvspan(tail_from, data["cost"].max(), color=RED, alpha=0.15, lw=0, label="the dearest")
    ax.axvline(data["cost"].mean(), color=INK, label="mean")
    ax.axvline(cvar, color=RED, ls="--", label="CVaR: the mean of the dearest")
    label(ax, f"cost ({money(data)})", "scenarios")


@chart("Mean cost against risk", (9, 4.2), columns=6)
def frontier(figure: Chart, data: pd.DataFrame) -> None:
    """The mean and the CVaR of each plan in `prices.risk_frontier`, on both sets of scenarios."""
    titles = {"optimised on": "On the scenarios optimised on", "unseen": "On scenarios not seen"}
    for ax, (name, own) in zip(
        figure.subplots(1, 2), data.groupby("scenarios", sort=False), strict=True
    ):
        ax.plot(own["mean"], own["cvar"], color=GREY, lw=1, zorder=1)
        for k, row in enumerate(own.itertuples()):
            look = {
                "marker": "osD^vP"[k % 6],
                "color": PALETTE[k % 10],
                "mfc": "none",
                "mew": 1.6,
                "ms": 6 + k,
            }
            ax.plot(row.mean, row.cvar, ls="", label=f"aversion {row.aversion:g}", **look)
        ax.margins(0.1)
        label(ax, f"mean ({money(data)})", f"CVaR ({money(data)})", titles[name])
        ax.locator_params(axis="x", nbins=4)
