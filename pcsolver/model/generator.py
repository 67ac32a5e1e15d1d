"""Random I-J-L-K cases: orders, modules, instances in a module, and suppliers."""

from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError, check_number, quote
from ..tables import limits
from ..tables.read import read_case
from .allocation import fill
from .policy import Policy
from .problem import SIZE, Problem
from .referee import evaluate_plans, needs


def is_size(name: str) -> bool:
    """Whether a name asks for a generated case. A file or folder of that name comes first."""
    return bool(SIZE.fullmatch(name)) and not Path(name).exists()


def generate(size: str, *, seed: int = 0) -> tuple[Problem, float]:
    """A case such as "10-30-10-15" that has a solution, and a cap in kg that can be met.

    The ranges of price, emission and assembly emission are the paper's. The rest is ours: rules
    and requirements agree with one planted plan, and the cap lies halfway between that plan's
    emissions from its cheapest suppliers and from its cleanest.
    """
    match = SIZE.fullmatch(str(size))
    if not match or 0 in map(int, match.groups()):
        raise InputError(
            f"A size is four numbers from 1 up, such as 10-30-10-15, not {quote(size)}."
        )
    check_number("seed", seed, whole=True)
    orders, modules, width, suppliers = map(int, match.groups())
    count = modules * width
    limits.check_model(size, orders, count, 2 * modules, suppliers)
    limits.within(size, "offers", count * suppliers, limits.ROWS)
    rng = np.random.default_rng(seed)

    def uniform(low: float, high: float, length: int) -> np.ndarray:
        return rng.uniform(low, high, length).round(1)

    demand = rng.integers(50, 151, orders)
    planted = rng.integers(width, size=(orders, modules)) + width * np.arange(modules)
    module_names = np.array([f"M{j + 1}" for j in range(modules)], dtype=object)
    order_names = np.array([f"O{i + 1}" for i in range(orders)], dtype=object)
    module = module_names.repeat(width)
    instance = module + np.array([f".{n + 1}" for n in range(width)] * modules, dtype=object)
    tables = {
        "modules": {"module": module_names, "assembly_emission": uniform(20, 50, modules)},
        "instances": {
            "module": module,
            "instance": instance,
            "assembly_cost": uniform(1, 15, count),
        },
        "offers": {
            "module": module.repeat(suppliers),
            "instance": instance.repeat(suppliers),
            "supplier": [f"S{k + 1}" for k in range(suppliers)] * count,
            "price": uniform(50, 500, count * suppliers),
            "emission": uniform(20, 70, count * suppliers),
            "capacity": np.ceil(rng.uniform(1, 2, count * suppliers) * demand.sum() / suppliers),
        },
        "orders": {"order": order_names, "demand": demand},
    }
    frames = {name: pd.DataFrame(columns) for name, columns in tables.items()}
    frames["rules"] = pd.DataFrame(
        [
            (module[a], instance[a], how, module[b], instance[b])
            for a, how, b in _rules(planted, width, rng)
        ],
        columns=["module", "instance", "relation", "other_module", "other_instance"],
    )
    frames["requirements"] = pd.DataFrame(
        [
            (order_names[o], module[n], instance[n], how)
            for o, n, how in _requirements(planted, width, rng)
        ],
        columns=["order", "module", "instance", "choice"],
    )
    problem = Problem(
        read_case(frames).frames, size, recipe=f"pc.generate({size!r}, seed={seed})[0]"
    )
    need, policy = needs(problem, planted[None]), Policy()
    ends = [
        evaluate_plans(problem, policy, planted[None], fill(problem, policy, need, rank)).emissions
        for rank in (problem.price, problem.emission)
    ]
    return problem, float(np.ceil(np.mean(ends)))


def _rules(planted: np.ndarray, width: int, rng: np.random.Generator) -> list[tuple[int, str, int]]:
    """J rules of each kind that the planted plan obeys, or fewer where so many do not turn up."""
    modules = planted.shape[1]
    rules: list[tuple[int, str, int]] = []
    for relation in ("requires", "excludes"):
        found: dict[frozenset, tuple[int, str, int]] = {}
        for _ in range(2000 * modules if modules > 1 else 0):
            a, b = rng.integers(modules * width, size=2)
            others = planted[planted[:, a // width] == a, b // width]
            if a // width != b // width and ((others == b) == (relation == "requires")).all():
                found.setdefault(frozenset((a, b)), (a, relation, b))
                if len(found) == modules:
                    break
        rules += found.values()
    return rules


def _requirements(
    planted: np.ndarray, width: int, rng: np.random.Generator
) -> list[tuple[int, int, str]]:
    modules = planted.shape[1]
    tenth = max(1, round(modules / 10))
    requirements = []
    for order, picks in enumerate(planted):
        chosen = picks[rng.permutation(modules)[: 2 * tenth]]
        requirements += [(order, pick, "require") for pick in chosen[:tenth]]
        for pick in chosen[tenth:] if width > 1 else ():
            other = pick - pick % width + (pick + rng.integers(1, width)) % width
            requirements.append((order, other, "forbid"))
    return requirements
