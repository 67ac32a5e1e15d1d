"""Make a deck for each lecture from the notebooks' stored outputs. It runs no notebook.

Usage: python teaching/slides.py [FOLDER]

A cell is shown if Jupyter's slide type marks it: "slide" starts a slide, and "fragment" adds to one.
A deck is one file that needs no network, whereas nbconvert's fetches its scripts when it is opened.
"""

import base64
import html
import re
import sys
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import Any

import nbformat
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from pcsolver import InputError
from pcsolver.files import bundled, refuse_foreign, staged

LECTURES = {
    "How a metaheuristic works": ["00_tour", "12_from_scratch", "07_walkthrough"],
    "How to configure it": ["08_tuning_lab", "13_configuring", "09_which_ideas_matter"],
}
TEMPLATE = Path(__file__).with_name("deck.html")
FOR_WIDGETS = {"text/html": "pc-still", "text/markdown": "This is a still picture"}  # left out
OURS = b'<meta name="generator" content="pcsolver slides 1">'


@dataclass
class Slide:
    title: str
    parts: list[str] = field(default_factory=list)


def equation(latex: str, options: dict[str, Any]) -> str:
    latex = latex.replace("{aligned}", "{align*}").replace(r"\arg", r"\operatorname{arg}")
    return convert(latex, display="block" if options["display_mode"] else "inline")


MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=equation)


def prose(text: str) -> str:
    """As HTML, without the links, which lead nowhere from a deck."""
    return re.sub(r"</?a\b[^>]*>", "", MARKDOWN.render(text))


def add_code(slides: list[Slide], cell: Any) -> None:
    """Its outputs, after its code unless that is folded or is there for a picture or a table."""
    shown = [
        output.get("data") or {"text/plain": output.get("text", "")} for output in cell.outputs
    ]
    kinds = {kind for data in shown for kind in data}
    is_folded = cell.metadata.get("jupyter", {}).get("source_hidden")
    if not is_folded and not kinds & {"image/png", "text/html"}:
        slides[-1].parts.append(
            highlight(cell.source, PythonLexer(), HtmlFormatter(noclasses=True))
        )
    for data in shown:
        if any(mark in str(data.get(kind)) for kind, mark in FOR_WIDGETS.items()):
            continue
        if "text/html" in data and any(part.startswith("<img") for part in slides[-1].parts):
            caption = slides[-1].parts.pop()  # a table and a picture are too much for one slide
            slides.append(Slide(slides[-1].title, [caption]))
        slides[-1].parts.append(as_html(data))


def as_html(data: dict[str, str]) -> str:
    if "image/png" in data:
        return f'<img alt="A figure" src="data:image/png;base64,{data["image/png"].strip()}">'
    if "text/markdown" in data:
        return prose(data["text/markdown"].removeprefix("Not in the paper. "))
    return data.get("text/html") or f"<pre>{html.escape(data.get('text/plain', ''))}</pre>"


def slides_of(notebook: Any) -> list[Slide]:
    """A slide's title is the last heading before it, and every heading starts a slide."""
    slides = [Slide("")]
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        is_shown = kind in ("slide", "subslide", "fragment")
        if is_shown and kind != "fragment":
            slides.append(Slide(slides[-1].title))
        if cell.cell_type == "markdown":
            pieces = re.split(r"(?m)^#+ (.*)", cell.source)
            for title, text in zip([None, *pieces[1::2]], pieces[::2], strict=True):
                if title:
                    slides.append(Slide(MARKDOWN.renderInline(title)))
                if is_shown and text.strip():
                    slides[-1].parts.append(prose(text))
        elif is_shown and cell.cell_type == "code":
            add_code(slides, cell)
    return [slide for slide in slides if slide.parts]


def deck(title: str, names: list[str]) -> str:
    sections = [f"<section><div><h1>{title}</h1></div></section>"]
    for name in names:
        for slide in slides_of(nbformat.read(bundled("notebooks") / f"{name}.ipynb", 4)):
            body = f"<h2>{slide.title}</h2><div>{''.join(slide.parts)}</div>"
            sections.append(f"<section>{body}<footer>{name}</footer></section>")
    font = (resources.files("ziamath") / "fonts/STIXTwoMath-Regular.ttf").read_bytes()
    page = TEMPLATE.read_text(encoding="utf-8").replace("TITLE", title)
    page = page.replace("SLIDES", "\n".join(sections))
    return page.replace("url(FONT)", f"url(data:font/ttf;base64,{base64.b64encode(font).decode()})")


def main(folder: str = "output/slides") -> None:
    for number, (title, names) in enumerate(LECTURES.items(), 1):
        path = Path(folder, f"lecture-{number}.html")
        if not (path.is_file() and OURS in path.read_bytes()):
            refuse_foreign([path])
        with staged(path) as draft:
            draft.write_text(deck(f"Lecture {number}: {title}", names), encoding="utf-8")
        print(f"Open {path}")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:2])
    except InputError as error:
        sys.exit(str(error))
