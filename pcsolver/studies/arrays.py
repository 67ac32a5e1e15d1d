"""A case as plain arrays, for a reader who builds the method from nothing."""

from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model import Policy, Problem


class Arrays(NamedTuple):
    """Modules are padded to the most choices of any. A choice that is no instance needs no parts."""

    choices: np.ndarray  # (modules,): how many values a gene can take
    is_instance: np.ndarray  # (modules, choices)
    parts: np.ndarray  # (orders, modules)
    offered: np.ndarray  # (modules, choices, suppliers), as are the next three
    price: np.ndarray
    emission: np.ndarray
    capacity: np.ndarray  # 0 where there is no offer
    order_cost: np.ndarray  # (modules, choices): of assembly, once for each order
    part_cost: np.ndarray  # (modules, choices): of assembly, for each part
    part_emission: np.ndarray  # (modules, choices): of assembly, for each part
    rules: list[tuple[int, np.ndarray, int, np.ndarray]]  # module, given, other module, allowed
    requirements: list[tuple[int, int, np.ndarray]]  # order, module, allowed
    kg_price: float
    cap: float


def arrays(problem: Problem, policy: Policy) -> Arrays:
    """`given` and `allowed` are masks over a module's choices. The policy is a tax, a cap or both."""
    if policy != Policy(cap=policy.cap, tax=policy.tax, penalty_factor=policy.penalty_factor):
        raise InputError(f"These arrays hold a tax and a cap, and no more of {policy}.")
    constraints = problem.constraints
    shape = (len(problem.size), constraints.width.max(), len(problem.suppliers))
    instance = (
        problem.module_of,
        np.arange(len(problem.module_of)) - problem.first[problem.module_of],
    )
    offer = *(index[problem.instance_of] for index in instance), problem.supplier_of

    def spread(places: tuple[np.ndarray, ...], values: np.ndarray | int) -> np.ndarray:
        grid = np.zeros(shape[: len(places)])
        grid[places] = values
        return grid

    required = zip(constraints.requirement_order, constraints.requirement_allows, strict=True)
    return Arrays(
        choices=constraints.width.copy(),
        is_instance=spread(instance, 1) > 0,
        parts=problem.parts.copy(),
        offered=spread(offer, 1) > 0,
        price=spread(offer, problem.price),
        emission=spread(offer, problem.emission),
        capacity=spread(offer, problem.capacity),
        order_cost=spread(instance, problem.order_cost),
        part_cost=spread(instance, problem.part_cost),
        part_emission=spread(instance, problem.part_emission),
        rules=[constraints.rule(row) for row in range(len(problem.rules))],
        requirements=[(o, constraints.set_module[s], constraints.sets[s]) for o, s in required],
        kg_price=policy.kg_prices[1],
        cap=np.inf if policy.cap is None else policy.cap,
    )
