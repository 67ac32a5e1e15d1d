"""Compiled: follow a change along the rules until nothing clashes, and repair a particle."""

import numpy as np

from ..compiled import inner, tiny
from .landscape import Landscape
from .state import PENDING, STAMP, State, assign, below, draw, forget, put, shift, undo


@tiny
def random_option(land: Landscape, order: int, module: int, bits: int) -> int:
    slot = order * land.parts.shape[1] + module
    start = land.open_start[slot]
    return np.int64(land.open[start + below(bits, land.open_start[slot + 1] - start)])  # type: ignore[return-value]


@tiny
def rival(land: Landscape, state: State, order: int, option: int, locked_only: bool) -> int:
    """A module whose option, in this order, clashes with `option`. -1 if there is none."""
    if state.blocked[order, option]:
        for at in range(land.clash_start[option], land.clash_start[option + 1]):
            module = land.module[land.clash[at]]
            if state.gene[order, module] == land.clash[at] and (
                not locked_only or state.locked[order, module] == state.marks[STAMP]
            ):
                return module
    return -1


@inner
def _replacement(land: Landscape, state: State, order: int, module: int) -> int:
    """The cheapest option that fits the pending move, where a new clash counts against it."""
    slot = order * land.parts.shape[1] + module
    best, lowest = -1, np.inf
    for at in range(land.open_start[slot], land.open_start[slot + 1]):
        option = np.int64(land.open[at])
        if rival(land, state, order, option, True) < 0:
            cost = land.fixed[option] + shift(land, state, option, land.parts[order, module])
            if state.blocked[order, option]:
                cost += (
                    state.blocked[order, option]
                    * land.cost_scale[module]
                    * below(draw(state), 256)
                    / 64
                )
            if cost < lowest:
                best, lowest = option, cost  # type: ignore[assignment]
    return best


@inner
def follow(land: Landscape, state: State, pair: int, longest: int) -> bool:
    """Extend the pending move until none of its changes clashes, or undo it.

    A clashing gene takes its best replacement. If `pair` is the sum of two orders' numbers, it is
    swapped between them where it can be.
    """
    at = 0
    while at < state.marks[PENDING]:
        order = state.journal[at, 0]
        module = rival(land, state, order, state.gene[order, state.journal[at, 1]], False)
        if module < 0:
            at += 1
            continue
        if state.locked[order, module] == state.marks[STAMP] or state.marks[PENDING] >= longest:
            undo(land, state)
            return False
        other = pair - order
        if pair >= 0 and state.locked[other, module] != state.marks[STAMP]:
            mine, theirs = state.gene[order, module], state.gene[other, module]
            if mine != theirs and not (land.closed[order, theirs] or land.closed[other, mine]):
                assign(land, state, order, module, theirs)
                assign(land, state, other, module, mine)
                continue
        option = _replacement(land, state, order, module)
        if option < 0:
            undo(land, state)
            return False
        assign(land, state, order, module, option)
    return True


@inner
def repair(land: Landscape, state: State, stop: np.ndarray) -> None:
    """Clear the clashes of each order, by chains where they end and by small steps where not.

    It leaves the running costs stale: call `refresh` after it.
    """
    orders, modules = state.gene.shape
    for order in range(orders):
        for _ in range(100):
            clean = True
            for module in range(modules):
                if not state.blocked[order, state.gene[order, module]] or stop[0]:
                    continue
                clean = False
                option = random_option(land, order, module, draw(state))
                assign(land, state, order, module, option)
                if follow(land, state, np.int64(-1), modules):
                    forget(state)
                    continue
                for _ in range(below(draw(state), 8)):
                    other = random_option(land, order, module, draw(state))
                    if state.blocked[order, other] < state.blocked[order, option]:
                        option = other
                put(land, state, order, module, option)
            if clean:
                break
