"""The scores of the paper's three methods, added up without writing their purchases out.

Nothing here decides anything: the ranking and the weights are those of `paper/`. It runs only for
the policies and the ways of buying that it knows, and only if the plain code agrees with it on a
run's first particle. To be sure of the plain way while you change it, empty `TWINS`.

The order of each sum decides its last digit, and with that a tie between particles. To change the
order is to change the plan that a seed gives.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..model import Allocation, Plan, assembly, over_the_cap
from .paper.greedy import greedy, ranking
from .paper.penalty import Penalty, Scores
from .paper.purchase_genes import by_amounts, by_keys, scale_amounts

# The fields of a policy that leave an offer one price, and no limit but its capacity.
KNOWN = {"cap", "tax", "penalty_factor", "allowance", "buy", "sell", "ignore_capacity"}

# glibc hands freed memory back to the system unless it has seen a larger block come and go. Without
# this one, which is never touched, a large swarm pays for new pages in every iteration.
np.empty(30_000_000, np.uint8)


class Purchases(NamedTuple):
    """What each particle's purchases add up to. `amounts(particle)` writes one out, by offer."""

    cost: np.ndarray
    emissions: np.ndarray
    shortfall: np.ndarray  # parts that are needed and not bought
    amounts: Callable[[int], np.ndarray]


class LazyScores(Scores):
    """Scores that are given `Purchases.amounts`, and write them out when they are first read."""

    def plan(self, particle: int) -> Plan:
        given: Any = super().amounts  # an array in a copy
        amounts = given(particle) if callable(given) else given[particle].copy()
        return Plan(self.picks[particle].copy(), amounts)

    @cached_property
    def amounts(self) -> np.ndarray:  # type: ignore[override]
        return np.array([self.plan(particle).amounts for particle in range(len(self.picks))])

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, name) for name in self._fields)

    def __getitem__(self, index: Any) -> Any:
        return tuple(self)[index]

    def __repr__(self) -> str:
        return repr(Scores(*self))


class FastPath:
    """`greedy`, `by_keys` and `by_amounts` are twins of the plain functions of those names."""

    def __init__(self, penalty: Penalty) -> None:
        self.problem, self.policy, self.penalty = penalty.problem, penalty.policy, penalty
        self.capacity = np.append(self.policy.capacity(self.problem), 0)  # 0 for the padding
        self.trusted = self.policy.changes().keys() <= KNOWN
        self.checked = False

    def score(
        self, genes: np.ndarray, picks: np.ndarray, need: np.ndarray, buy: Callable, *keys: Any
    ) -> Scores | None:
        """As `penalty.score(picks, buy(problem, policy, need, *keys))`, or None for the plain way."""
        twin = TWINS.get(id(buy))
        if twin is None or not self.trusted:
            return None
        scores = self._add_up(genes, picks, need, twin(self, need, *keys))
        if not self.checked:
            amounts = buy(self.problem, self.policy, need[:1], *(rows[:1] for rows in keys))
            plain = self.penalty.score(picks[:1], amounts)
            same_kinds = plain.terms.keys() == scores.terms.keys()
            self.trusted = same_kinds and math.isclose(plain.fitness[0], scores.fitness[0])
            self.checked = True
        return scores if self.trusted else None

    def _add_up(
        self, genes: np.ndarray, picks: np.ndarray, need: np.ndarray, bought: Purchases
    ) -> Scores:
        """The referee's findings, where the purchases can break no limit but by falling short."""
        cost, emissions = assembly(self.problem, picks, need)
        cost, emissions = cost + bought.cost, emissions + bought.emissions
        constraints, none = self.problem.constraints, np.zeros(len(picks))
        sizes = {
            "modules": none,
            "rules": constraints.broken_rules(genes).sum(axis=2, dtype=np.int32).sum(axis=1),
            "requirements": constraints.broken_requirements(genes).sum(axis=1),
            "shortfall": bought.shortfall,
            "capacity": none,
            "whole parts": none,
            "cap": none if self.policy.cap is None else over_the_cap(self.policy, emissions),
        }
        objective = cost + self.policy.carbon_cost(emissions)
        return LazyScores(*self.penalty.weigh(picks, bought.amounts, objective, sizes))  # type: ignore[arg-type]

    @cached_property
    def _ranked(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Row k has every instance's k-th best offer, its capacity, and its price and emission."""
        problem, grid = self.problem, self.problem.offer_grid
        order = ranking(problem)[grid].argsort(kind="stable")
        offers = np.take_along_axis(grid, order, axis=1).T.copy()
        per_part = np.stack([problem.price[offers], problem.emission[offers]], axis=1)
        return offers, self.capacity[offers], per_part

    def greedy(self, need: np.ndarray) -> Purchases:
        """Fill every instance's best offer, then its second best, until nothing is left to buy."""
        offers, capacities, per_parts = self._ranked
        left, totals, turns = need.copy(), np.zeros((2, len(need))), []
        for capacity, per_part in zip(capacities, per_parts, strict=True):
            taken = np.minimum(left, capacity)
            totals += np.einsum("pi,ti->tp", taken, per_part)
            turns.append(taken)
            left -= taken
            if left.max() == 0:
                break

        return Purchases(
            cost=totals[0],
            emissions=totals[1],
            shortfall=left.sum(axis=1),
            amounts=lambda one: self._write(offers[: len(turns)], [turn[one] for turn in turns]),
        )

    def by_keys(self, need: np.ndarray, keys: np.ndarray) -> Purchases:
        """Fill each need's offer of the lowest key, in turns. Few are used, so none are sorted."""
        grid, width = self.problem.offer_grid, self.problem.offer_grid.shape[1]
        capacity = self.capacity.take(grid)
        keys = keys.take(grid, axis=1).reshape(-1, width)  # a row for each particle and instance
        rows = np.flatnonzero(need > 0)
        left, turns = need.take(rows), []
        for _ in range(width):
            place = rows * width + keys.take(rows, axis=0).argmin(axis=1)
            parts = np.minimum(left, capacity.take(place % grid.size))
            turns.append((place, parts))
            short = np.flatnonzero(parts < left)
            if not short.size:
                break
            keys.put(place[short], np.inf)
            rows, left = rows[short], (left - parts)[short]
        place, parts = map(np.concatenate, zip(*turns, strict=True))
        order = place.argsort(kind="stable")
        particle, cell = np.divmod(place[order], grid.size)
        return self._lots(need, particle, grid.take(cell), parts[order])

    def by_amounts(self, need: np.ndarray, shares: np.ndarray) -> Purchases:
        allocation = Allocation(self.problem, self.policy, need)
        taken = scale_amounts(allocation, shares)
        place = np.flatnonzero(taken > 0)
        particle = allocation.particle[place // taken.shape[1]]
        return self._lots(need, particle, allocation.offers.take(place), taken.take(place))

    def _lots(
        self, need: np.ndarray, particle: np.ndarray, offer: np.ndarray, parts: np.ndarray
    ) -> Purchases:
        """A lot is the `parts` that a `particle` buys from an `offer`."""
        return Purchases(
            cost=np.bincount(particle, parts * self.problem.price[offer], len(need)),
            emissions=np.bincount(particle, parts * self.problem.emission[offer], len(need)),
            shortfall=need.sum(axis=1) - np.bincount(particle, parts, len(need)),
            amounts=lambda one: self._write(offer[particle == one], parts[particle == one]),
        )

    def _write(self, offers: np.ndarray, parts: Any) -> np.ndarray:
        amounts = np.zeros(len(self.capacity))
        amounts[offers] = parts
        return amounts[:-1]


# By identity, since a user's allocator need not be hashable.
TWINS: dict[int, Callable[..., Purchases]] = {
    id(greedy): FastPath.greedy,
    id(by_keys): FastPath.by_keys,
    id(by_amounts): FastPath.by_amounts,
}
