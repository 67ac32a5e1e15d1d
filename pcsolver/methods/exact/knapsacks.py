"""Compiled: the Lagrangian relaxation at given multipliers, which is a knapsack for each choice.

Three things are priced instead of enforced: that an order takes one choice of each module, the
rules, and the cap or the allowance. Each choice then picks the orders that pay it best, against
the cost of buying their parts. The sum is a lower bound on the objective, whatever the prices.
"""

from typing import NamedTuple

import numpy as np

from ..compiled import entry, inner, tiny

CLOSED, OPEN, FORCED = range(3)  # whether an order may take a choice, or must
CAPACITY, PRICE, KG, UNIT = range(4)  # the columns of `Relaxation.offers`
PARTS, PROFIT, TAKEN = range(3)  # the columns of `Relaxation.items`
ROUNDING = 1e-11  # of the sum of the terms' sizes, taken off the bound for floating-point error


class Relaxation(NamedTuple):
    """Multipliers are one array: (modules + rules) x orders, and last the price of a kg."""

    parts: np.ndarray  # (modules, orders)
    module: np.ndarray  # (choices,)
    fixed: np.ndarray  # (choices,): the cost of an order's taking it
    status: np.ndarray  # (choices, orders)
    offer_start: np.ndarray  # (choices + 1,), into `offers`
    offers: np.ndarray  # (offers, 4), with assembly included, and kept in the order of UNIT
    rule_start: np.ndarray  # (choices + 1,), into `rule_row` and `rule_sign`
    rule_row: np.ndarray  # the multipliers' row, for each entry of the rules' matrix
    rule_sign: np.ndarray
    right_side: np.ndarray  # (modules + rules,)
    typical_kg: np.ndarray  # (modules,): see `relax`
    kinks: np.ndarray  # (1 or 2, 2): the kg at which the carbon cost bends, and that cost
    share: np.ndarray  # (choices,): the most that one supplier may have of it
    single: bool
    nodes: int  # for one knapsack, after which its orders may be split
    kg_price: np.ndarray  # (1,): the price that `offers` is sorted for
    profit: np.ndarray  # scratch, (orders,)
    items: np.ndarray  # scratch, (orders, 3): the orders that could pay, best first
    item_order: np.ndarray  # scratch, (orders,)
    path: np.ndarray  # scratch, (orders,): the items taken on the way to a node


@inner
def _sort_offers(relaxation: Relaxation, kg_price: float) -> None:
    """By insertion, as a step changes the price of a kg little."""
    offers, start = relaxation.offers, relaxation.offer_start
    relaxation.kg_price[0] = kg_price
    for choice in range(len(start) - 1):
        for offer in range(start[choice], start[choice + 1]):
            offers[offer, UNIT] = offers[offer, PRICE] + kg_price * offers[offer, KG]
            at = offer
            while at > start[choice] and offers[at, UNIT] < offers[at - 1, UNIT]:
                for column in range(4):
                    above = offers[at - 1, column]
                    offers[at - 1, column], offers[at, column] = offers[at, column], above
                at -= 1


@tiny
def _purchase(relaxation: Relaxation, choice: int, load: float, strict: bool, column: int) -> float:
    """The cost (UNIT) or the kg (KG) of a load. `strict` keeps single sourcing and the share limit."""
    offers, total, left = relaxation.offers, 0.0, load
    most = relaxation.share[choice] * load * (1 + 1e-12) + 1e-9 if strict else load
    for offer in range(relaxation.offer_start[choice], relaxation.offer_start[choice + 1]):
        take = min(offers[offer, CAPACITY], most)
        if take >= left:
            return total + left * offers[offer, column]
        if not (strict and relaxation.single):
            total += take * offers[offer, column]
            left -= take
    return np.inf


@tiny
def _split(
    relaxation: Relaxation, choice: int, load: float, item: int, count: int, record: bool
) -> float:
    """The cost of `load`, less the most that the items from `item` on can gain if they may split."""
    offers, items, value = relaxation.offers, relaxation.items, 0.0
    left = items[item, PARTS] if item < count else 0.0
    for offer in range(relaxation.offer_start[choice], relaxation.offer_start[choice + 1]):
        unit, used = offers[offer, UNIT], min(offers[offer, CAPACITY], load)
        room = offers[offer, CAPACITY] - used
        value += used * unit
        load -= used
        while room > 0:
            if item == count or items[item, PROFIT] <= unit:
                return value
            take = min(room, left)
            value += take * (unit - items[item, PROFIT])
            if record:
                items[item, TAKEN] += take / items[item, PARTS]
            room -= take
            left -= take
            if left == 0:
                item += 1
                left = items[item, PARTS] if item < count else 0.0
    return value if load == 0 else np.inf


@tiny
def _whole(relaxation: Relaxation, choice: int, load: float, count: int) -> float:
    """The best set of whole items, by branch and bound. NaN if that takes too many nodes."""
    items, path = relaxation.items, relaxation.path
    best = _purchase(relaxation, choice, load, True, UNIT)
    item, depth, gain = 0, 0, 0.0
    for _ in range(relaxation.nodes):
        if item < count and _split(relaxation, choice, load, item, count, False) - gain < best:
            path[depth] = item
            depth += 1
            load += items[item, PARTS]
            gain += items[item, PARTS] * items[item, PROFIT]
            value = _purchase(relaxation, choice, load, True, UNIT) - gain
            if value < best:
                best = value
                items[:count, TAKEN] = 0
                for at in range(depth):
                    items[path[at], TAKEN] = 1
        elif depth == 0:
            return best
        else:
            depth -= 1
            item = path[depth]
            load -= items[item, PARTS]
            gain -= items[item, PARTS] * items[item, PROFIT]
        item += 1
    return np.nan


@tiny
def _set_profits(relaxation: Relaxation, multipliers: np.ndarray, choice: int) -> None:
    """What each order would pay this choice."""
    module, profit = relaxation.module[choice], relaxation.profit
    orders, per_part = len(profit), multipliers[-1] * relaxation.typical_kg[module]
    for order in range(orders):
        profit[order] = multipliers[np.uint64(module * orders + order)] - relaxation.fixed[choice]
        profit[order] += per_part * relaxation.parts[module, order]
    for at in range(relaxation.rule_start[choice], relaxation.rule_start[choice + 1]):
        first, sign = relaxation.rule_row[at] * orders, relaxation.rule_sign[at]
        for order in range(orders):
            profit[order] += sign * multipliers[np.uint64(first + order)]


@inner
def _knapsack(relaxation: Relaxation, choice: int) -> tuple[float, float, int]:
    """A choice's least value, its kg, and how many of `items` now say which orders take it."""
    items, item_order, profit = relaxation.items, relaxation.item_order, relaxation.profit
    parts, status = relaxation.parts[relaxation.module[choice]], relaxation.status[choice]
    cheapest = relaxation.offers[relaxation.offer_start[choice], UNIT]
    load, value, count = 0.0, 0.0, 0
    for order in range(len(parts)):
        if status[order] == FORCED:
            load += parts[order]
            value -= profit[order]
        elif profit[order] > cheapest * parts[order] and status[order] == OPEN:
            at, per_part = count, profit[order] / parts[order]
            while at and items[at - 1, PROFIT] < per_part:
                items[at, PARTS], items[at, PROFIT] = items[at - 1, PARTS], items[at - 1, PROFIT]
                item_order[at] = item_order[at - 1]
                at -= 1
            items[at, PARTS], items[at, PROFIT], item_order[at] = parts[order], per_part, order
            items[count, TAKEN] = 0
            count += 1
    if count == 0 and load == 0:
        return 0.0, 0.0, 0
    best = _whole(relaxation, choice, load, count)
    whole = not np.isnan(best)
    if not whole:
        items[:count, TAKEN] = 0
        best = _split(relaxation, choice, load, 0, count, True)
    for at in range(count):
        load += items[at, TAKEN] * items[at, PARTS]
    return value + best, _purchase(relaxation, choice, np.floor(load + 0.5), whole, KG), count


@tiny
def _take(relaxation: Relaxation, slope: np.ndarray, choice: int, order: int, share: float) -> None:
    orders = len(relaxation.profit)
    slope[relaxation.module[choice] * orders + order] -= share
    for at in range(relaxation.rule_start[choice], relaxation.rule_start[choice + 1]):
        slope[relaxation.rule_row[at] * orders + order] -= relaxation.rule_sign[at] * share


@inner
def relax(relaxation: Relaxation, multipliers: np.ndarray, slope: np.ndarray) -> float:
    """The bound at these multipliers. `slope` is given a subgradient.

    An order pays a module its multiplier, plus the price of `typical_kg` for each part. Without
    that term, no step in the price of a kg could succeed unless all other multipliers moved too.
    """
    modules, orders = relaxation.parts.shape
    kg_price, kinks = multipliers[-1], relaxation.kinks
    if kg_price != relaxation.kg_price[0]:
        _sort_offers(relaxation, kg_price)
    last = len(kinks) - 1
    gained = kg_price * (kinks[last, 0] - kinks[0, 0]) - (kinks[last, 1] - kinks[0, 1])
    kink = last if gained >= 0 else 0
    bound, kg = kinks[kink, 1] - kg_price * kinks[kink, 0], -kinks[kink, 0]
    size = abs(kinks[kink, 1]) + kg_price * kinks[kink, 0]
    for row in range(len(relaxation.right_side)):
        for at in range(row * orders, (row + 1) * orders):
            slope[np.uint64(at)] = relaxation.right_side[row]
            bound += relaxation.right_side[row] * multipliers[np.uint64(at)]
            size += abs(multipliers[np.uint64(at)])
    for choice in range(len(relaxation.module)):
        _set_profits(relaxation, multipliers, choice)
        value, emitted, count = _knapsack(relaxation, choice)
        bound, size, kg = bound + value, size + abs(value), kg + emitted
        for at in range(count):
            if relaxation.items[at, TAKEN]:
                order, share = relaxation.item_order[at], relaxation.items[at, TAKEN]
                _take(relaxation, slope, choice, order, share)
        for order in range(orders if value else 0):
            if relaxation.status[choice, order] == FORCED:
                _take(relaxation, slope, choice, order, 1.0)
    for module in range(modules):
        for order in range(orders):
            typical = relaxation.typical_kg[module] * relaxation.parts[module, order]
            bound, size = bound + kg_price * typical, size + kg_price * typical
            kg += typical * slope[module * orders + order]
    slope[-1] = kg
    return bound - ROUNDING * size


@entry
def probe(
    relaxation: Relaxation,
    multipliers: np.ndarray,
    slope: np.ndarray,
    rises: np.ndarray,
    stop: np.ndarray,
) -> float:
    """The bound, and how much each knapsack rises if an order is shut out of it, or forced in.

    `rises` is (2, choices, orders), and is left as it is where the status is not OPEN.
    """
    bound = relax(relaxation, multipliers, slope)
    status = relaxation.status
    for choice in range(len(status)):
        _set_profits(relaxation, multipliers, choice)
        free = _knapsack(relaxation, choice)[0]
        for order in range(0 if stop[0] else status.shape[1]):
            if status[choice, order] == OPEN:
                for side in range(2):
                    status[choice, order] = FORCED if side else CLOSED
                    rises[side, choice, order] = _knapsack(relaxation, choice)[0] - free
                status[choice, order] = OPEN
    return bound


# The entries of `Ascent.scalars`. A step is FACTOR times the one that would reach the target. The
# direction keeps the share MEMORY of itself, which grows towards LONGEST. After PATIENCE FAILURES in
# a row the steps shrink, and the weight of a multiplier that overshoots is multiplied by DAMPING.
BOUND, FAILURES, FACTOR, MEMORY, LONGEST, PATIENCE, DAMPING = range(7)


class Ascent(NamedTuple):
    """The state of the volume algorithm. All but `scalars` have the shape of the multipliers."""

    best: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    weight: np.ndarray  # how far each multiplier moves, for a slope of 1
    direction: np.ndarray  # a running mean of the slopes
    trial: np.ndarray
    slope: np.ndarray
    scalars: np.ndarray


@entry
def ascend(
    relaxation: Relaxation,
    ascent: Ascent,
    target: float,
    enough: float,
    steps: int,
    stop: np.ndarray,
) -> None:
    """Raise the bound by deflected subgradient steps, aimed at `target`, until it is `enough`."""
    best, lower, upper, weight, direction, trial, slope, scalars = ascent
    for _ in range(steps):
        if stop[0] or scalars[BOUND] >= enough:
            return
        length = 0.0
        for at in range(len(best)):
            held = best[at] >= upper[at] if direction[at] > 0 else best[at] <= lower[at]
            length += 0.0 if held else weight[at] * direction[at] ** 2
        first = scalars[BOUND] == -np.inf
        step = 0.0 if first or length == 0 else scalars[FACTOR] * (target - scalars[BOUND]) / length
        for at in range(len(best)):
            trial[at] = min(max(best[at] + step * weight[at] * direction[at], lower[at]), upper[at])
        bound, agreement = relax(relaxation, trial, slope), 0.0
        if not np.isfinite(bound):
            return
        memory = 0.0 if first else scalars[MEMORY]
        for at in range(len(best)):
            agreement += slope[at] * (trial[at] - best[at])
            if slope[at] * direction[at] < 0 and trial[at] != best[at] and at < len(best) - 1:
                weight[at] *= scalars[DAMPING]
            direction[at] = memory * direction[at] + (1 - memory) * slope[at]
        if bound > scalars[BOUND]:
            scalars[BOUND], scalars[FAILURES] = bound, 0
            for at in range(len(best)):
                best[at] = trial[at]
            if agreement > 0:
                scalars[FACTOR] = min(2.0, scalars[FACTOR] * 1.12)
        else:
            scalars[FAILURES] += 1
            if scalars[FAILURES] >= scalars[PATIENCE]:
                scalars[FACTOR] *= 0.6
                scalars[FAILURES] = 0
                scalars[MEMORY] = min(scalars[LONGEST], 1 - (1 - scalars[MEMORY]) * 0.67)
