"""The explorer in real Chromium: one visit to the app, and one to JupyterLab."""

import random
import re
import time
import zipfile

import nbformat
import openpyxl
import pytest
from analyst import QUOTES
from browser import chromium_page, drag, serving, type_into
from jupyter_page import reopen, save
from playwright.sync_api import expect

import pcsolver as pc
from pcsolver.files import bundled
from pcsolver.studies.common import default_cap

expect.set_options(timeout=60_000)
CUT_OFF = """[...document.querySelectorAll('.widget-label, .pc-dial input, .pc-card, .pc-explorer')]
    .filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.className)"""


@pytest.fixture
def page(program):
    with chromium_page(program("chromium", "chromium-browser", "google-chrome")) as page:
        yield page
        assert page.outside == []


def expect_plan(page, cap, case="ranger"):
    result = pc.solve(case, pc.Policy(cap=cap))
    expect(page.locator(".pc-board #pc-cost")).to_contain_text(f"{result.cost:,.0f}")
    expect(page.locator(".pc-board #pc-emissions")).to_have_text(f"{result.emissions:,.0f} kg")


def shown_cap(page):
    return float(page.locator(".pc-dial input").first.input_value().replace(",", ""))


def upload(page, path, button="Upload a case"):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name=button, exact=True).click()
    chooser.value.set_files(path)


def download(page, button):
    with page.expect_download() as started:
        page.get_by_role("button", name=button, exact=True).click()
    return started.value


def set_the_cap_in_three_ways(page):
    expect(page.locator(".widget-slider").first).to_contain_text("Cap (kg)")
    drag(page, "Cap (kg)", 0)
    end = float(page.locator(".noUi-handle").first.get_attribute("aria-valuenow"))
    expect(page.locator(".pc-chip")).to_contain_text(f"cap {end:,.0f} kg")  # the plot is at rest
    expect(page.get_by_role("alert")).to_contain_text("lowest feasible cap is 76,380 kg")
    expect(page.locator("#pc-cost")).to_have_count(0)

    expect(page.get_by_text("are proven")).to_be_visible()
    expect(page.locator(".pc-busy")).to_have_count(0)
    box = page.locator(".pc-plot .point").nth(3).bounding_box()
    page.mouse.move(box["x"] + 3, box["y"] + 3, steps=3)
    kg = f"{page.locator('.js-plotly-plot').evaluate('plot => plot.data[0].x[3]'):,.0f} kg"
    expect(page.locator(".hovertext")).to_contain_text(kg)
    page.mouse.click(box["x"] + 3, box["y"] + 3)
    expect(page.locator("#pc-emissions")).to_have_text(kg)
    expect_plan(page, shown_cap(page))

    type_into(page, "Cap (kg)", "90,000")
    expect_plan(page, 90_000)


def sort_the_purchases_and_ask_why(page):
    page.get_by_role("tab", name="Purchases").click()
    page.get_by_role("columnheader", name="Cost ($)").click()
    cells = page.locator("[data-sort=purchases] td:last-child").all_inner_texts()
    costs = [float(cell.replace(",", "")) for cell in cells]
    assert costs == sorted(costs, reverse=True) and len(costs) > 10
    page.locator("[data-sort=purchases] .pc-link").first.click()
    expect(page.locator(".pc-drawer")).to_contain_text("The plan buys")


def take_things_away(page, folder):
    page.get_by_text("The same in Python").click()
    page.get_by_text("Copy the Python").click()
    assert "cap=90000" in page.evaluate("navigator.clipboard.readText()")
    download(page, "Download the plan").save_as(folder / "plan.xlsx")
    assert pc.evaluate("ranger", folder / "plan.xlsx").cost == pytest.approx(190_165.3)
    page.get_by_label("Name this scenario").fill("<b>Tight")
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="<b>Tight", exact=True)).to_be_visible()
    with page.expect_event("dialog") as asked:
        page.evaluate("setTimeout(() => location.reload())")
    asked.value.dismiss()  # and the page must still work
    page.get_by_label("Your note for the report").fill("Please sign.")
    download(page, "Save").save_as(folder / "saved.json")
    report = download(page, "Write a report").path().read_text(encoding="utf-8")
    assert "&lt;b&gt;Tight" in report and "Please sign." in report
    upload(page, folder / "plan.xlsx")
    expect(page.get_by_role("alert")).to_contain_text("press Upload a baseline")
    upload(page, folder / "plan.xlsx", "Upload a baseline")
    expect(page.locator("#pc-status")).to_contain_text("the baseline (your plan plan)")


def upload_a_good_case_and_a_bad_one(page, folder):
    good = pc.load("bicycle").save(folder / "bikes.xlsx")
    book = openpyxl.load_workbook(good)
    book["offers"]["D3"] = "on request"
    book.save(folder / "bad.xlsx")
    upload(page, good)
    expect_plan(page, default_cap(pc.load("bicycle")), "bicycle")
    upload(page, folder / "bad.xlsx")
    expect(page.get_by_role("alert")).to_contain_text("sheet offers, row 3, column price")
    note = page.get_by_label("Your note for the report")
    expect(note).to_have_value("Please sign.")
    note.fill("Second thoughts.")
    upload(page, folder / "saved.json", "Open")
    expect_plan(page, 90_000)
    expect(note).to_have_value("Please sign.")
    expect(page.get_by_role("button", name="Bring them back")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(0)


def answer_the_questions_about_a_sheet_of_quotes(page, folder):
    """The reader refuses the capacity's title, so its list must be chosen anew."""
    (folder / "quotes.csv").write_text(QUOTES.replace("Ceiling", "capacity (2 shifts)"))
    upload(page, folder / "quotes.csv")
    page.get_by_label("Products to build").fill("100")
    page.get_by_label("instance", exact=True).select_option("Pick")
    page.get_by_label("capacity", exact=True).select_option("capacity (2 shifts)")
    page.get_by_label("leave out").select_option("Pick")  # which takes it from `instance`
    expect(page.get_by_label("instance", exact=True)).to_have_value(" ")
    page.get_by_label("instance", exact=True).select_option("Pick")
    page.get_by_label("unit of emission").select_option("t")
    page.get_by_role("button", name="Load with these answers").click()
    expect(page.locator("[data-region=form]")).to_contain_text(
        "--demand 100 --column 'CO2e=emission (t)' --column 'capacity (2 shifts)=capacity' "
        "--column Pick=instance"
    )
    page.get_by_title("Drop: cap").click()
    expect(page.locator("#pc-cost")).to_have_text("$7,200")  # 60 x 50 + 40 x 55 + 100 x 20
    expect(page.locator("#pc-emissions")).to_have_text("3,360,000 kg")


def expect_it_to_say_that_the_server_has_gone(page):
    expect(page.get_by_text("The server is not answering")).to_be_visible()
    expect(page.locator(".pc-controls")).to_have_attribute("inert", "")


def leave_a_scenario_and_reopen_the_notebook(page, address, path):
    page.get_by_label("Your note for the report").fill("As I left it.")
    page.get_by_label("Name this scenario").fill("Halfway")
    page.keyboard.press("Enter")
    still = page.locator(".pc-still")
    expect(still).to_contain_text("Halfway")
    expect(still).to_be_hidden()
    cost = page.locator(".pc-board #pc-cost").inner_text()
    page.set_viewport_size({"width": 1366, "height": 768})  # for the menus
    save(page, path.name)
    reopen(page, address, path.name)
    for text in ("As I left it.", "Halfway", cost):
        expect(still.get_by_text(text).first).to_be_visible()
    expect(page.locator(".jp-RenderedImage img")).to_be_visible()
    expect(page.get_by_text("Error displaying widget")).to_be_hidden()
    assert path.stat().st_size < 200_000


def test_a_visit_to_the_app(page, tmp_path):
    log = tmp_path / "log"
    with log.open("w") as output, serving("app", "--token", output=output):
        while not (address := re.search(r"http\S+token=\w+", log.read_text())):
            time.sleep(0.1)
        page.goto(address[0])
        expect_plan(page, 95_000)
        assert "pc.explore" not in page.inner_text("body") and page.evaluate(CUT_OFF) == []
        box = page.locator(".pc-explorer").bounding_box()
        assert box["x"] + box["width"] <= 1366 and box["y"] + box["height"] <= 768
        set_the_cap_in_three_ways(page)
        sort_the_purchases_and_ask_why(page)
        take_things_away(page, tmp_path)
        upload_a_good_case_and_a_bad_one(page, tmp_path)
        answer_the_questions_about_a_sheet_of_quotes(page, tmp_path)
    expect_it_to_say_that_the_server_has_gone(page)


def test_a_visit_to_half_of_jupyterlab(page, tmp_path):
    with zipfile.ZipFile(big := tmp_path / "bikes.zip", "w") as archive:
        for table in (bundled("data") / "bicycle").glob("*.csv"):
            archive.write(table, table.name)
        archive.writestr("photo.jpg", random.Random(0).randbytes(12_000_000))
    cells = [nbformat.v4.new_code_cell("import pcsolver as pc\npc.explore()")]
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, tmp_path / "own.ipynb")
    page.set_viewport_size({"width": 683, "height": 768})
    with serving("lab", str(tmp_path)) as address:
        page.goto(f"{address}/doc/tree/own.ipynb?token=test")
        expect(page.get_by_text("| Idle")).to_be_attached()
        prompt = page.locator(".jp-Notebook .jp-CodeCell .jp-InputPrompt").first
        while prompt.inner_text() == "[ ]:":  # JupyterLab drops what is run while it connects
            prompt.click()
            page.keyboard.press("Control+Enter")
            page.wait_for_timeout(1000)
        expect_plan(page, 95_000)
        expect(page.locator(".pc-plot .point").first).to_be_attached()
        assert page.evaluate(CUT_OFF) == []
        type_into(page, "Cap (kg)", 90_000)
        expect_plan(page, 90_000)
        upload(page, big)
        expect_plan(page, default_cap(pc.load("bicycle")), "bicycle")
        leave_a_scenario_and_reopen_the_notebook(page, address, tmp_path / "own.ipynb")
