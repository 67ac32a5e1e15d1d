"""The four regulations side by side."""

from typing import Any

import pandas as pd

from .sweeps import KG
from .theme import DASHES, GREY, ORANGE, PALETTE, Chart, chart, label, money, panel


@panel("What each regulation charges", (8, 3.8), columns=5)
def charges(ax: Any, data: pd.DataFrame, limit: float) -> None:
    """A line for each column of carbon costs against `emissions`. `limit` is the cap or allowance."""
    for k, name in enumerate(data.columns.drop("emissions")):
        look = {"color": PALETTE[k], "ls": DASHES[k % 4], "lw": 3.6 - 0.6 * k}
        ax.plot(data["emissions"], data[name], label=name, **look)
    ax.axvline(limit, color=GREY, lw=1, label="the cap, or the allowance")
    label(ax, KG, f"carbon cost ({money(data)})")


@chart("Four regulations at equal emissions", (9, 3.8))
def equal_emissions(figure: Chart, data: pd.DataFrame) -> None:
    """The cost and the carbon cost of each row of `regulations.at_equal_emissions`."""
    axes = figure.subplots(1, 2, sharey=True)
    for ax, column, color, name in zip(
        axes,
        ("cost", "carbon_cost"),
        (GREY, ORANGE),
        ("Spent on the product", "Paid (+) or earned (-) for carbon"),
        strict=True,
    ):
        bars = ax.barh(data["regulation"], data[column], 0.6, color=color, label=name.lower())
        ax.bar_label(bars, fmt="{:,.0f}", padding=3, size=9)
        ax.margins(x=0.3)
        ax.grid(axis="y", visible=False)
        label(ax, money(data), title=name)
        ax.locator_params(axis="x", nbins=4)
    axes[0].invert_yaxis()


@chart("How the plan responds to the allowance and the price", (9, 6.2), columns=5)
def responses(figure: Chart, data: pd.DataFrame) -> None:
    """Emissions and carbon cost against the allowance, from `regulations.responses`."""
    axes = figure.subplots(2, 2, sharex=True, sharey="row")
    for column, (regulation, own) in enumerate(data.groupby("regulation", sort=False)):
        top, bottom = axes[:, column]
        diagonal = own["allowance"].unique()
        top.plot(diagonal, diagonal, color=GREY, lw=5, alpha=0.35, label="emissions = allowance")
        for k, (price, line) in enumerate(own.groupby("price")):
            look = {
                "color": PALETTE[k % 10],
                "ls": DASHES[k % 4],
                "label": f"{price:,.6g} {money(data)} a tonne",
            }
            top.plot(line["allowance"], line["emissions"], **look)
            bottom.plot(line["allowance"], line["carbon_cost"], **look)
        label(top, y="" if column else KG, title=regulation.capitalize())
        label(bottom, "allowance (kg CO2e)", "" if column else f"carbon cost ({money(data)})")
