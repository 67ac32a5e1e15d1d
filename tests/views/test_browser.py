"""The app and JupyterLab in real Chromium."""

import json
import subprocess
import sys

import openpyxl
import pytest
from browser import chromium_page, drag, serving, type_into
from playwright.sync_api import expect

import pcsolver as pc
from pcsolver.studies.common import default_cap

expect.set_options(timeout=90_000)
CUT_OFF = """[...document.querySelectorAll(
    '.widget-label, .widget-readout, .widget-button, .widget-upload, .pc-card')]
    .filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"""


@pytest.fixture
def page(program):
    with chromium_page(program("chromium", "chromium-browser", "google-chrome")) as page:
        yield page
        assert page.outside == []


@pytest.fixture(scope="module")
def app():
    with serving("app") as address:
        yield address


def expect_plan(page, *arguments):
    command = [sys.executable, "-m", "pcsolver", "solve", *arguments, "--json"]
    answer = json.loads(subprocess.check_output(command))
    expect(page.locator("#pc-cost")).to_have_text(f"${answer['cost']:,.0f}")
    expect(page.locator("#pc-emissions")).to_have_text(f"{answer['emissions']:,.0f} kg")


def test_the_app_follows_the_cap(page, app):
    page.goto(app)
    expect_plan(page, "ranger", "--cap", "95000")
    expect(page.locator(".widget-slider").first).to_contain_text("Cap (kg)")
    assert "pc.explore" not in page.inner_text("body")
    assert page.evaluate("document.documentElement.scrollWidth") <= 1366
    assert page.evaluate(CUT_OFF) == []

    expect_plan(page, "ranger", "--cap", drag(page, "Cap (kg)", 0.3))
    drag(page, "Cap (kg)", 0)
    expect(page.get_by_role("alert")).to_contain_text("lowest feasible cap is 76,380 kg")
    expect(page.locator("#pc-cost")).to_have_count(0)
    expect(page.locator(".pc table")).to_have_count(0)
    type_into(page, "Cap (kg)", 90_000)
    expect_plan(page, "ranger", "--cap", "90000")

    expect(page.locator(".pc pre")).to_contain_text("cap=90000")
    page.get_by_text("Copy the Python").click()
    assert "cap=90000" in page.evaluate("navigator.clipboard.readText()")
    with page.expect_download() as download:
        page.get_by_text("Download the plan").click()
    assert pc.evaluate("ranger", download.value.path()).cost == pytest.approx(190_165.3)


def test_an_upload_changes_the_page_and_a_bad_one_does_not(page, app, tmp_path):
    def upload(path):
        with page.expect_file_chooser() as chooser:
            page.get_by_text("Upload a case").click()
        chooser.value.set_files(path)

    good = pc.load("bicycle").save(tmp_path / "bikes.xlsx")
    book = openpyxl.load_workbook(good)
    book["offers"]["D3"] = "on request"
    book.save(tmp_path / "bad.xlsx")
    page.goto(app)
    upload(good)
    expect(page.locator(".pc table").first).to_contain_text("Courier")
    page.wait_for_timeout(1000)  # for any echo of the old cap
    expect_plan(page, "bicycle", "--cap", str(default_cap(pc.load("bicycle"))))
    upload(tmp_path / "bad.xlsx")
    expect(page.get_by_role("alert")).to_contain_text(
        "sheet offers, row 3, column price: 'on request'"
    )
    expect_plan(page, "bicycle", "--cap", drag(page, "Cap (kg)", 0.8))


def run_until(page, address, notebook, cells):
    """Run a notebook's first cells, of which the second is its parameters."""
    page.goto(f"{address}/doc/tree/{notebook}?token=test")
    expect(page.get_by_text("(pcsolver) | Idle")).to_be_visible()
    prompt = page.locator(".jp-Notebook .jp-CodeCell .jp-InputPrompt").first
    for _ in range(60):  # JupyterLab drops what is run while it is still connecting
        prompt.click()
        page.keyboard.press("Control+Enter")
        page.wait_for_timeout(1000)
        if any(map(str.isdigit, prompt.inner_text())):
            break
    for _ in range(cells - 1):
        page.keyboard.press("Shift+Enter")
        page.wait_for_timeout(300)


def test_sliders_in_jupyterlab(page, tmp_path):
    with serving("lab", str(tmp_path)) as address:
        run_until(page, address, "06_explorer.ipynb", 3)
        expect_plan(page, "ranger", "--cap", "95000")
        type_into(page, "Cap (kg)", 90_000)
        expect_plan(page, "ranger", "--cap", "90000")
