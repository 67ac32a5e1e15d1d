"""How plans respond to a regulation."""

from typing import Any

import pandas as pd

from ..studies import overlay
from ..studies.common import Span
from .theme import GREY, INK, ORANGE, RED, SKY, Chart, chart, label, money, styles

KG = "emissions (kg CO2e)"


def _methods(ax: Any, data: pd.DataFrame, x: str, y: str) -> None:
    """Dots for each method that `overlay.add_methods` has added, and rings on unproven plans."""
    for k, (name, look) in enumerate(styles(overlay.labels(data)).items()):
        ax.plot(
            data[x],
            data[overlay.column(name, y)],
            "osD^"[k % 4],
            color=look["color"],
            ms=3.5 + 2.5 * k,  # each is hollow and larger than the last, so that none hides another
            fillstyle="none" if k else "full",
            clip_on=False,
            zorder=3.5,
            label=f"{name}, best of its runs",
        )
    plans = data[data["status"] == "feasible"]
    if len(plans):
        ax.plot(plans[x], plans[y], "o", mfc="white", mec=INK, ms=4, label="not proven optimal")


@chart("Cost and emissions against the carbon cap", (9, 7.5), columns=3)
def cap_sweep(figure: Chart, data: pd.DataFrame, span: Span) -> None:
    """The paper's Figure 6, from `sweeps.cap_sweep`, with the marginal cost of a tonne below it."""
    name = "exact" if (data["status"] == "optimal").any() else "the plan found"
    cost, emissions, margin = figure.subplots(3, sharex=True, height_ratios=[3, 2, 2])
    caps, changed = data["cap"], data[data["change"] != ""]
    for ax, column in ((cost, "cost"), (emissions, "emissions")):
        ax.plot(caps, data[column], color=INK, label=name, zorder=3)
        _methods(ax, data, "cap", column)
    cost.plot(
        changed["cap"],
        [0.03] * len(changed),
        "|",
        color=GREY,
        ms=10,
        mew=1.5,
        transform=cost.get_xaxis_transform(),
        label="the configuration changes",
    )
    margin.stairs(data["marginal_cost"].iloc[:-1], caps, baseline=None, color=INK, lw=1.5)
    for ax in figure.axes:
        ax.axvspan(
            caps.min(),
            span.lowest,
            fc="none",
            ec=RED,
            hatch="///",
            lw=0,
            alpha=0.5,
            label=f"no plan{'' if span.proven else ' found'} below {span.lowest:,.0f} kg",
        )
        ax.axvspan(
            span.unregulated,
            caps.max(),
            color=SKY,
            alpha=0.2,
            lw=0,
            label=f"slack above {span.unregulated:,.0f} kg",
        )
    label(cost, y=f"cost ({money(data)})")
    label(emissions, y=KG)
    label(margin, "carbon cap (kg CO2e)", f"marginal cost\n({money(data)} a tonne)")
    margin.set_xlim(caps.min(), caps.max())
    margin.locator_params(axis="x", nbins=9)


@chart("Cost and emissions against the carbon tax", (9, 5.5), columns=3)
def tax_sweep(figure: Chart, data: pd.DataFrame, steps: pd.DataFrame) -> None:
    """The paper's Figure 7, from `sweeps.tax_sweep`, over the staircase of `sweeps.tax_steps`."""
    top = data["tax"].max()
    steps = steps[steps["from_price"] <= top]
    for ax, column in zip(figure.subplots(2, sharex=True), ("cost", "emissions"), strict=True):
        if steps["complete"].all():
            ax.stairs(
                steps[column],
                [*steps["from_price"], top],
                baseline=None,
                color=INK,
                lw=1.5,
                label="exact",
            )
            ax.plot(
                steps["from_price"][1:],
                steps[column][1:],
                "v",
                color=ORANGE,
                ms=6,
                zorder=4,
                label="the plan changes",
            )
        ax.plot(data["tax"], data[column], "o", color=INK, ms=2.5, label="solved at this price")
        _methods(ax, data, "tax", column)
        label(ax, y=f"cost without the tax ({money(data)})" if column == "cost" else KG)
    label(ax, f"tax x penalty factor ({money(data)} a tonne)", KG)


@chart("Cap and tax on one frontier", (9, 6))
def frontier(figure: Chart, data: pd.DataFrame) -> None:
    """Cost against emissions for capped and taxed plans, from `sweeps.cap_and_tax`."""
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[5, 2])
    taxed = data[data["set_by"] == "tax"].sort_values("emissions")
    capped = data[data["set_by"] == "cap"]
    beyond = capped["beyond_any_tax"]
    for ax, column in ((top, "cost"), (bottom, "above_tax_line")):
        ax.plot(
            taxed["emissions"],
            taxed[column],
            "s-",
            color=INK,
            mfc="white",
            ms=6,
            lw=1,
            label="the best under some tax",
        )
        for rows, look, name in (
            (capped[~beyond], {"marker": "o", "color": SKY}, "capped, within 0.01% of that line"),
            (capped[beyond], {"marker": "^", "color": RED}, "capped, and beyond any tax"),
        ):
            ax.plot(rows["emissions"], rows[column], ls="", ms=4.5, label=name, **look)
    label(top, y=f"cost ({money(data)})")
    label(bottom, KG, f"cost above the\ntax line ({money(data)})")


@chart("The penalty factor multiplies the tax", (9, 3.6))
def factor(figure: Chart, data: pd.DataFrame) -> None:
    """Emissions and costs against the penalty factor, from `sweeps.tax_sweep` at one tax."""
    left, right = figure.subplots(1, 2)
    left.semilogx(data["factor"], data["emissions"], "o-", color=INK, ms=4)
    right.semilogx(data["factor"], data["cost"], "o-", color=INK, ms=4, label="cost of the product")
    right.semilogx(
        data["factor"], data["carbon_cost"], "s--", color=ORANGE, ms=4, label="carbon cost"
    )
    name = f"penalty factor, at {data['tax'].iloc[0]:g} {money(data)} a tonne"
    label(left, name, KG)
    label(right, name, money(data))
