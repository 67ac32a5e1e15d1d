"""Which panels and plots each tab holds."""

from ..model import percent
from ..studies.frontier import Frontier
from ..studies.prover import ROUGH
from . import panels, plots
from .markup import command, note, panel, plot
from .session import Session
from .side_by_side import side_by_side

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
) -> tuple[str, dict[str, plots.Plot]]:
    """`traced` is the last frontier to have all its points, and `unused` adds unused offers."""
    present, plan = session.present, session.present.plan
    before = session.reference.plan or plan
    tracing = traced is not present.frontier
    progress = "It is being traced…" if tracing else _progress(present.frontier)
    shown, drawn = [], {}
    if tab == "Overview":
        drawn["frontier"] = plots.frontier_plot(session, traced if tracing else None)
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
        drawn["abatement"] = plots.abatement_plot(session, steps)
        hint = f"A bar leads from one plan to the next, and a click on it sets the cap. {progress}"
        shown = [panel("What each tonne costs to cut", plot("abatement"), hint)]
        shown.append(panels.steps(session, steps))
    elif tab == "Scenarios":
        shown = [side_by_side(session)]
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
