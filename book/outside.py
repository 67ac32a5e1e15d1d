"""A Sphinx extension for links to files that are no page of the book.

Sphinx copies any such file into the site. Those under teaching/ hold answers, and must stay out.
"""

from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.errors import ExtensionError


def is_private(app, path):
    return Path(app.srcdir, path).resolve().is_relative_to(Path(app.srcdir, "teaching").resolve())


def is_link(node):
    return isinstance(node, addnodes.pending_xref | addnodes.download_reference)


def relink(app, doctree):
    """A link into teaching/ keeps just its words. One to a notebook that is no page downloads it."""
    for link in list(doctree.findall(is_link)):
        target = link["reftarget"]
        is_document = link.get("refdomain") == "doc"
        path = target if is_document else app.env.relfn2path(target)[0]
        is_no_page = is_document and target not in app.env.found_docs
        if is_private(app, path):
            link.replace_self(nodes.Text(link.astext()))
        elif is_no_page and Path(app.srcdir, f"{path}.ipynb").is_file():
            words = nodes.Text(link.astext())
            link.replace_self(
                addnodes.download_reference("", "", words, reftarget=f"/{path}.ipynb")
            )


def check(app, env):
    """Stop at a page, picture or included text from teaching/."""
    for page in sorted(env.found_docs):
        for path in (env.doc2path(page), *env.dependencies.get(page, ())):
            if is_private(app, path):
                raise ExtensionError(f"{page} takes in {path}, but teaching/ must stay out.")


def setup(app):
    app.connect("doctree-read", relink, priority=400)  # before Sphinx collects the downloads
    app.connect("env-updated", check)
    return {"parallel_read_safe": True}
