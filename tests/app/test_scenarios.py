import json
import threading
from pathlib import Path

import pytest

import pcsolver as pc
from pcsolver.app.scenario import Scenario
from pcsolver.app.session import Session
from pcsolver.app.work import Work

CHANGES = {
    "demand": 0.9,
    "order_demand": {"O2": 0.5},
    "price": {"S1": 0.7},
    "forbid": [("O3", "Tank", "AUS")],
}
POLICY = pc.Policy(cap=90_000, tax=50, max_share=0.9)


@pytest.mark.parametrize("method", ["exact", "memetic"])
def test_the_copied_python_reproduces_the_plan(ranger, method):
    scenario, names = Scenario(ranger, POLICY, CHANGES, method, seed=4), {}
    exec(scenario.python(), names)
    analysis = Session(Work(scenario), 60).analysis(scenario)
    while not analysis.final:
        analysis.advance(threading.Event())
    assert names["problem"].demand.tolist() == (ranger.demand * [0.9, 0.45, 0.9]).round().tolist()
    assert names["result"].objective == pytest.approx(analysis.plan.objective, abs=0.005)


def test_each_assumption_can_be_dropped_alone(ranger):
    scenario = Scenario(ranger, POLICY, CHANGES | {"without": ["S2"]}, "ga")
    listed = scenario.assumptions()
    assert len(listed) == 9
    for text, without in listed.items():
        assert list(without.assumptions()) == [other for other in listed if other != text]


@pytest.mark.parametrize("case", ["ranger", "bicycle", "heat-pump"])
def test_a_file_of_scenarios_keeps_the_case_and_every_assumption(ranger, case):
    own, other = Scenario(ranger, POLICY, CHANGES, "ga", 3), Scenario(pc.load(case))
    saved = Work.loads(Work(other, own, {"Ünö <1>": own, "2": other}).dumps())
    assert (saved.present.key, saved.pinned.key) == (other.key, own.key)
    assert {name: kept.key for name, kept in saved.kept.items()} == {
        "Ünö <1>": own.key,
        "2": other.key,
    }
    assert saved.pinned.problem.fingerprint == own.problem.fingerprint


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda file: file.update(format=4), "newer pcsolver"),
        (lambda file: file.pop("cases"), "damaged"),
        (lambda file: file.pop("kind"), "not a whole file"),
        (lambda file: file["present"]["changes"].update(price={"S9": 2}), "Unknown supplier"),
        (lambda file: file["present"]["policy"].update(cap=-1), "cap must be"),
    ],
)
def test_a_bad_file_of_scenarios_is_refused(ranger, edit, words):
    file = json.loads(Work(Scenario(ranger), None, {}).dumps())
    edit(file)
    with pytest.raises(pc.InputError, match=words):
        Work.loads(json.dumps(file).encode())


def test_a_file_of_format_1_opens_whole(ranger):
    saved = Work.loads((Path(__file__).parent.parent / "stored/scenarios.json").read_bytes())
    changes = {name: CHANGES[name] for name in ("demand", "price", "forbid")}
    slump = Scenario(ranger, pc.Policy(cap=90_000), changes)
    assert saved.present.key == saved.kept["Slump"].key == slump.key
    assert saved.pinned.policy == pc.Policy(cap=95_000) and saved.baseline is None
