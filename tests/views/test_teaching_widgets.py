"""The tuning lab, the player and the tour's slider, without a browser."""

import pytest

import pcsolver as pc
from pcsolver.studies import sweeps, tuning
from pcsolver.studies.walk import Walk
from pcsolver.views import convergence, tour
from pcsolver.views.widgets.dial import Dial
from pcsolver.views.widgets.lab import TuningLab
from pcsolver.views.widgets.player import Player


def settle(page, widget=None, value=None):
    if widget is not None:
        widget.value = value
    assert page.wait(120)
    return page


def test_the_lab_keeps_pinned_runs_and_says_what_a_method_lacks(ranger):
    lab = settle(TuningLab({"ranger": (ranger, pc.Policy(cap=95_000))}))
    lab.pin()
    settle(lab, lab._method, "ga")
    assert "pin 1: two-stage" in lab._table.value and "ga has no setting p1" in lab._table.value
    lab._method.value = "gpso"
    assert "must be at least p1" in settle(lab, lab._settings["p1"], 0.9).error.value


def test_a_pin_takes_the_setting_on_screen_without_waiting_for_its_run(ranger):
    lab = settle(TuningLab({"ranger": (ranger, pc.Policy(cap=95_000))}))
    lab._settings["swarm"].value = 77
    lab.pin()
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


def test_the_lab_gives_a_students_method_the_swarms_budget(ranger):
    def guess(search, evaluations=5):
        for _ in range(evaluations):
            search.fitness(search.random())

    lab = TuningLab({"ranger": (ranger, pc.Policy(tax=1000))}, methods=[guess], time_limit=60)
    lab.choose(seeds=2, swarm=10, iterations=4)
    lab.pin()
    lab.choose(method=guess)
    assert settle(lab)._table.value.count("<td>50</td>") == 2 and not lab.error.value
    assert not lab._settings["swarm"].disabled and "differ in budget" not in lab._table.value
    lab.choose(iterations=9)
    assert "mean gap after 50" in settle(lab)._table.value
    with pytest.raises(pc.InputError, match="cannot be annealing"):
        lab.choose(method="annealing")


def test_the_player_steps_and_has_a_picture_for_a_reader_without_widgets(ranger):
    player = Player(Walk(ranger, pc.Policy(cap=95_000)))
    assert player._repr_mimebundle_()["image/png"].startswith("iVBOR")
    first = [bytes(picture.value) for picture in (player._picture, player._detail)]
    settle(player, player._iteration, 2)
    assert bytes(player._picture.value) != first[0] and bytes(player._detail.value) != first[1]
    assert not player.error.value


def test_the_tours_slider_draws_a_plan_or_says_that_there_is_none(ranger):
    curve, titles = sweeps.cap_sweep(ranger, [100_000]), []

    def draw(kg):
        figure = tour.under_a_cap(curve, pc.solve(ranger, pc.Policy(cap=kg)))
        titles.append(figure.axes[0].get_title("left"))
        return figure

    dial = settle(Dial(draw, "Cap (kg)", 95_000, 70_000, 120_000))
    assert not settle(dial, dial.slider, 70_000).error.value
    assert titles == ["179,690 $ for 95,000 kg", "No plan meets this cap"]
