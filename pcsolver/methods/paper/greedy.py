"""The paper's greedy allocator, which derives the purchases from a configuration."""

import numpy as np

from ...model import Policy, Problem, fill


def ranking(problem: Problem) -> np.ndarray:
    """The paper buys from the highest 1 / (price x emission) first, which is the lowest product."""
    return problem.price * problem.emission


def greedy(problem: Problem, policy: Policy, need: np.ndarray) -> np.ndarray:
    """`need` is (particles, instances), and the amounts returned are (particles, offers)."""
    return fill(problem, policy, need, ranking(problem))
