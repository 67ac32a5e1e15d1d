"""What stands around the tabs: the title, the assumptions, the kept scenarios and the totals."""

from html import escape

from ..model.problem import Problem
from ..model.result import Result, percent
from ..studies.changes import too_close
from ..studies.prover import slack
from .markup import amount, command, file_command, fold, link, note
from .session import Analysis, Session

KEEP = (
    '<h3>Scenarios</h3><form class="pc-row"><input name="scenario" maxlength="80" '
    'placeholder="Name this scenario" aria-label="Name this scenario" autocomplete="off">'
    '<button class="pc-command">Keep</button></form>'
)


def about(problem: Problem) -> str:
    tables = problem.rules, problem.requirements
    fitted = sum((table["source"] == "fitted").sum() for table in tables)
    size = (
        f"{len(problem.demand):,} orders, {len(problem.size):,} modules, "
        f"{len(problem.suppliers):,} suppliers."
    )
    origin = f" {fitted} of its rules and requirements were fitted to the paper's figures."
    return size + origin * bool(fitted)


def head(problem: Problem) -> str:
    return (
        f"<div><h2>What if? {escape(problem.name)}</h2> <small>{about(problem)}</small></div>"
        '<span class="pc-working" role="status">Working…</span>'
        + file_command("Upload a case", ".xlsx,.zip,.json", "A workbook, or a zip of CSV files")
        + command("Reset", "reset", title="Back to the opening settings. Kept scenarios stay.")
        + command("Download the plan", "workbook", title="A workbook, with the assumptions")
        + command("Write a report", "report", title="One HTML file, to send", primary=True)
    )


def banner(text: str, calm: bool = False, buttons: str = "") -> str:
    look = 'class="pc-alert pc-info" role="status"' if calm else 'class="pc-alert" role="alert"'
    row = f"<p>{buttons}</p>" * bool(buttons)
    return f'<div {look}><div class="pc-lines">{escape(text)}</div>{row}</div>' * bool(text)


def warnings(texts: tuple[str, ...]) -> str:
    lines = f'<div class="pc-lines">{escape(chr(10).join(texts))}</div>'
    title = f"{len(texts)} warning{'s' * (len(texts) != 1)} about this case"
    return f'<div class="pc-alert">{fold("warnings", title, lines, True)}</div>' * bool(texts)


def _chip(html: str, remove: str) -> str:
    return f'<div class="pc-chip"><span>{html}</span>{remove}</div>'


def assumptions(analysis: Analysis) -> str:
    chips = [
        _chip(escape(text), command("×", "drop", text, title=f"Drop: {text}"))
        for text in analysis.scenario.assumptions()
    ]
    return "<h3>Assumptions</h3>" + ("".join(chips) or note("The case as it is, no regulation."))


def kept(session: Session) -> str:
    chips = [
        _chip(
            link(name, "show", name, title=str(analysis.scenario)),
            command("×", "forget", name, title=f"Remove {name}"),
        )
        for name, analysis in session.kept.items()
    ]
    pin = command("Pin", "pin", title="Compare every later plan with this one")
    unpin = command("Unpin", "unpin", title="Compare with the baseline again")
    buttons = [
        pin + unpin * bool(session.pinned),
        command("Save", "save", title="Save the scenarios and the case to one file"),
        file_command("Open", ".json", "Open saved scenarios"),
    ]
    return f'{"".join(chips)}<div class="pc-row">{"".join(buttons)}</div>'


def python(analysis: Analysis) -> str:
    code = escape(analysis.scenario.python())
    copy = f'<button class="pc-command" data-copy="{code}">Copy the Python</button>'
    return fold("python", "The same in Python", f"<pre>{code}</pre>{copy}")


def difference(before: Result, after: Result, figure: str) -> str:
    """The change in a figure, unless the search's own noise may be all that there is to it."""
    change = getattr(after, figure) - getattr(before, figure)
    if figure != "emissions" and before.problem.money != after.problem.money:
        return "another currency"
    if figure in ("cost", "objective") and too_close(before, after, figure):
        return "too close to tell"
    if abs(change) < 0.005:
        return "no change"
    unit = "kg" if figure == "emissions" else after.problem.money
    share = change / getattr(before, figure) if getattr(before, figure) > 0 else 0
    return amount(change, unit, True) + f" ({share:+.1%})".replace("-", "−") * (abs(share) >= 5e-4)


def price_of_cut(analysis: Analysis) -> tuple[str, str]:
    """The cost a tonne and the total, against the cheapest plan under the same assumptions."""
    plan, cheapest = analysis.plan, analysis.frontier.cheapest
    if not (plan and cheapest and cheapest.feasible):
        return "…", "being worked out"
    tonnes = ((cheapest.emissions or 0) - (plan.emissions or 0)) / 1000
    cost, money = (plan.cost or 0) - (cheapest.cost or 0), plan.problem.money
    if tonnes < 1e-6:
        return "no cut", "from the cheapest plan"
    if too_close(cheapest, plan, "cost"):
        return "too close to tell", f"for {amount(tonnes, 't')}"
    each = amount(cost / tonnes, money, decimals=2 if cost / tonnes < 1000 else 0)
    return each, f"{amount(cost, money)} for {amount(tonnes, 't', decimals=1)}"


def proof(analysis: Analysis) -> str:
    plan = analysis.plan
    if plan is None:
        return "No plan." if analysis.final else "Being solved…"
    if plan.status == "optimal":
        return "Proven to be the best plan."
    going = "" if analysis.final else " The proof goes on…"
    if plan.gap is None:
        return f"A valid plan from {plan.method}, with no proven gap.{going}"
    within = f"{percent(plan.gap)} ({amount(slack(plan), plan.problem.money)})"
    return f"A valid plan, proven to be within {within} of the best.{going}"


def cards(session: Session) -> str:
    present, before = session.present, session.reference.plan
    plan = present.plan
    if plan is None:
        return _no_plan(session)
    titles = {"cost": "Cost", "emissions": "Emissions"}
    if plan.policy.kg_prices[1] or (before and before.carbon_cost):
        titles |= {"carbon_cost": "Carbon cost", "objective": "Cost + carbon cost"}
    shown = [
        (
            figure,
            title,
            amount(getattr(plan, figure), "kg" if figure == "emissions" else plan.problem.money),
            difference(before, plan, figure) if before else "",
        )
        for figure, title in titles.items()
    ]
    shown.append(("tonne", "Cost of each tonne cut", *price_of_cut(present)))
    html = "".join(
        f'<div class="pc-card">{title} <b id="pc-{name}">{escape(value)}</b> '
        f"<small>{escape(change)}</small></div>"
        for name, title, value, change in shown
    )
    status = proof(present)
    if plan.policy.allowance is not None:
        status += (
            f" Allowances: {plan.allowances_bought:,.0f} kg bought, "
            f"{plan.allowances_sold:,.0f} kg sold."
        )
    status += f" Changes are against {against(session)}." * bool(before)
    return f'<div class="pc-cards">{html}</div><div id="pc-status">{note(status)}</div>'


def against(session: Session) -> str:
    pinned = session.pinned
    if pinned is None:
        return "the baseline: the cheapest plan of the unchanged case"
    other = pinned.scenario.base is not session.present.scenario.base
    return f"the pinned plan: {f'{pinned.scenario.base.name}, ' * other}{pinned.scenario}"


def _no_plan(session: Session) -> str:
    present, result = session.present, session.present.result
    back = command("Back to the last plan", "back") * bool(session.last)
    if present.final:
        return banner(f"No plan. {present.why}", buttons=back)
    if result and result.status == "infeasible":
        span, cap = present.frontier.span, present.scenario.policy.cap
        cause = "Finding the cause…"
        if span and cap is not None and cap < span.lowest:
            cause = f"The cleanest plan found so far emits {span.lowest:,.1f} kg, over the cap."
        return banner(f"No plan meets these assumptions. {cause}", buttons=back)
    return banner("Searching for a valid plan…", True, back)
