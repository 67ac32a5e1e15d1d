"""A first guess at the price of a kg, before any configuration is known."""

import numpy as np

from ..model import Policy, Problem


def price_scale(problem: Problem) -> float:
    """A price for a kg at which emissions matter about as much as money in choosing an offer."""
    money = problem.price.std() or problem.price.mean() or problem.order_cost.mean() or 1
    return float(money / (problem.emission.std() or problem.emission.mean() or 1))


def guess_kg_price(problem: Problem, policy: Policy) -> float:
    """The price that meets the cap or allowance if each module could mix its instances freely."""
    low, high = policy.kg_prices
    module = problem.module_of[problem.instance_of]  # sorted, as offers are
    need = (problem.parts.sum(axis=0) * ~problem.optional)[module]
    limit, start = np.minimum(policy.capacity(problem), need), np.searchsorted(module, module)
    kg = problem.emission + problem.part_emission[problem.instance_of]

    def meeting(target: float) -> float:
        bottom, top = price_scale(problem) / 100, price_scale(problem) * 30
        for _ in range(8):
            middle = (bottom * top) ** 0.5
            rank = problem.price + (low + middle) * problem.emission
            order = np.argsort(module + rank / (2 * rank.max() or 1))
            before = limit[order].cumsum() - limit[order]
            taken = np.clip(need - before + before[start], 0, limit[order])
            bottom, top = (middle, top) if (taken * kg[order]).sum() > target else (bottom, middle)
        return low + top

    traded = low if policy.allowance is None else min(high, meeting(policy.allowance))
    return traded if policy.cap is None else max(traded, meeting(policy.cap))
