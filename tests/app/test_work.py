"""What the analyst has made stays whole, through Save, Open, an upload and a report."""

import io
import subprocess
import threading
from pathlib import Path

import openpyxl
import pytest
from analyst import CHAIR, User, first_page, zipped

import pcsolver as pc
from pcsolver.app.session import Analysis
from pcsolver.files import bundled
from pcsolver.tables.read import Upload

pytestmark = pytest.mark.usefixtures("quick_studies")
BICYCLE = bundled("data") / "bicycle"


def test_the_note_is_saved_and_outlasts_an_upload(folder, tmp_path):
    user = User().click("note", "Bitte prüfen.")
    assert user.page._board.view["unsaved"]
    other = User("bicycle").click("upload", user.saved())
    assert other.page._board.view["note"] == "Bitte prüfen."
    other.click("upload", zipped(folder, tmp_path))
    assert "Nothing was reset" in other.sees("notice") and "Bitte prüfen." in other.first_page()


@pytest.mark.parametrize(
    ("case", "control", "value"), [(CHAIR, "ignore", True), (BICYCLE, "sourcing", "single")]
)
def test_a_what_if_never_becomes_part_of_the_baseline(case, control, value, tmp_path):
    user = User(case, pc.Policy())
    getattr(user.controls, control).value = value
    cards = user.settle().sees("cards")
    assert "no change" not in cards
    assert User().click("upload", user.saved()).sees("cards") == cards
    assert user.click("upload", zipped(case, tmp_path)).sees("cards") == cards


def test_sourcing_rules_from_the_start_are_named_and_saved_with_the_baseline():
    user = User("ranger", pc.Policy(ignore_capacity=True))
    assert "the unchanged case, capacity ignored" in user.sees("cards")
    assert User().click("upload", user.saved()).sees("cards") == user.sees("cards")


def test_a_report_is_of_the_moment_at_which_it_was_asked_for(monkeypatch):
    user = User().click("keep", "Loose").type("cap", 90_000).click("keep", "Tight")
    moved_on, reports = threading.Event(), []
    monkeypatch.setattr(Analysis, "survey_limits", lambda *_: [moved_on.wait(60)])
    user.page._board.download = lambda _, data: reports.append(first_page(data))
    for action in ("note", "One."), ("report",), ("show", "Loose"), ("note", "Two."), ("report",):
        user.page._act(*action)
    user.page._act("pin")
    assert "Writing the report" in user.sees("notice")
    moved_on.set()
    user.settle()
    for text in ("ranger: Tight", "$190,165", "One.", "Against the baseline"):
        assert text in reports[0]
    assert "ranger: Loose" in reports[1] and "Two." in reports[1] and len(reports) == 2
    assert not user.html("notice")


def test_a_click_straight_after_a_setting_takes_that_setting():
    user = User()
    for cap, action in (90_000, "report"), (91_000, "workbook"), (92_000, "save"):
        user.controls.set_cap(cap)
        user.page._act(action)
    files = user.settle().files
    assert "(cap 90,000 kg)" in first_page(files["ranger-report.html"])
    summary = openpyxl.load_workbook(io.BytesIO(files["ranger-plan.xlsx"]))["summary"]
    assert ("assumption", "cap 91,000 kg") in summary.values
    assert b'"cap": 92000' in files["ranger-scenarios.json"]


def test_open_replaces_all_that_the_page_held_and_gives_unsaved_work_back():
    user = User().click("keep", "Saved")
    file, cards = user.saved(), user.sees("cards")
    user.type("cap", 90_000).click("pin").click("keep", "Later").click("note", "Later too")
    user.click("upload", file)
    assert user.sees("cards") == cards and user.page.pinned is None
    assert "Later" not in user.sees("kept") and not user.page._board.view["note"]
    assert "Bring them back" in user.sees("notice")
    view = user.click("undo").page._board.view
    assert "Later" in user.sees("kept") and view["note"] == "Later too" and view["unsaved"]
    assert user.page.pinned.policy.cap == 90_000


def test_each_name_has_its_column_and_page_one_says_what_it_leaves_out():
    user = User().click("keep", "Plan A").click("keep", "Plan B")
    for cap in range(96_000, 101_000, 1000):
        user.click("cap", cap).click("keep", f"Cap {cap}")
    user.click("cap", 90_000).click("tab", "Scenarios")
    assert "Baseline Plan A Show Pin Plan B Show Pin Cap 96000" in user.sees("body")
    assert "There are 7 other scenarios" in user.first_page()


def test_a_file_of_format_2_shows_what_release_0_3_showed():
    path = Path(__file__).parent.parent / "stored/scenarios-2.json"
    user = User().click("upload", Upload(path.name, path.read_bytes()))
    assert (user.page.result.cost, user.page.pinned.cost) == pytest.approx((726_442.5, 702_345.8))
    assert "Cut 20 Show Pin No Overseas" in user.sees("body")
    assert "695,922.00 EUR" in user.click("unpin").sees("body")
    assert "your plan chair-today" in user.sees("cards")


def test_a_downloaded_plan_that_libreoffice_has_saved_is_a_baseline(program, tmp_path):
    """Its formula gets a value only from LibreOffice."""
    user = User(CHAIR, pc.Policy()).click("workbook")
    (path := tmp_path / "plan.xlsx").write_bytes(user.files["chair-plan.xlsx"])
    book = openpyxl.load_workbook(path)
    header, first = book["purchases"][1], book["purchases"][2]
    cells = {title.value: cell for title, cell in zip(header, first, strict=True)}
    cells["amount"].value = f"={cells['amount'].value}+100"
    book.save(path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    subprocess.run([*command, path], cwd=tmp_path, check=True, capture_output=True, timeout=120)
    user.click("upload", Upload(path.name, (tmp_path / "out/plan.xlsx").read_bytes()), "baseline")
    assert f"−{100 * cells['price'].value:,.0f} EUR" in user.sees("cards")
