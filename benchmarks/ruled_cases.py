"""Invented cases with many rules: a densely ruled car range, and a large product with lists."""

import numpy as np
import pandas as pd

import pcsolver as pc

RULES = ["module", "instance", "relation", "other_module", "other_instance"]


def _case(widths, rules, planted, rng):
    """Three offers for each instance. Each order requires two choices of a planted configuration."""
    demand = rng.integers(20, 400, len(planted))
    instances = [(module, f"v{k}") for module, width in widths.items() for k in range(width)]
    offers = [
        (
            module,
            instance,
            f"S{s}",
            round(base * rng.uniform(0.8, 1.3), 2),
            round(rng.uniform(5, 60), 1),
            limit,
        )
        for (module, instance), base in zip(
            instances, rng.uniform(20, 400, len(instances)), strict=True
        )
        for s, limit in enumerate([*np.ceil(rng.uniform(0.15, 0.5, 2) * demand.sum()), np.nan])
    ]
    requirements = [
        (f"O{order}", module, f"v{picks[module]}", "require")
        for order, picks in enumerate(planted)
        for module in rng.choice(list(widths), 2, replace=False)
    ]
    return pc.load(
        {
            "modules": pd.DataFrame({"module": list(widths)}),
            "instances": pd.DataFrame(instances, columns=["module", "instance"]),
            "offers": pd.DataFrame(
                offers, columns=["module", "instance", "supplier", "price", "emission", "capacity"]
            ),
            "orders": pd.DataFrame(
                {"order": [f"O{k}" for k in range(len(demand))], "demand": demand}
            ),
            "rules": pd.DataFrame(rules, columns=RULES),
            "requirements": pd.DataFrame(
                requirements, columns=["order", "module", "instance", "choice"]
            ),
        }
    )


def car_range(seed=0, features=140, tables=40, scope=14, trims=6):
    """180 modules, about 500 instances and 3,000 rules, and 10 orders.

    Forty modules list the allowed combinations of fourteen features each. A combination comes from
    one of six trim levels. Half of them leave one feature a choice of values.
    """
    rng = np.random.default_rng(seed)
    width = rng.choice([1, 2, 3, 4], features, p=[0.2, 0.65, 0.1, 0.05])
    base = rng.integers(width)
    levels = np.where(
        rng.random((trims, features)) < 0.35, rng.integers(width, size=(trims, features)), base
    )
    widths = {f"F{k}": int(w) for k, w in enumerate(width)}
    planted = [{f"F{k}": value for k, value in enumerate(level)} for level in levels]
    rules = []
    for table in (f"T{k}" for k in range(tables)):
        near = (rng.integers(features) + rng.choice(2 * scope, scope, replace=False)) % features
        rows, row_of = np.unique(levels[:, near], axis=0, return_inverse=True)
        widths[table] = len(rows)
        for picks, row in zip(planted, row_of.ravel(), strict=True):
            picks[table] = row
        for row, values in enumerate(rows):
            loose = rng.choice(near) if rng.random() < 0.5 else None
            for feature, value in zip(near, values, strict=True):
                allowed = {value, rng.integers(width[feature])} if feature == loose else {value}
                listed = " | ".join(f"v{k}" for k in sorted(allowed))
                rules.append((table, f"v{row}", "requires", f"F{feature}", listed))
    return _case(widths, rules, [planted[k] for k in rng.integers(trims, size=10)], rng)


def many_lists(seed=0, modules=200, width=10, count=5000, orders=20):
    """Rules between random modules, with lists on both sides, that five planted products obey."""
    rng = np.random.default_rng(seed)
    planted, rules = rng.integers(width, size=(5, modules)), []

    def listed(values):
        return " | ".join(f"v{k}" for k in sorted(values))

    while len(rules) < count:
        a, b = rng.choice(modules, 2, replace=False)
        given = rng.choice(width, rng.integers(1, 4), replace=False)
        needed = set(planted[np.isin(planted[:, a], given), b])
        if rng.random() < 0.5:
            allowed = needed | set(rng.choice(width, rng.integers(5, 9), replace=False))
            rules.append((f"M{a}", listed(given), "requires", f"M{b}", listed(allowed)))
        elif barred := set(rng.choice(width, rng.integers(1, 4), replace=False)) - needed:
            rules.append((f"M{a}", listed(given), "excludes", f"M{b}", listed(barred)))
    picks = [{f"M{m}": k for m, k in enumerate(planted[order % 5])} for order in range(orders)]
    return _case({f"M{m}": width for m in range(modules)}, rules, picks, rng)
