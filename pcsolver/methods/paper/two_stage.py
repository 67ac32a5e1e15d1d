"""The paper's method: gPSO searches configurations, and an allocator derives the purchases."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...errors import InputError
from ..search import AllocatorSettings, Search, run_search, score_with
from .genes import Mutation, are_genes
from .penalty import Scores
from .swarm import Step, SwarmSettings, check_size, run_swarm


@dataclass(frozen=True)
class Settings(SwarmSettings, AllocatorSettings):
    """`mutator(genes, choices, rng) -> genes` replaces the mutation. `watch` gets each `Step`."""

    mutator: Callable[[np.ndarray, np.ndarray, np.random.Generator], np.ndarray] | None = None
    watch: Callable[[Step], None] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("mutator", "watch"):
            if getattr(self, name) is not None and not callable(getattr(self, name)):
                raise InputError(f"{name} must be a function.")


def two_stage(search: Search, settings: Settings) -> None:
    check_size(search.problem, settings.swarm)
    mutation = Mutation(search.problem, within_requirements=settings.start == "valid")

    def mutate(genes: np.ndarray) -> np.ndarray:
        if settings.mutator is None:
            return mutation(genes, settings.mutation, settings.mutation_per, search.rng)
        mutated = np.asarray(settings.mutator(genes.copy(), search.choices.copy(), search.rng))
        if mutated.shape != genes.shape or not are_genes(mutated, search.choices):
            raise InputError(
                f"A mutator must return integers of shape {genes.shape}, "
                "each from 0 to one less than its module's choices."
            )
        return mutated.astype(genes.dtype)

    def evaluate(genes: np.ndarray) -> Scores:
        """The second stage: the allocator buys, and the penalty is added."""
        return score_with(search, genes, settings.allocate)

    run_swarm(search.random(settings.swarm), mutate, evaluate, settings, search.rng, settings.watch)


search = partial(run_search, two_stage)
