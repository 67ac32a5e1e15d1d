"""The paper's greedy allocator, which derives the purchases from a configuration."""

import numpy as np

from ...model.allocation import fill
from ...model.policy import Policy
from ...model.problem import Problem


def greedy(problem: Problem, policy: Policy, need: np.ndarray) -> np.ndarray:
    """Buy from the highest 1 / (price x emission) first, which is the lowest product.

    `need` is (particles, instances), and the amounts returned are (particles, offers).
    """
    return fill(problem, policy, need, problem.price * problem.emission)
