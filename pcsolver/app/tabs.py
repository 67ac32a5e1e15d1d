"""What each tab holds. A plot is the data and the layout that Plotly takes.

A mark's `customdata` is the cap that a click on it sets.
"""

from html import escape
from typing import Any

import pandas as pd

from ..model import percent
from ..studies.frontier import Frontier
from ..studies.prover import ROUGH
from ..views.theme import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY
from . import panels
from .differences import marker
from .markup import amount, command, note, panel, plot
from .session import Session

Plot = dict[str, Any]
TABS = (
    "Overview",
    "Cutting carbon",
    "Carbon prices",
    "Configuration",
    "Purchases",
    "Footprints",
    "Limits",
    "Scenarios",
)


def strip(selected: str, working: bool) -> str:
    buttons = (
        command(name, "tab", name).replace(
            'class="pc-command"', f'role="tab" aria-selected="{str(name == selected).lower()}"'
        )
        for name in TABS
    )
    status = '<small class="pc-refining">Still refining…</small>' if working else ""
    return f'<div class="pc-tabs" role="tablist">{"".join(buttons)}{status}</div>'


def _progress(frontier: Frontier) -> str:
    points = frontier.points()
    if not points:
        return "There is no plan at any cap."
    close = [point.gap for point in points if point.gap <= ROUGH]
    within = f" to within {percent(max(close))}" if any(close) else ""
    return f"{len(close)} of {len(points)} are proven{within}."


def body(
    session: Session, tab: str, unused: bool, traced: Frontier | None
) -> tuple[str, dict[str, Plot]]:
    """`traced` is the last frontier to have all its points, and `unused` adds unused offers."""
    present, plan = session.present, session.present.plan
    before = session.reference.plan or plan
    tracing = traced is not present.frontier
    progress = "It is being traced…" if tracing else _progress(present.frontier)
    shown, drawn = [], {}
    if tab == "Overview":
        drawn["frontier"] = frontier_plot(session, traced if tracing else None)
        hint = f"Click a point to set the cap. {progress}"
        shown = [panel("The cheapest plan at each level of emissions", plot("frontier"), hint)]
        if plan and before:
            title = f"What changes from {session.reference_name}"
            shown += [
                panels.suppliers(plan, before),
                panel(title, panels.changes(plan, before)),
            ]
    elif tab == "Cutting carbon":
        steps = present.frontier.steps()
        drawn["abatement"] = abatement_plot(session, steps)
        hint = f"A bar leads from one plan to the next, and a click on it sets the cap. {progress}"
        shown = [panel("What each tonne costs to cut", plot("abatement"), hint)]
        shown.append(panels.steps(session, steps))
    elif tab == "Scenarios":
        shown = [panels.side_by_side(session)]
    elif tab == "Carbon prices" and before and present.frontier.points():
        shown = [panels.carbon_prices(session, before)]
    elif not (plan and before):
        shown = [note("There is no plan to show.")]
    elif tab == "Configuration":
        shown = [panels.configuration(plan, before)]
    elif tab == "Purchases":
        shown = [panels.purchases(plan, before, unused)]
    elif tab == "Footprints":
        shown = [panels.footprints(plan, before)]
    elif tab == "Limits":
        shown = [panels.limits(present)]
    return f'<div class="pc-panels">{"".join(shown)}</div>', drawn


def _text(words: str) -> str:
    return escape(words, quote=False)  # Plotly reads some tags, and no entity for a quote


def _layout(x: str, y: str, **more: Any) -> dict[str, Any]:
    axis = {"gridcolor": "rgba(136,136,136,0.2)", "zeroline": False, "fixedrange": True}
    return {
        "xaxis": axis | {"title": {"text": _text(x), "standoff": 6}},
        "yaxis": axis | {"title": {"text": _text(y), "standoff": 6}},
        "margin": {"l": 54, "r": 8, "t": 6, "b": 38},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hoverlabel": {"align": "left", "bgcolor": "white", "font": {"color": INK, "size": 12}},
        "showlegend": False,
        "dragmode": False,
    } | more


def frontier_plot(session: Session, earlier: Frontier | None) -> Plot:
    """`earlier` is a frontier of other data, which stays in grey until the new one is there."""
    present = session.present
    money = present.scenario.base.money

    def marks(plans: list[tuple[float, float, str]], **look: Any) -> Plot:
        return {
            "x": [kg for kg, _, _ in plans],
            "y": [cost for _, cost, _ in plans],
            "customdata": [kg for kg, _, _ in plans],
            "hovertext": [
                f"{_text(name)}<br>{amount(kg, 'kg')}<br>{_text(amount(cost, money))}"
                for kg, cost, name in plans
            ],
            "hoverinfo": "text",
            "cliponaxis": False,
        } | look

    points = present.frontier.points(present.exact_plan)
    curve = [
        (point.emissions, point.cost, f"Within {percent(point.gap)}" if point.gap else "Proven")
        for point in points
    ]
    look = {
        "size": 6,
        "symbol": ["circle-open" if point.gap > ROUGH else "circle" for point in points],
    }
    data = [marks(curve, mode="lines+markers", line={"color": "#888", "width": 1.5}, marker=look)]
    if earlier:
        old = [(point.emissions, point.cost, "") for point in earlier.points()]
        data[0]["mode"] = "markers"
        data.append(marks(old, mode="lines", line={"color": GREY, "dash": "dot"}, hoverinfo="skip"))
    named = session.comparable()[::-1]  # so that the present plan is on top
    colours = [
        BLUE if a is present else ORANGE if a is session.reference else GREEN for a, _ in named
    ]
    data.append(
        marks(
            [(plan.emissions or 0, plan.cost or 0, session.name_of(a)) for a, plan in named],
            mode="markers+text",
            text=[_text(marker(session, a)).replace("\n", "<br>") for a, _ in named],
            # A long label goes under the curve, where no other plan lies.
            textposition=["middle left" if plan.carbon_cost else "top center" for _, plan in named],
            marker={"size": 12, "color": colours, "line": {"color": "white", "width": 1}},
        )
    )
    for kind, dash in (("cap", "dash"), ("allowance", "dot")):
        if (kg := getattr(present.scenario.policy, kind)) is not None:
            costs = [cost for trace in data for cost in trace["y"]] or [0, 1]
            ends = [(kg, min(costs), ""), (kg, max(costs), "")]
            look = {"color": RED, "dash": dash, "width": 1}
            line = marks(ends, mode="lines+text", line=look, hoverinfo="skip")
            data.append(line | {"text": ["", f" {kind}"], "textposition": "bottom right"})
    layout = _layout(
        "emissions (kg CO2e)", f"cost ({money})", hovermode="closest", hoverdistance=-1
    )
    return {"data": data, "layout": layout}


def abatement_plot(session: Session, steps: pd.DataFrame) -> Plot:
    """Bars as wide as a step's tonnes and as high as its cost a tonne, so their area is its cost."""
    scenario, before = session.present.scenario, session.reference.plan
    money, cap = scenario.base.money, scenario.policy.cap

    def hover(step: Any) -> str:
        cut, price = amount(step.tonnes, "t", decimals=1), amount(step.cost_per_tonne, money)
        headline = f"To {amount(step.emissions, 'kg')}: {cut} at {price} a tonne"
        return "<br>".join(map(_text, [headline, *step.changes[:3]]))

    bars: Plot = {"type": "bar", "hoverinfo": "text"}
    if len(steps) and before:
        met = [cap is not None and kg >= cap - 1e-4 * cap for kg in steps["emissions"]]
        bars |= {
            "x": ((before.emissions - steps["emissions"]) / 1000 - steps["tonnes"] / 2).tolist(),
            "y": steps["cost_per_tonne"].tolist(),
            "width": steps["tonnes"].tolist(),
            "customdata": steps["emissions"].tolist(),
            "marker": {
                "color": [BLUE if taken else SKY for taken in met],
                "line": {"color": "white", "width": 1},
            },
            "hovertext": [hover(step) for step in steps.itertuples()],
        }
    across = f"tonnes cut from {session.reference_name}"
    return {"data": [bars], "layout": _layout(across, f"{money} a tonne", hovermode="x")}
