"""Widgets and plots without a browser."""

import threading
import warnings

import pcsolver as pc
from pcsolver.studies import case_study
from pcsolver.views import fonts, structure
from pcsolver.views.widgets.base import Latest


def settle(page, widget=None, value=None):
    if widget is not None:
        widget.value = value
    assert page.wait(120)
    return page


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


def test_names_stay_text_in_summaries_and_plots(ranger):
    renames = {"S1": "<b>bold", "HP": r"$\x_1$", "O1": "<b>order"}
    problem = pc.load({name: frame.replace(renames) for name, frame in ranger.tables().items()})
    shown = pc.solve(problem.adjust(forbid=[("<b>order", "Track", "T")]))._repr_html_()
    assert "&lt;b&gt;order" in shown and "<b>" not in shown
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
