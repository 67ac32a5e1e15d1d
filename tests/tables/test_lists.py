"""Lists and `*` in rules and requirements."""

from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from sheets import read_problem, refused, warned

from pcsolver.cli import main


def ruled(case, *rules):
    case.grids["rules"][1:] = [[*rule.split(","), None] for rule in rules]
    return case.csv()


def allowed(problem, order=0):
    """The instances that an order's requirements leave it."""
    constraints = problem.constraints
    return problem.instances["instance"][constraints.permitted[order, constraints.choice]].tolist()


def small(names, cell, orders="*"):
    instances = pd.DataFrame({"module": "M", "instance": names})
    row = {"order": [orders], "module": "M", "instance": cell, "choice": "require"}
    return {
        "modules": pd.DataFrame({"module": ["M"]}),
        "instances": instances,
        "offers": instances.assign(supplier="S", price=1, emission=1),
        "orders": pd.DataFrame({"order": [1, 2, "x|y"], "demand": 1}),
        "requirements": pd.DataFrame(row),
    }


@pytest.mark.parametrize(
    ("names", "cell", "meant"),
    [
        (["A", "B", "C"], " a|c ", ["A", "C"]),
        (["A", "B", "C"], "*", ["A", "B", "C"]),
        (["A", "B", "*"], "*", ["*"]),
        (["A", "B", "*"], "* | A", ["A", "*"]),
        (["A", "B", "A|B"], "A|B", ["A|B"]),
        (["A", "B", "A|B"], "A | B", ["A", "B"]),
        (["A", "B", "A | B"], "a|b", ["A", "B"]),
        ([7, "007", 1.5, "1E5"], "007 | 1.5", ["007", "1.5"]),
        (["-1", "=2", "NA"], "-1 | NA", ["-1", "NA"]),
        (["Rear hub", "x", "y"], "rear  hub |\u200by", ["Rear hub", "y"]),
    ],
)
def test_what_a_cell_means_before_and_after_saving(tmp_path, names, cell, meant):
    problem = read_problem(small(names, cell))
    assert allowed(problem) == meant
    for target in ("case", "case.xlsx"):
        again = read_problem(problem.save(tmp_path / target))
        assert (again.fingerprint, again.warnings) == (problem.fingerprint, ())


@pytest.mark.parametrize(("cell", "meant"), [("1 | 2", [0, 1]), ("x|y", [2]), ("*", [0, 1, 2])])
def test_a_list_of_orders(cell, meant):
    problem = read_problem(small(["A", "B"], "A", cell))
    assert [order for order in range(3) if allowed(problem, order) == ["A"]] == meant


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (
            "Steel | Alumnium",
            ": 'Alumnium' is not an instance of 'Frame'. Did you mean 'Aluminium'?",
        ),
        ("Steel |", "empty place"),
        ("Steel | *", "write * alone"),
        ("any", "write * alone"),
        ("steel; Aluminium", "write 'Steel | Aluminium'"),
    ],
)
def test_a_slip_in_a_list(case, cell, words):
    (error,) = refused(ruled(case, f"Motor,*,requires,Frame,{cell}")).splitlines()
    assert "row 2, column other_instance" in error and words in error


def test_only_rules_and_requirements_take_lists(case):
    case.offers[1][1] = "Steel | Aluminium"
    assert "takes one name" in refused(case.csv())


def test_a_name_with_a_bar_cannot_stand_in_a_list():
    assert "'A|B' holds a |" in refused(small(["A|B", "C"], "A|B | C"))


def test_two_requires_rows_that_were_meant_as_or(case, capsys):
    rules = ["Motor,Mid-drive,requires,Frame,Steel", "Motor,*,requires,Frame,Aluminium"]
    (warning,) = warned(ruled(case, *rules)).splitlines()
    assert "'Mid-drive' can never be taken" in warning
    assert "row 3 (Motor, *, requires, Frame, Aluminium)" in warning
    advice = warning.rpartition("with a list: ")[2]
    assert advice == "Motor, Mid-drive, requires, Frame, Steel | Aluminium"
    assert main(["check", str(case.csv())]) == 0 and advice in capsys.readouterr().err
    assert not warned(ruled(case, advice))


@pytest.mark.parametrize(
    "second",
    [
        "Motor,Mid-drive,requires,Frame,Recycled aluminium | Aluminium",
        "Motor,Mid-drive,requires,Frame,*",
        "Motor,Mid-drive,excludes,Frame,Recycled aluminium",
        "Motor,Rear hub,requires,Frame,Recycled aluminium",
        "Motor,Mid-drive,requires,Brakes,Disc",
    ],
)
def test_rows_that_can_hold_together(case, second):
    assert not warned(ruled(case, "Motor,Mid-drive,requires,Frame,Steel | Aluminium", second))


def test_the_manuals_way_round_a_rule_on_three_modules(case):
    page = (Path(__file__).parents[2] / "docs/your-own-product.md").read_text(encoding="utf-8")
    rules = [
        line[2:-2].replace(" | ", ",") for line in page.splitlines() if "| Drive kit |" in line
    ]
    case.grids["modules"].append(["Drive kit", "optional", 1, 0])
    for kit in ("Steel kit", "Aluminium kit", "Recycled kit"):
        case.grids["instances"].append(["Drive kit", kit, 0, 0])
        case.offers.append(["Drive kit", kit, "In house", 0, 0, None])
    problem = read_problem(ruled(case, *rules))
    genes = np.array(list(np.ndindex(*problem.constraints.width)))
    valid = genes[~problem.constraints.broken_rules(genes).any(axis=1)]
    frame, wheel, motor = 0, 1, 5
    missing = set(np.ndindex(3, 2, 3)) - set(map(tuple, valid[:, [frame, wheel, motor]]))
    assert missing == {(1, 0, 0)}  # aluminium, standard wheels and a mid-drive


def test_the_template_shows_and_accepts_lists(tmp_path):
    assert main(["template", str(path := tmp_path / "mine.xlsx")]) == 0
    book = openpyxl.load_workbook(path)
    assert any("Steel | Aluminium" in line for (line,) in book["read me"].values)
    for table, strict in (("rules", "C"), ("requirements", "D")):
        checks = book[table].data_validations.dataValidation
        assert [str(check.sqref)[0] for check in checks if check.showErrorMessage] == [strict]
    book["requirements"].append(["*", "Frame", "Steel | Recycled aluminium", "require"])
    book.save(path)
    assert "Aluminium" not in allowed(read_problem(path))
