import json
import threading

import pytest

import pcsolver as pc
from pcsolver.app.scenario import Saved, Scenario
from pcsolver.app.session import Session

CHANGES = {"demand": 0.9, "price": {"S1": 0.7}, "forbid": [("O3", "Tank", "AUS")]}
POLICY = pc.Policy(cap=90_000, tax=50, max_share=0.9)


@pytest.mark.parametrize("method", ["exact", "memetic"])
def test_the_copied_python_reproduces_the_plan(ranger, method):
    scenario, names = Scenario(ranger, POLICY, CHANGES, method, seed=4), {}
    exec(scenario.python(), names)
    analysis = Session(scenario, 60).analysis(scenario)
    while not analysis.final:
        analysis.advance(threading.Event())
    assert names["result"].objective == pytest.approx(analysis.plan.objective, abs=0.005)


def test_each_assumption_can_be_dropped_alone(ranger):
    scenario = Scenario(ranger, POLICY, CHANGES, "ga")
    listed = scenario.assumptions()
    assert len(listed) == 7
    for text, without in listed.items():
        assert list(without.assumptions()) == [other for other in listed if other != text]


@pytest.mark.parametrize("case", ["ranger", "bicycle", "heat-pump"])
def test_a_file_of_scenarios_keeps_the_case_and_every_assumption(ranger, case):
    own, other = Scenario(ranger, POLICY, CHANGES, "ga", 3), Scenario(pc.load(case))
    saved = Saved.loads(Saved(other, own, {"Ünö <1>": own, "2": other}).dumps())
    assert (saved.present.key, saved.pinned.key) == (other.key, own.key)
    assert {name: kept.key for name, kept in saved.kept.items()} == {
        "Ünö <1>": own.key,
        "2": other.key,
    }
    assert saved.pinned.problem.fingerprint == own.problem.fingerprint


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda file: file.update(format=2), "newer pcsolver"),
        (lambda file: file.pop("cases"), "damaged"),
        (lambda file: file.pop("kind"), "not a whole file"),
        (lambda file: file["present"]["changes"].update(price={"S9": 2}), "Unknown supplier"),
        (lambda file: file["present"]["policy"].update(cap=-1), "cap must be"),
    ],
)
def test_a_bad_file_of_scenarios_is_refused(ranger, edit, words):
    file = json.loads(Saved(Scenario(ranger), None, {}).dumps())
    edit(file)
    with pytest.raises(pc.InputError, match=words):
        Saved.loads(json.dumps(file).encode())
