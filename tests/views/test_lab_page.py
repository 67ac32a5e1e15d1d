"""The tuning lab in real JupyterLab."""

import nbformat
from browser import chromium_page, drag, serving
from jupyter_page import run_all, use_menu, write_notebook
from playwright.sync_api import expect

LAB = """
import pcsolver as pc
from pcsolver.views.widgets.lab import TuningLab

TuningLab({"ranger": (pc.load("ranger"), pc.Policy(tax=1000))})
"""
# It ends only when the test has seen the slider answer, so no time is asserted.
STUDY = """
import pathlib, time
from pcsolver.report import Report
from pcsolver.views.widgets.unattended import background

@background
def endless():
    while not pathlib.Path("enough").exists():
        time.sleep(0.1)
    Report(None).say("The study has " + "ended.")

@background
def faulty():
    1 / 0
"""


def test_the_lab_answers_while_a_study_runs_and_a_saved_notebook_shows_it(program, tmp_path):
    write_notebook(tmp_path / "short.ipynb", LAB, STUDY)
    patient = {"timeout": 90_000}
    with (
        chromium_page(program("chromium", "chromium-browser", "google-chrome")) as page,
        serving("lab", str(tmp_path)) as address,
    ):
        page.set_viewport_size({"width": 1366, "height": 2200})
        run_all(page, address, "short.ipynb")
        expect(page.get_by_text("Working in the background")).to_be_visible(**patient)
        still, curve = page.locator(".jp-RenderedImage img"), page.locator(".pc-median").first
        expect(still).to_have_count(1)
        expect(still).to_be_hidden()

        before = curve.get_attribute("points")
        swarm = drag(page, "Swarm size", 0.5)
        expect(page.locator(".pc table")).to_contain_text(f"swarm {swarm}", **patient)
        expect(page.locator(".pc-legend")).to_contain_text(f"swarm {swarm} (10 of 10 seeds)")
        assert curve.get_attribute("points") != before
        page.locator(".pc-panel").first.hover()
        expect(page.get_by_role("tooltip").filter(has_text="quartiles")).to_be_visible()

        (tmp_path / "enough").touch()
        expect(page.get_by_text("The study has ended.")).to_be_visible(**patient)
        expect(page.get_by_text("ZeroDivisionError")).to_be_visible(**patient)

        with page.expect_response(
            lambda response: response.request.method == "PUT" and "short.ipynb" in response.url
        ):
            use_menu(page, "File", "Save Notebook")
        saved = nbformat.read(tmp_path / "short.ipynb", 4)
        nbformat.write(saved, tmp_path / "handed_in.ipynb")
        page.goto(f"{address}/doc/tree/handed_in.ipynb")
        expect(still).to_be_visible(**patient)
        assert page.outside == []
