"""A Sphinx extension that makes the book whole without a network, and checks that it is."""

import itertools
import re
from importlib import resources
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup
from docutils import nodes
from latex2mathml.converter import convert
from sphinx.util import logging

logger = logging.getLogger(__name__)
# What Jupyter's MathJax knows, in the terms that the converter knows.
RESPELLINGS = {r"\{aligned\}": "{align*}", r"\\arg(?![a-z])": r"\\operatorname{arg}"}
OPENING, CLOSING = {"{", r"\left", r"\begin"}, {"}", r"\right", r"\end"}
SPACES, SIGNS = {r"\quad", r"\qquad"}, {"=", "+", r"\times", r"\le", r"\ge"}


def pieces(latex, marks):
    """LaTeX, cut before each of some marks that stands outside all braces and brackets."""
    cuts, depth = [0], 0
    for token in re.finditer(r"\\[a-zA-Z]+|\\.|.", latex):
        depth += (token[0] in OPENING) - (token[0] in CLOSING)
        if depth == 0 and token[0] in marks:
            cuts.append(token.start())
    return [latex[start:end] for start, end in itertools.pairwise([*cuts, None])]


def wrapping(latex):
    """An equation as MathML that can wrap: at its wide spaces first, and then at its signs."""
    parts = []
    for part in pieces(latex, SPACES):
        first, *rest = pieces(re.sub(r"^\\q?quad", "", part).strip(), SIGNS)
        terms = [first, *("{}" + term for term in rest)]  # a sign is spaced if it follows something
        parts.append("".join(convert(term, display="block") for term in terms if term))
    mathml = "".join(f"<span>{part}</span>" for part in parts if part)
    return mathml.replace("<mrow />", "<mi></mi>")  # to a browser, an empty row is not something


def write_equation(writer, node):
    """Write LaTeX as MathML, which a browser draws without a script."""
    is_block = isinstance(node, nodes.math_block)
    latex = node.astext()
    for ours, theirs in RESPELLINGS.items():
        latex = re.sub(ours, theirs, latex)
    mathml = wrapping(latex) if is_block else convert(latex)
    mathml = mathml.replace("<mi>:</mi>", "<mo>:</mo>")  # an operator gets space around it
    if unknown := re.findall(r">(\\[a-zA-Z]+)<", mathml):
        logger.warning("an equation has the unknown command %s", unknown[0], location=node)
    tag = "div" if is_block else "span"
    writer.body.append(f'<{tag} class="equation">{mathml}</{tag}>')
    raise nodes.SkipNode


def broken_links(site):
    """Each link that leads to no file or no anchor, and each part that a page would download."""
    pages = {
        path.resolve(): BeautifulSoup(path.read_bytes(), "html.parser")
        for path in site.rglob("*.html")
    }
    anchors = {path: {tag["id"] for tag in page(id=True)} for path, page in pages.items()}
    for path, page in pages.items():
        for tag in page(["a", "img", "link", "script"]):
            link = tag.get("href") or tag.get("src") or ""
            url = urlsplit(link)
            if url.scheme or url.netloc:
                works = tag.name == "a" or url.scheme == "data"
            else:
                target = (path.parent / unquote(url.path)).resolve() if url.path else path
                known = anchors.get(target, set()) | {""}
                works = target.is_file() and unquote(url.fragment) in known
            if not works:
                yield f"{path.name}: {link}"


def finish(app, error):
    if error:
        return
    site = Path(app.outdir)
    # Many computers, and most phones, have no font with tall brackets and large sums.
    font = resources.files("ziamath") / "fonts/STIXTwoMath-Regular.ttf"
    (site / "_static/math.ttf").write_bytes(font.read_bytes())
    for link in sorted(set(broken_links(site))):
        logger.warning("a link is broken, or needs a network: %s", link)
        app.statuscode = 1


def setup(app):
    app.add_html_math_renderer("mathml", (write_equation, None), (write_equation, None))
    app.connect("build-finished", finish)
    return {"parallel_read_safe": True}
