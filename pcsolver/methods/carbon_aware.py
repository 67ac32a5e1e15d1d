"""The carbon-aware allocator: rank suppliers by price plus priced emission.

Under a cap or an allowance, the price of a kg is the one at which emissions just meet it. A
small knapsack over the purchases near the margin then settles the last kilograms in whole parts.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..model import Allocation, Plan, Policy, Problem, check_plan, dot, needs, unit_prices

EXCHANGES = 24  # the pairs of offers nearest the margin
STEPS = 40  # amounts tried for one exchange
STATES = 400  # partial solutions kept


class Priced(NamedTuple):
    allocation: Allocation
    taken: np.ndarray
    kg_price: np.ndarray  # for each particle; infinite where the cap is out of reach
    emissions: np.ndarray


def carbon_aware(problem: Problem, policy: Policy, need: np.ndarray) -> np.ndarray:
    """For a whole swarm. Only the marginal purchase is rounded; `best_purchases` does better."""
    priced = price_carbon(problem, policy, need)
    return priced.allocation.amounts(priced.taken)


def shortlist(
    kept: dict[float, np.ndarray], picks: np.ndarray, objective: np.ndarray
) -> dict[float, np.ndarray]:
    """The best few configurations so far, by objective. Rounding may have their order wrong."""
    for row in np.flatnonzero(objective < np.inf):
        kept.setdefault(round(float(objective[row]), 6), picks[row])
    best = sorted(kept)[:4]
    return {key: kept[key] for key in best if key - best[0] <= abs(key) / 2000}


def settle(problem: Problem, policy: Policy, plan: Plan, among: Iterable[np.ndarray]) -> Plan:
    """The best of some configurations with its best purchases, or `plan` if none is then valid."""
    plans = [Plan(picks, best_purchases(problem, policy, picks)) for picks in among]
    valid = [each for each in plans if check_plan(problem, policy, each).feasible]
    return min(valid, key=lambda each: check_plan(problem, policy, each).objective, default=plan)


def best_purchases(problem: Problem, policy: Policy, picks: np.ndarray) -> np.ndarray:
    """The purchases for one configuration, with the last kilograms settled in whole parts."""
    return settled_purchases(
        problem, policy, price_carbon(problem, policy, needs(problem, picks[None])), 0
    )


def settled_purchases(
    problem: Problem, policy: Policy, priced: Priced, particle: int
) -> np.ndarray:
    allocation, kg_price, emissions = (
        priced.allocation,
        priced.kg_price[particle],
        priced.emissions[particle],
    )
    rows = allocation.particle == particle
    offers, taken = allocation.offers[rows], priced.taken[rows]
    if not policy.linear and np.isfinite(kg_price):
        price, emission = unit_prices(problem, policy)[offers], problem.emission[offers]
        taken = settle_margin(
            policy, taken, allocation.limit[rows], price, emission, kg_price, emissions
        )
    amounts = np.zeros(len(problem.price))
    amounts[offers[taken > 0]] = taken[taken > 0]
    return amounts


def price_carbon(problem: Problem, policy: Policy, need: np.ndarray) -> Priced:
    allocation = Allocation(problem, policy, need)
    price, emission = (
        unit_prices(problem, policy)[allocation.offers],
        problem.emission[allocation.offers],
    )
    assembly = dot(need, problem.part_emission)

    def emitted(taken: np.ndarray) -> np.ndarray:
        return allocation.total(taken * emission) + assembly

    low, high = policy.kg_prices
    dirty = allocation.fill(price + low * emission)
    kg_price, dirty_kg = np.full(len(need), low), emitted(dirty)
    target = np.minimum(dirty_kg, policy.ceiling)
    if policy.allowance is not None:
        floor = emitted(allocation.fill(price + high * emission))
        target = np.minimum(target, np.maximum(floor, policy.allowance))
    if (dirty_kg <= target).all():
        return Priced(allocation, dirty, kg_price, dirty_kg)

    clean = np.where(
        (dirty_kg <= target)[allocation.particle, None], dirty, allocation.fill(emission)
    )
    clean_kg = emitted(clean)
    kg_price[clean_kg > target] = np.inf
    searching = (clean_kg <= target) & (target < dirty_kg)
    # Price a kg so that the two plans around the target tie. The cheapest plan at that price
    # either ties too, and the price is found, or lies between them and replaces one.
    while searching.any():
        extra = allocation.total((clean - dirty) * price)
        np.divide(extra, dirty_kg - clean_kg, out=kg_price, where=searching)
        rank = price + np.where(searching, kg_price, 0)[allocation.particle, None] * emission
        trial = allocation.fill(rank)
        trial_kg = emitted(trial)
        searching &= allocation.total((dirty - trial) * rank) > 1e-12 * allocation.total(
            dirty * np.abs(rank)
        )
        searching &= (clean_kg <= trial_kg) & (trial_kg <= dirty_kg)
        for plan, kg, side in (
            (clean, clean_kg, trial_kg <= target),
            (dirty, dirty_kg, trial_kg > target),
        ):
            np.copyto(plan, trial, where=(searching & side)[allocation.particle, None])
            np.copyto(kg, trial_kg, where=searching & side)
    taken = _blend(allocation, clean, dirty, emission, target - clean_kg, policy.single)
    return Priced(allocation, taken, kg_price, emitted(taken))


def _blend(
    allocation: Allocation,
    clean: np.ndarray,
    dirty: np.ndarray,
    emission: np.ndarray,
    room: np.ndarray,
    whole: bool,
) -> np.ndarray:
    """Move from the clean plan towards the dirty one, lot by lot, while there is room in kg."""
    extra = np.maximum(((dirty - clean) * emission).sum(axis=1), 0)
    before = extra.cumsum() - extra
    left = room[allocation.particle] - (
        before - before[np.searchsorted(allocation.particle, allocation.particle)]
    )
    share = np.clip(np.divide(left, extra, out=np.zeros_like(left), where=extra > 0), 0, 1)
    gain, loss = np.maximum(dirty - clean, 0), np.maximum(clean - dirty, 0)
    moved = np.floor((np.floor(share) if whole else share) * gain.sum(axis=1))[:, None]

    def first(parts: np.ndarray) -> np.ndarray:
        return np.clip(moved - (parts.cumsum(axis=1) - parts), 0, parts)

    change = first(gain) - first(loss)
    return clean + change * ((change * emission).sum(axis=1) <= left)[:, None]


def settle_margin(
    policy: Policy,
    taken: np.ndarray,
    limits: np.ndarray,
    price: np.ndarray,
    emission: np.ndarray,
    kg_price: float,
    emissions: float,
) -> np.ndarray:
    """Improve one particle's purchases by moving parts between the offers of an instance.

    `taken` is the cheapest at `kg_price`, so each move has a loss of 0 or more at that price. No
    set of moves can gain unless its losses add up to less than the room for improvement.
    """

    def carbon(kg: np.ndarray) -> np.ndarray:
        return np.where(kg <= policy.ceiling, policy.carbon_cost(kg), np.inf)

    kinks = np.array([emissions, *(k for k in (policy.cap, policy.allowance) if k is not None)])
    at_price = carbon(kinks) - kg_price * kinks
    room = at_price[0] - at_price.min()
    if not 1e-9 < room < np.inf:
        return taken

    lot, source = np.nonzero(taken)
    rank = price + kg_price * emission
    most = np.minimum(taken[lot, source][:, None], (limits - taken)[lot])
    loss = np.maximum(rank[lot] - rank[lot, source][:, None], 0)
    least = loss * most if policy.single else loss
    differs = emission[lot] != emission[lot, source][:, None]
    row, sink = np.nonzero((most > 0) & differs & (least < room))
    nearest = np.argsort(least[row, sink], kind="stable")[:EXCHANGES]
    row, sink = row[nearest], sink[nearest]

    # A state is a change to the purchases of the offers involved, with its cost and its kg.
    cells = np.ravel_multi_index((np.tile(lot[row], 2), np.append(source[row], sink)), taken.shape)
    cells, slots = np.unique(cells, return_inverse=True)
    held, limit = taken.flat[cells], limits.flat[cells]
    states, cost, kg = held[None], np.zeros(1), np.zeros(1)
    for index in reversed(range(len(row))):  # the exchange with no loss goes last, to fill the room
        out, into = slots[index], slots[len(row) + index]
        step_cost = price.flat[cells[into]] - price.flat[cells[out]]
        step_kg = emission.flat[cells[into]] - emission.flat[cells[out]]
        reach = np.minimum(states[:, out], limit[into] - states[:, into])[:, None]
        counts = np.hstack([0 * reach, reach])
        if not policy.single:
            to_kinks = np.floor((kinks[1:] - (emissions + kg)[:, None]) / step_kg + 1e-9)
            steps = np.broadcast_to(np.arange(1, STEPS), (len(kg), STEPS - 1))
            counts = np.clip(np.hstack([counts, to_kinks, to_kinks + 1, steps]), 0, reach)
        new_cost = (cost[:, None] + counts * step_cost).ravel()
        new_kg = (kg[:, None] + counts * step_kg).ravel()
        total = new_cost + carbon(emissions + new_kg)
        keep = _promising(new_cost, new_kg, new_cost + kg_price * new_kg, room, total.argmin())
        states, moved = states[keep // counts.shape[1]], counts.ravel()[keep]
        states[:, out] -= moved
        states[:, into] += moved
        cost, kg = new_cost[keep], new_kg[keep]
    settled = taken.copy()
    settled.flat[cells] = states[np.argmin(cost + carbon(emissions + kg))]
    return settled


def _promising(
    cost: np.ndarray, kg: np.ndarray, loss: np.ndarray, room: float, best: np.intp
) -> np.ndarray:
    """The best state, and those of least loss that no other beats in both cost and kg."""
    alive = np.flatnonzero(loss < room)
    alive = alive[np.argsort(kg[alive], kind="stable")]
    alive = alive[cost[alive] < np.minimum.accumulate(np.append(np.inf, cost[alive]))[:-1] - 1e-9]
    return np.union1d(alive[np.argsort(loss[alive], kind="stable")[:STATES]], [best])
