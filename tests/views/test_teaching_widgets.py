"""The tuning lab, the player and the tour's slider, without a browser."""

import pytest

import pcsolver as pc
from pcsolver.studies import tuning
from pcsolver.studies.walk import Walk
from pcsolver.views import convergence
from pcsolver.views.widgets.lab import TuningLab
from pcsolver.views.widgets.player import Player


def settle(page, widget=None, value=None):
    if widget is not None:
        widget.value = value
    assert page.wait(120)
    return page


def test_the_lab_keeps_pinned_runs_and_says_what_a_method_lacks(ranger):
    lab = settle(TuningLab({"ranger": (ranger, pc.Policy(cap=95_000))}))
    lab._pin()
    settle(lab, lab._method, "ga")
    assert "pin 1: two-stage" in lab._table.value and "ga has no setting p1" in lab._table.value
    lab._method.value = "gpso"
    assert "must be at least p1" in settle(lab, lab._settings["p1"], 0.9).error.value


def test_a_pin_takes_the_setting_on_screen_without_waiting_for_its_run(ranger):
    lab = settle(TuningLab({"ranger": (ranger, pc.Policy(cap=95_000))}))
    lab._settings["swarm"].value = 77
    lab._pin()
    assert "pin 1: two-stage, swarm 77" in settle(lab, lab._settings["swarm"], 20)._table.value


def test_a_moved_setting_leaves_the_preset_and_the_preset_resets_it(ranger):
    lab = settle(TuningLab({"ranger": (ranger, pc.Policy(cap=95_000))}))
    assert settle(lab, lab._settings["swarm"], 9)._preset.value == "your own"
    assert settle(lab, lab._preset, "the paper's settings")._settings["swarm"].value == 30
    assert lab._preset.value == "the paper's settings"


@pytest.mark.parametrize(("cap", "notices"), [(95_000, [0, 0, 0]), (1, [1, 0, 0])])
def test_the_lab_says_no_plan_only_where_there_is_none(ranger, cap, notices):
    history = tuning.histories(ranger, pc.Policy(cap=cap), 1e5, "a", range(3), method="two-stage")
    figure = convergence.lab(tuning.curves(history), "optimum")
    assert [len(ax.texts) for ax in figure.axes] == notices
    assert (figure.legends[0].texts[0].get_text() == "a (no plan)") == any(notices)


def test_the_player_steps(ranger):
    player = settle(Player(Walk(ranger, pc.Policy(cap=95_000))))
    first = bytes(player._picture.value)
    assert (
        bytes(settle(player, player._iteration, 2)._picture.value) != first
        and not player.error.value
    )
