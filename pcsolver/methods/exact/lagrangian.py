"""A lower bound that comes sooner than branch and bound, and the choices that it rules out."""

from typing import Any

import numpy as np

from ...model import NONE, needs
from ..carbon_aware import price_carbon
from ..memetic.landscape import SearchSpace
from .knapsacks import BOUND, FACTOR, FORCED, OPEN, Ascent, Relaxation, ascend, probe

FEW_ORDERS = 15  # with more, split orders lose little, so whole ones wait for the second schedule
NODES = 200  # for one knapsack in whole orders
# How far the rules' multipliers and the price of a kg move, against a module's. These and the two
# schedules, which are `Ascent.scalars` from FACTOR on, were tuned on generated cases.
RULE_WEIGHT, KG_WEIGHT = 6, 3
BOLD = (0.85, 0.8, 0.98, 4, 0.95)  # comes close in about 150 steps, and then dies away
STEADY = (0.15, 0.97, 0.995, 12, 1)  # goes on from there


class Lagrangian:
    """`picks` is a good configuration. `earlier` is the `multipliers` of a similar case, if any."""

    def __init__(
        self, space: SearchSpace, picks: np.ndarray, earlier: np.ndarray | None, stop: np.ndarray
    ) -> None:
        self.space, self.stop, self._steady = space, stop, False
        problem, policy, parts = space.problem, space.policy, space.problem.parts
        low, high = policy.kg_prices
        priced = price_carbon(problem, policy, needs(problem, picks[None]))
        kg_price = float(priced.kg_price[0]) if np.isfinite(priced.kg_price[0]) else high
        amounts = priced.allocation.amounts(priced.taken)[0]
        price = problem.price + problem.part_cost[problem.instance_of]
        kg = problem.emission + problem.part_emission[problem.instance_of]
        module, modules = problem.module_of[problem.instance_of], len(space.width)
        bought = np.maximum(np.bincount(module, amounts, modules), 1)
        typical_kg = np.bincount(module, amounts * kg, modules) / bought
        self.relaxation = _relaxation(space, price, kg, typical_kg)
        rules = len(self.relaxation.right_side) - modules

        def joined(by_module: Any, by_rule: Any, for_kg: float) -> np.ndarray:
            by_rule = np.broadcast_to(by_rule, (len(parts), rules))
            return np.append(
                np.hstack([np.broadcast_to(by_module, parts.shape), by_rule]).T, for_kg
            )

        unit = price + kg_price * kg
        cost_scale = space.cost_scale(unit) * parts / parts.mean(axis=0)
        self._weight = joined(
            cost_scale,
            RULE_WEIGHT * cost_scale.mean(axis=1, keepdims=True),
            KG_WEIGHT * cost_scale.sum() / (parts.sum() * (problem.emission.std() or 1)) ** 2,
        )
        lower = joined(-np.inf, -np.inf, low)
        upper = joined(np.inf, 0.0, high if policy.cap is None else np.inf)
        paid = (_clearing_prices(space, picks, unit) - kg_price * typical_kg) * parts
        starts = [
            joined(np.where(picks == NONE, -kg_price * typical_kg * parts, paid), 0.0, kg_price)
        ]
        self._typical = joined(typical_kg * parts, 0.0, 0)
        if earlier is not None and earlier.shape == lower.shape:
            starts.append(np.append((earlier - earlier[-1] * self._typical)[:-1], kg_price))
        ascents = []
        for start in starts:
            best, weight = np.clip(start, lower, upper), self._weight.copy()
            direction, trial, slope = np.zeros((3, len(start)))
            scalars = np.array([-np.inf, 0, *BOLD])
            ascents.append(Ascent(best, lower, upper, weight, direction, trial, slope, scalars))
            ascend(self.relaxation, ascents[-1], 0.0, np.inf, 1, stop)
        self.ascent = max(ascents, key=lambda ascent: ascent.scalars[BOUND])

    @property
    def bound(self) -> float:
        return float(self.ascent.scalars[BOUND])

    @property
    def multipliers(self) -> np.ndarray:
        """With all that an order pays a module, so that they do not depend on `picks`."""
        return self.ascent.best + self.ascent.best[-1] * self._typical

    def improve(self, objective: float, enough: float, steps: int) -> None:
        """`objective` is the best plan's. It may run on a thread, beside other work."""
        scalars = self.ascent.scalars
        if scalars[FACTOR] < (1e-4 if self._steady else 0.02):
            scalars[FACTOR:], self._steady = STEADY, True
            self.ascent.weight[:] = np.sqrt(self.ascent.weight * self._weight)
            self.relaxation = self.relaxation._replace(nodes=NODES)
        target = objective + 1e-4 * abs(objective)
        ascend(self.relaxation, self.ascent, float(target), float(enough), steps, self.stop)

    def domains(self, cutoff: float) -> np.ndarray:
        """(orders, choices): false where every plan that makes the choice is dearer than `cutoff`."""
        space, rises = self.space, np.zeros((2, *self.relaxation.status.shape))
        bound = probe(self.relaxation, self.ascent.best, self.ascent.slope, rises, self.stop)
        shut_out, forced_in = rises
        others = np.add.reduceat(shut_out, space.first)[space.module] - shut_out
        kept = ~space.closed & ~(bound + forced_in + others > cutoff).T
        return space.problem.constraints.propagate(kept)


def _clearing_prices(space: SearchSpace, picks: np.ndarray, unit: np.ndarray) -> np.ndarray:
    """(modules,): the price of the last part, if the orders that have a choice pooled their need."""
    problem = space.problem
    free = space.left > 1
    need = (problem.parts * free * (picks != NONE)).sum(axis=0)
    module = problem.module_of[problem.instance_of]
    usable = (~space.closed[:, space.option]).sum(axis=0)[problem.instance_of] > 0
    order = np.lexsort((unit, module))
    limit = (np.minimum(space.capacity, need[module]) * usable)[order]
    before = limit.cumsum() - limit
    bought = before - before[np.searchsorted(module, module)] < need[module]
    prices = np.zeros(len(need))
    np.maximum.at(prices, module[bought], unit[order][bought])
    return prices


def _relaxation(
    space: SearchSpace, unit: np.ndarray, kg: np.ndarray, typical_kg: np.ndarray
) -> Relaxation:
    problem, policy, constraints = space.problem, space.policy, space.problem.constraints
    orders, choices = space.closed.shape

    status = ~space.closed * np.where(space.left == 1, FORCED, OPEN)[:, space.module]
    # None, and an instance that no one offers, get one offer that costs nothing.
    free = np.flatnonzero(space.by_choice(problem.offer_count) == 0)
    owner = np.append(constraints.choice[problem.instance_of], free)
    offers = np.zeros((len(owner), 4))
    offers[: len(unit), :3] = np.column_stack([space.capacity, unit, kg])
    offers[len(unit) :, 0] = np.inf
    by_owner = np.lexsort((offers[:, 1], owner))
    # Rules are A x <= b, so their multipliers are 0 or less.
    row, instance, sign, upper = constraints.inequalities(constraints.implications)
    by_choice = np.argsort(instance, kind="stable")
    limits = [kg for kg in (policy.allowance, policy.ceiling) if kg not in (None, np.inf)]
    kinks = np.minimum(sorted(limits or [0.0]), policy.ceiling)
    return Relaxation(
        parts=np.ascontiguousarray(problem.parts.T, dtype=float),
        module=space.module,
        fixed=space.by_choice(problem.order_cost),
        status=np.ascontiguousarray(status.T, dtype=np.int8),
        offer_start=np.searchsorted(owner[by_owner], np.arange(choices + 1)),
        offers=offers[by_owner],
        rule_start=np.searchsorted(constraints.choice[instance[by_choice]], np.arange(choices + 1)),
        rule_row=len(space.width) + row[by_choice],
        rule_sign=sign[by_choice].astype(float),
        right_side=np.append(np.ones(len(space.width)), upper),
        typical_kg=typical_kg,
        kinks=np.column_stack([kinks, policy.carbon_cost(kinks)]),
        share=np.where(constraints.instance == NONE, 1.0, policy.max_share),
        single=policy.single,
        nodes=NODES if orders <= FEW_ORDERS else 0,
        kg_price=np.array([np.nan]),
        profit=np.zeros(orders),
        items=np.zeros((orders, 3)),
        item_order=np.zeros(orders, dtype=np.int64),
        path=np.zeros(orders, dtype=np.int64),
    )
