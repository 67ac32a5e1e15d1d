"""A Sphinx extension that shows stored runs, with sliders, where a notebook has a widget.

book/record.py makes the runs, and book/static/live draws them. They stand in the page itself,
since a page that is opened as a file may not fetch another.
"""

import json
from html import escape
from importlib import resources
from pathlib import Path

from docutils import nodes
from sphinx.errors import ExtensionError
from sphinx.util import logging

logger = logging.getLogger(__name__)
FORMAT = 1
RUNS = Path(__file__).with_name("runs")
# A figure's page, and the call that marks its cell there.
PLACES = {
    "tour": ("notebooks/00_tour", "Dial("),
    "walk": ("notebooks/07_walkthrough", "Player("),
    "lab": ("notebooks/08_tuning_lab", "TuningLab("),
}
FRONT = {"tour": "index"}
STOPS = "A slider has only the stops that were run, and nothing is interpolated."


def figure(name):
    """A live figure's HTML, which stays hidden until its script has started."""
    text = (RUNS / f"{name}.json").read_text(encoding="utf-8")
    stored = json.loads(text)
    if stored.get("format") != FORMAT:
        raise ExtensionError(f"{name}.json is not in format {FORMAT}. Run: python book/record.py")
    data = text.replace("<", r"\u003c")
    return (
        f'<div class="live" data-live="{name}" hidden>'
        f'<p class="live-caption">{escape(stored["caption"])} {STOPS}</p>'
        f'<script type="application/json">{data}</script></div>'
    )


def is_output(node):
    return isinstance(node, nodes.container) and "cell_output" in node["classes"]


def is_cell(node):
    return isinstance(node, nodes.container) and "cell" in node["classes"]


def insert(app, doctree, page):
    """Put a page's figure after the first cell that makes the widget, in place of its output."""
    for name, (own, call) in PLACES.items():
        if own != page:
            continue
        cell = next((cell for cell in doctree.findall(is_cell) if call in cell.astext()), None)
        if cell is None:
            logger.warning("no cell calls %s), so the live figure has no place", call, location=own)
            continue
        outputs = list(cell.findall(is_output))
        for output in outputs:
            output.parent.remove(output)
        still = nodes.container("", *outputs, classes=["live-still"])
        after = cell.parent.index(cell) + 1
        cell.parent.insert(after, [nodes.raw("", figure(name), format="html"), still])


def add_scripts(app, page, template, context, doctree):
    """Only a page with a live figure loads Plotly."""
    context["live_figure"] = figure
    for name, (own, _) in PLACES.items():
        if page in (own, FRONT.get(name)):
            app.add_css_file("live/live.css")
            for script in ("plotly.min", "live", name):
                app.add_js_file(f"live/{script}.js", loading_method="defer")


def copy_plotly(app):
    folder = Path(app.outdir) / "_static/live"
    folder.mkdir(parents=True, exist_ok=True)
    script = resources.files("plotly") / "package_data/plotly.min.js"
    (folder / "plotly.min.js").write_bytes(script.read_bytes())


def setup(app):
    app.connect("builder-inited", copy_plotly)
    app.connect("doctree-resolved", insert)
    app.connect("html-page-context", add_scripts)
    return {"parallel_read_safe": True}
