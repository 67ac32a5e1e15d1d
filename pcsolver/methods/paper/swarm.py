"""The paper's genetic particle swarm (gPSO). `run_swarm` is its flowchart."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import InputError, check_choice, check_number
from ...model import Problem
from ...tables import limits
from ..search import SearchSettings
from .penalty import Scores

OWN, PERSONAL, GLOBAL = range(3)  # where a gene came from


@dataclass(frozen=True)
class PopulationSettings(SearchSettings):
    """The first four defaults are the paper's. The others are ours."""

    swarm: int = 30
    iterations: int = 50
    crossover: float = 0.8
    mutation: float = 0.2
    mutation_per: str = "particle"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("swarm", self.swarm, 1, whole=True)
        check_number("iterations", self.iterations, whole=True)
        check_number("crossover", self.crossover, 0, 1)
        check_number("mutation", self.mutation, 0, 1)
        check_choice("mutation_per", self.mutation_per, ("particle", "gene"))


@dataclass(frozen=True)
class SwarmSettings(PopulationSettings):
    """Unless given, p1 = 1 - crossover and p2 halves the remainder. That reading is ours."""

    p1: float | None = None
    p2: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.p1 is not None:
            check_number("p1", self.p1, 0, 1)
        check_thresholds(*self.thresholds)

    @property
    def thresholds(self) -> tuple[float, float]:
        p1 = round(1 - self.crossover, 12) if self.p1 is None else self.p1
        return p1, (1 + p1) / 2 if self.p2 is None else self.p2


def check_thresholds(p1: float, p2: float) -> None:
    check_number("p1", p1, 0, 1)
    check_number("p2", p2, 0, 1)
    if p2 < p1:
        raise InputError(f"p2 ({p2:g}) must be at least p1 ({p1:g}).")


def check_size(problem: Problem, swarm: int) -> None:
    widest = max(
        problem.offer_grid.size, len(problem.demand) * (len(problem.size) + len(problem.rules))
    )
    limits.within(problem.name, "particles x the size of a plan", swarm * widest, 10 * limits.CELLS)


class Step(NamedTuple):
    """One iteration, for whoever watches. The bests are those that it began with."""

    before: np.ndarray
    personal: np.ndarray
    personal_fitness: np.ndarray
    best: np.ndarray
    draws: np.ndarray
    source: np.ndarray
    moved: np.ndarray
    mutated: np.ndarray
    scores: Scores


def sources(draws: np.ndarray, p1: float, p2: float) -> np.ndarray:
    return (draws >= p1).astype(np.int8) + (draws >= p2)


def inherit(
    source: np.ndarray, own: np.ndarray, personal: np.ndarray, best: np.ndarray
) -> np.ndarray:
    """Each gene from its source. One term of the sum counts, and that is faster than choosing."""
    return own * (source == OWN) + personal * (source == PERSONAL) + best * (source == GLOBAL)


def run_swarm(
    particles: np.ndarray,
    mutate: Callable[[np.ndarray], np.ndarray],
    evaluate: Callable[[np.ndarray], Scores],
    settings: SwarmSettings,
    rng: np.random.Generator,
    watch: Callable[[Step], None] | None = None,
) -> None:
    """`particles` has one particle on each index of its first axis. `evaluate` keeps the best plan."""
    personal, personal_fitness = particles.copy(), evaluate(particles).fitness
    p1, p2 = settings.thresholds
    for _ in range(settings.iterations):
        best = personal[personal_fitness.argmin()]
        draws = rng.random(particles.shape)
        source = sources(draws, p1, p2)
        moved = inherit(source, particles, personal, best)
        mutated = mutate(moved)
        scores = evaluate(mutated)
        if watch:
            bests = personal.copy(), personal_fitness.copy(), best.copy()
            watch(Step(particles, *bests, draws, source, moved, mutated, scores))

        particles = mutated
        improved = scores.fitness < personal_fitness
        personal[improved] = particles[improved]
        personal_fitness = np.minimum(personal_fitness, scores.fitness)
