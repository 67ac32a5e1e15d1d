"""The book: what is in it, what is folded, and that a fault fails its build."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import fold
import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import pcsolver as pc
from pcsolver.cli.reproduce import notebooks

ROOT = Path(__file__).parent.parent


def test_the_reference_has_every_exported_name():
    reference = (ROOT / "book/reference.md").read_text(encoding="utf-8")
    listed = re.findall(r":: pcsolver\.(\w+)$", reference, re.MULTILINE)
    assert sorted(listed) == sorted(set(pc.__all__) - {"__version__"})


def test_each_notebook_ends_with_a_link_to_the_next_in_the_book():
    contents = (ROOT / "book/contents.txt").read_text(encoding="utf-8")
    order = [f"{name}.ipynb" for name in re.findall(r"notebooks/(\w+)", contents)]
    assert sorted(order) == [path.name for path in notebooks().values()]
    for name, following in zip(order, [*order[1:], order[0]], strict=True):
        last = nbformat.read(ROOT / "notebooks" / name, 4).cells[-1]
        assert f"]({following})" in last.source, name


@pytest.mark.parametrize("path", notebooks().values(), ids=notebooks())
def test_our_formatting_cells_are_folded(path):
    notebook = nbformat.read(path, 4)
    fold.fold(notebook)
    assert notebook == nbformat.read(path, 4), "Run: make notebooks"


def test_only_formatting_is_folded():
    folded = {
        "report.say(f'It costs {plan.cost}.')": True,
        "for row in rows:\n    if row:\n        report.table(row, 'name', 'Caption.')": True,
        "top = max(costs)\nreport.say(f'The dearest of them costs {top}.')": True,
        "low = min(costs)\nreport.say(f'The cheapest of them costs {low}.')": False,
        "%time print(1)\nlow + 1": False,
        "report.say(f'It costs {pc.solve(problem).cost}.')": False,
        "report.figure(chart, 'name', 'Caption.')\nreport.say('See.')": False,
        "by_hand = (amounts * prices).sum() + assembly\nreport.say(by_hand)": False,
        "at_last = (amounts * prices).sum() + assembly\nreport.say(at_last)": True,
    }
    stale = {"tags": ["hide-input"], "jupyter": {"source_hidden": True}}
    notebook = new_notebook(cells=[new_code_cell(source) for source in folded])
    notebook.cells[4].metadata = nbformat.from_dict(stale)
    fold.fold(notebook)
    for cell in notebook.cells:
        assert cell.metadata == (stale if folded[cell.source] else {}), cell.source


def build(folder, page):
    """Build a book of one page, with our settings."""
    shutil.copytree(ROOT / "book", folder / "settings")
    (folder / "settings/contents.txt").write_text("")
    (folder / "README.md").write_text(f"# A page\n\n{page}\n")
    command = "-m sphinx --quiet --fail-on-warning --conf-dir settings . output/html"
    return subprocess.run(
        [sys.executable, *command.split()], cwd=folder, capture_output=True, text=True
    )


def test_a_page_gets_its_equations_without_a_script(tmp_path):
    assert build(tmp_path, r"$$\frac{a}{b}$$").returncode == 0
    page = (tmp_path / "output/html/index.html").read_text(encoding="utf-8")
    assert "<mfrac>" in page and "mathjax@" not in page


def test_a_broken_link_or_equation_fails_the_build(tmp_path):
    faults = {
        "[a](missing.md)": "missing",
        "[b](#nowhere)": "nowhere",
        '<a href="raw.html">c</a>': "raw.html",
        "![d](https://pictures.example/d.png)": "d.png",
        r"$\nosuch x$": "nosuch",
    }
    built = build(tmp_path, "\n\n".join(faults))
    assert built.returncode == 1
    assert [word for word in faults.values() if word not in built.stderr] == []
