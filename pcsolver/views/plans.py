"""What plans buy, and from whom."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.patches import Patch

from ..studies.claims.verdicts import NOISE
from .theme import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    Chart,
    chart,
    first_of,
    label,
    money,
    name_rows,
    notice,
    short,
    supplier_colours,
)

ROWS = 24  # instances drawn at most
_HATCHES = ["", "", "//", ".."]


def _supplier_styles(data: pd.DataFrame) -> dict[str, dict]:
    """The seven largest suppliers get a look of their own, and the rest share one."""
    largest = data.groupby("supplier")["amount"].sum().nlargest(7).index
    looks = {
        name: {"facecolor": colour, "hatch": _HATCHES[k % 4], "edgecolor": "white"}
        for k, (name, colour) in enumerate(supplier_colours(data).items())
        if name in largest
    }
    return looks | ({"others": {"facecolor": GREY}} if data["supplier"].nunique() > 7 else {})


def _stack(ax: Any, bought: pd.DataFrame, instances: list[str], looks: dict[str, dict]) -> None:
    left = np.zeros(len(instances))
    for supplier, look in looks.items():
        own = bought[bought["supplier"] == supplier]
        parts = own.groupby("name")["amount"].sum().reindex(instances, fill_value=0)
        bars = ax.barh(range(len(instances)), parts, left=left, height=0.75, **look)
        left += parts.to_numpy()
        if len(looks) <= 3:
            box = {"boxstyle": "round,pad=0.12", "fc": "white", "ec": "none", "alpha": 0.9}
            texts = [f"{n:,.0f}" if n >= bought["amount"].max() / 8 else "" for n in parts]
            ax.bar_label(bars, texts, label_type="center", size=7.5, bbox=box)
    name_rows(ax, [short(name, 32) for name in instances])
    ax.grid(axis="y", visible=False)


@chart("Purchases by instance and supplier")
def purchases(
    figure: Chart, data: pd.DataFrame, panels: dict[str, dict[str, str]], columns: int = 3
) -> None:
    """Stacked bars of parts bought. `panels` maps each title to the values that select its rows."""
    data = data.assign(name=data["module"] + ": " + data["instance"])
    instances, looks = list(data["name"].unique()[:ROWS]), _supplier_styles(data)
    data["supplier"] = data["supplier"].where(data["supplier"].isin(looks), "others")
    rows = math.ceil(len(panels) / columns)
    figure.set_size_inches(2.6 + 2.6 * columns, 1.1 + rows * (0.6 + 0.215 * max(5, len(instances))))
    axes = figure.subplots(rows, columns, sharex=True, sharey=True, squeeze=False)
    for ax, (title, keys) in zip(axes.flat, panels.items(), strict=False):
        own = data[(data[list(keys)] == pd.Series(keys)).all(axis=1)]
        if instances:
            _stack(ax, own, instances, looks)
        label(ax, "parts" if ax in axes[-1] else "", title=title)
        if own.empty:
            notice(ax, "no plan")
    shown = "supplier" + first_of(ROWS, data["name"].nunique(), "instances")
    handles = [Patch(**look) for look in looks.values()]
    figure.legend(
        handles,
        [short(name, 20) for name in looks],
        loc="outside lower center",
        ncols=4,
        frameon=False,
        title=shown,
    )


@chart("How far two-stage ends from the optimum, seed by seed", (9, 3.6))
def seeds(figure: Chart, data: pd.DataFrame, optimum: dict[str, float | None]) -> None:
    """Where each run of `case_study.seeds` ends, beside each regulation's `optimum`."""
    for ax, (regulation, best) in zip(
        figure.subplots(1, len(optimum), squeeze=False)[0], optimum.items(), strict=True
    ):
        own = data[data["regulation"] == regulation]
        for allocator, whose, color, marker in (
            ("greedy", "the paper's", BLUE, "o"),
            ("carbon-aware", "ours", PURPLE, "s"),
        ):
            ends = own.loc[own["allocator"] == allocator, "objective"].sort_values()
            name = f"{allocator} allocator ({whose})"
            ax.plot(range(1, len(ends) + 1), ends, marker, color=color, ms=5, label=name)
            ax.set_xlim(0, len(ends) + 1)
        if best is not None:
            ax.axhline(best, color=INK, lw=1.2, label="exact")
        if np.isfinite(limit := own["greedy_limit"].iloc[0]):
            ax.axhline(limit, color=BLUE, ls="--", lw=1.2, label="best that greedy allows")
        label(
            ax,
            "runs, best first (blank: no plan)",
            f"objective ({money(data)})",
            f"Under the {regulation}",
        )
        ax.locator_params(axis="x", integer=True)


@chart("Emissions and cost under single sourcing and multisourcing", (9, 6))
def sourcing(figure: Chart, data: pd.DataFrame) -> None:
    """The paper's Figure 9 with all four combinations, from `sourcing.combinations`."""
    axes = figure.subplots(2, 2, sharey="row")
    for column, (regulation, own) in enumerate(data.groupby("regulation", sort=False)):
        compared = (own["sourcing"] == "single") == (own["capacity"] == "ignored")
        for ax, measure, unit in zip(
            axes[:, column], ("emissions", "cost"), ("kg CO2e", money(data)), strict=True
        ):
            for mask, name, look in (
                (compared, "compared in the paper", {"color": INK, "alpha": 0.7}),
                (~compared, "added by us", {"color": ORANGE, "hatch": "//"}),
            ):
                values = own.loc[mask, measure]
                bars = ax.bar(np.flatnonzero(mask), values.fillna(0), 0.7, label=name, **look)
                texts = values.map("{:,.0f}".format).where(values.notna(), "no plan")
                ax.bar_label(bars, texts, padding=6, size=9)
            ax.set_xticks(range(4), own["sourcing"] + ",\ncapacity\n" + own["capacity"])
            ax.margins(y=0.18)
            ax.grid(axis="x", visible=False)
            label(ax, y="" if column else f"{measure} ({unit})")
        axes[0, column].set_title(f"Under the {regulation}")


@chart("What multisourcing gains over single sourcing, with capacity kept in both", (9, 3.6))
def gains(figure: Chart, data: pd.DataFrame) -> None:
    """Histograms over the cases of `sourcing.gains`. Right of the line, multisourcing is better."""
    panels = {
        "objective": "objective saved (%)",
        "emissions": "emissions saved (%)",
        "mean": "more products built when\na supplier fails (points)",
    }
    axes = figure.subplots(1, 3, sharey=True)
    for ax, (column, name) in zip(axes, panels.items(), strict=True):
        moved = data.loc[data[column].abs() > NOISE, column]
        wins, losses = (moved > 0).sum(), (moved < 0).sum()
        low, high = min([0, *moved]), max([0, *moved])
        width = (high - low) / 18 or 1
        bins = width * np.arange(low // width, high // width + 2)
        ax.hist(moved[moved > 0], bins, color=BLUE, label="multisourcing is better")
        ax.hist(moved[moved < 0], bins, color=ORANGE, hatch="//", label="it is worse")
        ax.axvline(0, color=INK, lw=1)
        label(ax, name, title=f"{wins} better, {losses} worse, {len(data) - len(moved)} alike")
    axes[0].set_ylabel("cases")
