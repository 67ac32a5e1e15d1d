"""The teaching widgets in real JupyterLab, under one `pcsolver lab`."""

import json
import urllib.error
import urllib.request

import nbformat
import pytest
from browser import chromium_page, drag, serving, type_into
from jupyter_page import reopen, run_all, save, write_notebook
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("lab")
PATIENT = {"timeout": 90_000}
LAB = """
import sys
import pcsolver as pc
from pcsolver.views.widgets.lab import TuningLab

def anneal(search, cooling=0.995, step=0.125, mutation=0.033):
    if step > 1:
        sys.exit("too far")
    search.fitness(search.random(round(1000 * (cooling + step + mutation))))

ranger = pc.load("ranger")
lab = TuningLab({"ranger": (ranger, pc.Policy(tax=1000))}, methods=[anneal], time_limit=60)
lab.choose(seeds=2)
lab
"""
PLAYER = """
from pcsolver.studies.walk import Walk
from pcsolver.views.widgets.player import Player

Player(Walk(ranger, pc.Policy(tax=1000), swarm=4, iterations=2))
"""
DIAL = """
from pcsolver.studies import sweeps
from pcsolver.views import tour
from pcsolver.views.widgets.dial import Dial

curve = sweeps.cap_sweep(ranger, [100_000])
Dial(lambda kg: tour.under_a_cap(curve, pc.solve(ranger, pc.Policy(cap=kg))), "Cap", 95e3, 9e4, 11e4)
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


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def address(home):
    with serving("lab", str(home)) as address:
        yield address


@pytest.fixture(scope="module")
def page(program):
    with chromium_page(program("chromium", "chromium-browser", "google-chrome")) as page:
        page.set_viewport_size({"width": 1366, "height": 4000})
        yield page
        assert page.outside == []


def choose(page, label, option):
    page.get_by_label(label, exact=True).select_option(option)


def test_a_saved_notebook_keeps_what_its_reader_did(page, address, home):
    write_notebook(home / "work.ipynb", LAB, PLAYER, DIAL)
    run_all(page, address, "work.ipynb")
    pictures, stills = page.locator(".jp-RenderedImage img"), page.locator(".pc-still")
    expect(stills).to_have_count(3, **PATIENT)
    expect(pictures.or_(stills).locator("visible=true")).to_have_count(0)
    opening = [picture.get_attribute("src") for picture in pictures.all()]

    page.get_by_role("button", name="Pin this run").click()
    choose(page, "Preset", "premature convergence")
    expect(stills.first).to_contain_text("p2 0.05", **PATIENT)
    left = page.locator(".pc table td").all_text_contents()
    page.locator(".widget-play button").first.click()
    expect(stills.nth(1)).to_contain_text("in iteration 2", **PATIENT)
    save(page, "work.ipynb")

    page.reload()  # a tab that has been reloaded hears of no new still
    type_into(page, "Cap", 101_000)
    for _ in range(90):
        page.wait_for_timeout(500)
        save(page, "work.ipynb")
        if "stands at 101,000" in (home / "work.ipynb").read_text(encoding="utf-8"):
            break

    reopen(page, address, "work.ipynb")
    expect(page.get_by_text("model not found")).to_have_count(3, **PATIENT)  # JupyterLab gave up
    assert "Error" not in page.locator(".jp-Notebook").inner_text()
    expect(pictures.or_(stills).locator("visible=true")).to_have_count(6)
    assert not {picture.get_attribute("src") for picture in pictures.all()} & set(opening)
    assert stills.locator("td").all_text_contents() == left and left[0] == "pin 1: two-stage"
    expect(stills.nth(1)).to_contain_text("in iteration 2")
    expect(stills.nth(2)).to_contain_text("101,000")
    assert "widgets" not in nbformat.read(home / "work.ipynb", 4).metadata


def test_the_lab_answers_while_a_study_runs_and_changes_no_value_by_itself(page, address, home):
    write_notebook(home / "short.ipynb", LAB, STUDY)
    run_all(page, address, "short.ipynb")
    expect(page.get_by_text("Working in the background")).to_be_visible(**PATIENT)
    table, curve = page.locator(".pc table"), page.locator(".pc-median").first

    before = curve.get_attribute("points")
    swarm = drag(page, "Swarm size", 0.5)
    expect(table).to_contain_text(f"swarm {swarm}", **PATIENT)
    expect(page.locator(".pc-legend")).to_contain_text(f"swarm {swarm} (2 of 2 seeds)")
    assert curve.get_attribute("points") != before
    page.locator(".pc-panel").first.hover()
    expect(page.get_by_role("tooltip").filter(has_text="quartiles")).to_be_visible()
    sides = table.locator("th, td").evaluate_all("c => c.map(e => getComputedStyle(e).textAlign)")
    assert sides == 2 * (["left"] + 7 * ["right"])

    (home / "enough").touch()
    expect(page.get_by_text("The study has ended.")).to_be_visible(**PATIENT)
    expect(page.get_by_text("ZeroDivisionError")).to_be_visible(**PATIENT)

    drag(page, "Penalty", 1)
    expect(table).to_contain_text("penalty 1000", **PATIENT)
    type_into(page, "Penalty", 0.0042)
    expect(table).to_contain_text("penalty 0.0042", **PATIENT)
    choose(page, "Method", "anneal")
    type_into(page, "step", 2)  # by now the browser has said whatever it would of the others
    expect(page.get_by_role("alert").filter(has_text="In anneal, line 7")).to_be_visible(**PATIENT)
    type_into(page, "step", 0.126)
    expect(table).to_contain_text("step 0.126", **PATIENT)
    assert table.locator("td").last.inner_text() == str(995 + 126 + 33)


def test_it_opens_on_the_tour_whose_link_into_the_manual_opens(page, address):
    page.goto(f"{address}/?token=test")
    expect(page.get_by_role("heading", name="A five-minute tour")).to_be_visible(**PATIENT)
    page.locator(".jp-Notebook .jp-Cell").first.click()
    page.keyboard.press("End")
    page.get_by_role("link", name="a plan for two lectures").click()
    expect(page.get_by_role("heading", name="Teaching with the notebooks")).to_be_visible(**PATIENT)


def test_the_manual_is_served_to_be_read_and_the_answers_are_not(address):
    def get(path):
        try:
            with urllib.request.urlopen(f"{address}/{path}?token=test") as answer:
                return answer.read()
        except urllib.error.HTTPError as error:
            return error.code

    assert not json.loads(get("api/contents/docs/teaching.md"))["writable"]
    assert json.loads(get("api/contents/README.md"))["writable"]
    assert get("files/docs/explorer.png").startswith(b"\x89PNG")
    for path in ("teaching", "pyproject.toml", "docs/../teaching", "docs/../pyproject.toml"):
        assert get(f"api/contents/{path}") == 404
