"""Compiled: what one particle does in an iteration, and the crossover of whole modules."""

import numpy as np

from ..compiled import entry, inner, tiny
from .chains import follow, random_option, repair, rival
from .landscape import Landscape
from .state import (
    PENDING,
    State,
    assign,
    below,
    draw,
    objective,
    refresh,
    settle,
    shift,
    undo,
)

# How far uphill a move may go at temperature 1: quantiles of the exponential distribution.
_UPHILL = -np.log((np.arange(1024) + 0.5) / 1024)
# A move's kind is one of 32 numbers: a change below the first, a swap below the second, or a push.
_CHANGE, _SWAP = 12, 24


@tiny
def _propose(land: Landscape, state: State, module: int, temperature: float, longest: int) -> None:
    """One order changes its option, or two swap, or one takes another's and pushes it on."""
    bits = draw(state)  # one draw serves all: the orders, the kind of move, and how far uphill
    orders = state.gene.shape[0]
    order, kind = below(bits, orders), bits >> 58
    allowed = temperature * _UPHILL[(bits >> 48) & 1023]
    old, parts = state.gene[order, module], land.parts[order, module]
    other, pair, last = below(bits >> 24, orders), -1, -1
    if kind < _CHANGE or orders == 1:
        new = random_option(land, order, module, bits >> 24)
        if new == old:
            return
        change = shift(land, state, old, -parts) + shift(land, state, new, parts)
        change += land.fixed[new] - land.fixed[old]
    else:
        new, theirs = state.gene[other, module], land.parts[other, module]
        last = old if kind < _SWAP else random_option(land, other, module, draw(state))
        if new in (old, last) or land.closed[order, new] or land.closed[other, last]:
            return
        change = shift(land, state, new, parts - theirs)
        if last == old:
            change += shift(land, state, old, theirs - parts)
            pair = order + other
        else:
            change += shift(land, state, old, -parts) + shift(land, state, last, theirs)
            change += land.fixed[last] - land.fixed[old]
    if change >= allowed:
        return
    assign(land, state, order, module, new)
    if last >= 0:
        assign(land, state, other, module, last)
    if follow(land, state, pair, longest):
        settle(land, state, allowed)


@entry
def improve(
    land: Landscape, state: State, temperatures: np.ndarray, chains: bool, stop: np.ndarray
) -> tuple[int, float]:
    """Repair a particle and anneal it, module by module. Returns its clashes and its objective."""
    orders, modules = state.gene.shape
    if refresh(land, state):
        repair(land, state, stop)
        refresh(land, state)
    for sweep in range(len(temperatures)):
        longest = 8 if sweep % 4 else 2 * modules  # the most changes in one chain
        if not chains:
            longest = 0
        for module in range(modules):
            width = land.width[module]
            if stop[0] or width <= 1:
                continue
            for _ in range(orders * (width + min(orders, 30))):
                _propose(
                    land, state, module, temperatures[sweep] * land.cost_scale[module], longest
                )
    clashes = refresh(land, state)
    return clashes, objective(state)


@inner
def _adopt(land: Landscape, state: State, donor: np.ndarray, module: int, only: int) -> bool:
    """For one order, or with -1 for all. False if an order may not take the donor's option."""
    for order in range(max(only, 0), len(donor) if only < 0 else only + 1):
        if land.closed[order, donor[order, module]]:
            return False
        if state.gene[order, module] != donor[order, module]:
            assign(land, state, order, module, donor[order, module])
    return True


@inner
def _graft(
    land: Landscape, state: State, donor: np.ndarray, module: int, only: int, stop: np.ndarray
) -> None:
    """Take a module from the donor, with the modules that rules tie to it, if that pays."""
    at, possible = 0, _adopt(land, state, donor, module, only)
    while possible and at < state.marks[PENDING]:
        order = state.journal[at, 0]
        tied = rival(land, state, order, state.gene[order, state.journal[at, 1]], False)
        if tied < 0:
            at += 1
        else:
            differs = state.gene[order, tied] != donor[order, tied]
            possible = differs and not stop[0] and _adopt(land, state, donor, tied, only)
    if possible:
        settle(land, state, -1e-12 * abs(objective(state)))
    else:
        undo(land, state)


@entry
def absorb(
    land: Landscape, state: State, donors: np.ndarray, stop: np.ndarray, by_order: bool
) -> tuple[int, float]:
    """Graft each module of each donor, for all orders at once or else for one after another.

    `donors` is (donors, orders, modules). Returns the clashes and the objective.
    """
    refresh(land, state)
    orders, modules = state.gene.shape
    for turn in range(len(donors)):
        for only in range(0 if by_order else -1, orders if by_order else 0):
            # One order's grafts mostly spread to the same modules, so it tries every fourth.
            first, step = (below(draw(state), 4), 4) if by_order else (0, 1)
            for module in range(first, modules, step):
                _graft(land, state, donors[turn], module, only, stop)
    clashes = refresh(land, state)
    return clashes, objective(state)
