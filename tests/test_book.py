"""The book: what is in it, what is folded, and that a fault fails its build."""

import json
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import fold
import live
import nbformat
import pytest
import record
from nbformat.v4 import new_code_cell, new_notebook
from sphinx.errors import ExtensionError

import pcsolver as pc
from pcsolver.cli.reproduce import notebooks

ROOT = Path(__file__).parent.parent
FILES = {
    "teaching/master.ipynb": "the_answers",
    "teaching/mark.py": "the_answers",
    "teaching/README.md": "the_answers",
    "notebooks/lab/student.ipynb": "the_questions",
}


def test_the_reference_has_every_exported_name():
    reference = (ROOT / "book/reference.md").read_text(encoding="utf-8")
    listed = re.findall(r":: pcsolver\.(\w+)$", reference, re.MULTILINE)
    assert sorted(listed) == sorted(set(pc.__all__) - {"__version__"})


def test_each_notebook_ends_with_a_link_to_the_next_in_the_book():
    contents = (ROOT / "book/contents.txt").read_text(encoding="utf-8")
    order = [f"{name}.ipynb" for name in re.findall(r"notebooks/(\d\w+)", contents)]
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
    """Build a book of one page, with our settings, beside files that are no page."""
    shutil.copytree(ROOT / "book", folder / "settings", ignore=shutil.ignore_patterns("runs"))
    (folder / "settings/contents.txt").write_text("")
    (folder / "settings/templates/front.html").write_text("")
    (folder / "README.md").write_text(f"# A page\n\n{page}\n")
    for path, word in FILES.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(new_notebook(cells=[new_code_cell(word)]), folder / path)
    command = (
        "-m sphinx --quiet --fail-on-warning --conf-dir settings --doctree-dir trees . output/html"
    )
    return subprocess.run(
        [sys.executable, *command.split()], cwd=folder, capture_output=True, text=True
    )


def published(folder):
    files = (folder / "output/html").rglob("*")
    return b"".join(path.read_bytes() for path in files if path.is_file())


def test_a_broken_link_or_equation_fails_the_build_and_a_link_publishes_no_answer(tmp_path):
    faults = {
        "[a](missing.md)": "missing",
        "[b](#nowhere)": "nowhere",
        '<a href="raw.html">c</a>': "raw.html",
        "![d](https://pictures.example/d.png)": "d.png",
        r"$\nosuch x$": "nosuch",
    }
    links = [f"[e]({path})" for path in (*FILES, "teaching/")]
    built = build(tmp_path, "\n\n".join([*faults, *links]))
    assert built.returncode == 1
    assert [word for word in faults.values() if word not in built.stderr] == []
    assert "teaching" not in built.stderr and "student" not in built.stderr
    assert b"the_questions" in published(tmp_path) and b"the_answers" not in published(tmp_path)


def test_a_page_that_takes_in_the_answers_stops_the_build(tmp_path):
    built = build(tmp_path, "```{literalinclude} teaching/mark.py\n```")
    assert built.returncode and "teaching/ must stay out" in built.stderr
    assert b"the_answers" not in published(tmp_path)


@pytest.mark.parametrize("name", record.FIGURES)
def test_the_stored_runs_are_what_the_solver_gives(name):
    figure = record.FIGURES[name]()
    path = live.RUNS / f"{name}.json"
    stored, advice = json.loads(path.read_bytes()), f"Run: python book/record.py {name}"
    assert path.stat().st_size < 1_000_000
    assert (stored["caption"], stored["controls"]) == (figure.caption, figure.controls), advice
    assert list(stored["runs"]) == [record.key(*setting) for setting in figure.settings], advice
    assert stored["shared"] == figure.shared(), advice
    for setting in [*random.Random(0).sample(figure.settings, 3), figure.settings[0]]:
        assert stored["runs"][record.key(*setting)] == figure.run(*setting), advice


def test_stored_runs_of_another_format_are_refused(tmp_path, monkeypatch):
    (tmp_path / "tour.json").write_text('{"format": 2}')
    monkeypatch.setattr(live, "RUNS", tmp_path)
    with pytest.raises(ExtensionError, match="tour.json is not in format 1"):
        live.figure("tour")


def test_the_labs_exercise_on_the_penalty_has_its_valley_between_the_stops():
    stored = json.loads((live.RUNS / "lab.json").read_bytes())
    (stops,) = (each["stops"] for each in stored["controls"] if each["name"] == "penalty")
    runs = (stored["runs"][f"10-30-10-15|0.2|0.6|{stop}|30"] for stop in stops)
    gaps = [run["ends"]["mean_gap_percent"] for run in runs]
    chance = stored["runs"]["10-30-10-15|random search"]["ends"]["mean_gap_percent"]
    assert min(gaps) + 3 < min(gaps[0], gaps[-1], chance)
