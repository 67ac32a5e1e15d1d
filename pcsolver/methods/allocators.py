"""Allocators turn what configurations need into purchases.

An allocator is `f(problem, policy, need) -> amounts`, where `need` is (particles, instances) and
`amounts` is (particles, offers). Most are one call of `fill` with a ranking of the offers.
"""

from collections.abc import Callable

import numpy as np

from ..model import Policy, Problem, fill
from .carbon_aware import carbon_aware
from .paper.greedy import greedy

__all__ = ["ALLOCATORS", "Allocator", "fill", "greedy"]

Allocator = Callable[[Problem, Policy, np.ndarray], np.ndarray]
ALLOCATORS: dict[str, Allocator] = {"greedy": greedy, "carbon-aware": carbon_aware}
