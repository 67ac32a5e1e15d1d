"""Units and currencies, wherever people put them."""

import pytest
from sheets import quiet, read_problem, refused, same

from pcsolver.tables.read import read_case


@pytest.mark.parametrize(
    ("name", "factor", "title"),
    [
        ("price", 100, "price per 100"),
        ("price", 100, "Price/100 pcs (EUR)"),
        ("price", 1000, "price (USD per 1,000)"),
        ("price", 1000, "price_per_1000_units"),
        ("price", 100, "Preis je 100 Stück"),
        ("price", 100, "price (100 pcs)"),
        ("price", 12, "price per dozen"),
        ("price", 1, "price EUR"),
        ("price", 1, "EUR/pc"),
        ("price", 1, "price/unit"),
        ("price", 1, "单价（元）"),
        ("price", 1, "price (EUR, excl. VAT)"),
        ("price", 0.001, "price (kEUR)"),
        ("price", 0.001, "price [$ '000]"),
        ("emission", 0.001, "emission in tonnes"),
        ("emission", 0.001, "emission_tCO2e"),
        ("emission", 0.001, "t CO₂-eq per part"),
        ("emission", 0.001, "CO2e (metric tons)"),
        ("emission", 0.001, "排放（吨）"),
        ("emission", 1000, "Emissions, g"),
        ("emission", 1, "kgCO2e"),
        ("price", 100, "PricePer100"),
        ("price", 100, "100 pcs price"),
        ("price", 100, "price in cents"),
        ("emission", 0.001, "CO2e per unit (t)"),
        ("emission", 1000, "emission_per_part_g"),
        ("price", 100, "Unit cost per 100 (USD)"),
        ("emission", 1, "emission (t per 1000 parts)"),
        ("capacity", 0.001, "capacity (thousands)"),
        ("capacity", 1, "capacity pcs"),
    ],
)
def test_a_unit_in_the_header(case, name, factor, title):
    same(case.scale(name, factor, title).xlsx())


@pytest.mark.parametrize(
    ("name", "title"),
    [
        ("price", "price per kg"),
        ("price", "price (per box)"),
        ("price", "Unit price (USD or EUR)"),
        ("price", "price (100)"),
        ("emission", "emission (tons)"),
        ("emission", "emission (kg/kg)"),
        ("capacity", "capacity per month"),
        ("capacity", "capacity (pallets)"),
    ],
)
def test_advice_on_an_unknown_unit_keeps_the_numbers_right(case, name, title):
    assert "ork out the" in refused(case.scale(name, 1, title).csv())


def test_advice_to_name_a_column_gives_its_flag(case):
    found = refused(case.scale("price", 100, "list price, 100er").csv())
    assert "--column 'list price, 100er=price'" in found


def test_capacity_and_demand_for_one_period(case):
    case.scale("capacity", 1, "capacity (pcs/year)")
    assert not quiet(case.change("orders", "demand", title="demand per year").csv())


@pytest.mark.parametrize("row", [0, 1])
@pytest.mark.parametrize("label", [None, "Unit"])
def test_a_row_of_units(case, save, row, label):
    case.scale("price", 100).scale("emission", 1000)
    case.offers.insert(row, [label, None, None, "€ / 100", "[g CO2e]", "pcs"])
    assert not quiet(save())
    assert read_problem(save()).currency == "€"


@pytest.mark.parametrize("row", [0, 1])
def test_an_unknown_unit_in_a_row_of_units(case, row):
    case.offers.insert(row, [None, None, None, "EUR/kg", "kg", None])
    assert "cannot settle: 'EUR/kg'" in refused(case.csv())


def test_a_word_above_a_column_that_may_be_a_measure(case):
    case.offers.insert(0, [None, None, None, None, None, "pallets"])
    assert "cannot settle: 'pallets'" in refused(case.csv())


@pytest.mark.parametrize("row", [0, 1])
def test_a_bare_hundred_beside_the_header(case, save, row):
    case.offers.insert(row, [None, None, None, 100, "kg", None])
    assert "'EUR per 100'" in refused(save())


@pytest.mark.parametrize("title", ["price €", "€ price", "Unit price, €"])
def test_a_sign_in_a_header_counts(case, title):
    case.scale("price", 1, title).change("instances", "assembly_cost", title="assembly cost $")
    assert "mixed currencies" in refused(case.csv())


def test_masses_under_a_title_that_we_do_not_know(case):
    assert "'mitta' holds 'kg' and 't'" in refused(case.add("offers", "mitta", ["t", "kg"]).csv())


def test_a_header_merged_over_its_row_of_units(case):
    case.scale("emission", 0.001).offers.insert(1, [None, None, None, None, "t", None])
    assert not quiet(case.xlsx(lambda b: [b["offers"].merge_cells(f"{c}1:{c}2") for c in "ABCDF"]))


@pytest.mark.parametrize("row", [0, 1, 99])
def test_units_in_a_sentence(case, save, row):
    case.scale("price", 100).scale("emission", 0.001)
    case.offers.insert(row, ["All prices are in EUR per 100 pcs; emissions in tonnes CO2e"])
    assert "gives emission in t CO2e, so 0.048 is read as 48 kg" in same(save())


def test_units_as_labels_above_the_table(case, save):
    case.scale("price", 100).offers[:0] = [["Currency", "CHF"], ["Price per:", 100], []]
    same(save())
    assert read_problem(save()).currency == "CHF"


def test_a_sentence_that_is_not_understood_is_not_silent(case):
    case.offers.insert(0, ["Everything below was quoted to us per 100"])
    assert "seems to name a unit" in refused(case.csv())
    case.offers.append(case.offers.pop(0))
    assert "Move it to its column's header" in refused(case.csv())


@pytest.mark.parametrize(
    "row",
    [
        ["Price list 2025"],
        ["Budget: 1000 EUR"],
        ["Carbon cap (t CO2e)", 95],
        ["Emissions (t)", 53.9],
        ["Prepared for ACME", None, None, "Q1/2025"],
        ["Names", None, None, "Money", "Carbon", "Limits"],
        ["Rate:", None, None, "USD", 1.08],
    ],
)
def test_a_title_is_no_unit(case, save, row):
    case.scale("price", 1, "price (EUR)").offers.insert(0, row)
    assert not quiet(save())


@pytest.mark.parametrize(
    ("name", "title", "at", "units"),
    [
        ("emission", "Emission unit", 99, {"t": 0.001, "g": 1000, "kg CO2e": 1}),
        ("emission", "CO2 UoM", 0, {"Tonnen": 0.001, "kg": 1}),
        ("emission", "unit of emission", 99, {"t": 0.001}),
        ("emission", "Unit", 5, {"t": 0.001, "kg": 1}),
        ("emission", "yksikkö", 5, {"tCO2e": 0.001, "gCO2e": 1000}),
        ("emission", "GWP100 unit", 99, {"t": 0.001}),
        ("price", "Preiseinheit", 99, {1: 1, 100: 100, 1000: 1000}),
        ("price", "per", 4, {"each": 1, "100 pcs": 100, "1,000": 1000}),
        ("price", "Einheit Preis", 99, {100: 100}),
        ("price", "per", 99, {100: 100}),
        ("price", "price basis", 99, {"EUR/100": 100, "EUR/pc": 1}),
        ("price", "price per", 99, {None: 1, 100: 100}),
    ],
)
def test_a_column_of_units(case, save, name, title, at, units):
    factors = iter(list(units.values()) * 30)
    case.change("offers", name, lambda value: round(value * next(factors), 9))
    case.add("offers", title, list(units), at)
    assert "not used" not in same(save())


def test_a_column_of_units_in_another_table(case):
    case.change("modules", "assembly_emission", lambda value: round(value * 1000))
    assert not quiet(case.add("modules", "emission unit", ["g"]).csv())


@pytest.mark.parametrize(
    ("title", "values", "words"),
    [
        ("unit", ["t", "kg"], "unclear which column"),
        ("unit", ["100 pcs"], "unclear which column"),
        ("emission unit", ["t", "t", None], "have no unit"),
        ("emission unit", ["stone"], "'stone' under 'emission unit'"),
        ("price per", [100] + [None] * 30, "have no unit"),
        ("price per", [0], "cannot settle"),
        (None, ["t"], "column G holds 't'"),
        ("EF unit", ["t CO2e"], "'EF unit' holds"),
        ("UoM", ["box", "EA"], "'UoM' holds"),
        ("Price basis", [100], "'100' under 'Price basis'"),
        ("Emission basis", ["per kg"], "'per kg' under"),
        ("Währung", ["EUR", "Taka"], "mixed currencies"),
        ("para birimi", ["TRY", "EUR"], "mixed currencies"),
        ("currency", ["USD", "CAD"], "mixed currencies"),
    ],
)
def test_a_column_of_units_that_cannot_be_settled(case, title, values, words):
    assert words in refused(case.add("offers", title, values).csv())


@pytest.mark.parametrize(
    ("title", "values"),
    [("UoM", ["EA", "pcs"]), ("ccy", ["eur", "€", None]), ("Currency", ["Taka"])],
)
def test_a_column_of_units_that_changes_nothing(case, title, values):
    assert not quiet(case.add("offers", title, values).csv())


def test_the_unit_of_a_column_that_is_not_used(case):
    case.scale("price", 1, "price (EUR)").add("offers", "quoted", [5, 7])
    case.add("offers", "currency", ["USD", "CNY"]).add("offers", "weight", [1.5])
    assert "'currency' and 'weight'" in same(case.add("offers", "unit", ["g", "t"]).csv())


@pytest.mark.parametrize("line", ["Cap: 100 t CO2e", "Emissions: 100 t", "Target, t CO2e"])
def test_a_figure_in_a_title_converts_nothing(case, line):
    case.add("offers", "transport", [1]).add("offers", "its unit", ["t CO2e"])
    case.offers.insert(0, [line])
    same(case.csv())


def test_a_unit_above_a_column_that_is_not_used(case):
    case.add("offers", "transport", [1]).add("offers", "list", [2])
    case.offers.insert(0, [None, None, None, "EUR", None, None, "t CO2e", "USD"])
    same(case.csv())


def test_units_that_disagree(case):
    case.scale("emission", 1, "emission (kg)").add("offers", "emission unit", ["t"])
    assert "two units that disagree" in refused(case.csv())


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        ("emission", lambda kg: f"{kg * 1000:.0f}g" if kg > 20 else f"{kg} kg CO₂e"),
        ("emission", lambda kg: f"{kg / 1000:.4f} tCO2e".replace(".", ",")),
        ("price", lambda price: f"{price * 100:.0f} EUR/100"),
        ("price", lambda price: f"NZ${price}"),
        ("price", lambda price: f"Rs. {price}"),
        ("price", lambda price: f"{price} Ft"),
        ("price", lambda price: f"{price},- €" if price % 1 == 0 else price),
        ("price", lambda price: f"${price} each"),
        ("capacity", lambda parts: f"{parts} Stk."),
    ],
)
def test_a_unit_in_the_cell(case, name, typed):
    assert not quiet(case.change("offers", name, typed).csv())


def test_two_dollars_in_one_column(case):
    case.offers[1][3], case.offers[2][3] = "$62", "A$84"
    assert "mixed currencies" in refused(case.csv())
    assert not quiet(case.scale("emission", 1).change("offers", "price", title="price (AUD)").csv())


@pytest.mark.parametrize(
    ("name", "factor", "style"),
    [
        ("emission", 1000, '#,##0" g CO₂e"'),
        ("emission", 0.001, "0.000\\ \\t"),
        ("emission", 1, '0.000,"t"'),  # kg, shown as tonnes
        ("emission", 1, "0.00E+00"),
        ("price", 100, '0.00 "€/100"'),
        ("price", 1, '_("$"* #,##0.00_);_("$"* \\(#,##0.00\\);_("$"* "-"??_);_(@_)'),
        ("price", 1, "#,##0.00_€;[Red]-#,##0.00_€"),
        ("price", 1, "[$₮-450]#,##0"),
        ("capacity", 1, '0 "pcs"'),
    ],
)
def test_a_unit_in_the_number_format(case, name, factor, style):
    letter = "ABCDEF"[case.offers[0].index(name)]
    assert not quiet(case.scale(name, factor).styled(letter, style))


@pytest.mark.parametrize(
    ("letter", "styles", "words"),
    [
        ("D", ['0 "zł"', '0 "€"'], "mixed currencies"),
        ("D", ["[$₮-450]0", "[$€-407]0"], "mixed currencies"),
        ("D", ["[$$-409]0", "[$$-C09]0"], "mixed currencies"),
        ("D", ["0 [$kr-414]", "0 [$kr-41D]"], "mixed currencies"),
        ("D", ['0 "€/kg"'], "in the number format"),
        ("E", ['0 "tons"'], "in the number format"),
        ("F", ["0%"], "percentage"),
    ],
)
def test_number_formats_that_cannot_be_settled(case, letter, styles, words):
    assert words in refused(case.styled(letter, *styles))


def test_a_word_in_a_number_format_is_pointed_out(case):
    assert "'approx'" in same(case.styled("E", '0.0 "approx"'))


def test_what_was_understood(case):
    case.scale("price", 100, "price (EUR per 100)").add("offers", "emission unit", ["t", "kg"])
    units, currency, demand = read_case(case.csv()).understood()
    assert "price per 100 parts; emission in t CO2e and in kg CO2e" in units
    assert (currency, demand) == ("Currency: EUR.", "Total demand: 340 product(s) in 3 order(s).")
