"""The explorer's two plots. Their margins are fixed, since a layout engine would double the time."""

from typing import Any

import pandas as pd

from ..model.result import Result
from .theme import BLUE, GREY, INK, ORANGE, RED, Chart, chart, label, money, notice, short

SUPPLIERS = 10  # drawn at most
SIZE = (4.7, 2.7)


def _axes(figure: Chart, left: float) -> Any:
    """Labels in fixed places, so that drawing need not measure every tick first."""
    ax = figure.add_axes((left, 0.19, 0.94 - left, 0.69))
    ax.xaxis.set_label_coords(0.5, -0.17)
    ax.yaxis.set_label_coords(0.055, 0.53, figure.transFigure)
    return ax


def by_supplier(result: Result, pinned: Result | None = None) -> pd.DataFrame:
    """What the present and the pinned plan spend with each supplier."""
    plans = {"present": result} | ({"pinned": pinned} if pinned else {})
    spend = {name: plan.purchases.groupby("supplier")["cost"].sum() for name, plan in plans.items()}
    frame = (
        pd.DataFrame(spend)
        .reindex(result.problem.suppliers)
        .fillna(0)
        .rename_axis("supplier")
        .reset_index()
    )
    frame.attrs["money"] = result.problem.money
    return frame


@chart("", SIZE, None)
def suppliers(figure: Chart, data: pd.DataFrame) -> None:
    shown = data.nlargest(SUPPLIERS, "present") if len(data) > SUPPLIERS else data
    names = [short(name, 16) for name in shown["supplier"]]
    left = min(0.42, 0.06 + 0.02 * max(len(name.encode("gbk", "replace")) for name in names))
    ax = _axes(figure, left)
    bars = ax.barh(range(len(shown)), shown["present"], 0.6, color=BLUE, label="present")
    if "pinned" in shown:
        ax.plot(shown["pinned"], range(len(shown)), "D", color=ORANGE, mec="white", label="pinned")
        ax.legend(loc="lower right", fontsize=8)
    else:
        ax.bar_label(bars, fmt="{:,.0f}", padding=3, size=9)
    ax.set_yticks(range(len(shown)), names)
    ax.set(
        ylim=(len(shown) - 0.4, -0.6),
        xlim=(0, 1.35 * shown.drop(columns="supplier").max(axis=None) or 1),
    )
    ax.grid(axis="y", visible=False)
    title = "Purchases by supplier" + f" (top {SUPPLIERS} of {len(data)})" * (len(data) > SUPPLIERS)
    label(ax, f"spend ({money(data)})", title=title)
    ax.locator_params(axis="x", nbins=4)


@chart("", SIZE, None)
def frontier(
    figure: Chart,
    data: pd.DataFrame,
    result: Result,
    pinned: Result | None = None,
    stale: bool = False,
) -> None:
    ax = _axes(figure, 0.235)
    if len(data):
        proven = (data["status"] == "optimal").all()
        name = "out of date" if stale else "least cost" if proven else "least cost found"
        ax.plot(
            data["emissions"],
            data["cost"],
            ":" if stale else ".-",
            color=GREY if stale else INK,
            lw=1.2,
            ms=4,
            drawstyle="steps-post",  # between two points, only the cleaner plan is known to exist
            label=name,
        )
    for kind in ("cap", "allowance"):
        if (kg := getattr(result.policy, kind)) is not None:
            ax.axvline(kg, color=RED, ls="--" if kind == "cap" else ":", lw=1.2, label=kind)
    for plan, name, look in (
        (pinned, "pinned", {"marker": "D", "color": ORANGE}),
        (result, "present plan", {"marker": "o", "color": BLUE}),
    ):
        if plan and plan.feasible:
            ax.plot(
                plan.emissions or 0, plan.cost or 0, ls="", ms=9, mec="white", label=name, **look
            )
    if data.empty and result.emissions:
        ax.update_datalim([(k * result.emissions, result.cost or 0) for k in (0.85, 1.15)])
    if ax.lines:
        ax.legend(loc="upper right", fontsize=8)
    else:
        notice(ax, "no plan")
    label(
        ax,
        "emissions (kg CO2e)",
        f"cost ({result.problem.money})",
        "Frontier (being updated)" if stale else "Cost-emissions frontier",
    )
    ax.locator_params(nbins=5)
