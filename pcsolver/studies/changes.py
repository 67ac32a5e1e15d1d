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
    ends: tuple[str, str]  # from and to: one instance with two suppliers, or two instances
    parts: int
    cost: float  # the change in what is paid for them
    emissions: float

    def __str__(self) -> str:
        parts = "1 part" if self.parts == 1 else f"{self.parts:,} parts"
        return f"{self.module}: {' to '.join(self.ends)}, {parts}"


class _Lot(NamedTuple):
    parts: int
    price: float
    emission: float


def _lots(result: Result) -> dict[tuple, _Lot]:
    problem, amounts = result.problem, plan_of(result).amounts
    rows, offers = np.flatnonzero(amounts), problem.offers
    names = zip(
        *(offers[name].to_numpy()[rows] for name in ("module", "instance", "supplier")), strict=True
    )
    kg = problem.emission + problem.part_emission[problem.instance_of]
    return {
        offer: _Lot(int(amounts[row]), float(problem.price[row]), float(kg[row]))
        for offer, row in zip(names, rows, strict=True)
    }


def moves(before: Result, after: Result) -> list[Move]:
    """How the purchases change, with the largest change in emissions first.

    Parts that an offer loses are matched with gains of the same instance, and then of the module.
    Plans are compared by names, so they may belong to two versions of a case.
    """
    old, new = _lots(before), _lots(after)
    nothing = _Lot(0, 0, 0)
    by_module: dict[str, dict] = defaultdict(dict)
    for key in old | new:
        if gain := new.get(key, nothing).parts - old.get(key, nothing).parts:
            by_module[key[0]][key[1:]] = gain
    totals: dict[tuple, np.ndarray] = defaultdict(lambda: np.zeros(3))  # of moves that read alike
    for module, change in by_module.items():
        change[None] = -sum(change.values())  # parts that are newly needed, or no longer
        losers = sorted((o for o in change if change[o] < 0), key=change.__getitem__)
        gainers = sorted((o for o in change if change[o] > 0), key=lambda o: -change[o])
        pairs = [(source, target) for source in losers for target in gainers]
        for source, target in sorted(pairs, key=lambda p: not (all(p) and p[0][0] == p[1][0])):
            if parts := min(-change[source], change[target]):
                change[source] += parts
                change[target] -= parts
                was = old[module, *source] if source else nothing
                now = new[module, *target] if target else nothing
                each = np.array([1, now.price - was.price, now.emission - was.emission])
                totals[module, _ends(source, target)] += parts * each
    found = [
        Move(module, ends, int(parts), cost, kg)
        for (module, ends), (parts, cost, kg) in totals.items()
    ]
    return sorted(found, key=lambda move: -abs(move.emissions))


def _ends(source: tuple | None, target: tuple | None) -> tuple[str, str]:
    """An offer is (instance, supplier)."""
    if source and target and source[0] == target[0]:
        return f"{source[0]} ({source[1]})", f"{target[0]} ({target[1]})"
    return source[0] if source else NOTHING, target[0] if target else NOTHING
