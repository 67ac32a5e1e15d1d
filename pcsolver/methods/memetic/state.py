"""Compiled: a configuration with its running costs, and changes to it that can be taken back."""

from typing import NamedTuple

import numpy as np

from ..compiled import inner, tiny
from .landscape import Landscape

PENDING, STAMP, ACTIVE = range(3)  # the entries of `State.marks`


class State(NamedTuple):
    gene: np.ndarray  # by order and module: the option taken
    load: np.ndarray  # by option: parts needed
    value: np.ndarray  # by option and price: the cost of that load
    total: np.ndarray  # by price: all costs less the rebate
    trial: np.ndarray  # the same, with the pending changes
    blocked: np.ndarray  # by order and option: how many options taken clash with it
    journal: np.ndarray  # the pending changes: order, module, old option
    locked: np.ndarray  # by order and module: the stamp of the move that last changed it
    seen: np.ndarray  # by option: scratch stamps
    touched: np.ndarray  # scratch: the options whose load is pending
    fresh: np.ndarray  # scratch: their new values
    marks: np.ndarray
    random: np.ndarray


def new_state(land: Landscape, gene: np.ndarray, seed: int) -> State:
    """`refresh` must run before anything else."""
    options, prices = len(land.module), len(land.rebate)
    return State(
        np.array(gene, dtype=np.int64, order="C"),
        np.zeros(options),
        np.zeros((options, prices)),
        np.zeros(prices),
        np.zeros(prices),
        np.zeros(land.closed.shape, dtype=np.int32),
        np.zeros((gene.size + 1, 3), dtype=np.int64),
        np.zeros(gene.shape, dtype=np.int64),
        np.zeros(options, dtype=np.int64),
        np.zeros(options, dtype=np.int64),
        np.zeros((options, prices)),
        np.array([0, 1, 0]),
        np.array([seed], dtype=np.uint64),
    )


@tiny
def draw(state: State) -> int:
    """63 random bits (SplitMix64)."""
    state.random[0] += np.uint64(0x9E3779B97F4A7C15)
    z = state.random[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((z ^ (z >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@tiny
def below(bits: int, count: int) -> int:
    """A number under `count`, from the low 24 bits."""
    return ((bits & 0xFFFFFF) * count) >> 24


@tiny
def buy(land: Landscape, price: int, option: int, load: float) -> float:
    """What a load of one option costs, from its best offers first."""
    start, end = land.offer_start[option], land.offer_start[option + 1]
    if load == 0 or start == end:
        return 0.0
    most = load if land.share == 1 else np.floor(land.share * load * (1 + 1e-15) + 1e-9)
    cost, left = 0.0, load
    for offer in range(start, end):
        take = min(land.offers[price, np.uint64(offer), 0], most)
        unit = land.offers[price, np.uint64(offer), 1]
        if take >= left:
            return cost + left * unit
        if not land.single:
            cost += take * unit
            left -= take
    return cost + land.shortage[price] * (1 + left / land.parts[0, land.module[option]])


@tiny
def shift(land: Landscape, state: State, option: int, parts: float) -> float:
    """What more parts of an option, or fewer, would add at the active price."""
    price = state.marks[ACTIVE]
    return buy(land, price, option, state.load[option] + parts) - state.value[option, price]


@tiny
def _block(land: Landscape, state: State, order: int, option: int, step: int) -> None:
    for at in range(land.clash_start[option], land.clash_start[option + 1]):
        state.blocked[order, land.clash[at]] += step


@inner
def put(land: Landscape, state: State, order: int, module: int, option: int) -> None:
    old = state.gene[order, module]
    state.gene[order, module] = option
    state.load[old] -= land.parts[order, module]
    state.load[option] += land.parts[order, module]
    _block(land, state, order, old, -1)
    _block(land, state, order, option, 1)


@tiny
def assign(land: Landscape, state: State, order: int, module: int, option: int) -> None:
    """Add a change to the pending move. A move changes a gene at most once."""
    at = state.marks[PENDING]
    state.journal[at, 0], state.journal[at, 1] = order, module
    state.journal[at, 2] = state.gene[order, module]
    state.marks[PENDING] = at + 1
    state.locked[order, module] = state.marks[STAMP]
    put(land, state, order, module, option)


@tiny
def forget(state: State) -> None:
    state.marks[PENDING] = 0
    state.marks[STAMP] += 1


@inner
def undo(land: Landscape, state: State) -> None:
    for at in range(state.marks[PENDING]):
        put(land, state, state.journal[at, 0], state.journal[at, 1], state.journal[at, 2])
    forget(state)


@tiny
def objective(state: State) -> float:
    return state.total[state.marks[ACTIVE]]


@tiny
def _activate(state: State) -> None:
    for price in range(len(state.total)):
        if state.total[price] > objective(state):
            state.marks[ACTIVE] = price


@inner
def settle(land: Landscape, state: State, allowed: float) -> bool:
    """Keep the pending move if it adds less than `allowed` to the objective, or else undo it."""
    fixed, touched = 0.0, 0
    for at in range(state.marks[PENDING]):
        old, new = state.journal[at, 2], state.gene[state.journal[at, 0], state.journal[at, 1]]
        fixed += land.fixed[new] - land.fixed[old]
        for option in (old, new):
            if state.seen[option] != state.marks[STAMP]:
                state.seen[option] = state.marks[STAMP]
                state.touched[touched] = option
                touched += 1
    prices, limit = len(state.total), objective(state) + allowed
    price = state.marks[ACTIVE]
    for _ in range(prices):  # the active price first: it turns most moves down
        total = state.total[price] + fixed
        for at in range(touched):
            option = state.touched[at]
            state.fresh[at, price] = buy(land, price, option, state.load[option])
            total += state.fresh[at, price] - state.value[option, price]
        if total >= limit:
            undo(land, state)
            return False
        state.trial[price] = total
        price = price + 1 if price + 1 < prices else 0
    for price in range(prices):
        state.total[price] = state.trial[price]
        for at in range(touched):
            state.value[state.touched[at], price] = state.fresh[at, price]
    _activate(state)
    forget(state)
    return True


@inner
def refresh(land: Landscape, state: State) -> int:
    """Work everything out from the genes. Returns the number of clashes."""
    orders, modules = state.gene.shape
    fixed, clashes = 0.0, 0
    state.load.fill(0)
    state.blocked.fill(0)
    for order in range(orders):
        for module in range(modules):
            option = state.gene[order, module]
            state.load[option] += land.parts[order, module]
            fixed += land.fixed[option]
            clashes += state.blocked[order, option]
            _block(land, state, order, option, 1)
    for price in range(len(state.total)):
        state.total[price] = fixed - land.rebate[price]
        for option in range(len(state.load)):
            state.value[option, price] = buy(land, price, option, state.load[option])
            state.total[price] += state.value[option, price]
    _activate(state)
    forget(state)
    return clashes
