"""What an analyst takes away: the plan as a workbook, and a report as one HTML file."""

import base64
import io
import re
import threading
from collections.abc import Iterator
from datetime import date
from html import escape

import pandas as pd

from ..errors import InputError, is_note
from ..model import Result, tables_of
from ..tables.formats.workbook import build_workbook
from ..tables.write import grids
from ..version import __version__
from ..views import live
from ..views.theme import Chart
from . import frame, panels, reasons
from .board import STYLE
from .differences import comparison, decision, marker, no_effect
from .markup import amount, lines, note, panel
from .session import Session

LIMITS = 15  # in a report, at most
FIRST = 5  # changes, warnings and other scenarios on its first page
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{allowed}">
<meta name="viewport" content="width=device-width">
<title>{title}</title><style>{style}</style></head>
<body class="pc pc-explorer pc-report"><h1>{title}</h1>{body}</body></html>
"""


def workbook(session: Session) -> bytes:
    """As `Result.save` writes it, with a row of the summary for each assumption."""
    present = session.present
    if present.result is None:  # the click came straight after the setting
        present.advance(threading.Event())
    if present.plan is None:
        raise InputError("There is no plan to download.")
    tables, buffer = grids(tables_of(present.plan)), io.BytesIO()
    tables["summary"] += [["assumption", text] for text in present.scenario.assumptions()]
    build_workbook(tables).save(buffer)
    return buffer.getvalue()


def figure(session: Session) -> Chart:
    """The frontier, with the plans on show."""
    present = session.present
    rows = [(marker(session, a), plan.emissions, plan.cost) for a, plan in session.comparable()]
    plans = pd.DataFrame(rows, columns=["name", "emissions", "cost"])
    return live.least_cost(
        present.frontier.table(present.exact_plan), plans, present.scenario.policy.cap
    )


def _other_scenarios(session: Session, before: Result) -> Iterator[str]:
    for name, kept in session.kept.items():
        missing = "no plan" if kept.final else "still being solved"
        if kept not in (session.present, session.reference):
            yield f"{name}: {comparison(before, kept.plan) if kept.plan else missing}."


def _first(texts: list[str], what: str) -> list[str]:
    """As many as the first page holds, and where the others are."""
    more = f"There are {len(texts)} {what}, and the rest follow further on."
    return [*texts[:FIRST], more] if len(texts) > FIRST else texts


def _summary(session: Session, warnings: list[str]) -> str:
    """The words and the figures of the first printed page."""
    plan, before, memo = session.present.plan, session.reference.plan, session.work.note
    html = f'<p class="pc-decision">{escape(decision(session))}</p>'
    if memo.strip():
        html += f"<blockquote>{escape(' '.join(memo.split()))}</blockquote>"
    html += frame.cards(session)
    if before:
        cost, kg = (
            amount(before.cost or 0, before.problem.money),
            amount(before.emissions or 0, "kg"),
        )
        html += note(f"{session.reference_name.capitalize()} costs {cost} and emits {kg}.")
    html += frame.warnings(_first([text for text in warnings if not is_note(text)], "warnings"))
    if plan and before:
        title = f"The largest changes from {session.reference_name}, by emissions"
        html += panel(title, panels.changes(plan, before, FIRST))
    if before and (others := list(_other_scenarios(session, before))):
        title = f"Other scenarios, against {session.reference_name}"
        html += panel(title, lines(_first(others, "other scenarios")))
    return html


def keepsake(session: Session) -> str:
    """What a saved notebook keeps of the page. Its dollar signs are no mathematics."""
    html = _summary(session, session.warnings()) + (
        panels.side_by_side(session) if session.kept else ""
    )
    return f'<div class="tex2jax_ignore mathjax_ignore">{_still(html)}</div>'


def _appendix(session: Session, warnings: list[str]) -> Iterator[str]:
    present, plan = session.present, session.present.plan
    before = session.reference.plan or plan
    listed = lines(present.scenario.assumptions() or ["The case as it is, with no regulation."])
    yield panel("Assumptions", listed, frame.about(present.scenario.base))
    yield frame.warnings(warnings) + frame.notes(warnings, shown=True)
    yield panels.side_by_side(session)
    yield panels.steps(session, present.frontier.steps())
    if plan and before:
        for question in list(present.reasons):
            yield f'<div class="pc-reason">{reasons.answer(present, question)}</div>'
        yield panels.limits(present, LIMITS)
        yield panel(f"All changes from {session.reference_name}", panels.changes(plan, before))
        for draw in (panels.footprints, panels.suppliers, panels.configuration, panels.purchases):
            yield draw(plan, before)
    yield panel("The same in Python", f"<pre>{escape(present.scenario.python())}</pre>")


def report(session: Session) -> bytes:
    present, warnings = session.present, session.warnings()
    for text in present.scenario.assumptions():
        if remark := no_effect(present, text):
            warnings.append(f"The assumption '{text}' has {remark}.")
    picture = base64.b64encode(figure(session).png(150)).decode()
    body = (
        note(f"Written on {date.today():%d %B %Y} by pcsolver {__version__}.")
        + note(f"Products to build: {present.frontier.problem.demand.sum():,}.")
        + _summary(session, warnings)
        + '<img alt="The least cost at each level of emissions" '
        + f'src="data:image/png;base64,{picture}">'
        + "<h2>Appendix</h2>"
        + note(f"Every change is against {session.describe_reference()}.")
        + "".join(_appendix(session, warnings))
    )
    name = " / ".join(name for name, kept in session.kept.items() if kept is present) or "what if?"
    return _PAGE.format(
        allowed="default-src 'none'; style-src 'unsafe-inline'; img-src data:",
        title=escape(f"{present.scenario.base.name}: {name}"),
        style=STYLE,
        body=_still(body),
    ).encode()


def _still(html: str) -> str:
    """Without what needs the page. Names are escaped, so every tag here is our own."""
    html = re.sub(
        r'<button [^>]*class="pc-command.*?</button>|<span class="pc-live">.*?</span>',
        "",
        html,
        flags=re.S,
    )
    return re.sub(r"<button [^>]*>(.*?)</button>", r"\1", html, flags=re.S)
