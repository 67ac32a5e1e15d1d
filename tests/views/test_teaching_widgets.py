"""The tuning lab, the player and the tour's slider, without a browser."""

import json
import re
import subprocess
import sys
import threading
import time
from functools import partial

import pandas as pd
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


def entrants(lab):
    assert lab.wait(120) and not lab.error.value
    return [entrant["name"] for entrant in lab._curves.view["entrants"]]


def shown(lab):
    """The lab's table, with a row for each entrant."""
    rows = re.findall(r"<tr.*?</tr>", settle(lab)._table.value, re.DOTALL)
    head, *body = (re.findall(r"<t[dh]>(.*?)</t[dh]>", row) for row in rows)
    return pd.DataFrame(body, columns=head).set_index("setting")


def guess(search, batch=10):
    while True:
        search.fitness(search.random(batch))


@pytest.fixture
def cases(ranger):
    return {"ranger": (ranger, pc.Policy(tax=1000))}


def test_the_lab_keeps_pinned_runs_and_disables_what_a_method_lacks(cases):
    lab = TuningLab(cases)
    lab.choose(seeds=2, swarm=177)
    lab.pin()  # without waiting for its runs
    lab.pin()
    lab.choose(method="ga", swarm=30, crossover=0.5)
    assert entrants(lab) == ["pin 1: two-stage, swarm 177", "ga, crossover 0.5"]
    assert lab._settings["p1"].disabled and not lab._settings["mutation"].disabled
    lab.choose(method="gpso", p1=0.9)
    assert "must be at least p1" in settle(lab).error.value
    lab.pin()
    assert "must be at least p1" in settle(lab).error.value and len(lab._pinned) == 1


def test_a_moved_setting_leaves_the_preset_and_the_preset_resets_it(cases):
    lab = TuningLab(cases)
    assert settle(lab, lab._settings["swarm"], 9)._preset.value == "your own"
    assert settle(lab, lab._preset, "the paper's settings")._settings["swarm"].value == 30
    assert (lab._preset.value, lab._settings["mutator"].label) == (
        "the paper's settings",
        "the paper's",
    )


def test_the_lab_draws_the_first_seed_at_once_and_ends_on_the_median_of_all(cases):
    lab, drawn = settle(TuningLab(cases, seed=5)), []
    lab._curves.observe(lambda change: drawn.append(change.new["entrants"][0]["done"]), "view")
    settle(lab, lab._settings["iterations"], 3)
    assert (drawn[0], drawn[-1]) == (1, 10)
    optimum = pc.solve(*cases["ranger"]).objective
    ends = [
        pc.solve(*cases["ranger"], method="two-stage", iterations=3, seed=k) for k in range(5, 15)
    ]
    gaps = sorted(100 * (end.objective / optimum - 1) for end in ends)
    last = [row for row in json.loads(lab._curves.view["curves"]) if row["measure"] == "gap"][-1]
    expected = pytest.approx([gaps[0], gaps[2], gaps[5], gaps[7]], abs=1e-3)
    assert [last[name] for name in ("best", "low", "median", "high")] == expected


def test_a_methods_own_arguments_get_controls(cases):
    calls = []

    def tabu(search, tenure=7, cooling=0.5, aspire=True, move="swap", keep=None, seed=0):
        calls.append((tenure, cooling, aspire, move, keep))
        search.fitness(search.random())

    lab = TuningLab(cases, methods=[tabu])
    lab.choose(tenure=900, seeds=1, method="tabu")
    assert entrants(lab) == ["tabu, tenure 900"] and calls[-1] == (900, 0.5, True, "swap", None)
    controls = [box.children[0] for box in lab._arguments.children]
    for control, value in zip(controls, (9, 0.25, False, "shift", "[1, 2]"), strict=True):
        settle(lab, control, value)
    assert calls[-1] == (9, 0.25, False, "shift", [1, 2])
    with pytest.raises(pc.InputError, match="Did you mean 'tenure'"):
        lab.choose(tenur=3)


def test_an_argument_with_the_name_of_a_setting_starts_at_its_own_default(cases):
    calls = []

    def own(search, mutation=0.033, iterations=400, p1=None):
        calls.append((mutation, iterations, p1))
        search.fitness(search.random())

    lab = TuningLab(cases, methods=[own])
    lab.choose(seeds=1, mutation=0.5)
    lab.choose(method=own)
    assert entrants(lab) and calls[-1] == (0.033, 400, None)
    lab.choose(mutation=1.5, p1=3)
    assert entrants(lab) and calls[-1] == (1.5, 400, 3)
    lab.choose(method="two-stage")
    assert entrants(lab) == ["two-stage, mutation 0.5"]


@pytest.mark.parametrize("fault", [lambda: 1 / 0, sys.exit], ids=["raises", "exits"])
def test_a_method_that_fails_is_named_with_its_line_and_keeps_no_pin(cases, fault):
    def faulty(search):
        fault()

    lab = TuningLab(cases, methods=[faulty])
    lab.choose(seeds=1, method=faulty)
    lab.pin()
    assert re.search(
        r"faulty” failed.*In faulty, line \d+: fault\(\)", settle(lab).error.value, re.S
    )
    lab.choose(method="two-stage")
    assert entrants(lab) == ["two-stage"]


def test_the_lab_says_which_row_was_cut_short(cases):
    def slow(search):
        while True:
            search.fitness(search.random())
            time.sleep(0.05)

    lab = TuningLab(cases, methods=[slow], time_limit=0.2)
    lab.choose(seeds=1, method=slow)
    assert "Runs of “slow” were cut short" in settle(lab)._table.value


def test_a_method_that_takes_any_option_can_be_given_one(cases):
    def loose(search, **options):
        search.fitness(search.random(options.get("batch", 1)))

    lab = TuningLab(cases, methods=[loose])
    lab.choose(method=loose, seeds=1, batch=7)
    lab.pin()
    assert shown(lab).loc["pin 1: loose, batch 7", "evaluations"] == "7"


def test_variants_of_one_function_get_labels_of_their_own(cases):
    variants = [
        partial(guess, batch=3),
        partial(guess, batch=9),
        lambda s: guess(s),
        lambda s: guess(s),
    ]
    lab = TuningLab(cases, methods=variants)
    lab.choose(seeds=1, swarm=10, iterations=1)
    for variant in variants:
        lab.choose(method=variant)
        lab.pin()
    assert entrants(lab)[:4] == [
        "pin 1: guess, batch 3",
        "pin 2: guess, batch 9",
        "pin 3: <lambda>",
        "pin 4: <lambda> #4",
    ]


def test_a_line_to_beat_is_drawn_beside_every_setting(cases):
    lab = TuningLab(cases, to_beat=partial(guess, batch=510), time_limit=60)
    lab.choose(seeds=2, mutation=0)
    assert shown(lab)["evaluations"].to_dict() == {"guess": "1530", "two-stage, mutation 0": "1530"}


def test_a_method_that_scores_nothing_is_told_so(cases):
    def idle(search):
        pass

    lab = TuningLab(cases, methods=[idle])
    lab.choose(method=idle)
    assert "must call search.fitness" in settle(lab).error.value


def test_a_script_that_builds_a_lab_and_ends_at_once_ends_cleanly():
    """The last line waits for the worker to be inside HiGHS, as it is in an unlucky script."""
    script = """
import threading, highspy, pcsolver as pc
from pcsolver.views.widgets.lab import TuningLab
inside, run = threading.Event(), highspy.Highs.run
highspy.Highs.run = lambda self: (inside.set(), run(self), print("left"))[1]
problem, cap = pc.generate("5-10-5-5", seed=0)
TuningLab({"case": (problem, pc.Policy(cap=cap))})
assert inside.wait(60)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "") and "left" in ended.stdout


@pytest.mark.parametrize(("cap", "notices"), [(95_000, [0, 0, 0]), (1, [1, 0, 0])])
def test_the_lab_says_no_plan_only_where_there_is_none(ranger, cap, notices):
    history = tuning.histories(ranger, pc.Policy(cap=cap), 1e5, "a", range(3), method="two-stage")
    figure = convergence.lab(tuning.curves(history), "optimum")
    assert [len(ax.texts) for ax in figure.axes] == notices
    assert (figure.legends[0].texts[0].get_text() == "a (no plan)") == any(notices)


def test_entrants_race_at_one_budget_or_the_lab_says_that_they_do_not(cases):
    def counted(search, evaluations=5):
        for _ in range(evaluations):
            search.fitness(search.random())

    lab = TuningLab(cases, methods=[counted, guess], time_limit=60)
    lab.choose(seeds=2, swarm=10, iterations=4)
    for method in (counted, guess):
        lab.pin()
        lab.choose(method=method)
    assert shown(lab)["evaluations"].tolist() == ["50"] * 3
    assert not lab._settings["swarm"].disabled and "differ in budget" not in lab._table.value
    lab.choose(iterations=9)
    assert "mean gap after 50" in shown(lab) and "differ in budget" in lab._table.value
    with pytest.raises(pc.InputError, match="cannot be annealing"):
        lab.choose(method="annealing")


def test_the_player_starts_at_the_first_swarm_and_steps(ranger):
    player = settle(Player(Walk(ranger, pc.Policy(cap=95_000))))
    assert player._iteration.value == 0 and "first swarm" in player._story.value
    first = bytes(player._picture.value)
    assert first.startswith(b"\x89PNG") and not player._detail.value
    settle(player, player._iteration, 2)
    assert bytes(player._picture.value) != first and player._detail.value
    assert "in iteration 2" in player._story.value and not player.error.value


def test_play_waits_for_a_slow_picture(ranger, monkeypatch):
    player, drawn = settle(Player(Walk(ranger, pc.Policy(cap=95_000)))), threading.Event()
    monkeypatch.setattr(player, "_show", lambda *_: drawn.wait())
    player._play.playing = True
    for beat in (1, 2, 3):
        player._play.value = beat
    assert player._iteration.value == 1 and "in iteration 1" in player._story.value
    drawn.set()
    assert settle(settle(player), player._play, 4)._iteration.value == 2


def test_the_tours_slider_draws_a_plan_or_says_that_there_is_none(ranger):
    curve, titles = sweeps.cap_sweep(ranger, [100_000]), []

    def draw(kg):
        figure = tour.under_a_cap(curve, pc.solve(ranger, pc.Policy(cap=kg)))
        titles.append(figure.axes[0].get_title("left"))
        return figure

    dial = settle(Dial(draw, "Cap (kg)", 95_000, 70_000, 120_000))
    assert not settle(dial, dial.slider, 70_000).error.value
    assert titles == ["179,690 $ for 95,000 kg", "No plan meets this cap"]
