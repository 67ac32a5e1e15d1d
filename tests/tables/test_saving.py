"""What we save reads back the same, and saving loses nothing that a user typed."""

import csv
import json
import subprocess
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl.comments import Comment
from sheets import BICYCLE, read_problem, refused

import pcsolver as pc
from pcsolver.model.problem import Problem
from pcsolver.tables.currencies import CURRENCIES
from pcsolver.tables.formats.frames import saved_frames
from pcsolver.tables.sheet import fold, trim
from pcsolver.tables.write import grids

STORED = Path(__file__).parents[1] / "stored" / "0.2.0"
# fmt: off
AWKWARD = [
    "NA", "007", "7", "1E5", "a,b", 'say "x"', "a;b\tc", "油箱", "=1+1", "'=x", "'t", "-1", "@x",
    "#N/A", "a\nb", "a\rb", "a\r\r\nb", "_x0041_", "<b>", "sep=;", "module", "Total", "'Total",
    "-Total", "Subtotal", "Europe total", "合计", "Soma", "Lines:", "# 1:", "Year", "Unit", "t CO2e",
    "Prices per 100",
]
# fmt: on
NAMES = st.one_of(
    st.sampled_from(AWKWARD),
    st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0*|"), max_size=6)
    .map(trim)
    .filter(bool),
)
NUMBERS = st.one_of(st.floats(0, 1e9), st.integers(0, 999_999).map(lambda number: number / 1000))


def made(names, number, currency, demands=(1000, 2000, 3000, 4000)):
    """A case with these names everywhere, made without the reader."""
    pairs = pd.DataFrame({"module": names, "instance": names[::-1]})
    rule = {"relation": "excludes", "other_module": names[0], "other_instance": names[3]}
    frames = {
        "modules": pairs[["module"]].assign(kind="variant", quantity=1, assembly_emission=number),
        "instances": pairs.assign(assembly_cost=1.234, assembly_cost_per_unit=number),
        "offers": pairs.assign(
            supplier=names,
            price=number,
            emission=1.234,
            capacity=[0, 1234, float("inf"), 1],
            lead_time=names,
        ),
        "orders": pd.DataFrame({"order": names, "demand": demands}),
        "rules": pairs.assign(**rule, source=""),
        "requirements": pd.DataFrame(columns=BICYCLE.requirements.columns),
    }
    return Problem(frames, "made", currency)


@settings(max_examples=20)
@given(
    st.lists(NAMES, min_size=4, max_size=4, unique_by=fold),
    NUMBERS,
    st.sampled_from(["CLP", "IDR", "JPY", ""]) | st.sampled_from(sorted(CURRENCIES)),
    st.permutations([1000, 2000, 3000, 6000]),
)
@example(["A", "B", "C", "Total"], 62.125, "CLP", [1000, 2000, 3000, 6000])
@example(["Subtotal", "'Total", "Europe total", "-Total"], 1.234e-05, "IDR", [6, 1, 2, 3])
def test_a_case_reads_back_the_same(tmp_path_factory, names, number, currency, demands):
    problem, folder = made(names, number, currency, demands), tmp_path_factory.mktemp("round")
    for target in ("case", "case.xlsx"):
        again = read_problem(problem.save(folder / target))
        assert (again.fingerprint, again.currency) == (problem.fingerprint, currency)
    in_scenarios = saved_frames(json.loads(json.dumps(grids(problem.tables()))))
    for frames in (again.tables(), in_scenarios):
        assert read_problem(frames).fingerprint == problem.fingerprint


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("target", ["plan", "plan.xlsx"])
def test_a_result_with_names_like_totals_reads_back(tmp_path, target):
    tables = BICYCLE.tables()
    tables["offers"]["supplier"] = tables["offers"]["supplier"].replace({"Regional": "Total"})
    for table in ("orders", "requirements"):
        tables[table]["order"] = tables[table]["order"].replace({"Touring shop": "Summe"})
    result = pc.solve(tables, method="two-stage", iterations=1)
    assert pc.evaluate(result.problem, result.save(tmp_path / target)).cost == result.cost


@pytest.mark.parametrize("name", ["a\0b", "x" * 40_000], ids=["null", "long"])
def test_a_name_that_no_file_can_hold_is_refused(tmp_path, name):
    with pytest.raises(pc.InputError, match="cannot hold"):
        made([name, "B", "C", "D"], 1.0, "").save(tmp_path / "case")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("form", ["", ".xlsx"])
def test_pesos_and_an_order_named_total_as_release_0_2_0_saved_them(form):
    problem = read_problem(STORED / f"pesos{form}")
    assert (problem.price.tolist(), problem.currency) == ([62.125, 84], "CLP")
    assert problem.orders.to_numpy().tolist() == [["North", 200], ["South", 60], ["Total", 60]]


def test_an_unmarked_total_in_a_saved_case_may_be_either(tmp_path):
    folder = BICYCLE.save(tmp_path / "case")
    before = (folder / "orders.csv").read_text()
    (folder / "orders.csv").write_text(f"{before}Total,340\n")
    assert "type an apostrophe" in refused(folder)
    (folder / "orders.csv").write_text(f"{before}'Total,340\n")
    assert read_problem(folder).orders["order"].tolist()[-1] == "Total"


def test_a_saved_case_that_a_spreadsheet_saved_again(tmp_path, program):
    problem = made(["A", "B", "C", "Total"], 62.125, "CLP", [1, 2, 3, 6])
    files = problem.save(tmp_path / "case").iterdir()
    office = [program("soffice"), f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"]
    options = ["--headless", "--convert-to", "csv", "--outdir", tmp_path / "csv"]
    subprocess.run([*office, *options, *files], check=True, capture_output=True)
    assert "62.125," in (tmp_path / "csv/offers.csv").read_text()
    assert read_problem(tmp_path / "csv").fingerprint == problem.fingerprint


def test_pesos_with_three_decimals_under_another_header_are_refused(tmp_path):
    path = made(["A", "B", "C", "D"], 1.0, "CLP").save(tmp_path / "case") / "offers.csv"
    with open(path, newline="") as file:
        header, *rows = (row[:-1] for row in csv.reader(file))
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([header, *([*row[:3], "62.125", *row[4:]] for row in rows)])
    assert "Write 62125 or 62.1250" in refused(path.parent)


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        (lambda case: case.add("offers", "MOQ", [5]).add("orders", "Due", [None]), "'MOQ'.*'Due'"),
        (lambda case: case.add("rules", None, ["ask"]), "column G"),
        (lambda case: case.scale("price", 1, "price (2025)"), "2025"),
        (lambda case: case.offers.insert(0, ["Spring tender"]), "row 1 .'Spring tender"),
        (lambda case: case.orders.extend([[], ["Total", 340]]), "row 6 .'Total"),
    ],
)
def test_saving_over_a_case_names_what_it_would_lose(case, save, typed, named):
    typed(case)
    path = save()
    before = {file: file.read_bytes() for file in case.folder.rglob("*.*")}
    with pytest.raises(pc.InputError, match=f"would lose .*{named}"):
        BICYCLE.save(path)
    assert {file: file.read_bytes() for file in case.folder.rglob("*.*")} == before


@pytest.mark.parametrize(("what", "value"), [("value", "=D3"), ("comment", Comment("ask", "me"))])
def test_saving_over_a_formula_or_a_comment(tmp_path, what, value):
    book = openpyxl.load_workbook(path := BICYCLE.save(tmp_path / "case.xlsx"))
    setattr(book["offers"]["D2"], what, value)
    book.save(path)
    with pytest.raises(pc.InputError, match="formulas or comments in .* sheet offers"):
        BICYCLE.save(path)


def test_a_hand_made_case_with_only_records_is_replaced(case, save, ranger):
    case.scale("price", 1, "Price").offers.insert(5, [])
    assert read_problem(ranger.save(save())).fingerprint == ranger.fingerprint
