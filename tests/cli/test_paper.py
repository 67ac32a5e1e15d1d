"""`reproduce --paper` makes a set that LaTeX takes as it is, with the numbers of a full run."""

import re
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import nbformat
import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.cli import main, reproduce
from pcsolver.cli.parameters import tagged
from pcsolver.report import Report
from pcsolver.views import latex

FULL_RUN = Path(__file__).parents[2] / "figures"
FIGURES = ["figure_01_05", *(f"figure_{n:02}" for n in (2, 3, 4, 6, 7, 8, 9, 10))]
TABLES = ["table_4", "table_5", "table_6"]
one_run = pytest.mark.xdist_group("paper")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    assert main(["reproduce", "--paper", "--quick", "--out", str(out), "-p", "runs", "2"]) == 0
    assert [path.name for path in out.iterdir()] == ["paper"]
    return out / "paper"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def typeset(folder):
    """The text of paper.tex's pages, once no box has run over."""
    subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=folder, check=True, input=b"")
    assert not re.findall(rb"Overfull.*|Float too large.*", (folder / "paper.log").read_bytes())
    return subprocess.check_output(["pdftotext", "-raw", "paper.pdf", "-"], cwd=folder).decode()


@one_run
def test_the_set_is_whole_and_holds_nothing_else(made):
    names = [f"{stem}.{kind}" for stem in FIGURES for kind in ("pdf", "png", "csv")]
    names += [f"{stem}.{kind}" for stem in TABLES for kind in ("tex", "csv")]
    assert {path.name for path in made.iterdir()} == {*names, "paper.tex", "manifest.json"}
    text = (made / "paper.tex").read_text()
    assert re.findall(r"\{(\w+)\.(?:pdf|tex)\}", text) == FIGURES + TABLES
    assert f"pcsolver {pc.__version__}, with seed = 0, runs = 2. The quick preset" in text
    assert text.count("Stars are the paper's values. The rules were fitted to") == 4


@one_run
@pytest.mark.parametrize(
    ("stem", "full"),
    [
        ("figure_03", "walkthrough/update"),
        ("figure_08", "sourcing/purchases"),
        ("figure_09", "sourcing/emissions"),
        ("table_5", "case_study/table5_whole"),
    ],
)
def test_what_the_quick_preset_leaves_alone_is_as_in_the_stored_full_run(made, stem, full):
    assert (made / f"{stem}.csv").read_text() == (FULL_RUN / f"{full}.csv").read_text()


@one_run
@needs("pdftohtml")
def test_a_figure_is_vector_and_a_page_wide_with_legible_text_and_no_title(made):
    titles = re.findall(r"\\caption\{(.*?)\. ", (made / "paper.tex").read_text())
    for stem, title in zip(FIGURES, titles, strict=True):
        command = ["pdftohtml", "-xml", "-stdout", "-zoom", "3", made / f"{stem}.pdf"]
        page = subprocess.check_output(command).decode()
        assert int(re.search(r'width="(\d+)"', page)[1]) == int(3 * 72 * 16 / 2.54)
        assert min(map(int, re.findall(r'<fontspec [^>]*size="(\d+)"', page))) >= 3 * 7
        assert "<image" not in page and title not in page


@one_run
@needs("pdflatex")
@needs("pdftotext")
def test_latex_takes_the_set(made, tmp_path):
    text = typeset(shutil.copytree(made, tmp_path / "copy"))
    numbers = re.findall(r"(?:Figure|Table) (\d+)(?: and 5)?:", text)
    assert list(map(int, numbers)) == [1, 2, 3, 4, 6, 7, 8, 9, 10, 4, 5, 6]


@needs("pdflatex")
@needs("pdftotext")
@pytest.mark.parametrize("rows", [1, 8])
def test_any_name_stays_text_and_fits_the_page(tmp_path, rows):
    names = ["A & B", "100% #1", r"\input{x} $y^2$", "[a] ~b", "*c --d <<e>>", "Müller Łódź €"]
    long = ["W" * 70, "a long name " * 9, "深圳"]
    frame = pd.DataFrame({"module": names + long, "supplier": (names + long)[::-1]})
    frame = pd.concat([frame] * rows).assign(price=1234567890.25, capacity=np.inf, gap=1 / 3)
    latex.write_table(tmp_path, "Table 4", frame.set_index(["module", "supplier"]), "R&D_1 at 5%")
    latex.write_document(tmp_path, {"case": "x_" * 90}, quick=False)
    text = typeset(tmp_path)
    for expected in [*names[:5], "Müller", "R&D_1 at 5%", "1,234,567,890.25 no limit 0.3333"]:
        assert expected in text


def test_the_seed_that_the_document_names_is_each_notebooks_own():
    for path in reproduce.notebooks().values():
        if tagged(notebook := nbformat.read(path, 4), "paper"):
            assert re.search(r"seed: int = 0\b", tagged(notebook, "parameters")[0].source)


def stars(name, **given):
    """The stars of each figure that a notebook's paper cells draw, as (panel, x, y)."""
    parameters, *cells = tagged(
        nbformat.read(reproduce.notebooks()[name], 4), "parameters", "paper"
    )
    found, scope = [], {}

    def figure(self, chart, name, caption, paper):
        lines = [(k, line) for k, ax in enumerate(chart.axes) for line in ax.lines]
        found.append([(k, *x.get_xydata()[0]) for k, x in lines if x.get_marker() == "*"])
        assert ("Stars" in caption) == bool(found[-1])

    with mock.patch.object(Report, "figure", figure):
        exec(parameters.source, scope)
        scope |= {"points": 2, "runs": 0} | given
        exec("\n".join(cell.source for cell in cells), scope)
    return found


def test_the_sweeps_mark_the_published_values():
    ((*plan, lowest, stated, slack),) = stars("carbon_cap")
    assert plan == [(0, 95_000, 179_696.7), (1, 95_000, 94_992)]
    assert (lowest[1], stated[1], slack[1]) == (76_380, 90_000, 113_500)
    ((*plan, stated),) = stars("carbon_tax")
    assert plan == [(0, 1000, 170_871.9), (1, 1000, 99_870)] and stated[1] == 10


def test_figures_8_and_9_mark_only_the_values_of_their_regulation():
    capped = {(0, 0, 94_992), (0, 3, 95_000), (2, 0, 179_696.7)}
    taxed = {(1, 0, 99_870), (1, 3, 105_540), (3, 0, 170_871.9)}
    bought, totals = stars("sourcing", tax=50)
    assert [star[:2] for star in bought] == [(0, 50), (0, 200), (3, 300)] and set(totals) == capped
    bought, totals = stars("sourcing", cap=100_000)
    assert not bought and set(totals) == taxed


def test_a_rounded_small_negative_is_shown_as_zero(capsys):
    Report(None).show(pd.DataFrame({"gain": [-0.04]}).round(1))
    assert capsys.readouterr().out.split() == ["gain", "0", "0"]
