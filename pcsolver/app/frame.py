"""What stands around the tabs: the title, the assumptions, the kept scenarios and the totals."""

from html import escape

from ..errors import is_note
from ..model import Problem
from .differences import difference, no_effect, price_of_cut, same_basis, standing, totals, unit
from .markup import amount, command, file_command, fold, lines, link, note
from .session import Analysis, Session

NOTE = (
    '<input class="pc-memo" maxlength="600" placeholder="Your note for the report" '
    'aria-label="Your note for the report">'
)
KEEP = (
    '<h3>Scenarios</h3><form class="pc-row"><input name="scenario" maxlength="80" '
    'placeholder="Name this scenario" aria-label="Name this scenario" autocomplete="off">'
    '<button class="pc-command">Keep</button></form>'
)


def regions(session: Session) -> dict[str, str]:
    """The parts of the page that are the same on every tab."""
    return {
        "warnings": warnings(session.warnings()),
        "notes": notes(session.warnings()),
        "cards": cards(session),
        "assumptions": assumptions(session.present),
        "keep": KEEP,
        "kept": kept(session),
        "python": python(session.present),
    }


def about(problem: Problem) -> str:
    fitted = [*problem.rules["source"], *problem.requirements["source"]].count("fitted")
    counts = {"order": problem.demand, "module": problem.size, "supplier": problem.suppliers}
    size = ", ".join(f"{len(of):,} {name}{'s' * (len(of) > 1)}" for name, of in counts.items())
    origin = f" {fitted} of its rules and requirements were fitted to the paper's figures."
    return f"{size}.{origin}" if fitted else f"{size}."


def head(problem: Problem) -> str:
    return (
        f"<div><h2>What if? {escape(problem.name)}</h2> <small>{about(problem)}</small></div>"
        '<span class="pc-working" role="status">Working…</span>'
        + file_command(
            "Upload a case",
            "case",
            ".xlsx,.csv,.tsv,.txt,.zip,.json",
            "A workbook, a CSV file or a zip",
        )
        + file_command(
            "Upload a baseline", "baseline", ".xlsx,.zip", "Today's plan, to measure from"
        )
        + command("Reset", "reset", title="Back to the opening settings. Kept scenarios stay.")
        + command("Download the plan", "workbook", title="A workbook, with the assumptions")
        + NOTE
        + command(
            "Write a report", "report", title="One HTML file, to send", look="pc-command pc-primary"
        )
    )


def banner(text: str, calm: bool = False, buttons: str = "") -> str:
    look = 'class="pc-alert pc-info" role="status"' if calm else 'class="pc-alert" role="alert"'
    return f"<div {look}>{lines(text.splitlines())}{buttons}</div>" if text else ""


WRITING = banner("Writing the report, once the proofs under way have ended…", calm=True)


def warnings(texts: list[str]) -> str:
    """Those that may change the plan stand apart from the notes on how the case was read."""
    grave = [text for text in texts if not is_note(text)]
    html = fold("warnings", "Check this, as it may change the answer", lines(grave), shown=True)
    return f'<div class="pc-alert">{html}</div>' if grave else ""


def notes(texts: list[str], shown: bool = False) -> str:
    title = "A note on how the case was read"
    return "".join(fold("notes", title, note(text), shown) for text in texts if is_note(text))


def _chip(html: str, remove: str) -> str:
    return f'<div class="pc-chip"><span>{html}</span>{remove}</div>'


def assumptions(analysis: Analysis) -> str:
    chips = [
        _chip(
            escape(text) + note(no_effect(analysis, text)),
            command("×", "drop", text, title=f"Drop: {text}"),
        )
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
    buttons = [
        command("Pin", "pin", title="Measure everything from this plan"),
        command("Save", "save", title="Save the scenarios, the baseline, your note and the case"),
        file_command("Open", "case", ".json", "Open a saved file, in place of what is here"),
    ]
    if session.pinned:
        buttons.append(command("Unpin", "unpin", title="Measure from the baseline again"))
    elif session.own:
        hint = "Measure from the cheapest plan instead"
        buttons.append(command("Drop my baseline", "drop_baseline", title=hint))
    return f'{"".join(chips)}<div class="pc-row">{"".join(buttons)}</div>'


def python(analysis: Analysis) -> str:
    code = escape(analysis.scenario.python())
    copy = f'<button class="pc-command" data-copy="{code}">Copy the Python</button>'
    return fold("python", "The same in Python", f"<pre>{code}</pre>{copy}")


def cards(session: Session) -> str:
    plan, before = session.present.plan, session.reference.plan
    if plan is None:
        return _no_plan(session)
    shown = [
        (
            figure,
            title,
            amount(getattr(plan, figure), unit(plan, figure)),
            difference(before, plan, figure) if before else "",
        )
        for figure, title in totals(plan, before).items()
    ]
    if before and same_basis(before, plan):
        shown.append(("tonne", "Cost of each tonne cut", *price_of_cut(before, plan)))
    html = "".join(
        f'<div class="pc-card">{title} <b id="pc-{name}">{escape(value)}</b> '
        f"<small>{escape(change)}</small></div>"
        for name, title, value, change in shown
    )
    status = note(standing(session, plan))
    return f'<div class="pc-cards">{html}</div><div id="pc-status">{status}</div>'


def _no_plan(session: Session) -> str:
    present, result = session.present, session.present.result
    back = command("Back to the last plan", "back") if session.last else ""
    if result and present.final:
        return banner(f"No plan. {result.message}", buttons=back)
    if result and result.status == "infeasible":
        span, cap = present.frontier.span, present.scenario.policy.cap
        cause = "Finding the cause…"
        if span and cap is not None and cap < span.lowest:
            cause = f"The cleanest plan found so far emits {span.lowest:,.1f} kg, over the cap."
        return banner(f"No plan meets these assumptions. {cause}", buttons=back)
    return banner("Searching for a valid plan…", True, back)
