"""The product's modules, instances and rules."""

from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Text

from ..tables.lists import members
from .theme import BLUE, INK, PALE, RED, Chart, chart, short

MODULES, INSTANCES, RULES = 16, 6, 30  # drawn at most
_TAKES = {"common": "always", "variant": "exactly one", "optional": "at most one"}


@chart("The product: modules, instances and rules")
def product(figure: Chart, data: pd.DataFrame) -> None:
    """A row for each module, a box for each instance, and an arrow for each rule.

    `data` comes from `case_study.structure`. A rule with a list runs through a label that says
    whether it wants one of its targets or none.
    """
    instances = data[data["kind"] != ""]
    modules = instances.drop_duplicates("module").head(MODULES)
    names = {m: list(rows.unique()) for m, rows in instances.groupby("module")["instance"]}
    width = min(INSTANCES, max(len(names[module]) for module in modules["module"]))
    figure.set_size_inches(max(9, 3.5 + 1.5 * width), 1.4 + 0.72 * len(modules))
    ax = figure.subplots()
    ax.set(xlim=(-0.5 - 0.4 * width, width - 0.5), ylim=(len(modules) - 0.4, -0.6))
    ax.axis("off")
    boxes = _draw_modules(ax, modules, names, letters=54 // width)

    def shown(module: str, cell: str) -> list[Text]:
        return [boxes[module, n] for n in members(cell, names[module]) if (module, n) in boxes]

    kinds, rules, drawn = {}, data[data["relation"] != ""], 0
    labels: list[tuple[float, float]] = []
    for rule in rules.itertuples():
        starts = shown(rule.module, rule.instance)
        ends = shown(rule.other_module, rule.other_instance)
        if not (starts and ends) or starts == ends or drawn == RULES:
            continue
        drawn += 1
        fitted, requires = rule.source == "fitted", rule.relation == "requires"
        style = {"color": BLUE if requires else RED, "linestyle": "--" if fitted else "-"}
        head = "-|>" if requires else "|-|,widthA=0.25,widthB=0.25"
        if rule.instance in names[rule.module] and rule.other_instance in names[rule.other_module]:
            _connect(ax, starts[0], ends[0], head, linewidth=1.6, **style)
        else:
            text = "one of" if requires else "none of"
            label = _label(ax, text, starts, ends, labels, style["color"])
            for start in starts:
                _connect(ax, start, label, "-", linewidth=1, **style)
            for end in ends:
                _connect(ax, label, end, head.replace("A=0.25", "A=0"), linewidth=1, **style)
        name = f"{rule.relation} (fitted, not the paper's)" if fitted else rule.relation
        kinds[name] = Line2D([], [], marker=">" if requires else "|", markersize=8, **style)
    if kinds:
        figure.legend(
            kinds.values(),
            kinds,
            loc="outside lower center",
            ncols=2,
            frameon=False,
            handlelength=4,
        )
    if len(names) > len(modules) or drawn < len(rules):
        ax.set_title(
            f"Showing {len(modules)} of {len(names)} modules, and {drawn} of {len(rules)} rules"
        )


def _draw_modules(
    ax: Axes, modules: pd.DataFrame, names: dict[str, list[str]], letters: int
) -> dict[tuple[str, str], Text]:
    boxes, left = {}, ax.get_xlim()[0] + 0.05
    for y, module in enumerate(modules.itertuples()):
        ax.axhspan(y - 0.42, y + 0.42, color=PALE, lw=0, zorder=0)
        ax.text(left, y - 0.04, short(module.module, 22), weight="bold", va="bottom")
        more = len(names[module.module]) - INSTANCES
        note = f"{module.kind}: {_TAKES[module.kind]}"
        if module.quantity > 1:
            note += f", x{module.quantity}"
        if more > 0:
            note += f" (+{more} more)"
        ax.text(left, y + 0.04, note, va="top", size=8.5)
        for x, name in enumerate(names[module.module][:INSTANCES]):
            box = {"boxstyle": "round,pad=0.4", "fc": "white", "ec": INK, "lw": 0.8}
            boxes[module.module, name] = ax.text(
                x,
                y,
                fill(short(name, 2 * letters - 2), letters),
                ha="center",
                va="center",
                bbox=box,
            )
    return boxes


def _label(
    ax: Axes, text: str, starts: list[Text], ends: list[Text], taken: list[tuple], colour: str
) -> Text:
    """A label beside the row of `ends`, on the side of `starts`, at a place that is not `taken`."""
    (_, y0), (x, y1) = (
        np.mean([box.get_position() for box in side], axis=0) for side in (starts, ends)
    )
    place = (np.floor(x) + 0.5, y1 + (0.5 if y0 > y1 else -0.5))
    while place in taken:
        place = (place[0] + 0.5, place[1])
    taken.append(place)
    box = {"boxstyle": "round,pad=0.2", "fc": colour, "ec": "none"}
    return ax.text(
        *place, text, ha="center", va="center", size=8, color="white", bbox=box, zorder=5
    )


def _connect(ax: Axes, start: Text, end: Text, head: str, **style: Any) -> None:
    (x0, y0), (x1, y1) = start.get_position(), end.get_position()
    bend = 0.3 if y0 == y1 else 0.08
    if x0 == x1 and abs(y1 - y0) > 1:  # around the boxes between
        bend = 0.5
    arrow = FancyArrowPatch(
        (x0, y0),
        (x1, y1),
        patchA=start.get_bbox_patch(),
        patchB=end.get_bbox_patch(),
        arrowstyle=head,
        connectionstyle=f"arc3,rad={bend if y1 > y0 else -bend}",
        mutation_scale=14,
        shrinkA=3,
        shrinkB=3,
        zorder=4,
        **style,
    )
    ax.add_artist(arrow).set_in_layout(False)
