"""A Sphinx extension that writes out each page's passages, for book/static/excerpts.js."""

import json
from pathlib import Path

from bs4 import BeautifulSoup


def text(tag):
    return " ".join(tag.get_text(" " if tag.name == "tr" else "").split())


def passages(html):
    """A page's `texts`, with the code last, and for its `anchors` the first text after each."""
    article = BeautifulSoup(html, "html.parser").article
    for hidden in article.select(".live-still"):
        hidden.decompose()
    texts, anchors = [], {}
    for tag in article.find_all():
        if tag.get("id"):
            anchors[tag["id"]] = len(texts)
        if tag.name in ("p", "tr") and not tag.find_parent("tr") and text(tag):
            texts.append(text(tag))
    return {"texts": texts + [text(tag) for tag in article(["pre", "h1"])], "anchors": anchors}


def finish(app, error):
    if error:
        return
    site = Path(app.outdir)
    pages = (f"{name}.html" for name in sorted(app.env.found_docs))
    found = {page: passages((site / page).read_bytes()) for page in pages}
    (site / "_static/passages.js").write_text(f"const PASSAGES = {json.dumps(found)};\n")


def setup(app):
    app.connect("build-finished", finish, priority=400)  # before the links are checked
    return {"parallel_read_safe": True}
