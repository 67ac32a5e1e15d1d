"""The paper's method: gPSO searches configurations, and an allocator derives the purchases."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...errors import InputError, check_choice
from ...model.policy import Policy
from ...model.problem import Problem
from ...model.referee import Plan, needs, purchase_faults
from ..allocators import ALLOCATORS, Allocator
from ..carbon_aware import Shortlist, carbon_aware
from ..run import Outcome, Run
from . import genes as gene
from .greedy import greedy
from .penalty import Penalty, Scores
from .swarm import Step, SwarmSettings, check_size, run_swarm


@dataclass(frozen=True)
class Settings(SwarmSettings):
    """`mutator(genes, choices, rng) -> genes` replaces the mutation. `watch` gets each `Step`."""

    allocator: str | Allocator = "greedy"
    mutator: Callable[[np.ndarray, np.ndarray, np.random.Generator], np.ndarray] | None = None
    watch: Callable[[Step], None] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if not callable(self.allocator):
            check_choice("allocator", self.allocator, ALLOCATORS)
        for name in ("mutator", "watch"):
            if getattr(self, name) is not None and not callable(getattr(self, name)):
                raise InputError(f"{name} must be a function.")


def search(problem: Problem, policy: Policy, settings: Settings, run: Run) -> Outcome:
    check_size(problem, settings.swarm)
    rng = np.random.default_rng(run.seed)
    penalty = Penalty(problem, policy, settings.penalty)
    shortlist = Shortlist()
    choices = gene.choices(problem)
    allocate = (
        settings.allocator if callable(settings.allocator) else ALLOCATORS[settings.allocator]
    )

    def mutate(genes: np.ndarray) -> np.ndarray:
        if settings.mutator is None:
            return gene.mutate(genes, choices, settings.mutation, settings.mutation_per, rng)
        mutated = np.asarray(settings.mutator(genes.copy(), choices.copy(), rng))
        fits = mutated.shape == genes.shape and mutated.dtype.kind in "iu"
        if not fits or ((mutated < 0) | (mutated >= choices)).any():
            raise InputError(
                f"A mutator must return integers of shape {genes.shape}, "
                "each from 0 to one less than its module's choices."
            )
        return mutated.astype(genes.dtype)

    def evaluate(genes: np.ndarray) -> Scores:
        picks = gene.decode(problem, genes)
        amounts = np.asarray(allocate(problem, policy, needs(problem, picks)), dtype=float)
        shape = (len(genes), len(problem.price))
        if amounts.shape != shape or not np.isfinite(amounts).all():
            raise InputError(f"An allocator must return finite amounts of shape {shape}.")
        scores = penalty.score(picks, amounts)
        if allocate is carbon_aware:
            shortlist.add(scores.picks, np.where(scores.violation == 0, scores.objective, np.inf))
        return scores

    start = gene.random_genes(problem, settings.swarm, rng)
    outcome = run_swarm(start, mutate, evaluate, settings, run, rng, settings.watch)
    if outcome.plan and allocate is carbon_aware:
        outcome.plan = shortlist.settle(problem, policy)
    if not outcome.plan and callable(settings.allocator):
        outcome.advice = _allocator_fault(problem, policy, evaluate(start))
    return outcome


def _allocator_fault(problem: Problem, policy: Policy, scores: Scores) -> str:
    """Purchases that a user's allocator gets wrong, where the greedy one shows it can be done."""
    sound = greedy(problem, policy, needs(problem, scores.picks))
    for picks, amounts, reference in zip(scores.picks, scores.amounts, sound, strict=True):
        faults = purchase_faults(problem, policy, Plan(picks, amounts))
        if faults and not purchase_faults(problem, policy, Plan(picks, reference)):
            return f"Check your allocator: in one particle, {faults[0]}."
    return ""
