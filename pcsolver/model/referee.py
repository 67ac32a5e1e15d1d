"""A plan, and the one referee that costs and checks it.

`evaluate_plans` works on many plans at once, for the swarms. `check_plan` puts its findings on
one into words.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from .policy import Policy
from .problem import NONE, Problem


class Plan(NamedTuple):
    picks: np.ndarray  # by order and module: an instance's row, or NONE
    amounts: np.ndarray  # by offer


class Evaluation(NamedTuple):
    """One entry for each plan. Each array in `violations` is 0 where its constraint holds."""

    cost: np.ndarray
    carbon_cost: np.ndarray
    risk_premium: np.ndarray
    emissions: np.ndarray
    violations: dict[str, np.ndarray]

    @property
    def objective(self) -> np.ndarray:
        return self.cost + self.carbon_cost + self.risk_premium


@dataclass(frozen=True)
class Verdict:
    """What a plan costs and emits, and every constraint that it breaks."""

    cost: float
    carbon_cost: float
    risk_premium: float
    emissions: float
    violations: tuple[str, ...]

    @property
    def objective(self) -> float:
        return self.cost + self.carbon_cost + self.risk_premium

    @property
    def feasible(self) -> bool:
        return not self.violations


def needs(problem: Problem, picks: np.ndarray) -> np.ndarray:
    """The parts that picks of shape (plans, orders, modules) need, as (plans, instances)."""
    width = len(problem.module_of) + 1
    slots = picks + np.arange(1, width * len(picks), width)[:, None, None]
    parts = problem.parts[None].astype(float).repeat(len(picks), axis=0)
    return np.bincount(slots.ravel(), parts.ravel(), width * len(picks)).reshape(-1, width)[:, 1:]


def own_picks(problem: Problem, picks: np.ndarray) -> np.ndarray:
    """Picks of shape (..., modules), with NONE for each that is no instance of its module."""
    belongs = (problem.first <= picks) & (picks < problem.first + problem.size)
    return np.where(belongs, picks, NONE)


def unit_prices(problem: Problem, policy: Policy) -> np.ndarray:
    """Each offer's price, or its mean over the scenarios."""
    return problem.price if policy.risk is None else policy.risk.prices.mean(axis=0)


def dot(rows: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """`rows @ weights` without BLAS, whose sums differ with its number of threads."""
    return np.einsum("ij,j->i", rows, weights)


def assembly(
    problem: Problem, picks: np.ndarray, need: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The cost and the emissions of assembling each plan."""
    per_order = np.append(problem.order_cost, 0).take(picks).sum(axis=(1, 2))
    return per_order + dot(need, problem.part_cost), dot(need, problem.part_emission)


def over_the_cap(policy: Policy, emissions: np.ndarray) -> np.ndarray:
    return np.where(emissions > policy.ceiling, emissions - (policy.cap or 0), 0)


def evaluate_plans(
    problem: Problem, policy: Policy, picks: np.ndarray, amounts: np.ndarray
) -> Evaluation:
    """`picks` is (plans, orders, modules), and `amounts` is (plans, offers)."""
    given, picks = picks, own_picks(problem, picks)
    need = needs(problem, picks)
    assembly_cost, assembly_emissions = assembly(problem, picks, need)
    purchases = dot(amounts, unit_prices(problem, policy))
    emissions = dot(amounts, problem.emission) + assembly_emissions
    premium = np.zeros(len(picks))
    if policy.risk is not None:
        premium = policy.risk.aversion * (
            policy.risk.tail(amounts @ policy.risk.prices.T) - purchases
        )

    def by_instance(values: np.ndarray) -> np.ndarray:
        sums = np.zeros(need.shape)
        offered = problem.instance_of[problem.first_offers]
        sums[:, offered] = np.add.reduceat(values, problem.first_offers, axis=1, dtype=float)
        return sums

    genes = problem.genes(picks)
    constraints = problem.constraints
    violations = {
        "modules": (picks != given) | ((picks == NONE) & ~problem.optional),
        "rules": constraints.broken_rules(genes),
        "requirements": constraints.broken_requirements(genes),
        "shortfall": np.abs(need - by_instance(amounts)),
        "capacity": np.fmax(amounts - policy.capacity(problem), 0),
        "whole parts": (amounts != np.floor(amounts)) | (amounts < 0),
        "cap": over_the_cap(policy, emissions),
    }
    if policy.single:
        violations["single sourcing"] = np.maximum(by_instance(amounts > 0) - 1, 0)
    if policy.max_share < 1:
        limit = policy.share_limit(need)[:, problem.instance_of]
        violations["share"] = np.fmax(amounts - limit, 0)
    return Evaluation(
        assembly_cost + purchases, policy.carbon_cost(emissions), premium, emissions, violations
    )


def check_plan(problem: Problem, policy: Policy, plan: Plan, first_only: bool = False) -> Verdict:
    """Trusts nothing about the plan, not even that it was made for this case."""
    fits = plan.picks.shape == problem.parts.shape and plan.amounts.shape == problem.price.shape
    if not fits or plan.picks.dtype.kind not in "iu":
        fault = "the plan does not have this case's orders, modules and offers"
        return Verdict(math.nan, math.nan, math.nan, math.nan, (fault,))
    found = evaluate_plans(problem, policy, plan.picks[None], plan.amounts[None])
    # Thirteen digits drop the noise of summing, so that 179689.59999999998 reads as it should.
    cost, carbon_cost, premium, emissions = (float(f"{v[0]:.13g}") + 0.0 for v in found[:4])
    violations = tuple(islice(_describe(problem, policy, plan, found), 1 if first_only else None))
    return Verdict(cost, carbon_cost, premium, emissions, violations)


def rule_text(problem: Problem, row: int) -> str:
    """A row of the rules, as its author wrote it."""
    return "'{module}: {instance}' {relation} '{other_module}: {other_instance}'".format(
        **problem.rules.iloc[row]
    )


def requirement_text(problem: Problem, row: int) -> str:
    """A row of the requirements, as its author wrote it."""
    return "order {order} {choice}s '{module}: {instance}'".format(**problem.requirements.iloc[row])


def _describe(problem: Problem, policy: Policy, plan: Plan, found: Evaluation) -> Iterator[str]:
    def offer(row: int) -> str:
        supplier = problem.suppliers[problem.supplier_of[row]]
        return (
            f"{plan.amounts[row]:g} of '{problem.labels[problem.instance_of[row]]}' from {supplier}"
        )

    def balance(row: int) -> str:
        need = needs(problem, own_picks(problem, plan.picks[None]))[0, row]
        bought = plan.amounts[problem.instance_of == row].sum()
        return f"'{problem.labels[row]}' needs {need:g} parts, and {bought:g} are bought"

    def order(row: int) -> str:
        return f"order {problem.orders['order'][row]}"

    def lacking(o: int, m: int) -> str:
        module = problem.modules["module"][m]
        if plan.picks[o, m] == NONE:
            return f"{order(o)} has no {module}"
        return f"{order(o)} takes as its {module} something that is not one"

    def unmet(requirement: int) -> str:
        row = problem.constraints.requirement_row[requirement]
        who = problem.orders["order"][problem.constraints.requirement_order[requirement]]
        by = "" if who == problem.requirements["order"][row] else f" by order {who}"
        return f"not met{by}: {requirement_text(problem, row)}"

    words = {
        "modules": lacking,
        "rules": lambda o, rule: f"{order(o)} breaks the rule {rule_text(problem, rule)}",
        "requirements": unmet,
        "shortfall": balance,
        "capacity": lambda row: f"{offer(row)} is over its capacity of {problem.capacity[row]:g}",
        "whole parts": lambda row: f"{offer(row)} is not a whole number of parts, from 0 up",
        "cap": lambda: f"emissions of {found.emissions[0]:,.10g} kg exceed {policy.cap:,.10g} kg",
        "single sourcing": lambda row: f"'{problem.labels[row]}' has more than one supplier",
        "share": lambda row: f"{offer(row)} is over the share limit",
    }
    for kind, sizes in found.violations.items():
        for where in np.argwhere(sizes[0]):
            yield words[kind](*where)  # type: ignore[operator]
