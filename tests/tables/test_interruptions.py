"""A save that is stopped at any step, or meets another, never leaves a mix that loads."""

import itertools
import os
import shutil
import sys
from pathlib import Path

import pytest
from sheets import BICYCLE, read_problem

import pcsolver as pc
from pcsolver import files
from pcsolver.cli import main
from pcsolver.tables.formats import folders

OLD = {"a.csv": b"old a", "c.csv": b"old c", "mine.txt": b"mine"}
NEW = {"a.csv": b"new a", "b.csv": b"new b", "c.csv": b"new c"}


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def write(folder, contents):
    folder.mkdir()
    for name, content in contents.items():
        (folder / name).write_bytes(content)


def at_each_step(save, step):
    """Call `step` before each line of files.py that a save runs."""

    def trace(frame, event, argument):
        if event == "line":
            step()
        return trace if frame.f_code.co_filename == files.__file__ else None

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        save()
    finally:
        sys.settrace(before)


def test_ctrl_c_at_every_step_leaves_the_old_files_or_the_new(tmp_path):
    def save():
        with files.staged(folder) as draft:
            write(draft, NEW)

    def step():
        if next(steps) == stop:
            raise KeyboardInterrupt

    outcomes = []
    for stop in itertools.count():
        write(folder := tmp_path / str(stop), OLD)
        steps = itertools.count()
        try:
            at_each_step(save, step)
            break
        except KeyboardInterrupt:
            files.refuse_unfinished(folder)
            outcomes.append([OLD, OLD | NEW].index(held(folder)))
    assert set(outcomes) == {0, 1}


@pytest.mark.parametrize("kind", ["case", "result"])
def test_a_kill_at_every_step_leaves_what_loads_whole_or_says_how_to_mend_it(
    ranger, tmp_path, kind
):
    """What a kill would leave is what the folder holds at that moment."""
    old, new = ranger, BICYCLE
    load = read_problem
    if kind == "result":
        old, new = (pc.solve(ranger, pc.Policy(tax=tax)) for tax in (0, 5000))
        load = lambda folder: pc.evaluate(ranger, folder)  # noqa: E731
    folder = old.save(tmp_path / "saved")
    wholes = [held(folder), held(new.save(tmp_path / "new"))]
    states = {}

    def step():
        state = (*sorted(held(folder).items()), (folder / files.UNFINISHED).exists())
        if state not in states:
            states[state] = shutil.copytree(folder, tmp_path / str(len(states)))

    at_each_step(lambda: new.save(folder), step)
    refused = 0
    for copy in states.values():
        try:
            load(copy)
        except pc.InputError as error:
            assert f"copy the files in {copy / files.UNFINISHED}" in str(error)
            with pytest.raises(pc.InputError, match="cut off"):
                old.save(copy)
            shutil.copytree(copy / files.UNFINISHED, copy, dirs_exist_ok=True)
            shutil.rmtree(copy / files.UNFINISHED)
            load(copy)
            refused += 1
        assert held(copy) in wholes
    assert refused > 4


def test_a_second_save_cannot_begin_while_one_is_under_way(tmp_path, monkeypatch):
    write(folder := tmp_path / "case", OLD)
    replace = os.replace

    def with_a_rival(source, destination):
        replace(source, destination)
        with pytest.raises(pc.InputError), files.staged(folder) as draft:
            write(draft, dict.fromkeys(NEW, b"rival"))

    monkeypatch.setattr(os, "replace", with_a_rival)
    with files.staged(folder) as draft:
        write(draft, NEW)
    assert held(folder) == OLD | NEW and len(list(folder.iterdir())) == 4


def test_a_folder_that_is_saved_while_it_is_read(ranger, tmp_path, monkeypatch):
    folder, read = ranger.save(tmp_path / "case"), folders.read_texts

    def with_a_save(*arguments):
        monkeypatch.undo()
        ranger.adjust(price=2).save(folder)
        return read(*arguments)

    monkeypatch.setattr(folders, "read_texts", with_a_save)
    with pytest.raises(pc.InputError, match="Read it again"):
        pc.load(folder)


@pytest.mark.parametrize("file", ["case/rules.csv", "case.xlsx"])
def test_a_read_only_file_is_not_replaced(ranger, tmp_path, file):
    target = ranger.save(tmp_path / Path(file).parts[0])
    (tmp_path / file).chmod(0o444)
    with pytest.raises(pc.InputError, match="is read-only"):
        BICYCLE.save(target)
    assert pc.load(target).fingerprint == ranger.fingerprint


@pytest.mark.parametrize("path", ["~$book.xlsx", "~nosuchuser/a.xlsx", "x" * 300 + ".xlsx"])
@pytest.mark.parametrize("command", ["solve", "solve ranger --out", "template", "app --baseline"])
def test_a_path_that_cannot_be_used_is_bad_input(command, path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([*command.split(), path]) == 2
    assert not list(tmp_path.iterdir())


def test_a_path_in_a_folder_that_may_not_be_read(ranger, monkeypatch):
    def forbidden(path, **options):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "stat", forbidden)
    for use in (pc.load, ranger.save):
        with pytest.raises(pc.InputError, match="locked/a.xlsx.*Permission denied"):
            use("locked/a.xlsx")


def test_adjust_takes_none_for_no_items_and_refuses_what_is_no_list(ranger):
    assert ranger.adjust(without=None, require=None).fingerprint == ranger.fingerprint
    for wrong in ({"without": 5}, {"forbid": [5]}, {"without": [["S1"]]}):
        with pytest.raises(pc.InputError):
            ranger.adjust(**wrong)
