"""Independent answers: the model in plain Python, from the tables alone, and brute force over it."""

import itertools
import math
import warnings
from collections import Counter
from functools import cache

import numpy as np
import pandas as pd

import pcsolver as pc


@cache
def tiny_case(seed):
    """Every kind of module, zero prices and emissions, instances without offers, and odd rules.

    With an odd seed, the rules and requirements have lists and `*`.
    """
    rng = np.random.default_rng(seed)
    modules, instances, offers = [], [], []
    for module in "ABC"[: rng.integers(2, 4)]:
        kind = rng.choice(["variant", "variant", "optional", "common"])
        modules.append((module, kind, rng.integers(1, 3), rng.choice([0, 1.5])))
        for instance in "xyz"[: 1 if kind == "common" else rng.integers(2, 4)]:
            instances.append((module, instance, rng.integers(6), rng.choice([0, 0.5])))
            for supplier in ("S", "T"):
                if rng.random() < 0.85 or not offers:
                    price, emission = rng.integers(1, 90, 2) / 10 * (rng.random(2) < 0.85)
                    offers.append(
                        (
                            module,
                            instance,
                            supplier,
                            price,
                            emission,
                            rng.choice([0, 2, 3, 5, 6, np.nan, np.nan]),
                        )
                    )
    orders = [(name, rng.integers(1, 3)) for name in ("1", "2")]

    def some():
        module, instance = instances[rng.integers(len(instances))][:2]
        return module, cell(instance, [row[1] for row in instances if row[0] == module])

    def cell(name, known):
        form = rng.integers(4) if seed % 2 else 0
        listed = [name, *rng.choice(known, 2)] if form else []
        return "*" if form == 1 else ("|", " | ")[form % 2].join(listed[:form]) or name

    rules = [
        (*some(), rng.choice(["requires", "excludes"]), *some())
        for _ in range(rng.integers(3 + seed % 2))
    ]
    requirements = [
        (cell(rng.choice(["1", "2"]), ["1", "2"]), *some(), rng.choice(["require", "forbid"]))
        for _ in range(rng.integers(3))
    ]
    columns = {
        "modules": (modules, "module kind quantity assembly_emission"),
        "instances": (instances, "module instance assembly_cost assembly_cost_per_unit"),
        "offers": (offers, "module instance supplier price emission capacity"),
        "orders": (orders, "order demand"),
        "rules": (rules, "module instance relation other_module other_instance"),
        "requirements": (requirements, "order module instance choice"),
    }
    frames = {
        name: pd.DataFrame(rows, columns=heads.split()) for name, (rows, heads) in columns.items()
    }
    with warnings.catch_warnings(action="ignore"):  # odd rules earn a warning
        return pc.load(frames)


def carbon_cost(policy, kg):
    cost = policy.tax * policy.penalty_factor * kg
    if policy.allowance is not None:
        cost += policy.buy * max(kg - policy.allowance, 0) - policy.sell * max(
            policy.allowance - kg, 0
        )
    return cost / 1000


def names(cell, name):
    return cell == "*" or name in [part.strip() for part in cell.split("|")]


def takes(taken, module, cell):
    return any(key[0] == module and names(cell, key[1]) for key in taken)


class Oracle:
    def __init__(self, problem):
        self.rows = {name: list(frame.itertuples()) for name, frame in problem.tables().items()}
        self.modules = {row.module: row for row in self.rows["modules"]}
        self.instances = {(row.module, row.instance): row for row in self.rows["instances"]}
        self.listed = {}

    def configurations(self, order):
        options = [
            [key for key in self.instances if key[0] == name] + [None] * (module.kind == "optional")
            for name, module in self.modules.items()
        ]
        for picks in itertools.product(*options):
            taken = set(picks) - {None}
            rules = all(
                not takes(taken, r.module, r.instance)
                or takes(taken, r.other_module, r.other_instance) == (r.relation == "requires")
                for r in self.rows["rules"]
            )
            if rules and all(
                takes(taken, r.module, r.instance) == (r.choice == "require")
                for r in self.rows["requirements"]
                if names(r.order, order.order)
            ):
                yield sorted(taken)

    def splits(self, key, need, policy):
        offers = [row for row in self.rows["offers"] if (row.module, row.instance) == key]
        for amounts in itertools.product(range(need + 1), repeat=len(offers)):
            fits = policy.ignore_capacity or all(
                a <= o.capacity for a, o in zip(amounts, offers, strict=True)
            )
            if sum(amounts) != need or not fits or max(amounts) > policy.max_share * need + 1e-9:
                continue
            if policy.sourcing == "multi" or max(amounts) == need:
                yield list(zip(amounts, offers, strict=True))

    def plans(self, policy):
        """Every plan, as its assembly cost, its emissions and its purchases."""
        switches = policy.sourcing, policy.ignore_capacity, policy.max_share
        if switches not in self.listed:
            self.listed[switches] = list(self.enumerate(policy))
        return self.listed[switches]

    def enumerate(self, policy):
        orders, seen = self.rows["orders"], set()
        for chosen in itertools.product(*(list(self.configurations(order)) for order in orders)):
            need, cost, kg = Counter(), 0, 0
            for order, taken in zip(orders, chosen, strict=True):
                for key in taken:
                    module, instance = self.modules[key[0]], self.instances[key]
                    parts = order.demand * module.quantity
                    need[key] += parts
                    cost += (
                        instance.assembly_cost * module.quantity
                        + instance.assembly_cost_per_unit * parts
                    )
                    kg += module.assembly_emission * parts
            if (signature := (frozenset(need.items()), cost)) not in seen:
                seen.add(signature)
                for splits in itertools.product(
                    *(list(self.splits(key, n, policy)) for key, n in need.items())
                ):
                    bought = [purchase for split in splits for purchase in split]
                    yield cost, kg + sum(a * offer.emission for a, offer in bought), bought

    def best(self, policy):
        """The least objective, or None."""
        best = math.inf
        for assembly, kg, bought in self.plans(policy):
            if policy.cap is not None and kg > policy.cap + 1e-9:
                continue
            spend = sum(a * offer.price for a, offer in bought)
            if risk := policy.risk:
                costs = sorted(
                    sum(a * prices[offer.Index] for a, offer in bought) for prices in risk.prices
                )
                worst = round((1 - risk.level) * len(costs))
                spend = (1 - risk.aversion) * sum(costs) / len(costs) + risk.aversion * sum(
                    costs[-worst:]
                ) / worst
            best = min(best, assembly + spend + carbon_cost(policy, kg))
        return None if best == math.inf else best


def policies(problem, seed):
    """Every regulation, under one choice of the switches."""
    switches = [
        {},
        {},
        {"sourcing": "single"},
        {"ignore_capacity": True},
        {"max_share": 0.75},
        {"sourcing": "single", "ignore_capacity": True},
    ][seed % 6]
    kgs = sorted(kg for _, kg, _ in Oracle(problem).plans(pc.Policy(**switches))) or [10]
    tight = round(kgs[len(kgs) // 12], 6)
    regulations = [
        {},
        {"cap": tight},
        {"cap": max(0, kgs[0] - 0.05)},
        {"tax": 300, "penalty_factor": 4},
        {"cap": tight, "tax": 200},
        {"allowance": tight, "buy": 2500, "sell": 300},
        {"allowance": kgs[0], "buy": 900, "cap": tight, "tax": 50},
    ]
    return [pc.Policy(**regulation, **switches) for regulation in regulations]
