"""The paper's own numbers on our figures. `said` is what `overlay.published` gives."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..studies.paper import CAP, FACTOR
from .theme import INK, YELLOW

Said = Mapping[str, float]


def star(ax: Any, x: float, y: float | None, text: str, beside: tuple[int, int] = (7, 0)) -> None:
    """The one mark for a published value, with a text so many points `beside` it.

    With no `y`, it stands just above the x axis.
    """
    where = ax.get_xaxis_transform() if y is None else ax.transData
    point = (x, 0.07 if y is None else y)
    look = {"mfc": YELLOW, "mec": INK, "mew": 0.7, "ms": 10, "zorder": 6}
    ax.plot(*point, "*", transform=where, label="the paper's value", **look)
    ax.annotate(
        text,
        point,
        beside,
        xycoords=where,
        textcoords="offset points",
        ha=["right", "center", "left"][np.sign(beside[0]) + 1],
        va="center",
        size=8.5,
        style="italic",
        bbox={"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.85},
        zorder=5,
        in_layout=False,
    )


def on_cap_sweep(cost: Any, emissions: Any, said: Said) -> None:
    emissions.margins(y=0.2)  # room for the stars on the axis
    star(cost, CAP, said["cap_cost"], f"{said['cap_cost']:,.1f}", (-5, -8))
    star(emissions, CAP, said["cap_emissions"], f"{said['cap_emissions']:,.0f}", (-5, 8))
    star(emissions, said["lowest_cap"], None, f"lowest cap {said['lowest_cap']:,.0f}")
    star(emissions, said["stated_cap"], None, f"stated cap {said['stated_cap']:,.0f}")
    star(emissions, said["slack_cap"], None, f"slack from {said['slack_cap']:,.0f}", (-7, 0))


def on_tax_sweep(cost: Any, emissions: Any, said: Said) -> None:
    price = said["stated_tax"] * FACTOR
    star(cost, price, said["tax_cost"], f"{said['tax_cost']:,.1f}", (3, -10))
    star(emissions, price, said["tax_emissions"], f"{said['tax_emissions']:,.0f}", (3, 11))
    star(emissions, said["stated_tax"], None, f"stated tax {said['stated_tax']:g}")
