"""The offers alone are a case, and the user can say what a column is."""

import json
import re
import shlex
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from sheets import BICYCLE, read_problem, refused, same, warned

import pcsolver as pc
from pcsolver.cli import main
from pcsolver.errors import is_note
from pcsolver.tables.answers import flags
from pcsolver.tables.read import Upload

QUOTES = pd.DataFrame(
    [
        ["Frame", "Steel", "North", 60, 50],
        ["Frame", "Steel", "South", 80, 30],
        ["Frame", "Alloy", "North", 70, 90],
        ["Wheel", "Plain", "North", 20, 15],
        ["Wheel", "Plain", "South", 25, 10],
    ],
    columns=["module", "instance", "supplier", "price", "emission"],
)


def read(frame=QUOTES, **columns):
    return read_problem(frame, demand=10, columns=columns)


def refusal(source, **answers):
    with pytest.raises(pc.InputError) as caught:
        read_problem(source, **answers)
    return caught.value


def flags_in(text):
    """The answers that a message offers, as a shell would pass them."""
    typed = re.findall(r"--column ('[^']*'|[^\s,.]+)", text)
    return [dict([shlex.split(word)[0].rsplit("=", 1)]) for word in typed]


def book(path, **sheets):
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path


def test_one_table_in_any_container_is_the_same_case(tmp_path):
    rows = [list(QUOTES), *QUOTES.to_numpy().tolist()]
    QUOTES.to_csv(tmp_path / "my quotes.csv", index=False, sep=";")
    sources = [
        {"offers": QUOTES},
        tmp_path / "my quotes.csv",
        tmp_path,
        Upload("q.csv", QUOTES.to_csv(index=False).encode()),
        book(tmp_path / "a.xlsx", Modules=rows),
        book(tmp_path / "b.xlsx", Terms=[["Payment in 30 days"]], Round2=rows, Notes=[["x"]]),
    ]
    assert {read(source).fingerprint for source in sources} == {read().fingerprint}
    result = pc.solve(read())
    assert (result.cost, result.emissions, result.warnings) == (800, 650, [])


@pytest.mark.parametrize("sparse", [False, True])
def test_the_bicycle_with_its_modules_and_instances_beside_the_offers(tmp_path, sparse):
    tables = BICYCLE.tables()
    offers = tables["offers"].merge(tables.pop("modules")).merge(tables.pop("instances"))
    if sparse:
        beside = ["kind", "quantity", "assembly_emission"]
        offers.loc[offers.duplicated("module", keep="last"), beside] = None
    assert "'quantity' is read as the parts in one product" in same(tables | {"offers": offers})
    saved = read_problem(tables | {"offers": offers}).save(tmp_path / "case")
    assert len(list(saved.iterdir())) == 6 and not same(saved)


def test_rows_that_disagree_on_a_module():
    error = refusal(QUOTES.assign(Quantity=[1, 1, 1, 2, 3]), demand=1)
    assert "row 4, column quantity: 'Wheel' has the quantity 3 here, and 2 above" in str(error)
    assert flags_in(str(error)) == [{"Quantity": ""}]


def test_qty_on_a_quote_is_not_guessed():
    problem = read(QUOTES.assign(Qty=500))
    assert problem.parts.max() == 10 and {"Qty": "quantity"} in flags_in(problem.warnings[0])
    assert read(QUOTES.assign(Qty=500), qty="quantity").parts.max() == 5000


def test_without_options_each_module_has_one_instance():
    plain = QUOTES.drop(index=2, columns="instance").rename(columns={"module": "Part"})
    assert read(plain).labels == ["Frame: Frame", "Wheel: Wheel"]
    assert "each module has one instance" in read(plain).warnings[0]
    unknown = QUOTES.rename(columns={"instance": "Pick"})
    assert flags_in(str(refusal(unknown, demand=1))) == [{"Pick": "instance"}]
    sizes = unknown.assign(Pick=[54, 54, 58, 26, 26])
    assert flags_in(str(refusal(sizes, demand=1))) == [{"Pick": "instance"}]


def test_a_demand_is_given_exactly_once():
    assert refusal(QUOTES).needs == {"demand"}
    assert "orders of its own, and --demand" in str(refusal("bicycle", demand=5))
    for wrong in (0, 2.5, "many", True):
        assert "demand must be a whole number" in str(refusal(QUOTES, demand=wrong))


def test_a_misspelt_table_does_not_follow_from_the_offers(case):
    case.grids["moduls"] = case.grids.pop("modules")
    assert "If 'moduls' is meant" in refused(case.csv())


def test_a_plan_is_no_case(tmp_path):
    assert refusal(pc.solve("bicycle").save(tmp_path / "plan.xlsx")).needs == {"baseline"}


def test_titles_that_nobody_could_guess(tmp_path):
    titles = ["Ort", "Wahl", "Wer", "Geld", "Last"]
    path = tmp_path / "q.csv"
    path.write_text("Runde 3\n\n" + QUOTES.to_csv(index=False, header=titles, sep=";"))
    error = refusal(path)
    assert error.needs == {"demand", "column"}
    assert (error.previews[0].titles, error.previews[0].rows[0][3]) == (titles, "60")
    problem = read(path, **dict(zip(map(str.upper, titles), QUOTES, strict=True)))
    assert problem.fingerprint == read().fingerprint
    with pytest.warns(UserWarning, match="Runde 3"):
        assert eval(problem.recipe).fingerprint == problem.fingerprint


def test_a_named_column_wins_over_one_that_has_the_name():
    problem = read(QUOTES.assign(MOQ=80, capacity=7), moq="capacity")
    assert (
        set(problem.capacity) == {80}
        and "not used: the column(s) 'capacity'" in problem.warnings[-1]
    )
    assert read(QUOTES.assign(capacity=7), capacity="").fingerprint == read().fingerprint
    assert read(QUOTES.assign(per=100, Pack=10), Pack="per").price[0] == 6


@pytest.mark.parametrize(
    ("title", "name", "value"),
    [
        ("Footprint G", "emission", 50),
        ("Last (t)", "emission", 50_000),
        ("FE teqCO2", "emission", 50_000),
        ("emission (tons)", "emission (t)", 50_000),
        ("emission (kg per 100 g)", "emission", 50),
        ("Tarif per 100", "price", 0.6),
        ("Pack price (EUR per 10)", "price", 6),
        ("Model 100", "price", 60),
    ],
)
def test_the_words_of_a_named_title_are_a_remark_unless_they_are_a_whole_unit(title, name, value):
    ours = name.split()[0]
    assert getattr(read(QUOTES.rename(columns={ours: title}), **{title: name}), ours)[0] == value


def test_the_cells_of_a_named_column_keep_their_units():
    assert read(QUOTES.assign(Load="2 t"), Load="emission").emission[0] == 2000


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"prize": "price"}, "no table has the title 'prize'. Did you mean 'price'?"),
        ({"price": "capcity"}, "Did you mean 'capacity'?"),
        ({"price": "demand"}, "stands in the offers, which have no column 'demand'"),
        ({"price": "capacity", "emission": "capacity"}, "could each be the column 'capacity'"),
        (["price"], "columns must be like"),
    ],
)
def test_answers_that_do_not_fit(columns, words):
    assert words in str(refusal(QUOTES, demand=1, columns=columns))


def test_remembered_answers_that_do_not_fit_are_passed_over():
    columns = {"Max": "capacity", "capacity": ""}
    problem = read_problem("bicycle", demand=5, columns=columns, remembered=True)
    assert flags(**problem.answers) == "--column capacity="


@pytest.mark.parametrize(
    "change",
    [
        lambda case: case.scale("capacity", 1, "capacity (2 shifts)"),
        lambda case: case.scale("capacity", 1, "Annual Capacity"),
        lambda case: case.scale("capacity", 1, "capacity per month"),
        lambda case: case.scale("emission", 0.001, "emission (tons)"),
        lambda case: case.scale("price", 1, "prize"),
        lambda case: case.add("offers", "price", [1]),
        lambda case: case.add("offers", "UoM", ["box"]),
        lambda case: case.add("offers", None, ["t"]),
        lambda case: case.add("offers", "Price basis", [100]),
        lambda case: case.add("offers", "emission unit", ["stone"]),
        lambda case: case.add("offers", "Currency", ["EUR"]).scale("price", 1, "price (per box)"),
    ],
)
def test_a_refusal_about_a_title_holds_the_flag_that_settles_it(case, change):
    path = change(case).csv()
    answer = flags_in(refused(path))[-1]
    assert read_problem(path, columns=answer).fingerprint == BICYCLE.fingerprint


def test_unused_numbers_come_first_and_the_rest_is_one_note(case):
    case.scale("capacity", 1, "Plafond").scale("price", 100, "Unit price per 100")
    case.add("offers", "Colour", ["red"]).orders[0] = ["Customer", "Qty"]
    first, note = read_problem(case.csv()).warnings
    assert "no capacity, so no limit" in first and not is_note(first)
    assert is_note(note) and all(word in note for word in ("Colour", "per 100", "Customer"))
    named = read_problem(case.csv(), columns=flags_in(first)[0])
    assert named.fingerprint == BICYCLE.fingerprint


def test_kinds_under_an_unknown_title_are_no_mere_note():
    first = read(QUOTES.assign(Needed="optional")).warnings[0]
    assert "every module is a variant" in first and flags_in(first)[0] == {"Needed": "kind"}


def test_a_minimum_order_points_to_its_notebook(case):
    assert "15_extending_the_model.ipynb" in warned(case.add("offers", "MOQ", [50]).csv())


def test_our_names_behind_a_period_or_a_pivot_tables_sum(case):
    case.scale("price", 1, "Sum of Unit price").scale("capacity", 1, "Sum of annual capacity")
    same(case.change("orders", "demand", title="Yearly demand").csv())


def test_a_period_before_a_name_takes_nothing_that_was_read_otherwise(case):
    case.scale("capacity", 1, "Max qty").add("offers", "Annual capacity", [1])
    same(case.add("modules", "Annual quantity", [900]).csv())


@pytest.mark.parametrize("unit", ["teqCO2", "t éq. CO2", "tCO2eq", "Teq CO₂"])
def test_tonnes_as_the_french_write_them(case, unit):
    same(case.scale("emission", 0.001, f"emission ({unit})").csv())


@pytest.mark.parametrize(
    "unit", ["kg CO2e/USD", "kgCO2e/k€", "kg CO2e per FU", "qCO2e", "kiloteqCO2"]
)
@pytest.mark.parametrize("place", ["header", "beside", "apart", "named", "line"])
def test_a_scale_or_a_denominator_that_we_cannot_read(case, unit, place):
    if place == "header":
        case.scale("emission", 1, f"emission ({unit})")
    elif place == "line":
        case.offers.insert(0, [f"Emissions in {unit}"])
    else:
        case.add(
            "offers", "EF" if place == "named" else "Unit", [unit], 5 if place == "beside" else 0
        )
    assert unit in refused(case.csv())


@pytest.mark.parametrize("remark", ["CO2 cradle to gate", "fossil CO2", "totalCO2e", "kgeqCO2"])
def test_other_words_around_co2_stay_remarks(case, remark):
    same(case.scale("emission", 1, f"emission ({remark})").csv())


@pytest.mark.parametrize("units", [["pcs", "g"], ["EA", "t", "kg", "m"]])
def test_pieces_among_masses_are_the_parts_own_unit(case, units):
    assert "'Unit' looks like a unit" in same(case.add("offers", "Unit", units, 5).csv())


@pytest.mark.parametrize("slip", ["Southh", "Suth", "Sooth", "Souht"])
def test_a_supplier_that_is_a_letter_from_another(slip):
    quotes = QUOTES.assign(supplier=["North", "South", "South", "North", slip])
    assert "row 4, column supplier" in (warning := read(quotes).warnings[0])
    assert warning.endswith("Did you mean 'South'?")


@pytest.mark.parametrize("pair", ["S1,S2", "Mill 9,Mill 10", "Vendor A,Vendor B", "SupA,SupB"])
def test_numbered_suppliers_are_no_slips(pair):
    one, other = pair.split(",")
    assert not read(QUOTES.assign(supplier=[one, "North", one, "North", other])).warnings


def test_a_misspelt_module_would_be_built_too():
    quotes = QUOTES.assign(module=["Frame", "frame", "Frme", "Wheel", "Wheel"])
    assert "Did you mean 'Frame'?" in read(quotes).warnings[0]


def test_suppliers_across_the_columns():
    wide = QUOTES.pivot(index=["module", "instance"], columns="supplier", values="price")
    assert "one row for each offer" in str(refusal(wide, demand=1))


def test_the_flags_on_the_command_line(tmp_path, capfd):
    path = str(tmp_path / "q.csv")
    QUOTES.assign(**{"a=b": [4, 9, 0, 9, 9]}).to_csv(path, index=False)
    answers = ["--demand", "10", "--column", "a=b=capacity"]
    assert main(["solve", path, "--json", *answers]) == 0
    assert json.loads(capfd.readouterr().out)["cost"] == 4 * 60 + 6 * 80 + 9 * 20 + 25
    assert main(["check", path, *answers]) == 0
    assert main(["app", path, "--no-browser"]) == 2
    assert "--demand N" in capfd.readouterr().err


def test_the_manuals_first_sheet_allows_the_cut_that_it_speaks_of():
    page = (Path(__file__).parents[2] / "docs/your-own-product.md").read_text(encoding="utf-8")
    sheet = page.split("```text\n")[1].split("```")[0]
    problem = read_problem(Upload("quotes.csv", sheet.encode()), demand=200)
    assert not problem.warnings
    assert pc.solve(problem, pc.Policy(cap=0.8 * pc.solve(problem).emissions)).feasible
