"""Folders with other files in them, zip files, and workbooks that other programs wrote."""

import shutil
import zipfile

import chardet
import openpyxl
import pandas as pd
import pytest
from sheets import read_problem, refused, repack, same

from pcsolver.tables import limits
from pcsolver.tables.read import Upload


@pytest.mark.parametrize(
    "name",
    ["rules.xlsx", "Rules.TXT", "rules.csv.txt", "rule.csv", "rules (1).csv", "Bike - rules.csv"],
)
def test_a_file_named_like_a_table_is_read(case, name):
    folder = case.csv()
    table = pd.read_csv(folder / "rules.csv")
    (folder / "rules.csv").unlink()
    if name.endswith("xlsx"):
        table.to_excel(folder / name, index=False)
    else:
        table.to_csv(folder / name, sep="\t", index=False, encoding="utf-16")
    same(folder)


def test_or_is_refused_or_named(case):
    folder = case.csv()
    (folder / "offers.xlsx").write_bytes(b"an older copy")
    (folder / "asia.csv").write_text("module,instance")
    (folder / "requirements.txt").write_text("pandas>=2.2,<4\nnumpy\n")
    first, second = same(folder).splitlines()
    assert "'offers.xlsx' is not read" in second + first and "'asia.csv'" in second + first
    (folder / "requirements.csv").unlink()
    assert not len(read_problem(folder).requirements)
    (folder / "rules.csv").rename(folder / "rules.ods")
    assert "rules.ods: a '.ods' file cannot be read" in refused(folder)


def zipped(folder, *prefixes):
    with zipfile.ZipFile(path := folder.parent / "case.ZIP", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("__MACOSX/case/._offers.csv", b"\0\5")
        for prefix in prefixes:
            for file in folder.iterdir():
                archive.write(file, prefix + file.name)
    return path


@pytest.mark.parametrize("prefixes", [[""], ["a/b/"], ["a\\"], ["a/", "a/old/"]])
def test_a_zipped_folder(case, prefixes):
    path = zipped(case.csv(), *prefixes)
    assert not same(path) and not same(Upload("mine.zip", path.read_bytes()))


def test_a_zipped_workbook(case, tmp_path):
    (tmp_path / "one").mkdir()
    shutil.move(case.xlsx(), tmp_path / "one")
    assert not same(zipped(tmp_path / "one", ""))


def test_zip_files_that_cannot_be_read(case, monkeypatch):
    assert "in the folders 'a' and 'b'" in refused(zipped(case.csv(), "a/", "b/"))
    assert "holds no tables" in refused(zipped(case.csv()))
    data = zipped(case.csv(), "").read_bytes()
    assert "damaged" in refused(Upload("cut.zip", data[:-100]))
    at = data.index(b"offers.csv", 100) + 50
    assert "damaged" in refused(Upload("bent.zip", data[:at] + b"\xff" * 9 + data[at + 9 :]))
    case.offers[2][3] = "ask"
    assert "case.ZIP/a/offers.csv, row 3, column price" in refused(zipped(case.csv(), "a/"))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    assert "when unpacked" in refused(Upload("large.zip", data))


@pytest.mark.parametrize(
    "changes",
    [
        {  # Strict Open XML
            "schemas.openxmlformats.org/spreadsheetml/2006": "purl.oclc.org/ooxml/spreadsheetml",
            "schemas.openxmlformats.org/officeDocument/2006": "purl.oclc.org/ooxml/officeDocument",
        },
        {"<fill><patternFill /></fill>": "<fill/>", '<family val="2" />': '<family val="34" />'},
        {"<border>": '<border unheard="of"><extLst />', "<cellStyle ": '<cellStyle odd="1" '},
        {' r="': ' unused="'},  # rows and cells may go unnumbered
        {'Target="/xl/': 'Target="../xl/'},
    ],
)
def test_workbooks_that_other_programs_write(case, changes):
    def change(xml):
        for old, new in changes.items():
            found.append(old in xml)
            xml = xml.replace(old, new)
        return xml

    found = []
    assert not same(repack(case.xlsx(), change)) and any(found)


def test_a_workbook_with_entities_is_refused(case):
    declared = '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet'
    assert "damaged" in refused(repack(case.xlsx(), lambda x: x.replace("<worksheet", declared)))


def test_a_chart_on_a_sheet_of_its_own(case):
    def finish(book):
        book.create_chartsheet("offers chart").add_chart(openpyxl.chart.BarChart())

    assert not same(case.xlsx(finish))


@pytest.mark.skipif(int(chardet.__version__.split(".")[0]) < 7, reason="it needs more text")
@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Łańcuch Śląski", "cp1250"),
        ("Поставщик", "cp1251"),
        ("Προμηθευτής", "cp1253"),
        ("Işık Döküm", "cp1254"),
        ("燃料タンク", "cp932"),
        ("发动机供应商", "gbk"),
        ("한국 부품", "cp949"),
    ],
)
def test_a_code_page_is_guessed_from_one_name(case, name, page):
    path = case.csv() / "offers.csv"
    path.write_bytes(path.read_text().replace("Overseas", name).encode(page))
    problem = read_problem(path.parent)
    assert problem.suppliers[0] == name and "not UTF-8" in problem.warnings[0]
