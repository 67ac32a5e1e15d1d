"""The tuning lab in real JupyterLab."""

import nbformat
from browser import chromium_page, drag, serving
from playwright.sync_api import expect

from pcsolver.files import bundled

# It ends only when the test has seen the slider answer, so no time is asserted.
STUDY = """
import pathlib, time
from pcsolver.views.widgets.unattended import background

@background
def endless():
    while not pathlib.Path("enough").exists():
        time.sleep(0.1)
    report.say("The study has " + "ended.")

@background
def faulty():
    1 / 0
"""


def run_all(page, address, notebook):
    page.goto(f"{address}/doc/tree/{notebook}?token=test")
    expect(page.get_by_text("(pcsolver) | Idle")).to_be_visible(timeout=90_000)
    prompt = page.locator(".jp-Notebook .jp-CodeCell .jp-InputPrompt").first
    for _ in range(60):  # JupyterLab drops what is run while it is still connecting
        prompt.click()
        page.keyboard.press("Control+Enter")
        page.wait_for_timeout(1000)
        if any(map(str.isdigit, prompt.inner_text())):
            break
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator("#jp-mainmenu-run").get_by_text("Run All Cells", exact=True).click()


def test_the_lab_answers_while_a_study_runs(program, tmp_path):
    notebook = nbformat.read(bundled("notebooks") / "08_tuning_lab.ipynb", 4)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    notebook.cells = list(map(nbformat.v4.new_code_cell, [*code[:2], STUDY]))
    nbformat.write(notebook, tmp_path / "short.ipynb")
    patient = {"timeout": 90_000}
    with (
        chromium_page(program("chromium", "chromium-browser", "google-chrome")) as page,
        serving("lab", str(tmp_path)) as address,
    ):
        page.set_viewport_size({"width": 1366, "height": 2200})
        run_all(page, address, "short.ipynb")
        expect(page.locator(".pc table")).to_contain_text("two-stage", **patient)
        before = page.locator(".pc img").get_attribute("src")
        swarm = drag(page, "Swarm size", 0.5)
        expect(page.locator(".pc table")).to_contain_text(f"swarm {swarm}", **patient)
        expect(page.locator(".pc img")).not_to_have_attribute("src", before, **patient)
        expect(page.get_by_text("Working in the background")).to_be_visible(**patient)
        (tmp_path / "enough").touch()
        expect(page.get_by_text("The study has ended.")).to_be_visible(**patient)
        expect(page.get_by_text("ZeroDivisionError")).to_be_visible(**patient)
        assert page.outside == []
