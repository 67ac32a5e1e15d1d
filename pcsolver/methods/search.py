"""What a metaheuristic needs: random genes, their fitness, a history and its best valid plan.

The paper's methods are built on `Search`, and a user's own method is handed one.
"""

import inspect
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, make_dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, check_choice, check_number, whole_number
from ..model import Plan, Policy, Problem, Source, check_plan, needs, prepare
from .allocators import ALLOCATORS, Allocator, greedy
from .carbon_aware import carbon_aware, settle, shortlist
from .fast import FastPath
from .paper.genes import Mutation, are_genes, decode
from .paper.penalty import Penalty, Scores
from .paper.start import ValidStart, blind_genes
from .run import Outcome, Record, Run


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """`penalty` multiplies the penalty coefficient, and `start` is "valid" or "blind"."""

    penalty: float = 1.0
    start: str = "valid"

    def __post_init__(self) -> None:
        check_number("penalty", self.penalty, 0, 1e12)
        check_choice("start", self.start, ("valid", "blind"))


@dataclass(frozen=True, kw_only=True)
class AllocatorSettings(SearchSettings):
    allocator: str | Allocator = "greedy"

    def __post_init__(self) -> None:
        super().__post_init__()
        if not callable(self.allocator):
            check_choice("allocator", self.allocator, ALLOCATORS)

    @property
    def allocate(self) -> Allocator:
        return self.allocator if callable(self.allocator) else ALLOCATORS[self.allocator]


class _Ended(BaseException):
    """Leaves a method's loop once the run is over. No `except Exception` in it holds this back."""


class Search:
    """One run of a metaheuristic on a case.

    `solve` hands one to a method of your own, and keeps the best valid plan that it scores. Make
    one yourself to try the steps by hand.

    Genes have the shape (particles, orders, modules), or (orders, modules) for one particle. Each
    is a whole number from 0 to one less than its module's entry in `choices`.

    Parameters
    ----------
    problem : Problem, str, path or dict of DataFrames
        The case, or anything that `load` reads.
    policy : Policy, optional
        The regulation and the sourcing rules.
    seed : int, default 0
        The seed of `rng`.
    **settings
        ``penalty``, ``start`` and ``allocator``, as `solve` takes them for "two-stage".

    Attributes
    ----------
    choices : numpy.ndarray
        How many values each module's gene can take. In an optional module, the last means none.
    rng : numpy.random.Generator
        The generator to take all randomness from.
    problem : Problem
        The case.
    policy : Policy
        The policy.

    Examples
    --------
    >>> import pcsolver as pc
    >>> def random_search(search, iterations=20):
    ...     for _ in range(iterations):
    ...         search.fitness(search.random(30))
    >>> pc.solve("ranger", method=random_search).status
    'feasible'
    """

    def __init__(
        self,
        problem: Problem | Source,
        policy: Policy | None = None,
        *,
        seed: int = 0,
        _run: Run | None = None,
        **settings: Any,
    ) -> None:
        check_number("seed", seed, whole=True)
        for name in settings:
            check_choice("setting", name, _SHARED)
        self.problem, self.policy = prepare(problem, policy)
        self.choices = self.problem.constraints.width.copy()
        self.rng = np.random.default_rng(seed)
        self._settings, self._run = AllocatorSettings(**settings), _run or Run(seed)
        self._penalty = Penalty(self.problem, self.policy, self._settings.penalty)
        self._fast = FastPath(self._penalty)
        self._record = Record(self._run)
        self._shortlist: dict[float, np.ndarray] = {}
        self._first: Scores | None = None

    @cached_property
    def _start(self) -> ValidStart:
        return ValidStart(self.problem)

    @cached_property
    def _mutation(self) -> Mutation:
        return Mutation(self.problem, within_requirements=self._settings.start == "valid")

    def random(self, count: int | None = None) -> np.ndarray:
        """Draw random particles, as the setting `start` says.

        Parameters
        ----------
        count : int, optional
            How many. Without it, one particle is drawn.

        Returns
        -------
        numpy.ndarray
            Genes of shape (count, orders, modules), or (orders, modules) without a count.

        Examples
        --------
        >>> import pcsolver as pc
        >>> search = pc.Search("ranger", pc.Policy(tax=1000), seed=1)
        >>> search.random(30).shape
        (30, 3, 7)
        """
        if count is None:
            return self.random(1)[0]
        count = whole_number("The number of particles", count, 1)
        if self._settings.start == "blind":
            return blind_genes(self.problem, count, self.rng)
        return self._start.genes(count, self.rng, self._run)

    def mutate(self, genes: np.ndarray, chance: float = 1, per: str = "particle") -> np.ndarray:
        """Apply the paper's mutation to a copy.

        Parameters
        ----------
        genes : numpy.ndarray
            One particle, of shape (orders, modules), or several, of (particles, orders, modules).
        chance : float, default 1
            The chance of a mutation, from 0 to 1.
        per : {"particle", "gene"}, default "particle"
            In a particle that is hit, one gene of each order changes. With "gene", each gene is
            hit on its own.

        Returns
        -------
        numpy.ndarray
            The new genes, in the same shape.

        Examples
        --------
        >>> import pcsolver as pc
        >>> search = pc.Search("ranger", pc.Policy(tax=1000), seed=1)
        >>> genes = search.random()
        >>> int((search.mutate(genes) != genes).sum())
        3
        """
        check_number("chance", chance, 0, 1)
        check_choice("per", per, ("particle", "gene"))
        return self._mutation(self._swarm(genes), chance, per, self.rng).reshape(np.shape(genes))

    def fitness(self, genes: np.ndarray) -> Any:
        """Score particles by their objective plus the penalty. Lower is better.

        Each call is one iteration in the history. Once the run is out of time or evaluations, or
        has been stopped, a call ends the method.

        Parameters
        ----------
        genes : numpy.ndarray
            One particle, of shape (orders, modules), or several, of (particles, orders, modules).

        Returns
        -------
        numpy.ndarray or float
            The fitness of each particle, or of the one. It is a cost only if nothing is broken.

        Examples
        --------
        >>> import pcsolver as pc
        >>> search = pc.Search("ranger", pc.Policy(tax=1000), seed=1)
        >>> search.fitness(search.random(5)).shape
        (5,)
        """
        fitness = self.score(genes).fitness
        return fitness if np.ndim(genes) == 3 else float(fitness[0])

    def score(self, genes: np.ndarray, amounts: np.ndarray | None = None) -> Scores:
        """Score particles as `fitness` does, and give the details too.

        Parameters
        ----------
        genes : numpy.ndarray
            One particle, of shape (orders, modules), or several, of (particles, orders, modules).
        amounts : numpy.ndarray, optional
            Parts, of shape (particles, offers), in place of the allocator's purchases.

        Returns
        -------
        Scores
            A named tuple with an entry for each particle in `picks` (rows of the instances),
            `amounts` (parts by offer), `objective`, `violation` (0 for a valid plan) and
            `fitness`. Its `terms` hold the violation of each kind of constraint.

        Examples
        --------
        >>> import pcsolver as pc
        >>> search = pc.Search("ranger", pc.Policy(tax=1000), seed=1)
        >>> scores = search.score(search.random(5))
        >>> bool((scores.fitness >= scores.objective).all())
        True
        """
        buy = self._settings.allocate if amounts is None else lambda *_: amounts
        return score_with(self, self._swarm(genes), buy)

    def _end_if_spent(self, particles: int) -> None:
        """End the method, unless the run has the time and the budget to score so many more."""
        budget = self._run.max_evaluations or math.inf
        spent = self._record.evaluations + particles > budget
        if self._first is not None and (spent or self._run.over):
            raise _Ended

    def _swarm(self, genes: np.ndarray) -> np.ndarray:
        genes, shape = np.asarray(genes), self.problem.parts.shape
        if genes.shape[-2:] != shape or genes.ndim > 3 or not genes.size:
            raise InputError(
                f"Genes have the shape {shape} for one particle, or (particles, {shape[0]}, "
                f"{shape[1]}) for several, not {genes.shape}."
            )
        if not are_genes(genes, self.choices):
            raise InputError(
                "Genes are integers, each from 0 to one less than its module's choices."
            )
        return genes.reshape(-1, *shape).astype(np.int64, copy=False)

    def _outcome(self) -> Outcome:
        problem, policy, outcome = self.problem, self.policy, self._record.outcome
        if outcome.plan and self._settings.allocate is carbon_aware:
            outcome.plan = settle(problem, policy, outcome.plan, self._shortlist.values())
        if self._first is None:
            outcome.advice = "The method scored no particle: it must call search.fitness(genes)."
        elif not outcome.plan and callable(self._settings.allocator):
            outcome.advice = _allocator_fault(problem, policy, self._first)
        if "_start" in vars(self) and self._start.failed:
            order = problem.orders["order"][min(self._start.failed)]
            outcome.note = (
                f"No valid start turned up for order {order}, so the search relied on the penalty."
            )
        return outcome


_SHARED = [setting.name for setting in fields(AllocatorSettings)]


def score_with(search: Search, genes: np.ndarray, buy: Callable, *keys: np.ndarray) -> Scores:
    """Score a swarm's genes. `buy` is an allocator, or a reading of the purchase genes `keys`."""
    problem, policy = search.problem, search.policy
    search._end_if_spent(len(genes))
    picks = decode(problem, genes)
    need = needs(problem, picks)
    scores = search._fast.score(genes, picks, need, buy, *keys)
    if scores is None:
        amounts = np.asarray(buy(problem, policy, need, *keys), dtype=float)
        shape = (len(picks), len(problem.price))
        if amounts.shape != shape or not np.isfinite(amounts).all():
            raise InputError(f"An allocator must return finite amounts of shape {shape}.")
        scores = search._penalty.score(picks, amounts)
    search._record.note(genes, scores)
    search._first = search._first or scores
    if search._settings.allocate is carbon_aware:
        objective = np.where(scores.violation == 0, scores.objective, np.inf)
        search._shortlist = shortlist(search._shortlist, picks, objective)
    return scores


def run_search(
    method: Callable[[Search, Any], object],
    problem: Problem,
    policy: Policy,
    settings: SearchSettings,
    run: Run,
) -> Outcome:
    """Hand a method a `Search` and its settings, and return the best valid plan that it scores."""
    shared = {name: value for name, value in vars(settings).items() if name in _SHARED}
    search = Search(problem, policy, seed=run.seed, _run=run, **shared)
    try:
        method(search, settings)
    except _Ended:
        pass
    except KeyboardInterrupt:
        run.interrupted = True
    return search._outcome()


class OwnMethod:
    """A function `f(search, name=default, ...)`, in the form that `solve` expects of a method.

    If it takes `**options`, each name in `given` that is no other setting becomes one.
    """

    def __init__(self, function: Callable[..., object], given: Iterable[str] = ()) -> None:
        self._function = function
        parameters = list(inspect.signature(function).parameters.values())
        named = [p for p in parameters[1:] if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        if not parameters or any(p.default is p.empty for p in named):
            raise InputError(
                "A method takes a search, and then settings that each have a default, as in "
                "`def my_method(search, iterations=50):`."
            )
        self._own = {p.name: p.default for p in named}
        if any(p.kind is p.VAR_KEYWORD for p in parameters):
            self._own = dict.fromkeys(name for name in given if name not in _SHARED) | self._own
        own_fields = [
            (name, Any, field(default_factory=lambda default=default: default))  # type: ignore[misc]
            for name, default in self._own.items()
        ]
        self.Settings = make_dataclass(
            "Settings", own_fields, bases=(AllocatorSettings,), frozen=True
        )

    def search(self, problem: Problem, policy: Policy, settings: Any, run: Run) -> Outcome:
        own = {name: getattr(settings, name) for name in self._own}
        return run_search(lambda s, _: self._function(s, **own), problem, policy, settings, run)


def _allocator_fault(problem: Problem, policy: Policy, scores: Scores) -> str:
    """Purchases that a user's allocator gets wrong, where the greedy one shows it can be done."""
    sound = greedy(problem, policy, needs(problem, scores.picks))
    policy = policy.unregulated()  # passing the cap is no fault of the allocator
    for picks, amounts, reference in zip(scores.picks, scores.amounts, sound, strict=True):
        theirs = check_plan(problem, policy, Plan(picks, amounts)).violations
        ours = check_plan(problem, policy, Plan(picks, reference)).violations
        if set(ours) < set(theirs):
            fault = next(text for text in theirs if text not in ours)
            return f"Check your allocator: in one particle, {fault}."
    return ""
