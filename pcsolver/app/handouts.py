"""What an analyst takes away: the plan as a workbook, and a report as one HTML file."""

import base64
import io
import re
from datetime import date
from html import escape

import pandas as pd

from ..model.result import Result
from ..tables.formats.workbook import build_workbook
from ..tables.write import grids
from ..version import __version__
from ..views import live
from ..views.theme import Chart
from . import frame, panels, reasons
from .board import STYLE
from .comparison import side_by_side
from .markup import note, panel
from .scenario import Scenario
from .session import Session

LIMITS = 15  # in a report, at most
_PAGE = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{allowed}">
<meta name="viewport" content="width=device-width">
<title>{title}</title><style>{style}</style></head>
<body class="pc pc-explorer pc-report"><h1>{title}</h1>{body}</body></html>
"""


def workbook(plan: Result, scenario: Scenario) -> bytes:
    """As `Result.save` writes it, with a row of the summary for each assumption."""
    tables, buffer = plan._tables(), io.BytesIO()
    rows = [("assumption", text) for text in scenario.assumptions()]
    added = pd.DataFrame(rows, columns=tables["summary"].columns, dtype=object)
    tables["summary"] = pd.concat([tables["summary"], added])
    build_workbook(grids(tables)).save(buffer)
    return buffer.getvalue()


def figure(session: Session) -> Chart:
    """The frontier, with the plans on show."""
    present = session.present
    own = [present.plan] if present.plan and present.scenario.method == "exact" else []
    rows = [(session.name_of(a), plan.emissions, plan.cost) for a, plan in session.comparable()]
    plans = pd.DataFrame(rows, columns=["name", "emissions", "cost"])
    return live.frontier(present.frontier.table(*own), plans, present.scenario.policy.cap)


def _image(chart: Chart, text: str) -> str:
    data = base64.b64encode(chart.png(150)).decode()
    return f'<img alt="{text}" src="data:image/png;base64,{data}">'


def report(session: Session) -> bytes:
    present, plan, base = session.present, session.present.plan, session.present.scenario.base
    steps, before = present.frontier.steps(), session.reference.plan or plan
    listed = "".join(f"<li>{escape(text)}</li>" for text in present.scenario.assumptions())
    sections = {
        "The result": frame.cards(session),
        "Assumptions": note(frame.about(base))
        + (f"<ul>{listed}</ul>" if listed else "<p>The case as it is, with no regulation.</p>")
        + frame.warnings(base.warnings),
        "Scenarios": side_by_side(session),
    }
    if len(steps):
        sections["The result"] += _image(
            figure(session), "The least cost at each level of emissions"
        )
        sections["The price of cutting carbon"] = _image(
            live.abatement(steps), "The cost of each tonne cut"
        ) + panels.steps(steps, base.money)
    if plan and before:
        title = f"What changes from {frame.against(session)}"
        answers = [reasons.answer(present, question) for question in list(present.reasons)]
        sections["Reasons"] = (
            "".join(f'<div class="pc-reason">{answer}</div>' for answer in answers)
            + panels.limits(present, LIMITS)
            + panel(title, "", panels.changes(plan, before))
        )
        sections["The plan"] = (
            panels.footprints(plan, before)
            + panels.suppliers(plan, before)
            + panels.configuration(plan, before)
            + panels.purchases(plan, before)
        )
    sections["The same in Python"] = f"<pre>{escape(present.scenario.python())}</pre>"
    body = note(f"Written on {date.today():%d %B %Y} by pcsolver {__version__}.")
    body += "".join(f"<h2>{heading}</h2>{html}" for heading, html in sections.items())
    name = next((name for name, kept in session.kept.items() if kept is present), present.scenario)
    return _PAGE.format(
        allowed="default-src 'none'; style-src 'unsafe-inline'; img-src data:",
        title=escape(f"{base.name}: {name}"),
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
    html = re.sub(
        r"<button [^>]*>(.*?)</button>", r'<span class="pc-link">\1</span>', html, flags=re.S
    )
    html = html.replace(" The proof goes on…", "").replace("Still solving: ", "")
    return html.replace('<div class="pc-lines">', '<div style="white-space:pre-wrap">')
