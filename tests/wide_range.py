"""Tiny cases whose numbers span the stated limits, and their optimum in exact arithmetic."""

import itertools
import math
import warnings
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
import pandas as pd
from oracle import Oracle

import pcsolver as pc

SWITCHES = [
    {},
    {"sourcing": "single"},
    {"sourcing": "single"},
    {"max_share": 0.7},
    {"max_share": 0.5},
    {"ignore_capacity": True},
    {"sourcing": "single", "ignore_capacity": True},
]


def exactly(number):
    """A number as it was typed, and not as its nearest float."""
    return Fraction(repr(float(number))) if math.isfinite(number) else number


def wide_case(seed):
    """Demands from 1 to 1e8, prices from 1e-3 to 1e9, and capacities next to a sum of demands."""
    rng = np.random.default_rng(seed)

    def spread(low, high):
        return max(0.001, round(float(10 ** rng.uniform(low, high)), 3))

    orders, modules, width = [(2, 2, 2), (2, 3, 2), (3, 2, 2), (2, 2, 3), (4, 2, 2)][seed % 5]
    sizes = [(0, 8), (0, 8), (6, 8), (0, 2)][rng.integers(4)]
    demand = np.array([round(spread(*sizes)) for _ in range(orders)])
    if rng.random() < 0.4:
        demand[:2] = round(spread(6, 8)), rng.integers(1, 9)
    prices = [(-3, 9), (-3, 9), (0, 2), (-3, -1), (7, 9)][rng.integers(5)]
    tables = {name: [] for name in ("modules", "instances", "offers", "rules")}
    for module in "ABC"[:modules]:
        quantity, kind = rng.integers(1, 3), rng.choice(["variant", "optional"], p=[0.85, 0.15])
        tables["modules"].append((module, kind, quantity, rng.choice([0, 1.5])))
        for instance in "xyz"[:width]:
            tables["instances"].append((module, instance, rng.integers(400)))
            for supplier in "STU"[: rng.integers(2, 4)]:
                served = quantity * demand @ (rng.random(orders) < 0.7) + rng.integers(-3, 4)
                capacity = np.nan if rng.random() < 0.2 else max(0, served)
                offer = (module, instance, supplier, spread(*prices), spread(-1, 2), capacity)
                tables["offers"].append(offer)
    for _ in range(rng.integers(3)):
        relation = rng.choice(["requires", "excludes"])
        tables["rules"].append(("A", rng.choice(["x", "y"]), relation, "B", rng.choice(["x", "y"])))
    titles = {
        "modules": "module kind quantity assembly_emission",
        "instances": "module instance assembly_cost",
        "offers": "module instance supplier price emission capacity",
        "rules": "module instance relation other_module other_instance",
    }
    frames = {
        name: pd.DataFrame(rows, columns=titles[name].split()) for name, rows in tables.items()
    }
    frames["orders"] = pd.DataFrame({"order": list("1234"[:orders]), "demand": demand})
    with warnings.catch_warnings(action="ignore"):  # odd rules earn a warning
        problem = pc.load(frames)

    switches = SWITCHES[rng.integers(len(SWITCHES))]
    ends = [Bracket(problem, pc.Policy(tax=tax, **switches)).kg for tax in (1e15, 0)]
    low, high = (float(kg or 0) for kg in ends)
    kg = round(low + (high - low) * rng.choice([0, 1e-7, rng.random(), rng.random()]), 3)
    regulation = [
        {},
        {"tax": 500},
        {"tax": spread(0, 6), "penalty_factor": 3},
        {"cap": kg},
        {"cap": kg, "tax": 200},
        {"cap": max(0, math.floor(low * (1 - 1e-9)) - 1)},
        {"allowance": kg, "buy": 300 + spread(1, 7), "sell": 300},
        {"allowance": low, "buy": spread(1, 7), "cap": kg},
    ][rng.integers(8)]
    if rng.random() < 0.1:
        regulation["risk"] = pc.Risk.sample(problem, 4, seed=seed, aversion=0.5, level=0.75)
    return problem, pc.Policy(**regulation, **switches)


class Bracket(Oracle):
    """The optimum lies from `lower` to `upper`, and both are infinite if there is no plan.

    They differ by the rounding of one purchase under a cap or an allowance, or by a risk premium.
    """

    def __init__(self, problem, policy):
        super().__init__(problem)
        self.policy, self.lower, self.upper, self.kg = policy, math.inf, math.inf, None
        self.cap = math.inf if policy.cap is None else exactly(policy.cap)
        self.tax = exactly(policy.tax) * exactly(policy.penalty_factor) / 1000
        self.sell, self.buy = exactly(policy.sell) / 1000, exactly(policy.buy or 0) / 1000
        self.allowance = exactly(policy.allowance or 0)
        self.purchases = cache(self.purchases)
        orders = self.rows["orders"]
        for chosen in itertools.product(*(list(self.configurations(order)) for order in orders)):
            need, cost, kg = Counter(), 0, 0
            for order, taken in zip(orders, chosen, strict=True):
                for key in taken:
                    module = self.modules[key[0]]
                    need[key] += order.demand * module.quantity
                    cost += int(self.instances[key].assembly_cost) * module.quantity
                    kg += module.assembly_emission * order.demand * module.quantity
            for ways in itertools.product(*(self.purchases(*pair) for pair in need.items())):
                self.consider(cost, Fraction(kg), ways)

    def purchases(self, key, need):
        """The ways to buy an instance: cost, kg, most risk, and the moves that cut kg."""
        policy, risk = self.policy, self.policy.risk
        offers = [row for row in self.rows["offers"] if (row.module, row.instance) == key]
        price = [exactly(risk.prices[:, o.Index].mean() if risk else o.price) for o in offers]
        kg = [exactly(o.emission) for o in offers]
        share = math.floor(exactly(policy.max_share) * need)
        limit = [
            int(min(share, math.inf if policy.ignore_capacity else o.capacity)) for o in offers
        ]
        swing = [
            risk.prices[:, o.Index].max() - p if risk else 0
            for o, p in zip(offers, price, strict=True)
        ]
        rank = [p + (self.tax + self.sell) * e for p, e in zip(price, kg, strict=True)]
        if policy.single:
            whole = [k for k, most in enumerate(limit) if most >= need]
            if policy.linear and not risk:
                whole = sorted(whole, key=rank.__getitem__)[:1]
            return [(need * price[k], need * kg[k], need * swing[k], []) for k in whole]
        if sum(limit) < need:
            return []
        amounts, left = [0] * len(offers), need
        for k in sorted(range(len(offers)), key=lambda k: (rank[k], kg[k])):
            amounts[k] = min(left, limit[k])
            left -= amounts[k]
        cost, emitted = (sum(a * v for a, v in zip(amounts, by, strict=True)) for by in (price, kg))
        moves = []
        while swaps := [
            ((price[new] - price[old]) / (kg[old] - kg[new]), old, new)
            for old, new in itertools.permutations(range(len(offers)), 2)
            if amounts[old] and amounts[new] < limit[new] and kg[new] < kg[old]
        ]:
            per_kg, old, new = min(swaps)
            parts = min(amounts[old], limit[new] - amounts[new])
            amounts[old], amounts[new] = amounts[old] - parts, amounts[new] + parts
            moves.append((per_kg, kg[old] - kg[new], parts))
        return [(cost, emitted, need * max(swing), moves)]

    def objective(self, cost, kg):
        over = kg - self.allowance if self.policy.allowance is not None else 0
        return cost + self.tax * kg + over * (self.buy if over > 0 else self.sell)

    def consider(self, cost, kg, ways):
        cost, kg = cost + sum(way[0] for way in ways), kg + sum(way[1] for way in ways)
        rounded = cost, kg
        for per_kg, step, parts in sorted(move for way in ways for move in way[3]):
            worth_it = self.policy.allowance is not None and per_kg < self.tax + self.buy
            target = min(self.cap, self.allowance) if worth_it else self.cap
            if kg <= target:
                break
            moved = min(parts, (kg - target) / step)
            rounded = cost + math.ceil(moved) * step * per_kg, kg - math.ceil(moved) * step
            cost, kg = cost + moved * step * per_kg, kg - moved * step
        if kg <= self.cap:
            if (lower := self.objective(cost, kg)) < self.lower:
                self.lower, self.kg = lower, kg
            self.upper = min(self.upper, self.objective(*rounded) + sum(way[2] for way in ways))


def check(problem, policy):
    """Solve, hold every claim of the result against the bracket, and return the result."""
    result = pc.solve(problem, policy, progress=False)
    exact = Bracket(problem, policy)
    # The referee lets emissions pass a cap by a part in 1e12, which may admit a cheaper plan.
    lower = exact.lower
    if policy.cap is not None:
        lower = Bracket(problem, pc.Policy(**vars(policy) | {"cap": policy.ceiling})).lower
    lower, upper = float(lower), float(exact.upper)
    if result.status == "infeasible":
        assert upper == math.inf
    if result.bound is not None:
        assert result.bound <= upper + 1e-9 * abs(upper) + 1e-9
    if result.feasible:
        assert result.objective >= lower - 1e-9 * abs(lower) - 1e-9
    if result.status == "optimal":
        assert result.objective <= upper + 1e-6 * abs(upper)
    assert "more time" not in result.message and "longer time" not in result.message
    if policy.linear and not policy.risk:
        assert result.status in ("optimal", "infeasible")
    return result
