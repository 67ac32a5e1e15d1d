"""The whole book, built once and opened as files in one Chromium."""

import json
import subprocess
import sys
from pathlib import Path

import live
import pytest
from browser import chromium_page

import pcsolver as pc

pytestmark = pytest.mark.xdist_group("book")
ROOT = Path(__file__).parent.parent
DESK, PHONE = {"width": 1366, "height": 768}, {"width": 360, "height": 740}
FRAME = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
DRAWN = "plot => plot.data.map(trace => ({name: trace.name, x: trace.x, y: trace.y}))"
# What sticks out of the figure, and how far the brightness of its text is from that of its ground.
LOOK = """figure => {
    const edge = figure.getBoundingClientRect().right;
    const parts = [...figure.querySelectorAll('table, input, button, .main-svg')];
    const brightness = (colour) => colour.match(/\\d+/g).slice(0, 3).reduce((a, b) => a + b / 3, 0);
    const ground = brightness(getComputedStyle(figure).backgroundColor);
    const inks = [
        ...[...figure.querySelectorAll('.main-svg text')].map(x => getComputedStyle(x).fill),
        ...[...figure.querySelectorAll('th, label, button')].map(x => getComputedStyle(x).color),
    ];
    return {
        outside: parts.filter(part => part.getBoundingClientRect().right > edge).length,
        contrast: Math.min(...inks.map(ink => Math.abs(brightness(ink) - ground))),
        dark: ground < 128,
    };
}"""
# The rows of verdicts that end under another title than their table does.
MISLABELLED = """[...document.querySelectorAll('.verdicts tbody tr > :last-child')].filter(cell =>
    cell.dataset.title !== cell.closest('table').rows[0].lastElementChild.textContent.trim()).length"""
# The boxes that hide something to their right.
CUT = """selector => [...document.querySelectorAll(selector)]
    .filter(box => box.clientWidth && box.scrollWidth > box.clientWidth + 2)
    .filter(box => getComputedStyle(box).overflowX !== 'visible')
    .map(box => box.textContent.trim().slice(0, 60))"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book") / "html"
    command = "-m sphinx --quiet --fail-on-warning --conf-dir book ."
    subprocess.run([sys.executable, *command.split(), folder], cwd=ROOT, check=True)
    return folder


@pytest.fixture(scope="module")
def tab(program):
    """One tab with a touch screen and no network, for all tests."""
    with chromium_page(program("chromium")) as page:
        yield page.context.browser.new_page(has_touch=True, offline=True)


@pytest.fixture
def visit(tab, site):
    """Open a page. A fault in one of its scripts fails the test."""
    faults = []

    def note(error):
        faults.append(error)

    def open_page(name, screen=DESK, query=""):
        tab.set_viewport_size(screen)
        tab.goto((site / f"{name}.html").as_uri() + query)
        return tab

    tab.on("pageerror", note)
    yield open_page
    tab.remove_listener("pageerror", note)
    assert faults == []


def stored(name):
    return json.loads((live.RUNS / f"{name}.json").read_bytes())


def slider(page, name):
    return page.locator(f".live input[type=range][aria-label^='{name}']")


def press(page, words):
    page.locator(".live-controls").get_by_text(words, exact=True).dispatch_event("click")


def drawn(page, panel):
    page.evaluate(FRAME)
    return page.locator(f".live-{panel} .live-plot").evaluate(DRAWN)


def cells(page, panel):
    read = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.locator(f".live-{panel} tr").evaluate_all(read)


@pytest.mark.parametrize("screen", [DESK, PHONE], ids=["desk", "phone"])
@pytest.mark.parametrize("name", live.PLACES)
def test_a_live_figure_fits_and_answers_in_both_themes(name, screen, visit):
    page = visit(live.PLACES[name][0], screen)
    figure, first = page.locator(".live"), page.locator("input[type=range]:visible").first
    assert "nothing is interpolated" in figure.inner_text()
    assert not page.locator(".live-still").is_visible()
    changing = [figure.locator(part).first for part in ("table", ".scatterlayer")]
    if name == "lab":
        press(page, "Pin this run")  # for the widest table
    for theme, share, key in (("light", 0.95, "End"), ("dark", 0.05, "Home")):
        page.emulate_media(color_scheme=theme)
        before = [part.inner_html() for part in changing]
        if screen is PHONE:
            first.tap(position={"x": share * first.bounding_box()["width"], "y": 14})
        else:
            first.press(key)
        page.evaluate(FRAME)
        assert not set(before) & {part.inner_html() for part in changing}
        look = figure.evaluate(LOOK)
        assert not look["outside"] and look["contrast"] > 120 and look["dark"] == (theme == "dark")


def test_the_tour_shows_the_plan_that_the_solver_gives(visit, ranger):
    page = visit("notebooks/00_tour")
    for regulation, value in (("cap", 94_500), ("tax", 900)):
        press(page, regulation)
        assert page.locator("input[type=range]:visible").count() == 1
        page.locator("input[type=range]:visible").press("ArrowLeft")
        best = pc.solve(ranger, pc.Policy(**{regulation: value}))
        answer = f"It costs ${best.cost:,.0f} and emits {best.emissions:,.0f} kg."
        assert answer in page.locator(".live-answer").inner_text()
        assert cells(page, "plan")[1:] == best.configuration_grid().reset_index().values.tolist()
        place = drawn(page, "frontier")[-1]
        assert place["x"] + place["y"] == pytest.approx([best.emissions, best.cost])
    press(page, "cap")
    slider(page, "Cap").press("Home")
    assert "No plan meets this cap" in page.locator(".live-answer").inner_text()
    assert [len(trace["x"]) for trace in drawn(page, "frontier")].count(1) == 0


def test_the_walk_plays_to_its_end_and_follows_a_particle(visit):
    page, walk = visit("notebooks/07_walkthrough"), stored("walk")
    slider(page, "Particle").fill("2")
    slider(page, "Iteration").fill("18")
    press(page, "Play")
    page.locator(".live-steps", has_text="Particle 3 in iteration 20").wait_for()
    assert page.locator(".live button").inner_text() == "Play"
    genes = [list(map(int, row[1:-1])) for row in cells(page, "swarm")[1:]]
    assert genes == walk["shared"]["swarms"][20]["genes"]
    assert list(map(int, cells(page, "steps")[-1][1:])) == genes[2]
    assert walk["runs"]["20|3"]["story"] in page.locator(".live-steps").inner_text()
    press(page, "Play")
    press(page, "Pause")
    assert slider(page, "Iteration").input_value() in ("0", "1", "2")


def test_the_lab_sets_a_run_beside_a_pin_the_paper_and_random_search(visit):
    page, lab = visit("notebooks/08_tuning_lab"), stored("lab")
    press(page, "10-30-10-15")
    slider(page, "Penalty").fill("2")
    press(page, "Pin this run")
    slider(page, "Swarm size").press("End")
    runs = {
        "random search": lab["runs"]["10-30-10-15|random search"],
        "the paper's": lab["runs"]["10-30-10-15|0.2|0.6|1|30"],
        "pinned": lab["runs"]["10-30-10-15|0.2|0.6|0.003|30"],
        "this run": lab["runs"]["10-30-10-15|0.2|0.6|0.003|60"],
    }
    for panel, measure in (("gap", "gap"), ("feasibility", "feasible_share")):
        curves = {each["name"]: each["y"] for each in drawn(page, panel) if each["name"]}
        assert curves == {name: run[measure][1] for name, run in runs.items()}
    table = {title: row for title, *row in cells(page, "ends")}
    assert table[""] == list(runs)
    assert table["mean gap (%)"] == [f"{r['ends']['mean_gap_percent']:.2f}" for r in runs.values()]
    assert table["mean gap after 1,530"] == [f"{run['early'][1]:.2f}" for run in runs.values()]
    press(page, "Unpin")
    assert "pinned" not in cells(page, "ends")[0]


def test_without_scripts_the_still_picture_stays(tab, site):
    page = tab.context.browser.new_page(java_script_enabled=False)
    page.goto((site / "notebooks/00_tour.html").as_uri())
    assert page.locator(".live-still img").is_visible() and not page.locator(".live").is_visible()
    page.close()


@pytest.mark.parametrize("screen", [DESK, PHONE], ids=["desk", "phone"])
def test_the_front_page_has_three_ways_in_and_a_live_figure_in_sight(screen, visit):
    page = visit("index", screen)
    readers = ("researcher", "teacher", "analyst")
    ways = [page.get_by_role("link", name=f"For the {reader}") for reader in readers]
    for part in (*ways, slider(page, "Cap"), page.locator(".live-plot")):
        box = part.bounding_box()
        assert box["y"] + box["height"] <= screen["height"]
    assert page.locator(".sidebar-tree a[href='README.html']").count() == 1


def test_on_a_phone_equations_and_verdicts_are_whole_and_the_rest_has_a_hint(visit, site):
    verdicts = 0
    for path in [*site.glob("notebooks/*.html"), site / "figures/README.html"]:
        page = visit(f"{path.parent.name}/{path.stem}", PHONE)
        page.evaluate(FRAME)
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"], path.name
        assert page.evaluate(CUT, "div.equation, :has(> .verdicts, > * > .verdicts)") == []
        assert page.evaluate(CUT, "article :not(.wide, .cell_input *, .highlight > pre)") == []
        assert page.evaluate(MISLABELLED) == 0, path.name
        verdicts += page.locator(".verdicts").count()
    assert verdicts >= 2


def test_a_page_gets_its_equations_without_a_script(site):
    page = (site / "notebooks/02_carbon_cap.html").read_text(encoding="utf-8")
    assert "<mfrac>" in page and "mathjax@" not in page


def test_each_search_result_has_an_excerpt(visit):
    page = visit("search", query="?q=penalties")
    page.get_by_text("Search finished").wait_for()
    excerpts = page.locator(".search li .context").all_inner_texts()
    assert len(excerpts) == page.locator(".search li").count() > 5
    assert all(excerpts) and sum("penalt" in text.lower() for text in excerpts) > len(excerpts) / 2
