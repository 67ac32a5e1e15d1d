"""Headers, names and numbers as typed, and nothing dropped in silence."""

import openpyxl
import pandas as pd
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from sheets import BICYCLE, read_problem, refused, same, warned

import pcsolver as pc
from pcsolver.cli import main
from pcsolver.model.problem import shipped_cases


@pytest.mark.parametrize(
    "header",
    [
        ["Component", "Part", "Vendor name", "UnitCost", "Carbon footprint", "Max. qty"],
        ["Item", "Variant", "Seller", "Net price", "GWP (kg)", "Available quantity"],
        ["Baugruppe", "Variante", "Lieferant", "Stückpreis", "CO₂", "Kapazität"],
        ["Category", "Model", "Manufacturer", "Cost each", "Emission factor", "Limit"],
        ["模块", "选项", "供应商", "单价", "碳排放", "产能"],
    ],
)
def test_other_headers_are_read_aloud(case, save, header):
    case.offers[0], case.orders[0] = header, ["Customer", "Units"]
    found = same(save())
    assert all(f"'{title}' as " in found for title in [*header, "Customer", "Units"])


def test_a_header_with_two_meanings_is_not_guessed(case):
    case.offers[0][:2] = ["Part", "Item"]
    assert "no column named 'module'" in refused(case.csv())
    case.offers[0][:4] = ["module", "instance", "supplier", "Unit price"]
    assert "'Unit price' and 'Cost' could each" in refused(case.add("offers", "Cost", [5]).csv())


def test_our_own_header_beats_another(case):
    case.add("offers", "Unit price", [1], 0).add("offers", "Qty", [5]).add(
        "modules", "type", ["bought"]
    )
    found = same(case.csv())
    assert "column(s) 'Unit price' and 'Qty'" in found and "column(s) 'type'" in found


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("Min. order qty", "a minimum order, and the plan ignores it"),
        ("Mindestbestellmenge", "a minimum order"),
        ("Order multiple", "a pack size"),
        ("Status", "a flag"),
        ("Discount %", "a discount"),
        ("Freight", "a further cost"),
        ("colour", "not used: the column(s) 'colour'"),
        (None, "G with no header"),
    ],
)
def test_a_filled_column_is_named(case, save, title, words):
    case.add("offers", title, [None, 5])
    assert words in same(save())


def test_empty_columns_and_our_note_columns_are_not(case, save):
    case.add("offers", "MOQ", [None]).add("offers", None, [" "]).add("offers", "Lead time", [7])
    assert not warned(save())


def test_what_we_ship_and_write_raises_no_warning(tmp_path):
    assert main(["template", str(tmp_path / "template.xlsx")]) == 0
    saved = [BICYCLE.save(tmp_path / name) for name in ("case", "case.xlsx")]
    small = [name for name in shipped_cases() if "30-50" not in name]
    assert not any(map(warned, [tmp_path / "template.xlsx", *saved, *small]))


@pytest.mark.filterwarnings("error")
def test_a_saved_result_raises_none_and_a_stray_column_in_a_plan_or_scenario_does(tmp_path):
    result = pc.solve(BICYCLE)
    assert pc.evaluate(BICYCLE, result.save(tmp_path / "plan")).feasible
    plan = {"configuration": result.configuration.assign(share=1), "purchases": result.purchases}
    with pytest.warns(UserWarning, match="not used.*'share'"):
        pc.evaluate(BICYCLE, plan)
    table = pd.DataFrame({"scenario": ["a"], "supplier": "Local", "factor": 2, "probability": 0.1})
    with pytest.warns(UserWarning, match="not used.*'probability'"):
        pc.Risk.read(BICYCLE, table)


def test_hidden_and_struck_rows_count_aloud(case):
    def finish(book):
        offers = book["offers"]
        offers.row_dimensions[3].hidden = offers.row_dimensions[90].hidden = True
        offers["C5"].font = offers["H6"].font = Font(strike=True)
        offers["C7"] = CellRichText("Lo", TextBlock(InlineFont(strike=True), "cal"))
        book["rules"].sheet_state = "hidden"

    found = same(case.xlsx(finish))
    assert "hidden or filtered out, and still counted: row 3." in found
    assert "struck through, and still counted: rows 5 and 7." in found
    assert "sheet rules: the sheet is hidden" in found


def test_a_merged_capacity_may_be_a_shared_one(case):
    path = case.xlsx(lambda book: book["offers"].merge_cells("F2:F3"))
    assert "whole capacity again to row 3" in warned(path)


def test_other_sheets_are_named(case):
    case.grids |= {"Offers Asia": case.offers, "Duties": [[5]], "Notes": [["hello"]], "Sheet1": []}
    first, second = same(case.xlsx()).splitlines()
    assert "'Offers Asia' is not read" in first and "the sheet 'Duties' is not read" in second


def test_rows_that_are_no_records(case, save):
    case.offers.insert(9, case.offers[0])
    case.offers += [[], ["Source: the spring tender"]]
    assert "left out: rows 10 and 30 ('module, instance" in same(save())


def grouped(rows, depth, headings=False):
    found = [rows[0]]
    for above, row in zip(rows, rows[1:], strict=False):
        if headings and row[0] != above[0]:
            found.append(row[:1] + [None] * (len(row) - 1))
        kept = [at >= depth or row[: at + 1] != above[: at + 1] for at in range(len(row))]
        kept[0] &= not headings
        found.append([cell if keep else None for cell, keep in zip(row, kept, strict=True)])
    return found


@pytest.mark.parametrize("headings", [False, True])
def test_a_name_on_the_first_row_of_its_group(case, save, headings):
    for table, depth in {"instances": 1, "offers": 2, "rules": 2, "requirements": 1}.items():
        case.grids[table] = grouped(case.grids[table], depth, headings)
    assert same(save()).count("take the name above") == 4


@pytest.mark.parametrize(("row", "at"), [(25, 0), (3, 1), (2, 2)])
def test_one_forgotten_name_is_no_group(case, row, at):
    case.offers[row][at] = None
    assert f"row {row + 1}, column {case.offers[0][at]}: the cell is empty" in refused(case.csv())


@pytest.mark.parametrize(
    "spelling",
    ["\ufeffRear hub\u200e", "Rear\u00a0hub", "Rear   hub", "Rear\nhub", "Re\u00adar hub"],
)
def test_a_name_with_invisible_differences(case, save, spelling):
    case.change("offers", "instance", lambda name: name.replace("Rear hub", spelling))
    case.offers[1][2], case.offers[2][3] = "Over\u200bseas", "\u202a84\u202c"
    assert "one supplier, 'Overseas'" in same(save())


def test_a_supplier_with_a_stray_full_stop(case):
    case.offers[1][2] = "Overseas."
    assert "'Overseas' and 'Overseas.' are read as different" in warned(case.csv())


def test_two_orders_that_look_the_same(case):
    case.orders.append(["City  hire", 5])
    assert "look the same" in warned(case.csv())


@pytest.mark.parametrize(
    "word", ["Unlimited", "no max", "∞", "unbegrenzt", "Illimité", "不限", "inf"]
)
def test_no_limit_in_words(case, word):
    for row in case.offers[1:]:
        row[5] = row[5] or word
    assert not same(case.csv())


@pytest.mark.parametrize("word", ["none", "-", "n/a", "100%", "300-400", "3²"])
def test_a_capacity_that_may_mean_anything(case, word):
    case.offers[1][5] = word
    assert "row 2, column capacity" in refused(case.csv())


def test_whole_numbers_that_a_formula_left_uneven(case, save):
    case.offers[7][5], case.orders[1][1] = 550 / 1.1, 200.00000000000003
    assert not same(save())


@pytest.mark.parametrize(
    ("typed", "delimiter", "values"),
    [
        (["1,200", "80", "60"], ",", [1200, 80, 60]),
        (["1.000", "80", "60"], ";", [1000, 80, 60]),
        (["1.250", "2.000", "3.000"], ";", [1250, 2000, 3000]),
        (["1,000", "2,000", "3,000"], ",", [1000, 2000, 3000]),
        (["200.000", "80.0", "60"], ",", [200, 80, 60]),
        (["200.000", "80.000", "60.000"], ",", None),
    ],
)
def test_a_thousands_mark_in_a_demand(case, typed, delimiter, values):
    cells = iter(typed)
    path = case.change("orders", "demand", lambda _: next(cells)).csv(delimiter)
    assert read_problem(path).demand.tolist() == values if values else "ambiguous" in refused(path)


@pytest.mark.parametrize(("typed", "value"), [("12.500", 12500), ("333.333", 333), ("1.234", None)])
def test_a_point_in_a_capacity_beside_decimal_points(case, typed, value):
    case.offers[1][5] = typed
    if value:
        assert read_problem(case.csv()).capacity[0] == value and typed in warned(case.csv())
    else:
        assert "ambiguous" in refused(case.csv())


@pytest.mark.parametrize(("mark", "delimiter"), [(".", ","), (",", ";")])
def test_three_fixed_decimals_are_never_thousands(case, mark, delimiter):
    for rows in case.grids.values():
        for row in rows:
            row[:] = [
                f"{c:.3f}".replace(".", mark) if isinstance(c, int | float) else c for c in row
            ]
    assert "ambiguous" in refused(case.csv(delimiter))
    case.orders[1][1] = f"200{mark}00"
    case.offers[1][3] = f"62{mark}00"
    case.grids["instances"][1][2] = f"120{mark}00"
    same(case.csv(delimiter))


def test_a_currency_without_decimals(case):
    case.change("offers", "price", lambda price: f"{price:.3f}", "price (IDR)")
    problem = read_problem(
        case.change("instances", "assembly_cost", lambda c: c and f"{c:.3f}").csv()
    )
    assert problem.price.tolist() == (1000 * BICYCLE.price).tolist()
    assert problem.order_cost.tolist() == (1000 * BICYCLE.order_cost).tolist()


def test_dataframes_with_other_headers_and_two_header_rows(case):
    case.scale("emission", 0.001).offers.insert(1, [None, None, None, "EUR", "t", None])
    case.orders[0] = ["Customer", "Qty"]
    path = case.xlsx()
    frames = {name: pd.read_excel(path, name) for name in openpyxl.load_workbook(path).sheetnames}
    same(frames | {"orders": frames["orders"].set_index("Customer")})
    same(frames | {"offers": pd.read_csv(case.csv() / "offers.csv", header=[0, 1])})
