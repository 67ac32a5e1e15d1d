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


def generate(
    size: str, *, seed: int = 0, rules: int | None = None, requirements: int | None = None
) -> tuple[Problem, float]:
    """Make a random case that has a solution, and suggest a cap that it can meet.

    The ranges of price, emission and assembly emission are the paper's. Demand, capacity and
    assembly cost are ours. The paper names no rules or requirements for its random cases, so
    ``rules=0, requirements=0`` comes closest to them. Any that are drawn agree with one planted
    plan.

    Parameters
    ----------
    size : str
        ``"I-J-L-K"``: the numbers of orders, modules, instances in a module, and suppliers.
    seed : int, default 0
        Decides every draw. For one seed, the modules, instances, offers, orders and cap do not
        depend on `rules` or `requirements`.
    rules : int, optional
        The number of rules in all. Half are ``requires``, as is an odd one, and half ``excludes``.
        By default there are two for each module, or as many as turn up. A case with many orders
        has room for few ``requires``.
    requirements : int, optional
        The number of requirements for each order, each on another module. Half are ``require``, as
        is an odd one, and half ``forbid``. By default each kind covers a tenth of the modules.

    Returns
    -------
    problem : Problem
        The case. Its ``recipe`` is the call that makes it again.
    cap : float
        In kg CO2e, halfway between the planted plan's emissions from its cheapest suppliers and
        from its cleanest.

    Raises
    ------
    InputError
        If the size is malformed or too large, or has no room for the numbers asked for.

    Examples
    --------
    >>> import pcsolver as pc
    >>> problem, cap = pc.generate("5-10-5-5", seed=1, rules=6, requirements=0)
    >>> len(problem.rules), len(problem.requirements), len(problem.offers)
    (6, 0, 250)
    """
    match = SIZE.fullmatch(str(size))
    if not match or 0 in map(int, match.groups()):
        raise InputError(
            f"A size is four numbers from 1 up, such as 10-30-10-15, not {quote(size)}."
        )
    asked = {"rules": rules, "requirements": requirements}
    given = {"seed": seed} | {name: value for name, value in asked.items() if value is not None}
    for name, value in given.items():
        check_number(name, value, whole=True)
    orders, modules, width, suppliers = map(int, match.groups())
    count = modules * width
    rule_count = 2 * modules if rules is None else rules
    per_order = 2 * max(1, round(modules / 10)) if requirements is None else requirements
    limits.check_model(size, orders, count, rule_count, suppliers)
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
    drawn = _rules(planted, width, rule_count, rng)
    kinds = [how for _, how, _ in drawn]
    room = {
        "rules": min(2 * kinds.count("requires"), 2 * kinds.count("excludes") + 1),
        "requirements": modules if width > 1 else 1,
    }
    for name, most in room.items():
        if given.get(name, 0) > most:
            raise InputError(
                f"{name}={given[name]} is too many for the size {size}: only {most} could be "
                f"drawn, half of each kind. Ask for {name}={most}, or for more modules and instances."
            )
    frames["rules"] = pd.DataFrame(
        [(module[a], instance[a], how, module[b], instance[b]) for a, how, b in drawn],
        columns=["module", "instance", "relation", "other_module", "other_instance"],
    )
    frames["requirements"] = pd.DataFrame(
        [
            (order_names[o], module[n], instance[n], how)
            for o, n, how in _requirements(planted, width, per_order, rng)
        ],
        columns=["order", "module", "instance", "choice"],
    )
    arguments = ", ".join(f"{name}={value}" for name, value in given.items())
    recipe = f"pc.generate({size!r}, {arguments})[0]"
    problem = Problem(read_case(frames).frames, size, recipe=recipe)
    need, policy = needs(problem, planted[None]), Policy()
    ends = [
        evaluate_plans(problem, policy, planted[None], fill(problem, policy, need, rank)).emissions
        for rank in (problem.price, problem.emission)
    ]
    return problem, float(np.ceil(np.mean(ends)))


def _rules(
    planted: np.ndarray, width: int, count: int, rng: np.random.Generator
) -> list[tuple[int, str, int]]:
    """`count` rules that the planted plan obeys, or fewer where so many do not turn up."""
    modules = planted.shape[1]
    rules: list[tuple[int, str, int]] = []
    for relation, wanted in (("requires", count - count // 2), ("excludes", count // 2)):
        # The usual number is always drawn, so that fewer rules are a part of the usual ones.
        found: dict[frozenset, tuple[int, str, int]] = {}
        for _ in range(2000 * modules if modules > 1 else 0):
            a, b = rng.integers(modules * width, size=2)
            others = planted[planted[:, a // width] == a, b // width]
            if a // width != b // width and ((others == b) == (relation == "requires")).all():
                found.setdefault(frozenset((a, b)), (a, relation, b))
                if len(found) == max(modules, wanted):
                    break
        rules += list(found.values())[:wanted]
    return rules


def _requirements(
    planted: np.ndarray, width: int, per_order: int, rng: np.random.Generator
) -> list[tuple[int, int, str]]:
    required = per_order - per_order // 2
    requirements = []
    for order, picks in enumerate(planted):
        chosen = picks[rng.permutation(len(picks))[:per_order]]
        requirements += [(order, pick, "require") for pick in chosen[:required]]
        for pick in chosen[required:] if width > 1 else ():
            other = pick - pick % width + (pick + rng.integers(1, width)) % width
            requirements.append((order, other, "forbid"))
    return requirements
