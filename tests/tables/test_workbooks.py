"""Workbooks in, and cases and results out."""

import csv
import datetime
import os
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest

import pcsolver as pc
from pcsolver.cli import main
from pcsolver.tables import limits

STORED = Path(__file__).parents[1] / "stored"


@pytest.fixture
def edited(ranger, tmp_path):
    """Save the ranger as a workbook, with changes."""

    def save(change):
        path = ranger.save(tmp_path / "case.xlsx")
        book = openpyxl.load_workbook(path)
        change(book)
        book.save(path)
        return path

    return save


def dress(book):
    offers = book["offers"]
    offers["D2"], offers["E2"], offers["D3"] = "139,60", " 17.4", "$120.80"
    offers.insert_rows(1, 2)
    offers["A1"], offers["K9"] = "Price list", "ask again in May"
    offers.merge_cells("A1:G1")
    offers.merge_cells("A4:A7")
    offers.title = "Price list"
    offers.title = "OFFERS "
    book.create_sheet("Notes", 0)["A1"] = "=1/0"


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_titles_merged_cells_text_numbers_and_extra_sheets(ranger, edited):
    assert pc.load(edited(dress)).fingerprint == ranger.fingerprint


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_workbook_saved_by_libreoffice_with_formulas(ranger, edited, tmp_path, program):
    def change(book):
        dress(book)
        book["orders"]["B2"] = "=B3*2-100"
        book["modules"]["B2"] = '=IF(1>2,"optional","")'

    path = edited(change)
    with pytest.raises(
        pc.InputError, match=r"sheet orders, row 2, column demand: '=B3\*2-100' is a formula"
    ):
        pc.load(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for form in ("xlsx", "ods", "xls"):
        command = [
            program("soffice"),
            profile,
            "--headless",
            "--convert-to",
            form,
            "--outdir",
            tmp_path / "saved",
            path,
        ]
        subprocess.run(command, check=True, capture_output=True)
    assert pc.load(tmp_path / "saved/case.xlsx").fingerprint == ranger.fingerprint
    for form in ("ods", "xls"):
        with pytest.raises(pc.InputError, match="save it as an .xlsx"):
            pc.load(tmp_path / f"saved/case.{form}")


def test_a_formula_stored_as_zero_by_a_program_that_cannot_calculate(edited, tmp_path):
    path = edited(lambda book: book["offers"].cell(2, 4, "=1+1"))
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(tmp_path / "zero.xlsx", "w") as target:
        for name in source.namelist():
            data = source.read(name)
            target.writestr(
                name, data.replace(b"<v></v>", b"<v>0</v>").replace(b"<v />", b"<v>0</v>")
            )
    assert openpyxl.load_workbook(tmp_path / "zero.xlsx", data_only=True)["offers"]["D2"].value == 0
    with pytest.raises(pc.InputError, match="no saved value"):
        pc.load(tmp_path / "zero.xlsx")


def test_a_number_typed_as_a_name(edited):
    def change(book):
        for name, style in ((7, "General"), (7, "000"), (1.5, "General")):
            book["orders"].append([name, 1])
            book["orders"].cell(book["orders"].max_row, 1).number_format = style

    assert pc.load(edited(change)).orders["order"].tolist()[3:] == ["7", "007", "1.5"]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("#N/A", "'#N/A' is a spreadsheet error"),
        (datetime.date(2024, 5, 1), "is a date"),
        (True, "'TRUE' is not a number"),
    ],
)
def test_cells_that_are_not_numbers(edited, value, words):
    with pytest.raises(pc.InputError, match=f"sheet offers, row 2, column price: .*{words}"):
        pc.load(edited(lambda book: book["offers"].cell(2, 4, value)))


def test_mixed_currencies_in_cell_formats(edited):
    def change(book):
        book["offers"]["D2"].number_format = '"$"#,##0.00'
        book["offers"]["D3"].number_format = "#,##0.00 [$€-407]"

    with pytest.raises(pc.InputError, match="mixed currencies"):
        pc.load(edited(change))


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"", "empty"), (b"PK\3\4 cut off", "damaged"), (b"\xd0\xcf\x11\xe0 locked", "password")],
)
def test_files_that_cannot_be_read(tmp_path, data, words):
    (tmp_path / "case.xlsx").write_bytes(data)
    with pytest.raises(pc.InputError, match=words):
        pc.load(tmp_path / "case.xlsx")


def test_a_workbook_that_unpacks_too_large(ranger, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(pc.InputError, match="when unpacked"):
        pc.load(ranger.save(tmp_path / "case.xlsx"))


def test_the_template_is_a_case_with_notes_and_lists(tmp_path):
    path = tmp_path / "mine.xlsx"
    assert main(["template", str(path)]) == 0
    assert pc.load(path).fingerprint == pc.load("bicycle").fingerprint
    sheet = openpyxl.load_workbook(path)["rules"]
    assert all(cell.comment.text for cell in sheet[1])
    assert '"requires,excludes"' in [
        rule.formula1 for rule in sheet.data_validations.dataValidation
    ]
    path.write_bytes(b"mine")
    assert main(["template", str(path)]) == 2
    assert path.read_bytes() == b"mine"


def test_a_saved_result_keeps_text_as_text_and_says_what_made_it(ranger, tmp_path):
    tables = ranger.tables()
    tables["offers"]["supplier"] = tables["offers"]["supplier"].replace({"S1": "=1+1"})
    result = pc.solve(tables, pc.Policy(tax=1000), method="two-stage", seed=3, swarm=99)
    book = openpyxl.load_workbook(result.save(tmp_path / "plan.xlsx"))
    assert (book["purchases"]["A2"].value, book["purchases"]["A2"].data_type) == ("=1+1", "s")
    summary = dict(book["summary"].values)
    assert [summary[k] for k in ("seed", "swarm", "tax", "pcsolver_version")] == [
        3,
        99,
        1000,
        pc.__version__,
    ]
    assert "\n'=1+1," in (result.save(tmp_path / "plan") / "purchases.csv").read_text()
    for saved in ("plan", "plan.xlsx"):
        assert pc.evaluate(tables, tmp_path / saved, result.policy).objective == result.objective


def test_a_write_is_whole_or_not_at_all(ranger, tmp_path, monkeypatch):
    target = ranger.save(tmp_path / "case")
    (target / "mine.txt").write_text("keep")
    before, replace = {p.name: p.read_bytes() for p in target.iterdir()}, os.replace

    def locked(source, destination):
        if Path(destination) == target / "orders.csv":
            raise PermissionError(13, "in use")
        replace(source, destination)

    monkeypatch.setattr(os, "replace", locked)
    with pytest.raises(pc.InputError, match="Cannot write"):
        pc.load("bicycle").save(target)
    assert {p.name: p.read_bytes() for p in target.iterdir()} == before


@pytest.mark.parametrize("form", ["", ".xlsx"])
def test_files_of_format_1_still_open(form):
    """These stand for what users have stored. Add files for a new format, and never remake these."""
    verdict = pc.evaluate(STORED / f"case{form}", STORED / f"result{form}", pc.Policy(cap=95_000))
    assert verdict.feasible and verdict.cost == pytest.approx(179_689.6)


@pytest.mark.parametrize("form", ["", ".xlsx"])
def test_what_release_0_1_0_saved_opens_whole(form, recwarn):
    folder = STORED / "0.1.0"
    with open(folder / "result/summary.csv", encoding="utf-8-sig", newline="") as file:
        summary = dict(csv.reader(file))
    problem = pc.load(folder / f"case{form}")
    assert (problem.fingerprint, problem.currency) == (summary["case_fingerprint"], "EUR")
    verdict = pc.evaluate(problem, folder / f"result{form}", pc.Policy(tax=1000))
    assert verdict.feasible and verdict.objective == float(summary["objective"])
    assert not recwarn
