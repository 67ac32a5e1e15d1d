"""The penalised fitness: objective + coefficient x the sum of violations."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...model import Plan, Policy, Problem
from ...model.allocation import Purchases
from ...model.referee import assembly, evaluate_plans, over_the_cap

KINDS = ("modules", "rules", "requirements", "shortfall", "capacity", "whole parts", "cap")


class _Fields(NamedTuple):
    picks: np.ndarray
    amounts: Any
    objective: np.ndarray
    terms: dict[str, np.ndarray]
    violation: np.ndarray
    fitness: np.ndarray


class Scores(_Fields):
    """One entry for each particle. `terms` holds the violation of each kind of constraint.

    Most scores are never asked for their `amounts`, which are dear to write out. So these may be
    given as a function of the particle, and are then worked out when they are first read.
    """

    def plan(self, particle: int) -> Plan:
        given = super().amounts
        amounts = given(particle) if callable(given) else given[particle].copy()
        return Plan(self.picks[particle].copy(), amounts)

    @cached_property
    def amounts(self) -> np.ndarray:  # type: ignore[override]
        return np.array([self.plan(particle).amounts for particle in range(len(self.picks))])

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, name) for name in self._fields)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]


class Penalty:
    """The weights are ours, and scale with the case.

    A broken rule or requirement counts 1. So do the parts of one average pick when they are
    missing, and the emissions of one average pick when they are over the cap. At `strength` 1, a
    violation of 1 costs as much as a plan that buys every part at its module's average offer.
    """

    def __init__(self, problem: Problem, policy: Policy, strength: float) -> None:
        self.problem, self.policy = problem, policy
        module = problem.module_of[problem.instance_of]
        parts = problem.parts.sum(axis=0)[module] / np.bincount(module)[module]
        kg = (parts * (problem.emission + problem.part_emission[problem.instance_of])).sum()
        cost = (parts * (problem.price + problem.part_cost[problem.instance_of])).sum()
        cost += len(problem.demand) * (problem.order_cost / problem.size[problem.module_of]).sum()
        self.coefficient = strength * (float(cost + policy.kg_prices[1] * kg) or 1)
        self.units = dict.fromkeys(("shortfall", "capacity", "share"), problem.parts.mean())
        self.units["cap"] = kg / problem.parts.size or 1

    def score(self, picks: np.ndarray, amounts: np.ndarray) -> Scores:
        """Any plans at all, as the referee finds them."""
        found = evaluate_plans(self.problem, self.policy, picks, amounts)
        terms = {
            kind: sizes.reshape(len(picks), -1).sum(axis=1) / self.units.get(kind, 1)
            for kind, sizes in found.violations.items()
        }
        return self._weigh(picks, amounts, found.objective, terms)

    def score_purchases(
        self, genes: np.ndarray, picks: np.ndarray, need: np.ndarray, bought: Purchases
    ) -> Scores:
        """The same, and faster, where the purchases can break no limit but by falling short."""
        problem, policy = self.problem, self.policy
        cost, emissions = assembly(problem, picks, need)
        cost, emissions = cost + bought.cost, emissions + bought.emissions
        constraints = problem.constraints
        terms = dict(zip(KINDS, np.zeros((len(KINDS), len(picks))), strict=True))
        terms["rules"] += constraints.broken_rules(genes).sum(axis=2, dtype=np.int32).sum(axis=1)
        terms["requirements"] += constraints.broken_requirements(genes).sum(axis=1)
        terms["shortfall"] = bought.shortfall / self.units["shortfall"]
        if policy.cap is not None:
            terms["cap"] = over_the_cap(policy, emissions) / self.units["cap"]
        return self._weigh(picks, bought.amounts, cost + policy.carbon_cost(emissions), terms)

    def _weigh(
        self, picks: np.ndarray, amounts: Any, objective: np.ndarray, terms: dict[str, np.ndarray]
    ) -> Scores:
        violation = sum(terms.values(), start=np.zeros(len(picks)))
        fitness = objective + self.coefficient * violation
        return Scores(picks, amounts, objective, terms, violation, fitness)
