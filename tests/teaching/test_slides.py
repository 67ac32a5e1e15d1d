"""The decks show the marked cells, and need no network."""

import pytest
import slides
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import pcsolver as pc


def marked(kind):
    return {"metadata": {"slideshow": {"slide_type": kind}}}


def test_marks_and_headings_cut_a_notebook_into_slides():
    picture = new_output("display_data", {"image/png": "AAAA"})
    cells = [
        new_markdown_cell("# First\n\nleft out"),
        new_code_cell("draw()", outputs=[picture], **marked("slide")),
        new_markdown_cell("under it\n\n## Second\n\n$x^2$", **marked("fragment")),
        new_code_cell("skipped", **marked("skip")),
        new_code_cell("shown", **marked("slide")),
    ]
    found = slides.slides_of(new_notebook(cells=cells))
    assert [slide.title for slide in found] == ["First", "Second", "Second"]
    first, second, third = ("".join(slide.parts) for slide in found)
    assert "AAAA" in first and "under it" in first and "draw" not in first and "left" not in first
    assert "<msup>" in second and "skipped" not in second and "shown" in third


def test_each_deck_stands_alone_and_replaces_only_a_deck(tmp_path):
    (tmp_path / "lecture-1.html").write_bytes(slides.OURS)
    slides.main(tmp_path)
    for number, names in enumerate(slides.LECTURES.values(), 1):
        page = BeautifulSoup((tmp_path / f"lecture-{number}.html").read_bytes(), "html.parser")
        assert names[1] in {footer.text for footer in page("footer")} and len(page("img")) > 3
        assert all(tag["src"].startswith("data:") for tag in page(src=True)) and not page(href=True)
        assert not any("\\" in equation.text for equation in page("math"))
    (tmp_path / "lecture-1.html").write_text("mine")
    with pytest.raises(pc.InputError, match="would be overwritten"):
        slides.main(tmp_path)
