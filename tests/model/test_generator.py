"""The numbers of rules and requirements in a random case."""

import re

import pytest

import pcsolver as pc

SIZE = "4-10-5-3"


def rows(frame):
    return set(frame.itertuples(index=False))


@pytest.mark.parametrize(
    ("size", "seed", "fingerprint", "cap"),
    [
        ("3-7-3-2", 4, "b9643e260201a1d7", 234_827),
        ("10-30-10-15", 0, "1d3285cae1fe5549", 1_905_149),
    ],
)
def test_a_seed_gives_the_released_case(size, seed, fingerprint, cap):
    problem, found = pc.generate(size, seed=seed)
    assert (problem.fingerprint[:16], found) == (fingerprint, cap)


@pytest.mark.parametrize(("rules", "requirements"), [(0, 0), (7, 3), (20, 0), (50, 10)])
def test_only_the_rules_and_requirements_change(rules, requirements):
    usual, usual_cap = pc.generate(SIZE, seed=2)
    problem, cap = pc.generate(SIZE, seed=2, rules=rules, requirements=requirements)
    assert len(problem.rules) == rules
    assert (problem.rules["relation"] == "excludes").sum() == rules // 2
    assert len(problem.requirements) == 4 * requirements
    assert (problem.requirements["choice"] == "forbid").sum() == 4 * (requirements // 2)
    for table in ("modules", "instances", "offers", "orders"):
        assert problem.tables()[table].equals(usual.tables()[table])
    assert cap == usual_cap
    assert pc.solve(problem, pc.Policy(cap=cap), gap=0.5).feasible
    assert eval(problem.recipe).fingerprint == problem.fingerprint


def test_fewer_rules_are_a_part_of_the_usual_ones():
    few, more, all_ = (pc.generate(SIZE, rules=count)[0] for count in (5, 12, 20))
    assert rows(few.rules) < rows(more.rules) < rows(all_.rules)
    assert all_.fingerprint == pc.generate(SIZE)[0].fingerprint
    assert few.requirements.equals(all_.requirements)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"rules": -1}, "rules must be a whole number"),
        ({"requirements": 1.5}, "requirements must be a whole number"),
        ({"rules": 99}, "rules=99 is too many"),
        ({"requirements": 3}, "requirements=3 is too many"),
    ],
)
def test_numbers_that_cannot_be_had_are_refused(asked, words):
    with pytest.raises(pc.InputError, match=words):
        pc.generate("2-2-2-2", **asked)


@pytest.mark.parametrize(
    ("size", "name", "asked"),
    [("40-3-4-2", "rules", 6), ("3-2-3-2", "rules", 30), ("2-4-1-2", "requirements", 4)],
)
def test_the_number_that_a_refusal_names_can_be_had(size, name, asked):
    with pytest.raises(pc.InputError, match="too many") as refusal:
        pc.generate(size, **{name: asked})
    most = int(re.search(r"only (\d+)", str(refusal.value))[1])
    problem, _ = pc.generate(size, **{name: most})
    assert len(problem.tables()[name]) == most * (1 if name == "rules" else len(problem.orders))
    with pytest.raises(pc.InputError, match=f"only {most} "):
        pc.generate(size, **{name: most + 1})
