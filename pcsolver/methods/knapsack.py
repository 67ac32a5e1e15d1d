"""Settle the last kilograms in whole parts: a small knapsack over purchases near the margin."""

import numpy as np

from ..model import Policy

EXCHANGES = 24  # the pairs of offers nearest the margin
STEPS = 40  # amounts tried for one exchange
STATES = 400  # partial solutions kept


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
