import pcsolver as pc
from pcsolver.studies.whatif import Scenario


def test_the_copied_python_reproduces_the_plan(ranger):
    changes = {"demand": 0.9, "price": {"S1": 0.7}, "forbid": [("O3", "Tank", "AUS")]}
    scenario, names = Scenario(ranger, pc.Policy(cap=90_000, tax=50), changes, "ga", seed=4), {}
    exec(scenario.python(), names)
    assert names["result"].feasible and names["result"].objective == scenario.solve()[0].objective
