"""What differs between two plans."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..model import Result, plan_of

NOTHING = "none"


def rise(before: Result, after: Result, figure: str) -> float:
    """By how much a figure, such as "cost", is higher in the second plan."""
    return getattr(after, figure) - getattr(before, figure)


class Move(NamedTuple):
    """Parts of a module that go from one offer to another."""

    module: str
    ends: tuple[str, str]  # from and to: each an instance with its supplier, or NOTHING
    parts: float
    cost: float  # the change in what is paid for them
    emissions: float  # the change in theirs, without assembly

    def __str__(self) -> str:
        parts = "1 part" if self.parts == 1 else f"{self.parts:,.12g} parts"
        return f"{self.module}: {' to '.join(self.ends)}, {parts}"


class Lot(NamedTuple):
    """What a plan buys from one offer. A baseline's parts need not be whole."""

    parts: float = 0
    price: float = 0
    emission: float = 0


def lots(result: Result) -> dict[tuple, Lot]:
    """By module, instance and supplier."""
    problem, amounts = result.problem, plan_of(result).amounts
    rows = np.flatnonzero(amounts)
    names = problem.offers[["module", "instance", "supplier"]].to_numpy()[rows]
    figures = np.column_stack([amounts, problem.price, problem.emission])[rows]
    return {tuple(offer): Lot(*lot) for offer, lot in zip(names, figures.tolist(), strict=True)}


def moves(before: Result, after: Result) -> list[Move]:
    """How the purchases change, with the largest change in emissions first.

    Parts that an offer loses are matched with gains of the same instance, and then of the module.
    Plans are compared by names, so they may belong to two versions of a case.
    """
    old, new = lots(before), lots(after)
    by_module: dict[str, dict] = defaultdict(dict)
    for offer in old | new:
        if gain := new.get(offer, Lot()).parts - old.get(offer, Lot()).parts:
            by_module[offer[0]][offer] = gain
    found = []
    for module, change in by_module.items():
        change[()] = -sum(change.values())  # parts that are newly needed, or not at all
        losers = sorted((o for o in change if change[o] < 0), key=change.__getitem__)
        gainers = sorted((o for o in change if change[o] > 0), key=lambda o: -change[o])
        pairs = [(source, target) for source in losers for target in gainers]
        for source, target in sorted(pairs, key=lambda pair: pair[0][:2] != pair[1][:2]):
            if parts := round(min(-change[source], change[target]), 6):
                change[source] += parts
                change[target] -= parts
                was, now = old.get(source, Lot()), new.get(target, Lot())
                cost, kg = parts * (now.price - was.price), parts * (now.emission - was.emission)
                found.append(Move(module, (_name(source), _name(target)), parts, cost, kg))
    return sorted(found, key=lambda move: -abs(move.emissions))


def _name(offer: tuple) -> str:
    return f"{offer[1]} ({offer[2]})" if offer else NOTHING
