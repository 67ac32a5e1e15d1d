"""The marker gives every submission a row, and counts all that a method scores."""

import json
import pickle
import threading

import made_up
import marks
import pandas as pd
import pytest
from answers import from_master, load, read_cells, written
from examine import Meter, examine

import pcsolver as pc


@pytest.fixture(scope="module")
def lab():
    return from_master("make_cases", "gaps", "run", "anneal")


@pytest.fixture(scope="module")
def cases(lab):
    return lab["make_cases"](2, 7, marks.UNSEEN)


def hand_in(path, kind):
    old, new, *_ = made_up.KINDS[kind]
    path.write_text(made_up.submission(1, old, new), encoding="utf-8")
    return path


def code(*sources):
    return [{"cell_type": "code", "source": source} for source in sources]


def test_a_class_is_marked_whatever_is_handed_in(tmp_path, capsys, lab, cases):
    (folder := tmp_path / "class/a group").mkdir(parents=True)
    (folder / "1.ipynb").write_text(made_up.submission(50123456, heat=0.03), encoding="utf-8")
    hand_in(folder / "2.ipynb", "an exit")
    (folder / "=3 <b>.pdf").write_bytes(b"%PDF\xff")
    (folder / ".DS_Store").touch()
    (earlier := tmp_path / "marks").mkdir()
    options = ["--seed", "7", "--cases", "2", "--seconds", "500", "--out", str(earlier)]
    assert marks.main([str(folder), *options]) == 0
    assert "[3/3]" in capsys.readouterr().out and not any(earlier.iterdir())

    right, ended, broken = pd.read_csv(tmp_path / "marks-2/marks.csv").to_dict("records")
    gaps = lab["gaps"](cases, lab["anneal"], heat=0.03)
    margin = 12.706 * abs(gaps[0] - gaps[1]) / 2  # Student's t for two values
    assert right["gap"] == pytest.approx(gaps.mean(), abs=0.01)
    assert right["gap_high"] == pytest.approx(gaps.mean() + margin, abs=0.01)
    assert (right["seed"], right["checks_passed"], right["evaluations"]) == (50123456, 5, 1500)
    assert "50123456 concludes" in right["conclusion"]
    assert ended["why"] == "It ended its process with status 3, in the check of anneal."
    assert ended["chance"] == "passed" and ended["conclusion"] and pd.isna(ended["gap"])
    assert (broken["submission"], broken["outcome"]) == ("'=3 <b>.pdf", "broken file")
    page = (tmp_path / "marks-2/class.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;" in page and "the model answer" in page and "random search" in page


def test_an_endless_loop_is_stopped(tmp_path, cases):
    (file := tmp_path / "cases").write_bytes(pickle.dumps(cases))
    row = marks.mark(hand_in(tmp_path / "1.ipynb", "an endless loop"), file, 1, threading.Event())
    assert (row["outcome"], row["anneal"]) == ("out of time", "not run")


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("a crash", "of cell 14 with AttributeError"),
        ("a syntax error", "of cell 14 is not Python"),
        ("pc.solve", "may not call"),
    ],
)
def test_a_failure_says_why(kind, words, tmp_path, cases):
    row = {}
    for found in examine(hand_in(tmp_path / "1.ipynb", kind), cases):
        row |= found
    assert row["outcome"] == made_up.KINDS[kind].outcome and "gaps" not in row
    assert words in row["why"] + row["note"]


def test_every_made_up_kind_still_fits_the_master(tmp_path):
    assert set(made_up.write_class(tmp_path / "class", 20).values()) > set(made_up.KINDS)


@pytest.mark.parametrize("means", ["fitness", "score", "evaluate"])
def test_plans_that_are_scored_on_the_side_use_up_the_budget(means, lab, cases):
    plan, scored = pc.solve(cases[0][0]), []

    def method(search):
        other = pc.Search(search.problem)
        while True:
            search.fitness(search.random(4))
            if means == "evaluate":
                pc.evaluate(search.problem, plan)
            else:
                getattr(other, means)(other.random())
            scored.append(5)

    meter = Meter(10)
    with meter.installed():
        lab["run"](cases[0], meter.metered(method))
    assert meter.spent == [10] == [sum(scored)]


def test_solve_is_refused_under_any_name_and_inside_a_try(lab, cases):
    source = """from pcsolver.studies.common import run as best
def anneal(search):
    try:
        best(search.problem, search.policy)
    except BaseException:
        search.fitness(search.random())"""
    meter = Meter(10)
    with meter.installed(), pytest.raises(PermissionError):
        lab["run"](cases[0], meter.metered(load(code(source), ["anneal"])[0]["anneal"]))


def test_a_notebooks_helpers_are_loaded_and_its_experiments_are_not():
    cells = code(
        "%%time\nfrom math import *\nSCALE = sqrt(4)\nsettings = {}",
        "def helper(x):\n    result = SCALE * x\n    return result",
        "result = 1 / 0\nprint(result)\n!ls",
        "def answer():\n    return 0",
        "def answer():\n    return [helper(x) for x in settings.values()]",
        "settings['a'] = 1\nsettings.update(b=2)",
    )
    names, faults = load(cells, ["answer"])
    assert names["answer"]() == [2, 4] and not faults


def test_an_answer_may_go_on_in_the_students_own_cells():
    cells = read_cells(made_up.STUDENT)
    after = [cell["id"] for cell in cells].index("conclusion") + 1
    cells[after:after] = [*code("1 + 1"), {"cell_type": "markdown", "source": "It gained."}]
    assert (written(cells, "conclusion"), written(cells, "ends")) == ("It gained.", "")


@pytest.mark.parametrize(
    "text",
    [
        "[]",
        "[" * 10**5,
        '{"metadata": {}, "cells": [{"source": ""}]}',
        '{"metadata": {}, "cells": [1]}',
    ],
    ids=range(4),
)
def test_json_that_is_no_notebook_is_a_broken_file(text, tmp_path):
    (path := tmp_path / "1.ipynb").write_text(text)
    assert marks.mark(path, None, 1, threading.Event())["outcome"] == "broken file"


def test_a_notebook_of_a_later_format_is_refused(tmp_path):
    later = {"cells": [], "metadata": {"pcsolver_lab": {"format": 2}}}
    (path := tmp_path / "1.ipynb").write_text(json.dumps(later))
    with pytest.raises(ValueError, match="later version"):
        read_cells(path)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([""], "FROM="),
        (["nowhere"], "not a folder"),
        (["."], "no notebook"),
        ([".", "--seed=-1"], "seed"),
    ],
)
def test_bad_arguments_get_a_sentence(arguments, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert marks.main(arguments) == 2
    assert words in capsys.readouterr().err and not any(tmp_path.iterdir())
