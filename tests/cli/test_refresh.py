"""Stored outputs: how they are made, that ours are current, and what a user's copy is told."""

import base64
import io
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

import pcsolver as pc
from pcsolver.cli import lab, main, reproduce, stamps
from pcsolver.cli.refresh import with_outputs

NOISY = """
import sys, warnings
import matplotlib.figure, tqdm.auto
from pcsolver.views.widgets.unattended import Pictured
warnings.warn("careful")
print("noise", file=sys.stderr)
list(tqdm.auto.tqdm(range(3)))
print("twice is", 2 * n)
figure, buffer = matplotlib.figure.Figure(), __import__("io").BytesIO()
figure.subplots().plot([0, n])
figure.savefig(buffer)
page = Pictured()
page._still = lambda: (buffer.getvalue(), "numbers")
page
"""
UNCLEAN = re.compile(
    r"Warning|Traceback|\d%\||jupyter\.widget|papermill|injected-parameters|\d{4}-\d\d-\d\dT"
    r"|/(home|tmp|Users|work|root|var)/|site-packages|[A-Z]:\\\\Users| at 0x"
)


def assert_clean(path):
    text = re.sub(r'"image/png": "[^"]*"', "", path.read_text(encoding="utf-8"))
    assert not UNCLEAN.search(text)
    assert '"stderr"' not in text


@pytest.mark.parametrize("path", reproduce.notebooks().values(), ids=reproduce.notebooks())
def test_stored_outputs_come_from_the_present_code(path):
    notebook = nbformat.read(path, 4)
    assert stamps.has_current_outputs(notebook), "Run: pcsolver refresh"
    assert '"image/png"' in path.read_text(encoding="utf-8")
    assert_clean(path)


def test_the_notebooks_stay_small():
    assert sum(path.stat().st_size for path in reproduce.notebooks().values()) < 5e6


@pytest.fixture
def ours(tmp_path, monkeypatch):
    """The one notebook of a checkout."""
    (folder := tmp_path / "notebooks").mkdir()
    for module in (reproduce, lab):
        monkeypatch.setattr(module, "bundled", lambda _: folder)
    cells = [
        new_markdown_cell("# Doubling"),
        new_code_cell("n: int = 21\nout: str | None = None", metadata={"tags": ["parameters"]}),
        new_code_cell(NOISY),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "01_doubling.ipynb")
    return folder / "01_doubling.ipynb"


def edit(path, cell=None, more="", restamp=False):
    notebook = nbformat.read(path, 4)
    if cell is not None:
        notebook.cells[cell].source += more
    if restamp:
        stamps.stamp(notebook)
    nbformat.write(notebook, path)


def test_refresh_stores_clean_outputs_and_reruns_only_for_code(ours, capfd):
    assert main(["refresh"]) == 0
    notebook = nbformat.read(ours, 4)
    text, note, picture, numbers = notebook.cells[2].outputs
    assert text.text == "twice is 42\n" and "still picture" in note.data["text/markdown"]
    assert "numbers" in numbers.data["text/html"]
    image = Image.open(io.BytesIO(base64.b64decode(picture.data["image/png"])))
    assert image.mode == "P" and image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert [cell.get("execution_count") for cell in notebook.cells] == [None, 1, 2]
    assert (ours.parents[1] / "figures/README.md").is_file()
    assert_clean(ours)

    edit(ours, 0, " again")
    capfd.readouterr()
    assert main(["refresh"]) == 0 and "present code" in capfd.readouterr().out
    assert nbformat.read(ours, 4).metadata.pcsolver.revision == 2

    edit(ours, 1, "\n1 / 0")
    before = ours.read_bytes()
    assert main(["refresh"]) == 1 and ours.read_bytes() == before
    assert not stamps.has_current_outputs(nbformat.read(ours, 4))


def test_refresh_leaves_a_users_notebook_alone(ours, tmp_path, capfd):
    (mine := tmp_path / ours.name).write_bytes(ours.read_bytes())
    assert main(["refresh", str(mine)]) == 2 and "would overwrite" in capfd.readouterr().err
    assert mine.read_bytes() == ours.read_bytes()


def test_outputs_need_their_code():
    ran = new_notebook(cells=[new_code_cell("slider")])
    with pytest.raises(pc.InputError, match="changed while it ran"):
        with_outputs(new_notebook(cells=[new_code_cell("other")]), ran, "it")


def test_lab_tells_an_older_copy_from_an_edited_one(ours, tmp_path):
    unstamped, edited = tmp_path / "unstamped", tmp_path / "edited"
    lab.copy_notebooks(unstamped)
    edit(ours, restamp=True)
    assert lab.older_copies(unstamped) == []  # it reads as ours does
    edit(ours, 0, " anew", restamp=True)
    lab.copy_notebooks(edited)
    edit(edited / ours.name, 2, "print('mine')")
    assert (lab.older_copies(unstamped), lab.older_copies(edited)) == ([ours.name], [])
    edit(ours, 0, " and again", restamp=True)
    assert lab.older_copies(edited) == [ours.name]


def test_lab_never_overwrites_an_edit(tmp_path):
    first, second, *_ = lab.copy_notebooks(tmp_path)
    (tmp_path / first).write_text("mine")
    (tmp_path / second).unlink()
    assert lab.copy_notebooks(tmp_path) == [second]
    assert lab.older_copies(tmp_path) == [] and (tmp_path / first).read_text() == "mine"
