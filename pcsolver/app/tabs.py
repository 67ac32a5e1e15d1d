"""Which panels and plots each tab holds."""

from ..studies.frontier import Frontier
from . import panels, plots
from .comparison import side_by_side
from .markup import command, note, panel, plot
from .session import Session

TABS = (
    "Overview",
    "Cutting carbon",
    "Configuration",
    "Purchases",
    "Footprints",
    "Limits",
    "Scenarios",
)


def strip(selected: str) -> str:
    buttons = (
        command(name, "tab", name).replace(
            'class="pc-command"', f'role="tab" aria-selected="{str(name == selected).lower()}"'
        )
        for name in TABS
    )
    return f'<div class="pc-tabs" role="tablist">{"".join(buttons)}</div>'


def _progress(frontier: Frontier, traced: bool) -> str:
    points = frontier.points()
    if not traced:
        return "It is being traced…"
    proven = sum(not point.slack for point in points)
    if not points:
        return "There is no plan at any cap."
    return (
        f"All {proven} are proven."
        if proven == len(points)
        else f"{proven} of {len(points)} are proven so far."
    )


def body(
    session: Session, tab: str, unused: bool, traced: Frontier | None
) -> tuple[str, dict[str, plots.Plot]]:
    """`traced` is the last frontier to have all its points, and `unused` adds unused offers."""
    present, plan = session.present, session.present.plan
    before, money = session.reference.plan or plan, present.scenario.base.money
    progress = _progress(present.frontier, traced is present.frontier)
    shown, drawn = [], {}
    if tab == "Overview":
        drawn["frontier"] = plots.frontier(session, None if traced is present.frontier else traced)
        hint = f"Click a point to set the cap. {progress}"
        shown = [panel("The cheapest plan at each level of emissions", hint, plot("frontier"))]
        if plan and before:
            title = f"What changes from the {'pinned plan' if session.pinned else 'baseline'}"
            shown += [
                panels.suppliers(plan, before),
                panel(title, "", panels.changes(plan, before)),
            ]
    elif tab == "Cutting carbon":
        steps = present.frontier.steps()
        drawn["abatement"] = plots.abatement(steps, money, present.scenario.policy.cap)
        hint = f"A bar leads from one plan to the next, and a click on it sets the cap. {progress}"
        shown = [panel("What each tonne costs to cut", hint, plot("abatement"))]
        shown.append(panels.steps(steps, money))
    elif tab == "Scenarios":
        shown = [side_by_side(session)]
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
