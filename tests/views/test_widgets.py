"""Widgets and plots without a browser."""

import threading
import warnings
from datetime import datetime
from itertools import permutations

import pytest

import pcsolver as pc
from pcsolver.studies import case_study
from pcsolver.studies.whatif import Scenario
from pcsolver.views import fonts, structure
from pcsolver.views.widgets.base import Latest, Slider


def settle(page, widget=None, value=None):
    if widget is not None:
        widget.value = value
    assert page.wait(120)
    return page


@pytest.fixture
def explorer():
    return settle(pc.explore())


def test_only_the_last_of_many_requests_runs():
    ran, started, release, errors = [], threading.Event(), threading.Event(), []
    worker = Latest(errors.append)
    worker.submit(
        lambda superseded: (started.set(), release.wait(), ran.append(superseded.is_set()))
    )
    started.wait()
    for position in range(50):
        worker.submit(lambda _, position=position: ran.append(position))
    release.set()
    assert worker.wait(60) and ran == [True, 49] and not errors


def test_a_slider_sends_its_range_before_its_value():
    for keys in permutations(["value", "min", "max"]):
        assert list(Slider().get_state(keys))[-1] == "value"


@pytest.mark.parametrize("start, snapped", [(12.5, 12.500000001), (100 / 3, 33.33), (70, 70)])
def test_a_slider_keeps_its_start_until_it_is_moved(start, snapped):
    slider = Slider()
    slider.place(start, 0, 100)
    slider.value = snapped
    assert slider.amount == start
    slider.value = 39.999999999
    assert slider.amount == 40


def test_a_failed_solve_does_not_drop_the_next_setting(explorer, monkeypatch):
    solve, started, release = Scenario.solve, threading.Event(), threading.Event()

    def fail_once(scenario, stop):
        if started.is_set():
            return solve(scenario, stop)
        started.set()
        release.wait(60)
        raise RuntimeError("of a setting that is gone")

    monkeypatch.setattr(Scenario, "solve", fail_once)
    cap = explorer._controls.carbon["cap"]
    cap.value = 91_000
    assert started.wait(60)
    cap.value = 90_000
    release.set()
    assert settle(explorer).result.cost == pytest.approx(190_165.3) and not explorer.error.value


def test_it_opens_on_the_case_study(explorer):
    cap = explorer._controls.carbon["cap"]
    assert cap.value == 95_000 and 72_000 < cap.min < 76_380 and 113_460 < cap.max < 118_000
    assert explorer.result.cost == pytest.approx(179_689.6)


def test_each_control_reaches_the_plan(explorer, ranger):
    controls = explorer._controls
    controls.carbon["tax"].value, controls.demand.value = 500, 90
    controls.scales["price"].value = 80
    controls.supplier.value = "S2"
    controls.scales["emission"].value, controls.scales["capacity"].value = 105, 120
    controls.order.index, controls.instance.value = 3, ("Tank", "AUS")
    controls._requirement("forbid")
    changed = ranger.adjust(
        demand=0.9,
        price={"S1": 0.8},
        emission={"S2": 1.05},
        capacity={"S2": 1.2},
        forbid=[("O3", "Tank", "AUS")],
    )
    assert settle(explorer).result.problem.fingerprint == changed.fingerprint
    assert explorer.result.policy == pc.Policy(cap=95_000, tax=500)
    assert "Allowances:" in settle(explorer, controls.regulation, "offset")._numbers.value
    explorer._reset()
    assert settle(explorer).result.cost == pytest.approx(179_689.6)


def test_pinning_shows_what_changed(explorer):
    explorer._pin()
    settle(explorer, explorer._controls.carbon["cap"], 90_000)
    assert (
        "+$10,476 against pinned" in explorer._numbers.value
        and "-5,000 kg" in explorer._numbers.value
    )
    assert (
        "Parts by supplier:</b> S" in explorer._against.value
        and "pc-changed" in explorer._purchases.value
    )


@pytest.mark.parametrize("method", ["auto", "two-stage", "memetic"])
def test_an_infeasible_setting_says_why_and_shows_no_plan(explorer, method):
    explorer._controls.method.value = method
    settle(explorer, explorer._controls.carbon["cap"], 76_000)
    assert "76,380 kg" in explorer._numbers.value
    assert explorer._purchases.value == explorer._configuration.value == ""
    assert "Download" not in explorer._take_away.value


def test_an_error_shows_on_the_page_in_place_of_the_plan(explorer, monkeypatch):
    monkeypatch.setattr(Scenario, "solve", lambda *_: 1 / 0)
    settle(explorer, explorer._controls.demand, 50)
    assert "ZeroDivisionError" in explorer.error.value and explorer._numbers.value == ""


def test_an_edited_upload_keeps_the_regulation_and_the_pin(explorer, ranger, tmp_path):
    settle(explorer, explorer._controls.regulation, "none")._pin()
    data = ranger.adjust(price=1.1).save(tmp_path / "dearer.xlsx").read_bytes()
    file = {
        "name": "dearer.xlsx",
        "type": "",
        "size": 0,
        "last_modified": datetime.now(),
        "content": memoryview(data),
    }
    settle(explorer, explorer._upload, [file])
    assert explorer.result.policy == pc.Policy()
    assert explorer.result.cost > explorer.pinned.cost == pytest.approx(162_484.4)


def test_a_large_case_goes_to_memetic():
    explorer = settle(pc.explore("random/10-30-10-15"))
    assert (explorer.result.method, explorer.result.status) == ("memetic", "feasible")
    cap = explorer._controls.carbon["cap"]
    assert "lowest feasible cap found" in settle(explorer, cap, cap.min)._numbers.value


def test_names_stay_text_in_widgets_summaries_and_plots(ranger):
    renames = {"S1": "<b>bold", "HP": r"$\x_1$", "O1": "<b>order"}
    problem = pc.load({name: frame.replace(renames) for name, frame in ranger.tables().items()})
    explorer = settle(pc.explore(problem))
    shown = explorer._purchases.value + explorer._configuration.value
    shown += pc.solve(problem.adjust(forbid=[("<b>order", "Track", "T")]))._repr_html_()
    assert shown.count("&lt;b&gt;order") >= 2 and "&lt;b&gt;bold" in shown and "<b>" not in shown
    assert (
        structure.product(case_study.structure(problem)).png().startswith(b"\x89PNG")
    )  # as mathtext it would raise


def test_a_missing_font_gets_one_warning(ranger, monkeypatch):
    monkeypatch.setattr(fonts, "_warned", False)
    monkeypatch.setattr(fonts, "_family", lambda character: None)
    data = case_study.structure(ranger).replace({"Tank": "油箱"})
    with warnings.catch_warnings(record=True, action="always") as caught:
        for _ in range(2):
            structure.product(data).png()
    assert ["Noto Sans" in str(warning.message) for warning in caught] == [True]
