"""The penalised fitness: objective + coefficient x the sum of violations."""

from typing import NamedTuple

import numpy as np

from ...model import Plan, Policy, Problem, evaluate_plans


class Scores(NamedTuple):
    """One entry for each particle. `terms` holds the violation of each kind of constraint."""

    picks: np.ndarray
    amounts: np.ndarray
    objective: np.ndarray
    terms: dict[str, np.ndarray]
    violation: np.ndarray
    fitness: np.ndarray

    def plan(self, particle: int) -> Plan:
        return Plan(self.picks[particle].copy(), self.amounts[particle].copy())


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
        sizes = {
            kind: v.reshape(len(picks), -1).sum(axis=1) for kind, v in found.violations.items()
        }
        return self.weigh(picks, amounts, found.objective, sizes)

    def weigh(
        self,
        picks: np.ndarray,
        amounts: np.ndarray,
        objective: np.ndarray,
        sizes: dict[str, np.ndarray],
    ) -> Scores:
        """`sizes` has each plan's violation of each kind, in rules, parts or kg."""
        terms = {kind: size / self.units.get(kind, 1) for kind, size in sizes.items()}
        violation = sum(terms.values(), start=np.zeros(len(picks)))
        fitness = objective + self.coefficient * violation
        return Scores(picks, amounts, objective, terms, violation, fitness)
