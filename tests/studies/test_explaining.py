"""`frontier` and `explain`, against plain solves of cases that the tests edit themselves."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies.changes import moves
from pcsolver.studies.frontier import trace
from pcsolver.studies.prover import Prover, Stopped

CAP = pc.Policy(cap=95_000)


def edited(problem, row, column, value):
    tables = problem.tables()
    tables["offers"].loc[row, column] = value
    return pc.load(tables)


def bought(result, offer):
    rows = result.purchases[["module", "instance", "supplier"]].itertuples(False, None)
    return offer in set(rows)


@pytest.mark.parametrize(
    "policy", [pc.Policy(tax=900, cap=90_000), pc.Policy(sourcing="single", ignore_capacity=True)]
)
def test_each_point_of_the_frontier_is_the_cheapest_for_its_emissions(ranger, policy):
    points, plain = pc.frontier(ranger, policy), policy.unregulated()
    assert list(points) == ["emissions", "cost", "gap"] and len(points) >= 20
    assert (points["gap"] == 0).all()
    assert (np.diff(points["emissions"]) > 0).all() and (np.diff(points["cost"]) < 0).all()
    for kg, cost, _ in points.iloc[::4].itertuples(False):
        assert pc.solve(ranger, replace(plain, cap=kg)).cost == pytest.approx(cost, abs=0.005)
    assert points["cost"].iloc[-1] == pytest.approx(pc.solve(ranger, plain).cost)
    assert pc.solve(ranger, replace(plain, cap=points["emissions"][0] - 0.1)).status == "infeasible"


def frames(offers, kind="variant"):
    columns = ["module", "instance", "supplier", "price", "emission"]
    offers = pd.DataFrame([("Frame", *offer) for offer in offers], columns=columns)
    return {
        "modules": pd.DataFrame({"module": ["Frame"], "kind": [kind]}),
        "instances": offers[["module", "instance"]].drop_duplicates(),
        "offers": offers,
        "orders": pd.DataFrame({"order": ["A"], "demand": [10]}),
    }


def test_a_frontier_with_few_plans_has_them_all_and_no_beaten_one():
    offers = [("a", "S", 1, 100), ("b", "S", 1, 99), ("c", "S", 2, 2), ("d", "S", 3, 1.5)]
    points = pc.frontier(frames([*offers, ("e", "S", 4, 1), ("f", "S", 9, 1)]))
    assert points.to_numpy().tolist() == [[10, 40, 0], [15, 30, 0], [20, 20, 0], [990, 10, 0]]
    assert len(pc.frontier(frames(offers[:1]))) == 1


def test_a_case_without_a_plan_has_no_frontier_and_no_explanation(ranger):
    with pytest.raises(pc.InputError, match="fall short"):
        pc.frontier(ranger.adjust(capacity=0.01))
    with pytest.raises(pc.InputError, match="no plan to explain"):
        pc.explain(pc.solve(ranger, pc.Policy(cap=1)))


def test_the_steps_add_up_and_say_what_changes():
    case = pc.load(frames([("Steel", "Overseas", 5, 30), ("Steel", "Regional", 6, 20)]))
    steps = trace(case, pc.Policy(), Prover(), 3).steps()
    assert steps["cost_per_tonne"].tolist() == [100, 100]
    assert steps["tonnes"].sum() == pytest.approx(0.1)
    assert steps["changes"][0] == ("Frame: Steel (Overseas) to Steel (Regional), 5 parts",)


def test_moves_account_for_the_whole_change_in_what_purchases_emit(ranger):
    before, after = pc.solve(ranger), pc.solve(ranger, pc.Policy(cap=80_000))
    assert sum(move.emissions for move in moves(before, after)) == pytest.approx(
        after.purchases["emissions"].sum() - before.purchases["emissions"].sum()
    )


def test_the_runner_up_makes_another_choice(ranger):
    result = pc.solve(ranger, CAP)
    pick = result.configuration_grid().loc["Rock driller", "O1"]
    other = pc.explain(result).runner_up("O1", "Rock driller")
    direct = pc.solve(ranger.adjust(forbid=[("O1", "Rock driller", pick)]), CAP)
    assert other.objective == pytest.approx(direct.objective) and other.policy == CAP
    assert other.configuration_grid().loc["Rock driller", "O1"] != pick
    with pytest.raises(pc.InputError, match="Did you mean 'Tank'"):
        pc.explain(result).runner_up("O1", "Tnk")


@pytest.mark.parametrize("name", ["Steel", "*"])
def test_the_runner_up_to_none_takes_the_module(name):
    result = pc.solve(frames([(name, "S", 5, 1), ("Wood", "S", 4, 1)], "optional"))
    assert pc.explain(result).runner_up("A", "Frame").cost == 40


def test_an_only_choice_has_no_runner_up_and_an_only_offer_no_price_limit():
    why = pc.explain(pc.solve(frames([("Steel", "S", 5, 1)])))
    assert why.runner_up("A", "Frame").status == "infeasible"
    assert why.break_even("Frame", "Steel", "S") == math.inf


@pytest.mark.parametrize(
    "policy", [CAP, pc.Policy(tax=700, ignore_capacity=True), pc.Policy(sourcing="single")]
)
def test_an_offer_is_bought_below_its_break_even_price_and_not_above(ranger, policy):
    ranger = ranger.adjust(capacity=2.5 if policy.single else 1)
    why = pc.explain(pc.solve(ranger, policy, method="two-stage"))
    for row in range(0, len(ranger.price), 7):
        offer = tuple(ranger.offers.loc[row, ["module", "instance", "supplier"]])
        price = why.break_even(*offer)
        trials = {None: {0: False}, math.inf: {1e6: True}}.get(price)
        for at, wanted in (trials or {price - 0.001: True, price + 0.01: False}).items():
            assert bought(pc.solve(edited(ranger, row, "price", at), policy), offer) == wanted


def test_a_break_even_price_under_price_scenarios():
    def solve(price):
        case = pc.load(frames([("Steel", "S", price, 1), ("Steel", "T", 6, 1)]))
        return pc.solve(case, pc.Policy(risk=pc.Risk.sample(case, 20)))

    offer = ("Frame", "Steel", "S")
    price = pc.explain(solve(5.0)).break_even(*offer)
    assert bought(solve(price), offer) and not bought(solve(price + 0.01), offer)


def test_every_limit_saves_what_a_plain_solve_without_it_saves(ranger):
    policy = pc.Policy(tax=800)
    best, savings = pc.solve(ranger, policy).objective, []
    for name, frame in list(ranger.tables().items()):
        for row in frame.index if name in ("offers", "rules", "requirements") else []:
            if name == "offers":
                lifted = edited(ranger, row, "capacity", np.nan)
            else:
                lifted = ranger.tables() | {name: frame.drop(index=row)}
            savings.append(best - pc.solve(lifted, policy).objective)
    found = pc.explain(pc.solve(ranger, policy, method="two-stage", iterations=1)).limits()
    assert list(found) == ["limit", "saving", "change"] and found["limit"].is_unique
    assert found["saving"].tolist() == pytest.approx(sorted(savings, reverse=True), abs=0.005)
    assert found["saving"][0] > 0


def test_limits_list_the_cap_and_say_what_a_lifted_requirement_changes():
    tables = frames([("Steel", "S", 5, 30), ("Steel", "T", 6, 20)], "optional")
    wish = {"order": ["A"], "module": ["Frame"], "instance": ["Steel"], "choice": ["require"]}
    result = pc.solve(tables | {"requirements": pd.DataFrame(wish)}, pc.Policy(cap=250))
    assert pc.explain(result).limits().to_numpy().tolist() == [
        ["requirement: order A requires 'Frame: Steel'", 55, "No Frame at all for A."],
        ["cap: 250 kg", 5, "Emissions rise to 300 kg."],
    ]


def test_a_stopped_prover_starts_no_solve(ranger, monkeypatch):
    prover = Prover()
    prover.stop.set()
    monkeypatch.setattr("pcsolver.studies.prover.run", lambda *_, **__: pytest.fail("It solved."))
    with pytest.raises(Stopped):
        prover.solve(ranger, pc.Policy())
