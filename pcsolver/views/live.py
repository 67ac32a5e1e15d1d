"""The explorer's plots as still figures, for its report and its notebook."""

import itertools
from typing import Any

import pandas as pd

from ..model import percent
from .theme import BLUE, GREEN, INK, ORANGE, PURPLE, RED, SKY, label, money, notice, panel, short

SIZE = (6.4, 4)


@panel("The cheapest plan at each level of emissions", SIZE, columns=3)
def least_cost(
    ax: Any, data: pd.DataFrame, plans: pd.DataFrame | None = None, cap: float | None = None
) -> None:
    """Draw a table from `pc.frontier`, with a cap, and `plans` by name, emissions and cost."""
    if len(data):
        gap = data["gap"].max()
        name = f"least cost, within {percent(gap)}" if gap else "least cost"
        ax.plot(data["emissions"], data["cost"], ".-", color=INK, lw=1.2, ms=5, label=name)
    if cap is not None:
        ax.axvline(cap, color=RED, ls="--", lw=1.2, label="cap")
    looks = zip(itertools.cycle([BLUE, ORANGE, GREEN, PURPLE, SKY]), itertools.cycle("oDs^vP"))
    named = [] if plans is None else list(plans.itertuples(False, None))
    for (name, kg, cost), (colour, mark) in zip(named, looks, strict=False):
        name = "\n".join(short(line, 36) for line in str(name).splitlines())
        ax.plot(
            kg, cost, mark, color=colour, ms=9, mec="white", label=name.lstrip("_")
        )  # or it is skipped
    if data.empty and not named:
        notice(ax, "no plan")
    label(ax, "emissions (kg CO2e)", f"cost ({money(data)})")


frontier = least_cost  # the name by which earlier notebooks call it


@panel("What each tonne costs to cut", SIZE)
def abatement(ax: Any, steps: pd.DataFrame) -> None:
    """Draw a bar for each step, as wide as its tonnes and as high as its cost a tonne."""
    if steps.empty:
        notice(ax, "no plan is cleaner than the cheapest")
    else:
        left = steps["tonnes"].cumsum() - steps["tonnes"]
        ax.bar(left, steps["cost_per_tonne"], steps["tonnes"], align="edge", color=BLUE)
    ax.grid(axis="x", visible=False)
    label(ax, "tonnes cut from the cheapest plan", f"cost of a tonne ({money(steps)})")
