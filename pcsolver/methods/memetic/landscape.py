"""A case as the flat arrays that the compiled search reads.

An option is an instance, or "none" for an optional module. Rules become pairs of options that
clash. At a fixed price for a kg, an option's cost depends on its own load alone. The carbon cost
is convex, so a configuration's objective is the largest, over all prices, of its cost at that
price less a rebate. The search takes the largest over a small grid of prices: exact under a tax,
and a close lower bound under a cap or an allowance.
"""

from typing import NamedTuple

import numpy as np

from ...model import Policy, Problem
from ..kg_price import price_scale

_AROUND = np.array([0.4, 0.75, 0.92, 1, 1.08, 1.33, 2.5, 10])


class Landscape(NamedTuple):
    parts: np.ndarray  # by order and module
    width: np.ndarray  # options in each module
    module: np.ndarray  # of each option
    fixed: np.ndarray  # each option's cost for an order
    open_start: np.ndarray  # by order x modules + module, into `open`
    open: np.ndarray  # the options that each order may take
    closed: np.ndarray  # by order and option
    clash_start: np.ndarray  # by option, into `clash`
    clash: np.ndarray
    offer_start: np.ndarray  # by option, into the last axis of `offers`
    offers: np.ndarray  # by price and offer, best first: capacity and unit cost
    rebate: np.ndarray  # by price
    shortage: np.ndarray  # by price: the charge for an option that cannot be bought in full
    cost_scale: np.ndarray  # by module: a typical difference in cost between two options
    share: float
    single: bool


class SearchSpace:
    """The part of a landscape that does not depend on the price of a kg."""

    def __init__(self, problem: Problem, policy: Policy) -> None:
        self.problem, self.policy = problem, policy
        constraints = problem.constraints
        self.width, self.first = constraints.width, constraints.first
        self.module, self.option = constraints.module, constraints.choice
        self.capacity = policy.capacity(problem)
        self.clash_from, self.clash = constraints.conflicts
        self.closed = ~constraints.propagate(policy.domains(problem))
        self.left = constraints.count(~self.closed)  # by order and module

    @property
    def hopeless(self) -> bool:
        """Whether some order has no option left in some module."""
        return not self.left.all()

    def by_choice(self, values: np.ndarray) -> np.ndarray:
        """Values by instance as values by option, with 0 for none."""
        spread = np.zeros(len(self.module), dtype=values.dtype)
        spread[self.option] = values
        return spread

    def _prices(self, centre: float) -> np.ndarray:
        """Prices of a kg: both ends of the possible range, and a few around `centre`."""
        low, high = self.policy.kg_prices
        scale = price_scale(self.problem)
        top = high if self.policy.cap is None else high + 1e4 * max(scale, centre)
        grid = low + (centre - low or scale / 10) * _AROUND
        return np.unique(np.clip([low, high, top, *grid], low, top))

    def _rebate(self, prices: np.ndarray) -> np.ndarray:
        policy = self.policy
        kinks = np.array([0, *(kg for kg in (policy.allowance, policy.cap) if kg is not None)])
        kinks = np.minimum(kinks, policy.ceiling if policy.cap is None else policy.cap)
        return (prices[:, None] * kinks - policy.carbon_cost(kinks)).max(axis=1)

    def landscape(self, centre: float) -> Landscape:
        """With prices of a kg around `centre`."""
        problem, grid = self.problem, self.problem.offer_grid
        prices, owner = self._prices(centre), problem.instance_of
        unit = problem.price + problem.part_cost[owner]
        unit = unit + prices[:, None] * (problem.emission + problem.part_emission[owner])
        ranks = (np.argsort(np.append(row, np.inf)[grid], axis=1, kind="stable") for row in unit)
        ranked = np.stack([np.take_along_axis(grid, rank, axis=1)[grid >= 0] for rank in ranks])
        offers = np.stack([self.capacity[ranked], np.take_along_axis(unit, ranked, axis=1)], axis=2)

        most_fixed = problem.order_cost.max() * problem.parts.size
        return Landscape(
            parts=problem.parts.astype(float),
            width=self.width,
            module=self.module,
            fixed=self.by_choice(problem.order_cost),
            open_start=np.append(0, self.left.cumsum()),
            open=np.nonzero(~self.closed)[1].astype(np.int32),
            closed=self.closed,
            clash_start=np.searchsorted(self.clash_from, np.arange(len(self.module) + 1)),
            clash=self.clash,
            offer_start=np.append(0, self.by_choice(problem.offer_count).cumsum()),
            offers=np.ascontiguousarray(offers),
            rebate=self._rebate(prices),
            shortage=1 + most_fixed + unit.max(axis=1) * problem.parts.sum(),
            cost_scale=self.cost_scale(unit[np.abs(prices - centre).argmin()]),
            share=float(self.policy.max_share),
            single=self.policy.single,
        )

    def cost_scale(self, unit: np.ndarray) -> np.ndarray:
        """How far a module's better offers lie above its best, in the cost of an average order."""
        problem = self.problem
        module = problem.module_of[problem.instance_of]
        parts = problem.parts.mean(axis=0)
        cost = unit * parts[module] + problem.order_cost[problem.instance_of]
        ranked = np.append(cost[np.lexsort((cost, module))], 0)
        count = np.bincount(module, minlength=len(parts))
        start = count.cumsum() - count
        runner_up = start + np.minimum(count - 1, 1 + count // problem.size)
        scale = np.where(count > 0, ranked[runner_up] - ranked[start], 0)
        typical = scale.mean() or cost.mean() or 1
        return (scale + typical) / 2
