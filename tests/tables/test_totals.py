"""Rows of totals are no records, and records that resemble one stay."""

import pytest
from openpyxl.worksheet.table import Table
from sheets import read_problem, refused, repack, same, warned


def demands(source):
    return read_problem(source).demand.tolist()


@pytest.mark.parametrize(
    "label",
    [
        *("TOTAL:", "Grand Total", "Sum of demand", "Total (pcs)", "Gesamtsumme", "Total général"),
        *("Yhteensä", "Итого", "合 計", "합계", "Σ", "Genel Toplam", "Tổng cộng", "รวม", None),
    ],
)
@pytest.mark.parametrize("row", [1, 99])
def test_a_total_by_its_label(case, label, row):
    case.orders.insert(row, [label, 340])
    assert "taken for a total, and left out" in same(case.csv())


def test_subtotals_and_their_total(case, save):
    case.orders.insert(3, ["Subtotal north", 280])
    case.orders += [["Sub-total south", 60], ["Total", "340 pcs"]]
    assert "rows 4, 6 and 7" in same(save())


@pytest.mark.parametrize(
    "formula",
    [
        "=SUM(B2:B4)",
        "=SUBTOTAL(9,$B$2:$B$4)",
        "=ROUND(SUM(B2:B4),0)",
        "=+B2+B3+B4",
        "=SUM(B2,B3,B4)",
    ],
)
def test_a_total_by_its_formula(case, formula):
    case.orders.append(["Everyone", formula])
    assert "'Everyone, 340'" in same(
        repack(case.xlsx(), lambda x: x.replace("<v />", "<v>340</v>"))
    )


@pytest.mark.parametrize(
    "formula", ["=SUM(C5:F5)", "=SUM(plan!B2:B4)", "=SUM(Forecast[demand])", "=B2", "=B2*1.7"]
)
def test_an_order_that_is_worked_out(case, formula):
    case.orders.insert(3, ["Dealer", formula])
    path = repack(case.xlsx(), lambda xml: xml.replace("<v />", "<v>280</v>"))
    assert (demands(path), warned(path)) == ([200, 80, 280, 60], "")


@pytest.mark.parametrize("formula", ["=B2+B3", "=AVERAGE(B2:B4)", "=SUM(Orders[demand])"])
def test_a_row_that_is_worked_out_from_its_own_column_is_never_silent(case, formula):
    case.orders.append(["Everyone", formula])
    path = case.xlsx(
        lambda book: book["orders"].add_table(Table(displayName="Orders", ref="A1:B4"))
    )
    assert "'Everyone" in warned(repack(path, lambda xml: xml.replace("<v />", "<v>280</v>")))


def test_the_totals_row_of_a_workbooks_table(case):
    case.orders.append(["Jumla", 113])
    table = Table(displayName="Orders", ref="A1:B5", totalsRowCount=1)
    assert "'Jumla, 113'" in same(case.xlsx(lambda book: book["orders"].add_table(table)))


@pytest.mark.parametrize(
    "row", [["Total", 330], ["Europe total", 340], ["All orders", 340], ["欧洲合计", 340]]
)
def test_a_total_that_cannot_be_settled(case, row):
    case.orders.append(row)
    assert f"row 5, column order: '{row[0]}' may be a total" in refused(case.csv())


@pytest.mark.parametrize("name", ["Total Energies", "Summer fair", "Subtle Cycles", "Sumitomo"])
def test_a_word_inside_a_name(case, name):
    case.orders.append([name, 500])
    assert (demands(case.csv())[3], warned(case.csv())) == (500, "")


def test_a_label_in_another_column(case):
    case.add("orders", "No.", [1], 0).orders.append(["Total", "3 orders", 340])
    assert "left out" in same(case.csv())


def test_a_company_whose_order_equals_the_sum(case):
    case.orders.insert(1, ["Total Cycling Ltd", 340])
    assert (demands(case.csv())[0], warned(case.csv())) == (340, "")


def test_a_customer_named_total(case):
    case.orders.append(["Total", 70])
    assert "counts as real" in warned(case.csv())
    case.orders[-1][1] = 340
    case.grids["requirements"].append(["Total | Courier", "Rack", "*", "require"])
    case.grids["requirements"][-1].append(None)
    assert demands(case.csv())[3] == 340


def test_a_sum_alone_proves_nothing(case):
    case.orders[3][1] = 280
    assert (demands(case.csv()), warned(case.csv())) == ([200, 80, 280], "")
    case.orders.append(["Jumla", 560])
    assert demands(case.csv())[3] == 560 and "'Jumla' may be a total" in warned(case.csv())


def test_totals_in_the_other_tables(case, save):
    case.offers.insert(3, ["Frame", "Steel", "Total", 146, 79, 450])
    case.offers += [["Rack Total", None, None, 21, 8.5, 200], ["Total", None, None, None, None, 9]]
    case.grids["modules"].append(["Totale", None, 9, 6])
    case.grids["instances"].append([None, None, 1090, None])
    case.offers.insert(-4, ["Subtotal", None, None, 1, 1, 1])
    assert same(save()).count("left out") == 3


def test_an_instance_named_like_a_total(case):
    case.grids["instances"].append(["Rack", "Overall", 1090, None])
    case.offers.append(["Rack", "Overall", "Local", 1, 1, 1])
    assert not warned(case.csv())


def test_a_supplier_named_total(case):
    problem = read_problem(
        case.change("offers", "supplier", lambda s: s.replace("Local", "Total")).csv()
    )
    assert (len(problem.price), problem.warnings) == (26, ())
