"""The memetic swarm. Particles search side by side on threads, and share what they find."""

import itertools
import sys
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from ...errors import InputError, check_number
from ...model import Policy, Problem, load, needs
from ..carbon_aware import price_carbon, settle, settled_purchases
from ..kg_price import guess_kg_price, price_scale
from ..paper.genes import Mutation
from ..paper.penalty import Penalty
from ..paper.start import ValidStart
from ..paper.swarm import check_size, check_thresholds, inherit, sources
from ..run import Outcome, Record, Run
from .landscape import SearchSpace
from .local_search import absorb, improve
from .state import new_state

FEW_OFFERS = 1000
ITERATIONS = 15  # where neither a count nor a time limit is given


@dataclass(frozen=True)
class Settings:
    """The three switches are there to measure what each idea buys."""

    swarm: int = 4
    iterations: int | None = None
    p1: float = 0.2
    p2: float = 0.6
    mutation: float = 0.2
    threads: int = 2
    local_search: bool = True
    chains: bool = True
    recombine: bool = True

    def __post_init__(self) -> None:
        check_number("swarm", self.swarm, 1, whole=True)
        if self.iterations is not None:
            check_number("iterations", self.iterations, whole=True)
        check_thresholds(self.p1, self.p2)
        check_number("mutation", self.mutation, 0, 1)
        check_number("threads", self.threads, 1, 256, whole=True)
        for name in ("local_search", "chains", "recombine"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} must be True or False.")


class Particle(NamedTuple):
    score: tuple[int, float]  # clashes, then the landscape's objective
    genes: np.ndarray


def search(problem: Problem, policy: Policy, settings: Settings, run: Run) -> Outcome:
    check_size(problem, settings.swarm)
    run.wait_off_the_clock(prepare)
    if run.stopped:
        return Outcome()
    space = SearchSpace(problem, policy)
    if space.hopeless:
        return Outcome(proven=True)
    iterations = settings.iterations
    if iterations is None and run.time_limit is None:
        iterations = ITERATIONS
    record = Record(run)
    with ThreadPoolExecutor(settings.threads) as pool:
        swarm = Swarm(space, settings, run, record)
        try:
            for iteration in itertools.count() if iterations is None else range(iterations + 1):
                swarm.iterate(pool, iteration)
                swarm.review()
                if swarm.stop[0] or run.over:
                    break
        finally:
            swarm.stop[0] = 1
        late = run.time_limit is not None and run.seconds > run.time_limit + 0.05
        plan = record.outcome.plan
        if plan and not (swarm.to_settle or policy.linear or late):
            record.outcome.plan = settle(problem, policy, plan, [plan.picks])
    return record.outcome


class Swarm:
    """`picks` is a configuration for the first particle to start from, as far as it is allowed."""

    def __init__(
        self,
        space: SearchSpace,
        settings: Settings,
        run: Run,
        record: Record,
        picks: np.ndarray | None = None,
    ) -> None:
        self.space, self.settings, self.run, self.record = space, settings, run, record
        self.rng = np.random.default_rng(run.seed)
        self.penalty = Penalty(space.problem, space.policy, 1)
        self.mutation = Mutation(space.problem, within_requirements=False)
        self.centre = guess_kg_price(space.problem, space.policy)
        self.land = space.landscape(self.centre)
        self.stop = np.zeros(1, dtype=np.int64)  # the compiled code returns once this is set
        self.review_seconds = 0.0
        self.settled: set[int] = set()
        # On a large case the last kilograms matter little, and are settled once, at the end.
        few = len(space.problem.price) <= FEW_OFFERS
        self.to_settle = 1 + settings.swarm if few else int(space.policy.single)
        starts = self.land.open_start
        draws = starts[:-1] + self.rng.integers(
            np.diff(starts), size=(settings.swarm, len(starts) - 1)
        )
        genes = self.land.open[draws].reshape(-1, *self.land.parts.shape).astype(np.int64)
        # Dense rules tie all of an order's modules together, so particles then start valid and
        # exchange whole orders. A case without lists never does, so that its seeds keep their plans.
        self.by_order = space.problem.constraints.has_lists and space.problem.constraints.tight
        if self.by_order:
            genes = self._within_reach(self._valid_genes(), genes)
        if picks is not None:
            genes[:1] = self._within_reach(space.first + space.problem.genes(picks), genes[:1])
        self.current = self.personal = [Particle((sys.maxsize, np.inf), g) for g in genes]
        self.best = self.current[0]

    @cached_property
    def _start(self) -> ValidStart:
        return ValidStart(self.space.problem)

    def _valid_genes(self) -> np.ndarray:
        return self.space.first + self._start.genes(self.settings.swarm, self.rng, self.run)

    def _within_reach(self, genes: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
        """`genes`, except where an order may not take them. Both end in (orders, modules)."""
        closed = self.space.closed[np.arange(genes.shape[-2])[:, None], genes]
        return np.where(closed, otherwise, genes)

    def iterate(self, pool: ThreadPoolExecutor, iteration: int) -> None:
        """The paper's update, by whole modules, and its mutation; then each particle's own search."""
        settings, first = self.settings, self.space.first
        genes = np.stack([particle.genes for particle in self.current])
        personal = np.stack([particle.genes for particle in self.personal])
        if iteration:
            count, orders, modules = genes.shape
            draws = self.rng.random((count, orders, 1) if self.by_order else (count, 1, modules))
            source = sources(draws, settings.p1, settings.p2)
            genes = inherit(source, genes, personal, self.best.genes)
            mutated = first + self.mutation(genes - first, settings.mutation, "particle", self.rng)
            if self.best.score[0]:  # repair has not coped with these rules
                mutated = self._valid_genes()
            elif self.by_order:
                anew = self.rng.random((count, orders, 1)) < settings.mutation
                mutated = np.where(anew, self._valid_genes(), genes)
            genes = self._within_reach(mutated, genes)
        jobs = [
            pool.submit(
                self._descend,
                start,
                own,
                self._temperatures(iteration),
                int(self.rng.integers(2**62)),
            )
            for start, own in zip(genes, self.personal, strict=True)
        ]
        self.wait(jobs)
        self.current = [job.result()[0] for job in jobs]
        self.personal = [job.result()[1] for job in jobs]
        self.best = self._merge(self.best, self.personal)

    def wait(self, jobs: list[Future]) -> None:
        """Wait for compiled jobs, and have them return early if the run must end."""
        while wait(jobs, min(0.05, max(0.001, self.run.left - self.review_seconds))).not_done:
            self.stop[0] = self.run.left <= self.review_seconds

    def _temperatures(self, iteration: int) -> np.ndarray:
        """Short anneals first, for a good plan soon. No schedule depends on the clock."""
        if not self.settings.local_search or (self.by_order and not iteration):
            return np.zeros(0)
        sweeps = round(3 * 1.3 ** min(iteration, 1 if self.by_order else 11))
        start = 0.1 if iteration < 3 else np.exp(self.rng.uniform(np.log(0.02), np.log(2)))
        # Where whole parts cost more than the landscape says, as under single sourcing with a cap,
        # its best configuration need not be the true best. Some anneals then stop short of 0.
        excess = (self.record.objective - self.best.score[1]) / self.land.cost_scale.mean()
        floor = min(excess, 1) * self.rng.uniform(-1, 1) if 0 < excess < np.inf else 0
        cooling = np.geomspace(start, min(start, 0.1) / 15, sweeps)
        return np.maximum(np.append(cooling, 0), floor)

    def _descend(
        self, genes: np.ndarray, own: Particle, temperatures: np.ndarray, seed: int
    ) -> tuple[Particle, Particle]:
        state = new_state(self.land, genes, seed)
        score = improve(self.land, state, temperatures, self.settings.chains, self.stop)
        found = Particle(score, state.gene)
        return found, self._merge(own, [found])

    def _merge(self, keeper: Particle, others: list[Particle]) -> Particle:
        """The best of them all, improved by any module in which another is better."""
        no_donors = np.zeros((0, *keeper.genes.shape), np.int64)
        state = new_state(self.land, keeper.genes, 0)
        rescored = Particle(absorb(self.land, state, no_donors, self.stop, False), keeper.genes)
        best, *rest = sorted([*others, rescored], key=lambda particle: particle.score)
        if not self.settings.recombine:
            return best
        state = new_state(self.land, best.genes, 0)
        donors = np.stack([particle.genes for particle in rest])
        return Particle(absorb(self.land, state, donors, self.stop, self.by_order), state.gene)

    def review(self, best_only: bool = False) -> None:
        """Buy for each particle in whole parts, let the referee score it, and follow the price of a kg."""
        began = self.run.seconds
        problem, policy = self.space.problem, self.space.policy
        particles = [self.best] if best_only or self.stop[0] else [self.best, *self.current]
        picks = problem.constraints.instance[np.stack([particle.genes for particle in particles])]
        priced = price_carbon(problem, policy, needs(problem, picks))
        amounts = priced.allocation.amounts(priced.taken)
        # The landscape's objective is a lower bound, so only these can beat the best plan.
        for index, particle in enumerate(particles[: self.to_settle]):
            key = hash(picks[index].tobytes())
            if particle.score < (0, self.record.objective) and key not in self.settled:
                self.settled.add(key)
                amounts[index] = settled_purchases(problem, policy, priced, index)
        self.record.note(problem.genes(picks), self.penalty.score(picks, amounts))

        low, kg_price = policy.kg_prices[0], priced.kg_price[0]
        self.review_seconds = self.run.seconds - began
        if kg_price == np.inf:  # the cap is out of this configuration's reach
            kg_price = min(low + 2 * (self.centre - low), 1e6 * price_scale(problem))
        moved = abs(kg_price - self.centre) > 0.04 * (kg_price - low) > 0
        if moved and not (self.stop[0] or self.run.over):
            self.land, self.centre = self.space.landscape(kg_price), kg_price


@cache
def prepare() -> None:
    """Load the compiled code, or compile it, before the clock starts."""
    land = SearchSpace(load("ranger"), Policy()).landscape(0)
    state = new_state(land, land.open[land.open_start[:-1]].reshape(land.parts.shape), 0)
    stop = np.zeros(1, dtype=np.int64)
    improve(land, state, np.zeros(0), True, stop)
    absorb(land, state, state.gene[None].copy(), stop, False)
