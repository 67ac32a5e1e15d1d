"""No claim of `exact` is false, however far apart a case's numbers are."""

import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wide_range import Bracket, check, wide_case

import pcsolver as pc
from pcsolver.methods.exact import formulation, highs, proof, verified

CASES = Path(__file__).parents[2] / "cases"
SINGLE = pc.Policy(tax=500, sourcing="single")


@pytest.mark.parametrize("without_patterns", [False, True])
@pytest.mark.parametrize(
    ("case", "objective"),
    [
        ("too-dear", 183_457_685.36),
        ("too-dear-2", 1_430_733_405.48),
        ("slightly-dear", 78_274_501.43),
        ("not-infeasible", 212_441_406.95),
    ],
)
def test_millions_beside_single_parts(case, objective, without_patterns, monkeypatch):
    if without_patterns:
        monkeypatch.setattr(formulation, "MOST_SETS", 0)
    result = pc.solve(CASES / case, SINGLE)
    assert (result.status, result.objective) == ("optimal", pytest.approx(objective, abs=0.005))


def test_a_share_limit_on_millions():
    result = pc.solve(CASES / "share-stalls", pc.Policy(cap=3_669_000_000, max_share=0.7))
    assert result.status == "optimal"
    assert 4_721_725_509 <= result.bound <= result.objective <= 4_721_725_530


@settings(max_examples=80)
@given(st.integers(0, 10**6))
def test_every_claim_holds_in_exact_arithmetic(seed):
    assert check(*wide_case(seed)).status in ("optimal", "infeasible")


def test_the_bracket_agrees_with_the_known_answers():
    found = Bracket(pc.load(CASES / "too-dear"), SINGLE)
    assert found.lower == found.upper and float(found.lower) == 183_457_685.36


def test_a_share_is_rounded_as_in_exact_arithmetic():
    need = np.arange(10**8, 10**8 + 20_000)
    assert (pc.Policy(max_share=0.7).share_limit(need * 1.0) == need * 7 // 10).all()


@pytest.mark.parametrize("claimed", [math.inf, 200_000.0])
def test_a_proof_that_a_plan_contradicts_is_not_believed(ranger, monkeypatch, claimed):
    policy = pc.Policy(cap=95_000)
    start = pc.solve(ranger, policy, method="two-stage", swarm=200)
    assert 179_690 < start.objective < 200_000
    monkeypatch.setattr(highs.Model, "solve", lambda *_, **__: highs.Answer(None, True, claimed))
    monkeypatch.setattr(verified, "WORK", 0)
    result = pc.solve(ranger, policy, warm_start=start)
    assert (result.status, result.bound) == ("feasible", None)
    assert "so wide a range" in result.message and "time" not in result.message


def test_what_cannot_be_proven_is_not_found_and_says_why(monkeypatch):
    monkeypatch.setattr(verified, "WORK", 0)
    monkeypatch.setattr(formulation, "MOST_SETS", 0)
    result = pc.solve(CASES / "not-infeasible", pc.Policy(cap=1))
    assert result.status == "not_found" and "so wide a range" in result.message


def test_the_cleanest_plan_settles_whether_a_cap_can_be_met(monkeypatch):
    monkeypatch.setattr(verified, "WORK", 0)
    assert pc.solve(CASES / "too-dear", pc.Policy(cap=1, sourcing="single")).status == "infeasible"


def test_a_prohibitive_price_does_not_blur_the_cents(ranger):
    tables = ranger.tables()
    dear = tables["offers"].iloc[::2].assign(supplier="Last resort", price=1e12, capacity=np.nan)
    tables["offers"] = tables["offers"].merge(dear, how="outer")
    result = pc.solve(tables, pc.Policy(cap=95_000))
    assert (result.status, result.objective) == ("optimal", pytest.approx(179_689.6, abs=0.005))


def test_a_mid_size_case_in_millions_is_still_proven():
    large = pc.load("heat-pump").adjust(demand=1000, capacity=1000)
    assert large.parts.sum(axis=0).max() > proof.PARTS
    result = pc.solve(large, pc.Policy(tax=150))
    assert result.status == "optimal"
    assert result.objective <= pc.solve(large, result.policy, method="memetic").objective * (
        1 + 1e-6
    )
