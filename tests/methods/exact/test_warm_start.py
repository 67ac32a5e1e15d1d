"""A warm start is a hint, and the referee trusts nothing about a plan's form."""

import math
import warnings

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from oracle import tiny_case

import pcsolver as pc
from pcsolver.methods.exact import proof
from pcsolver.methods.exact.formulation import Formulation
from pcsolver.methods.exact.incumbent import Incumbent
from pcsolver.methods.run import Run
from pcsolver.model.referee import Plan, check_plan
from pcsolver.model.result import plan_of


def test_a_plan_that_lacks_a_module_is_no_answer_once_it_is_needed():
    problem, policy = pc.load("heat-pump"), pc.Policy(tax=100)
    old, tables = pc.solve(problem, policy), problem.tables()
    modules = tables["modules"]
    modules.loc[modules["module"] == "Hot water cylinder", "kind"] = "variant"
    result = pc.solve(tables, policy, warm_start=old)
    assert (result.status, result.objective) == ("optimal", pytest.approx(11_148_168.65, abs=0.01))


def edited(problem, rng):
    """Each table is changed or not, by the toss of a coin."""
    tables = problem.tables()
    modules, instances, offers, orders, rules, requirements = tables.values()
    if rng.random() < 0.7:
        modules["kind"] = rng.choice(["variant", "optional"], len(modules))
        modules["quantity"] = rng.integers(1, 3, len(modules))
    instances["assembly_cost"] *= rng.uniform(0.5, 2, len(instances))
    offers["price"] *= rng.uniform(0.8, 1.2, len(offers))
    offers["capacity"] += rng.integers(2, size=len(offers))
    orders["demand"] += rng.integers(2, size=len(orders))
    for frame, column in ((rules, "relation"), (requirements, "choice")):
        if rng.random() < 0.3:
            frame[column] = frame[column].to_numpy()[::-1]
    for name in ("offers", "orders", "rules", "requirements"):
        if rng.random() < 0.25:
            tables[name] = tables[name].iloc[:-1]
    for name in tables:
        if rng.random() < 0.2:
            tables[name] = tables[name].iloc[::-1]
    try:
        with warnings.catch_warnings(action="ignore"):
            return pc.load(tables)
    except pc.InputError:
        assume(False)


def assert_only_a_hint(problem, policy, old):
    cold = pc.solve(problem, policy, warm_start=False)
    warm = pc.solve(problem, policy, warm_start=old)
    assert (warm.status, warm.objective) == (cold.status, pytest.approx(cold.objective))
    for early in ({"gap": 0.2}, {"time_limit": 0}):
        result = pc.solve(problem, policy, warm_start=old, **early)
        assert not result.feasible or pc.evaluate(problem, result, policy).feasible
        if result.bound is not None and cold.feasible:
            assert result.bound <= cold.objective + 1e-6 * abs(cold.objective)


@settings(max_examples=40)
@given(st.integers(0, 10_000), st.sampled_from([{}, {"tax": 900}, {"cap": 40}]))
def test_a_start_from_any_other_case_changes_no_answer(seed, regulation):
    before, policy = tiny_case(seed), pc.Policy(**regulation)
    old = pc.solve(before)
    assume(old.feasible)
    assert_only_a_hint(edited(before, np.random.default_rng(seed)), policy, old)
    assert_only_a_hint(tiny_case(seed + 1), policy, old)


@settings(max_examples=6)
@given(st.integers(0, 10_000))
def test_nor_does_it_mislead_the_compiled_steps(seed):
    before, policy = pc.generate("3-5-3-3", seed=seed)[0], pc.Policy(tax=1000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proof, "SMALL", 0)
        old = pc.solve(before, policy)
        assert_only_a_hint(edited(before, np.random.default_rng(seed)), policy, old)


def test_the_referee_checks_the_form_of_a_plan(ranger):
    policy = pc.Policy()
    picks, amounts = plan_of(pc.solve(ranger))
    assert check_plan(ranger, policy, Plan(picks, amounts)).feasible
    for stranger in (picks[0, 1], len(ranger.module_of) + 5, -7):
        wrong = picks.copy()
        wrong[0, 0] = stranger
        assert "is not one" in check_plan(ranger, policy, Plan(wrong, amounts)).violations[0]
    for change in (0.5, -1000, math.nan):
        found = check_plan(ranger, policy, Plan(picks, amounts + change)).violations
        assert any("not a whole number" in text for text in found)
    for plan in (Plan(picks[:2], amounts), Plan(picks, amounts[1:]), Plan(picks + 0.5, amounts)):
        assert not check_plan(ranger, policy, plan).feasible


def test_a_bound_that_the_plan_contradicts_proves_nothing(ranger, monkeypatch):
    policy = pc.Policy(tax=1000)
    best = Incumbent(ranger, policy, Run())
    best.offer(plan_of(pc.solve(ranger)))  # valid, and not the best under a tax
    best.ceiling = best.cutoff
    model = Formulation(ranger, policy)
    false = model.solve(Run())._replace(values=None, bound=2 * best.objective)
    monkeypatch.setattr(model, "solve", lambda *_, **__: false)
    proof._run_highs(model, best, best.run)
    assert not best.done and not best.outcome(exhausted=True).proven


def test_exact_has_its_own_history_columns_without_a_plan(ranger):
    result = pc.solve(ranger, pc.Policy(cap=10))
    assert list(result.history) == ["seconds", "best_objective", "bound"]


def test_a_table_is_refused_as_a_warm_start(ranger):
    for table in (ranger.offers, ranger.offers["price"], ranger.price):
        with pytest.raises(pc.InputError, match=f"not this {type(table).__name__}"):
            pc.solve(ranger, warm_start=table)
