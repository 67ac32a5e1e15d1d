"""Only a whole unit rescales a number, other words are remarks, and no record is lost."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sheets import BICYCLE, Case, read_problem, refused, same, warned

import pcsolver as pc
from pcsolver.tables.forgiving.headers import meanings
from pcsolver.tables.forgiving.units import read_unit
from pcsolver.tables.schema import CASE

DOUBTFUL = None
# fmt: off
TITLES = [
    ("price", 1, "price (2025); Price 2025; price (FY25/26); price (FR); price (incl. 19% VAT); "
     "price (as per quote); price (Series 100); price (EXW/FCA); price (base case); price (S/)"),
    ("price", 0.01, "price (EUR/100 pcs, 2025); price for 100 pcs; price (cents); price-per-100"),
    ("price", 1000, "price (000); price (k€); price (TEUR); price in 1,000 EUR; price (千円)"),
    ("price", DOUBTFUL, "price per box; price (dozen); price (100); price (MEUR); price (GBp); "
     "price (10³ EUR); price (pack of 100); price per 100 bikes; price per cent; price (12 pcs)"),
    ("emission", 1, "GWP100 (kg CO2e); GWP 100 [kg CO2-Eq]; GWP (100 years); Emission A1-A3; "
     "emission (kg CO2e, A1-A3); emission (Scope 1/2/3); emission (EN 15804+A2)"),
    ("emission", 1000, "GWP100 (t CO2e); emission (t CO2e cradle-to-gate); emission (1000 kg)"),
    ("emission", DOUBTFUL, "emission (tons); emission (MT); emission (CO2e per 100 g); "
     "emission (kg per functional unit); emission (tonnes carbon); emission (kg) (t)"),
    ("emission", DOUBTFUL, "emission (to); emission (to CO2e); emission (TO/pc); emission (dag)"),
    ("emission", 1, "emission (cradle to gate); emission (A1 to A3); emission (P50)"),
    ("demand", 1, "demand (bikes); demand (T-shirts); demand (Model 100); demand (2026 units)"),
    ("demand", 1000, "demand (000); demand (1000); demand ('000); demand (kpcs); demand (x1000)"),
    ("demand", DOUBTFUL, "demand (dozen); demand (pallets); Demand 100; demand (x12); demand (EUR)"),
    ("quantity", 1, "Qty per assembly; Qty/bike; Qty per; Menge pro Fahrrad"),
]
UNRELATED = {
    "Cost/unit": [49.6, 100], "CO2/unit": [48, 10], "Unit cost": [10, 100], "Units sold": [100],
    "Weight unit": ["kg", "g"], "Weight": ["2 kg", "350 g"], "Weight (g)": [100, 1000],
    "Supplier currency": ["USD", "CNY"], "Country": ["FR", "KR"], "Business unit": ["North"],
    "Price basis": [2025, "EXW"], "Emission basis": ["EPD", "GWP100"], "Price (2024)": [55],
    "Stock": [100, 1000], "Grade": ["A", "G", "T"], "Notes": ["per 100 on request", "ok"],
    "Volume unit": ["l", "ml"], "Carbon price": [80], "UoM": ["EA"], "Status": ["Total", "open"],
}
MAY_BE_UNITS = {
    "Units": [100, 500], "Base": [100], "PE": ["yes", "no"], "Cost unit": [100],
    "Size": ["g", "t"], "Measure": ["box"], "Price qty": [100, 1000], "Par": [100],
}
# fmt: on


@pytest.mark.parametrize(("name", "factor", "titles"), TITLES)
def test_what_a_title_does_to_its_numbers(name, factor, titles):
    (table,) = (table for table in CASE if name in table.names)
    for title in titles.split("; "):
        ((_, column, rest),) = meanings(title, table)
        unit = read_unit(column, rest)
        assert (column.name, DOUBTFUL if unit.doubtful else unit.factor) == (name, factor), title


def test_a_remark_and_a_conversion_are_both_told(case, save):
    case.scale("price", 100, "price per 100").scale("emission", 1, "GWP100 (kg CO2e, A1-A3)")
    found = same(save())
    assert "'price per 100' in the header gives price per 100 parts, so 6200 is read as 62" in found
    assert "A1-A3)' in the header holds a remark" in found


@settings(max_examples=50)
@given(
    st.dictionaries(
        st.sampled_from([*UNRELATED, *MAY_BE_UNITS]),
        st.tuples(st.sampled_from(["offers", "offers", *BICYCLE.tables()]), st.integers(0, 7)),
        min_size=1,
        max_size=3,
    ),
    st.booleans(),
)
def test_unrelated_columns_change_nothing(tmp_path_factory, added, with_units):
    case = Case(tmp_path_factory.mktemp("columns"))
    if with_units:
        case.scale("price", 100, "Unit price (EUR)").add("offers", "price per", [100])
        case.scale("emission", 0.001, "CO2e (t)")
    for title, (table, at) in added.items():
        case.add(table, title, (UNRELATED | MAY_BE_UNITS)[title], at)
    try:
        same(case.csv())
    except pc.InputError as error:
        rivals = {"Unit cost", "Price (2024)"} if with_units else set()
        assert any(f"'{title}'" in str(error) for title in {*MAY_BE_UNITS, *rivals} & set(added))


@pytest.mark.parametrize(("title", "at"), [("Cost/unit", 99), ("Units", 4), ("Weight unit", 5)])
def test_a_column_that_was_once_taken_for_a_unit(case, title, at):
    values = ["kg", "g"] if title == "Weight unit" else [500, 200]
    assert f"'{title}'" in same(case.add("offers", title, values, at).csv())


def test_a_line_under_a_column_that_is_not_ours(case):
    case.scale("price", 100).add("offers", "No.", [1], 0).offers += [[], ["Prices per 100"]]
    assert "6200 is read as 62" in same(case.csv())


def test_two_lines_side_by_side_both_count(case):
    case.scale("price", 100).scale("emission", 0.001)
    case.offers.insert(0, ["Prices per 100", "Emissions in t"])
    same(case.csv())
    case.offers[0][0] = "Prices per box"
    assert "Prices per box" in refused(case.csv())


def test_a_country_is_no_currency(case):
    same(case.add("offers", "Country", ["FR"]).styled("D", '0.00 "€"'))


def test_order_numbers_are_no_demand(case):
    case.add("orders", "Number", [1001, 1002, 1003], 0).orders[0][1:] = ["Customer", "Bikes"]
    assert "'Number' and 'Bikes' could each be the column 'demand'" in refused(case.csv())


def test_an_accountants_zero(case):
    case.grids["instances"][1][2] = " $-   "
    assert read_problem(case.csv()).order_cost[0] == 0


@pytest.mark.parametrize("table", list(BICYCLE.tables()))
def test_a_record_above_the_header_is_refused(case, table):
    rows = case.grids[table]
    rows[0], rows[1] = rows[1], rows[0]
    assert f"{table}.csv, row 1: this row stands above the header" in refused(case.csv())


@pytest.mark.parametrize(
    "row",
    [["Confidential"], ["Lines:", 26], ["Prepared by", "Anna"], ["Carbon tax: 80 EUR per tonne"]],
)
def test_a_remark_after_an_empty_row_is_left_out_aloud_and_a_record_is_not(case, save, row):
    for rows in case.grids.values():
        rows[-1:] = [[], rows[-1], [], row]
    assert same(save()).count(f"('{row[0]}") == 6


@pytest.mark.parametrize("line", ["Prices per box of 100", "All figures in thousands", "in tons"])
@pytest.mark.parametrize("at", [0, 99])
def test_a_scale_in_a_line_is_never_just_a_remark(case, line, at):
    case.offers[at:at] = [[], [line]]
    assert f"'{line}' seems to name a unit" in refused(case.csv())


@pytest.mark.parametrize("name", ["Soma", "Total", "Suma"])
def test_a_label_that_only_equals_its_neighbour(case, name):
    case.orders.insert(3, [name, 60])
    assert read_problem(case.csv()).demand.tolist() == [200, 80, 60, 60]
    assert f"'{name}' may be a total" in warned(case.csv())


def test_a_total_that_is_added_to_the_frames_of_a_case():
    tables = BICYCLE.tables()
    tables["orders"] = pd.concat(
        [tables["orders"], pd.DataFrame({"order": ["Total"], "demand": 340})]
    )
    assert "taken for a total" in same(tables)
