"""Quick plans for `exact` to start from: solve one order at a time, given what the others buy."""

from collections.abc import Iterator

import numpy as np

from ...model.allocation import Allocation
from ...model.policy import Policy
from ...model.problem import NONE, Problem
from ...model.referee import Plan, needs, unit_prices
from ..carbon_aware import best_purchases, price_carbon
from ..kg_price import guess_kg_price
from ..run import Run
from .configurator import Configurator
from .formulation import read_picks


def warm_plans(problem: Problem, policy: Policy, run: Run) -> Iterator[Plan]:
    """A plan after each pass over the orders. The referee has yet to see them."""
    orders = np.argsort(-problem.demand, kind="stable")
    supply = policy.supply(problem)
    models = {order: Configurator(problem, order, supply) for order in orders}
    picks = np.full(problem.parts.shape, NONE)
    base = policy.kg_prices[0]
    kg_price, step = guess_kg_price(problem, policy), 1.3
    for _ in range(2 if policy.linear else 4):
        for order in orders:
            picks[order] = NONE
            cost = _added_cost(problem, policy, needs(problem, picks[None])[0], order, kg_price)
            values = models[order].cheapest(cost, run).values
            if values is None:
                return
            picks[order] = read_picks(problem, values[None, models[order].x])[0]
        yield Plan(picks.copy(), best_purchases(problem, policy, picks))
        # Steer towards the price at which these picks just meet the cap or the allowance.
        wanted = price_carbon(problem, policy, needs(problem, picks[None])).kg_price[0]
        kg_price = base + (kg_price - base) * (step if wanted > kg_price else 1 / step)
        step **= 0.5


def _added_cost(
    problem: Problem, policy: Policy, need: np.ndarray, order: int, kg_price: float
) -> np.ndarray:
    """What each instance would add if this order took it."""
    parts = problem.parts[order, problem.module_of]
    unit = unit_prices(problem, policy) + kg_price * problem.emission
    both = np.stack([need, need + parts])
    allocation = Allocation(problem, policy, both)
    taken = allocation.fill(unit[allocation.offers])
    missing = allocation.need[:, 0] - taken.sum(axis=1)
    spent = np.zeros(both.shape)
    spent[both > 0] = (taken * unit[allocation.offers]).sum(axis=1) + 1000 * (
        unit.max() + 1
    ) * missing
    assembly = problem.order_cost + parts * (problem.part_cost + kg_price * problem.part_emission)
    return spent[1] - spent[0] + assembly
