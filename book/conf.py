"""Sphinx's settings. The sources stay where a git host shows them, so one link serves both."""

import sys
from pathlib import Path

import pcsolver

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE))

project = html_title = "pcsolver"
release = pcsolver.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
extensions += ["excerpts", "live", "offline", "outside"]  # ours, beside this file

root_doc = "README"
include_patterns = [
    "README.md",
    "notebooks/README.md",
    "notebooks/[0-9][0-9]_*.ipynb",
    "figures/README.md",
    "docs/*.md",
    "book/reference.md",
    "data/*/README.md",
]
exclude_patterns = [".*", "output", "**/*-Copy*"]

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
smartquotes_action = "D"  # dashes only, so that a quoted "name" can be copied
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings give the types, in words
autodoc_default_options = {"members": True}
autodoc_inherit_docstrings = False
add_module_names = False
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False

html_theme = "furo"
html_theme_options = {"top_of_page_buttons": []}
html_static_path = ["static"]
html_css_files = ["book.css"]
html_js_files = [("narrow.js", {"defer": "defer"})]
templates_path = ["templates"]
html_additional_pages = {"index": "front.html"}
html_math_renderer = "mathml"
html_search_scorer = str(HERE / "search.js")
html_copy_source = False
html_use_index = False
html_show_copyright = False
html_show_search_summary = False  # excerpts.py gives ours, which need no server


def add_contents(app, page, source):
    """The README holds the table of contents, which would be noise on a git host."""
    if page == root_doc:
        source[0] += "\n" + (HERE / "contents.txt").read_text(encoding="utf-8")


def lead_home(app, page, template, context, doctree):
    """The book's name leads to its front page."""
    context["master_doc"] = "index"


def setup(app):
    app.connect("html-page-context", lead_home)
    app.connect("source-read", add_contents)
