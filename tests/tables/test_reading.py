"""CSV files and DataFrames, as people save them."""

import csv
import io

import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.tables import limits


def edit(folder, table, old, new, count=1):
    path = folder / f"{table}.csv"
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, count), encoding="utf-8")


def rewrite(folder, encoding="utf-8", delimiter=",", end="\n", top="", change=lambda rows: rows):
    for path in folder.glob("*.csv"):
        text = io.StringIO()
        rows = list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
        csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(change(rows))
        path.write_bytes((top + text.getvalue()).encode(encoding))


def errors(case):
    with pytest.raises(pc.InputError) as caught:
        pc.load(case)
    return [str(finding) for finding in caught.value.findings]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize(
    ("delimiter", "end", "top"),
    [(",", "\r\n", ""), (";", "\r", ""), ("\t", "\n", ""), (";", "\r\n", "sep=;\r\n")],
)
def test_encodings_delimiters_and_line_ends(ranger, folder, encoding, delimiter, end, top):
    rewrite(folder, encoding, delimiter, end, top)
    assert pc.load(folder).fingerprint == ranger.fingerprint


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Müller Sàrl", "cp1252"),
        ("发动机供应商", "gbk"),
    ],
)
def test_a_code_page_is_guessed_aloud_or_named(folder, name, page):
    edit(folder, "offers", "S1", name, -1)
    rewrite(folder, page)
    with pytest.warns(UserWarning, match="not UTF-8"):
        assert pc.load(folder).suppliers[0] == name
    named = pc.load(folder, encoding=page)
    assert named.suppliers[0] == name and not named.warnings


def test_titles_blanks_and_extras(ranger, folder):
    def dress(rows):
        padded = [["", row[0], "", *row[1:], "remark"] for row in rows]
        return [["My product, 2024"], [], padded[0], [""] * 4, *padded[1:], [], [" "]]

    rewrite(folder, change=dress)
    (folder / "~$offers.csv").write_bytes(b"\0\1")
    (folder / "notes.csv").write_bytes(b"\xff\0")
    with pytest.warns(UserWarning, match="My product|'remark' is not used"):
        assert pc.load(folder).fingerprint == ranger.fingerprint


def test_other_letter_case_and_spaces(ranger, folder):
    rewrite(
        folder,
        change=lambda rows: [[f" {c.replace('_', ' ').title()} " for c in rows[0]], *rows[1:]],
    )
    edit(
        folder,
        "rules",
        "Rock driller,HL600,requires,Tank,USA",
        " rock DRILLER ,hl600 ,Requires,tank,usa",
    )
    edit(folder, "modules", "variant", "VARIANT")
    (folder / "offers.csv").rename(folder / "Offers.CSV")
    assert pc.load(folder).fingerprint == ranger.fingerprint


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("139,6", 139.6),
        ("1.234,50", 1234.5),
        ("1,234.50", 1234.5),
        ("1 234,50", 1234.5),
        ("1\u202f234,50", 1234.5),
        ("1'234.50", 1234.5),
        ("$139.60", 139.6),
        ("139,60 €", 139.6),
        ("USD 139.6", 139.6),
        (" 1.396E+02 ", 139.6),
        ("1,234", 1234),  # the other numbers of the file have a decimal point
        ("0,125", 0.125),
    ],
)
def test_numbers_as_typed(folder, text, value):
    edit(folder, "offers", "139.6", f'"{text}"')
    assert pc.load(folder).price[0] == value


def test_a_file_of_decimal_commas_settles_its_thousands(folder):
    edit(folder, "offers", "139.6,17.4,150", "1.396,17.4,1_500")
    rewrite(
        folder,
        delimiter=";",
        change=lambda rows: [
            [c.replace(".", ",").replace("_5", ".5") for c in row] for row in rows
        ],
    )
    problem = pc.load(folder)
    assert (problem.price[0], problem.capacity[0]) == (1.396, 1500)


@pytest.mark.parametrize("price", ["1,234", "1.200"])
def test_an_unsettled_decimal_mark_is_an_error(folder, price):
    (folder / "instances.csv").write_text(
        (folder / "instances.csv").read_text().replace(",", ";").replace(".", "")
    )
    edit(folder, "instances", "HP;75", f"HP;{price}")
    (error,) = errors(folder)
    assert "row 2, column assembly_cost" in error and "ambiguous" in error


def test_units_in_headers(ranger, folder):
    edit(folder, "offers", "price,emission", "Price (USD),emission [t CO2e]")
    edit(folder, "modules", "assembly_emission", "assembly emission (kg)")
    problem = pc.load(folder)
    assert problem.emission == pytest.approx(1000 * ranger.emission)
    assert problem.currency == "USD"
    edit(folder, "instances", "assembly_cost", "assembly_cost (EUR)")
    edit(folder, "modules", "(kg)", "(stone)")
    unit, currency = errors(folder)
    assert "(stone)'" in unit and "mixed currencies" in currency


def test_mixed_currencies_in_cells(folder):
    edit(folder, "offers", "139.6", "$139.6")
    edit(folder, "offers", "120.8", "120.8 €")
    assert "mixed currencies" in errors(folder)[0]


def test_names_stay_as_typed(folder):
    names = ["NA", "None", "null", "007", "7", "1E5", "BAT54,115", "油箱", "nan", "TRUE"]
    rows = "".join(f'"{name}",1\n' for name in names)
    (folder / "orders.csv").write_text(f"order,demand\n{rows}", encoding="utf-8")
    (folder / "requirements.csv").write_text("order,module,instance,choice\n")
    assert pc.solve(folder).configuration["order"].unique().tolist() == names


def test_a_reference_that_fits_two_names_is_an_error(folder):
    edit(folder, "orders", "O3", "oNe,1\nOne")
    edit(folder, "requirements", "O1", "ONE")
    assert "'ONE' fits 'oNe' and 'One'" in errors(folder)[0]


def test_one_supplier_in_two_spellings(folder):
    edit(folder, "offers", "S1", "s1")
    with pytest.warns(UserWarning, match="one supplier, 'S1'"):
        assert pc.load(folder).suppliers == ["S1", "S2"]


def test_a_rule_or_requirement_twice_is_once(ranger, folder):
    for table in ("rules", "requirements"):
        path = folder / f"{table}.csv"
        path.write_text(path.read_text() + path.read_text().splitlines()[1].upper())
    with pytest.warns(UserWarning, match="left out, for repeating an earlier row"):
        assert pc.load(folder).fingerprint == ranger.fingerprint


def test_an_empty_capacity_and_a_zero(folder):
    edit(folder, "offers", "17.4,150", "17.4,")
    edit(folder, "offers", "18,150", "18,0")
    assert pc.load(folder).capacity[:2].tolist() == [float("inf"), 0]
    assert pc.solve(folder).purchases.query("instance == 'HP'")["supplier"].tolist() == ["S1"]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "-5",
        "inf",
        "1e999",
        "nan",
        "on request",
        "#N/A",
        "=A1*2",
        "12%",
        "1_0",
        "1.2.3",
        "(5)",
        "-",
    ],
)
@pytest.mark.parametrize(("old", "column"), [("139.6", "price"), ("17.4", "emission")])
def test_a_bad_number_is_quoted(folder, text, old, column):
    edit(folder, "offers", old, text)
    (error,) = errors(folder)
    assert f"offers.csv, row 2, column {column}" in error and f"'{text}'" in error


def test_every_problem_is_listed_at_once(folder):
    edit(folder, "orders", "O2,100", "O2,2.5\nO1,7")
    edit(folder, "offers", "HP,S2", "HP,S1")
    edit(folder, "instances", "Engine,R,1.8", "Engine,R,1.8\nEngine,R,2")
    edit(folder, "rules", "HL700,requires,Track", "HL700,needs,Trakc")
    edit(folder, "modules", "Tank,variant", "Tank,common")
    found = "\n".join(errors(folder))
    for words in (
        "modules.csv, row 6, column kind: 'Tank' is 'common' but has 3 instances",
        "instances.csv, row 19, column instance: 'Engine' / 'R' is listed twice, first in row 18",
        "offers.csv, row 3, column supplier: 'Extra fuel pump' / 'HP' / 'S1' is listed twice",
        "orders.csv, row 3, column demand: '2.5' is not a whole number",
        "orders.csv, row 4, column order: 'O1' is listed twice",
        "rules.csv, row 3, column relation: 'needs'",
        "'Trakc' is not a module. Did you mean 'Track'?",
    ):
        assert words in found
    assert found.count("\n") == 6


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("139.6", "139,6", "has 8 cells, and the header has 7"),
        ("139.6,17.4,150,11", "139,6,17.4,150,", "has 8 cells"),
        ("139.6", '"139.6', "quotation mark"),
        ("price", "prize", "--column prize=price"),
        ("lead_time", "Price", "'price' and 'Price' could each be"),
    ],
)
def test_a_broken_layout(folder, old, new, words):
    edit(folder, "offers", old, new)
    assert words in "\n".join(errors(folder))


def test_a_misspelt_optional_name_is_not_silent(folder):
    edit(folder, "offers", "capacity", "capacty")
    (folder / "rules.csv").rename(folder / "rulez.csv")
    with pytest.warns(UserWarning) as caught:
        pc.load(folder)
    assert ["'rulez.csv'" in str(caught[0].message), "'capacty'" in str(caught[1].message)] == [
        True,
        True,
    ]


def test_an_absent_name_beside_an_unknown_one_is_not_silent(folder):
    edit(folder, "modules", "quantity", "how many")
    with pytest.warns(UserWarning, match="'how many' is not used.*'how many=quantity'"):
        pc.load(folder)


@pytest.mark.parametrize(
    ("table", "old", "new", "words"),
    [
        ("instances", "assembly_cost", "assembly cost (USD per unit)", "assembly_cost_per_unit"),
        ("offers", "17.4,150", "17.4,0.6", "less than one part"),
    ],
)
def test_slips_that_would_change_the_answer(folder, table, old, new, words):
    edit(folder, table, old, new)
    assert words in errors(folder)[0]


def test_missing_empty_and_binary_files(folder):
    (folder / "offers.csv").unlink()
    (folder / "modules.csv").write_bytes(b"")
    (folder / "instances.csv").write_bytes(bytes(range(256)))
    found = "\n".join(errors(folder))
    for words in ("there is no offers.csv", "modules.csv: it is empty", "instances.csv"):
        assert words in found


def test_dataframes(ranger, folder):
    frames = {name: pd.read_csv(folder / f"{name}.csv") for name in ranger.tables()}
    assert (
        pc.load(frames | {"orders": frames["orders"].set_index("order")}).fingerprint
        == ranger.fingerprint
    )
    frames["offers"].loc[3, "price"] = float("nan")
    frames["offers"].loc[4, "emission"] = float("inf")
    first, second = errors(frames)
    assert "DataFrame offers, row 3, column price" in first and "'inf'" in second


@pytest.mark.parametrize("limit", ["FILE_BYTES", "ROWS", "CELLS", "PICKS", "PARTS"])
def test_limits(folder, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 30)
    assert "too large" in errors(folder)[0]
