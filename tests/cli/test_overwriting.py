"""Only what pcsolver wrote is ever replaced."""

import os
import shutil
import stat
from pathlib import Path

import openpyxl
import pytest

import pcsolver as pc
from pcsolver.cli import commands, main, reproduce
from pcsolver.report import Report

STORED = Path(__file__).parents[1] / "stored"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def write(path, text="mine\n"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


@pytest.fixture
def refused(tmp_path, monkeypatch, capfd):
    """Asserts that a command stops before any work, names the file, and changes nothing."""

    def run(arguments, name):
        before = contents(tmp_path)
        with monkeypatch.context() as patch:
            patch.setattr(commands, "solve", None)
            patch.setattr(reproduce, "execute", None)
            assert main(list(map(str, arguments))) == 2
        assert name in capfd.readouterr().err
        assert contents(tmp_path) == before

    return run


@pytest.mark.parametrize(
    "name",
    [
        "README.md",
        "case_study/manifest.json",
        "case_study/case_study.ipynb",
        "carbon_cap/cap_sweep.csv",
    ],
)
def test_reproduce_spares_the_users_files(tmp_path, refused, name):
    write(tmp_path / name)
    refused(["reproduce", "--out", tmp_path], str(tmp_path / name))


@pytest.mark.parametrize("name", ["paper.tex", "figure_06.pdf", "table_4.tex", "manifest.json"])
def test_the_papers_set_spares_the_users_files(tmp_path, refused, name):
    write(tmp_path / "paper" / name)
    refused(["reproduce", "--paper", "--out", tmp_path], name)


def test_reproduce_spares_a_file_whose_name_a_notebook_computes(tmp_path, capfd):
    import nbformat.v4 as nb

    code = (
        "import pandas as pd\nfrom pcsolver.report import Report\n"
        "Report(out).table(pd.DataFrame({'a': [size]}), f'run {size}', 'A table')"
    )
    parameters = nb.new_code_cell("out = None\nsize = 1", metadata={"tags": ["parameters"]})
    mine = write(
        tmp_path / "01_case_study.ipynb",
        nb.writes(nb.new_notebook(cells=[parameters, nb.new_code_cell(code)])),
    )
    theirs = write(tmp_path / "out/case_study/run 2.csv")
    command = ["reproduce", str(mine), "--out", str(tmp_path / "out")]
    assert main(command) == 0  # and it was the user's notebook that ran, though it has our name
    assert (tmp_path / "out/case_study/run 1.csv").read_text() == "a\n1\n"
    assert main([*command, "-p", "size", "2"]) == 2
    assert "run 2.csv" in capfd.readouterr().err and theirs.read_text() == "mine\n"


def test_a_notebook_run_by_hand_spares_the_users_files(tmp_path, ranger):
    theirs = write(tmp_path / "orders.csv")
    for _ in range(2):  # the second time, it replaces its own
        Report(str(tmp_path)).keep(ranger.modules, "modules", "The modules")
    with pytest.raises(pc.InputError, match="orders.csv would be overwritten"):
        Report(str(tmp_path)).keep(ranger.orders, "orders", "The orders")
    assert theirs.read_text() == "mine\n"


def test_solve_spares_an_unrelated_table(tmp_path, refused, ranger):
    write(tmp_path / "purchases.csv")
    refused(["solve", "ranger", "--out", tmp_path], "purchases.csv")
    write(pc.solve(ranger).save(tmp_path / "plan") / "by_order.csv")
    refused(["solve", "ranger", "--out", tmp_path / "plan"], "by_order.csv")
    refused(["solve", "ranger", "--out", tmp_path / "purchases.csv/plan"], "is a file")


def test_solve_spares_an_unrelated_workbook(tmp_path, refused, ranger):
    book = openpyxl.Workbook()
    book.active.title = "Purchases"
    book.save(tmp_path / "mine.xlsx")
    write(tmp_path / "text.xlsx")
    book = openpyxl.load_workbook(pc.solve(ranger).save(tmp_path / "noted.xlsx"))
    book.create_sheet("Notes")
    book.save(tmp_path / "noted.xlsx")
    for name in ("mine.xlsx", "text.xlsx", "noted.xlsx"):
        refused(["solve", "ranger", "--out", tmp_path / name], name)


@pytest.mark.parametrize("lock", ["~$plan.xlsx", ".~lock.plan.xlsx#"])
def test_an_open_workbook_is_refused(tmp_path, refused, ranger, lock):
    pc.solve(ranger).save(tmp_path / "plan.xlsx")
    write(tmp_path / lock)
    refused(["solve", "ranger", "--out", tmp_path / "plan.xlsx"], "is open")


@pytest.mark.parametrize("form", ["", ".xlsx"])
def test_what_the_release_wrote_is_replaced(tmp_path, form):
    stored = shutil.copytree(STORED, tmp_path / "stored")
    assert main(["solve", "bicycle", "--out", str(stored / f"result{form}")]) == 0
    pc.load("bicycle").save(stored / f"case{form}")
    assert pc.evaluate(stored / f"case{form}", stored / f"result{form}").feasible


def test_a_case_replaces_only_a_case(tmp_path, ranger):
    write(tmp_path / "lone/orders.csv", "order,demand\nA,1\n")
    write(ranger.save(tmp_path / "case") / "rules.csv", "house rules\n")
    pc.solve(ranger).save(tmp_path / "plan.xlsx")
    before = contents(tmp_path)
    for place in ("lone", "case", "plan.xlsx"):
        with pytest.raises(pc.InputError, match="would be overwritten"):
            ranger.save(tmp_path / place)
    assert contents(tmp_path) == before


@pytest.mark.posix("Windows has no file modes, and its symbolic links need a privilege")
@pytest.mark.parametrize(
    ("place", "file"), [("plan.xlsx", "plan.xlsx"), ("plan", "plan/purchases.csv")]
)
def test_permissions_and_links_survive(tmp_path, ranger, place, file):
    pc.solve(ranger).save(tmp_path / place)
    real = (tmp_path / file).rename(tmp_path / "elsewhere")
    (tmp_path / file).symlink_to(real)
    real.chmod(0o640)
    before = real.read_bytes()
    pc.solve("bicycle").save(tmp_path / place)
    assert (tmp_path / file).is_symlink() and real.read_bytes() != before
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


@pytest.mark.parametrize("place", ["plan.xlsx", "plan"])
def test_no_draft_lies_in_an_owner_only_folder(tmp_path, ranger, monkeypatch, place):
    """On Windows, mode 0o700 makes an access list that a file keeps when it is moved out."""
    modes, mkdir = [], os.mkdir

    def watched(path, mode=0o777):
        modes.append(mode)
        mkdir(path, mode)

    monkeypatch.setattr(os, "mkdir", watched)
    pc.solve(ranger).save(tmp_path / place)
    assert set(modes) == {0o777} and os.listdir(tmp_path) == [place]


def test_a_folder_that_only_its_access_list_forbids_is_refused_before_the_work(
    tmp_path, monkeypatch, refused
):
    def forbidden(path, mode=0o777):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr(os, "mkdir", forbidden)
    refused(["solve", "ranger", "--out", tmp_path / "plan.xlsx"], "you may not write in")
