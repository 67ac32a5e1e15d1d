"""One real run of `two-stage`, kept gene by gene."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..methods.paper.penalty import Penalty
from ..methods.paper.swarm import Step, SwarmSettings
from ..methods.search import Search
from ..model import Plan, Policy, Problem, Result, check_plan, needs
from .common import run, table

SOURCES = np.array(["own", "personal best", "global best"])
THRESHOLDS = SwarmSettings().thresholds
LISTED = 6  # broken constraints in a story, at most


class Moment(NamedTuple):
    """One particle in one iteration. Genes are counted from 1, as in the paper's figures."""

    genes: pd.DataFrame
    purchases: pd.DataFrame
    fitness: pd.DataFrame


class Walk:
    """A run of `two-stage`, with `steps` for its iterations and `result` for its end."""

    def __init__(
        self,
        problem: Problem,
        policy: Policy,
        *,
        swarm: int = 6,
        iterations: int = 15,
        seed: int = 0,
    ) -> None:
        self.problem, self.policy, self.swarm = problem, policy, swarm
        self.steps: list[Step] = []
        self.result: Result = run(
            problem,
            policy,
            method="two-stage",
            seed=seed,
            swarm=swarm,
            iterations=iterations,
            watch=self.steps.append,
        )
        self.coefficient = Penalty(problem, policy, self.result.settings["penalty"]).coefficient

    def telling(self) -> tuple[int, int]:
        """The iteration and particle, from 1, that show the most.

        Above all, it splits a purchase and breaks a rule. Then it mutates, and uses all sources.
        """

        def interest(at: tuple[int, int]) -> float:
            step, particle = self.steps[at[0] - 1], at[1] - 1
            mutated = (step.moved[particle] != step.mutated[particle]).any()
            own, personal = step.before[particle], step.personal[particle]
            apart = np.mean([own != step.best, personal != step.best, own != personal], axis=(1, 2))
            kinds = sum(term[particle] > 0 for term in step.scores.terms.values())
            bought = step.scores.amounts[particle] > 0
            splits = np.bincount(self.problem.instance_of, bought).max() > 1
            return (
                10 * (splits + int(step.scores.terms["rules"][particle] > 0))
                + 5 * mutated
                + len(np.unique(step.source[particle]))
                + 2 * apart.all()
                + apart.mean()
                + min(kinds, 2) / 2
            )

        return max(
            ((i + 1, p + 1) for i in range(len(self.steps)) for p in range(self.swarm)),
            key=interest,
        )

    def at(self, iteration: int, particle: int) -> Moment:
        """The genes, purchases and fitness of a particle in an iteration, both counted from 1."""
        problem, step, p = self.problem, self.steps[iteration - 1], particle - 1
        rows = {
            "own": step.before[p],
            "personal best": step.personal[p],
            "global best": step.best,
            "updated": step.moved[p],
            "mutated": step.mutated[p],
        }
        places = pd.MultiIndex.from_product([problem.orders["order"], problem.modules["module"]])
        genes = pd.DataFrame({name: row.ravel() + 1 for name, row in rows.items()}, places)
        genes = genes.assign(u=step.draws[p].ravel(), source=SOURCES[step.source[p].ravel()])

        scores = step.scores
        need = needs(problem, scores.picks[p][None])[0][problem.instance_of]
        offers = problem.offers.drop(columns="lead_time").assign(
            need=need,
            amount=scores.amounts[p],
            product=problem.price * problem.emission,
            group=problem.instance_of,
        )
        purchases = (
            offers[need > 0].sort_values(["group", "product", "price"]).drop(columns="group")
        )

        terms = [("objective", np.nan, scores.objective[p])] + [
            (kind, scores.terms[kind][p], self.coefficient * scores.terms[kind][p])
            for kind in ("rules", "requirements", "shortfall", "cap")
        ]
        fitness = pd.DataFrame(terms, columns=["term", "violation", "adds"])
        return Moment(genes.reset_index(), table(purchases, problem), fitness)

    def positions(self, iteration: int) -> pd.DataFrame:
        """A row for each particle and gene after an iteration, where 0 is the first swarm.

        `best` is the gene of the global best by then, and `valid` holds for a whole particle.
        """
        problem, step = self.problem, self.steps[max(iteration - 1, 0)]
        genes = step.mutated if iteration else step.before
        scores = step.scores if iteration else Search(problem, self.policy).score(genes)
        improved = scores.fitness < step.personal_fitness
        bests = np.where(improved[:, None, None], genes, step.personal)
        best = bests[np.minimum(scores.fitness, step.personal_fitness).argmin()]
        places = pd.MultiIndex.from_product(
            [range(1, self.swarm + 1), problem.orders["order"], problem.modules["module"]],
            names=["particle", "order", "module"],
        )
        columns = {
            "iteration": iteration,
            "gene": genes.ravel() + 1,
            "best": np.tile(best.ravel() + 1, self.swarm),
            "mutated": (genes != (step.moved if iteration else genes)).ravel(),
            "fitness": scores.fitness.repeat(best.size),
            "valid": (scores.violation == 0).repeat(best.size),
        }
        return pd.DataFrame(columns, places).reset_index()

    def story(self, iteration: int, particle: int) -> list[str]:
        """What a particle breaks, and whether it becomes a best, in sentences."""
        step, p = self.steps[iteration - 1], particle - 1
        plan = Plan(step.scores.picks[p], step.scores.amounts[p])
        broken = check_plan(self.problem, self.policy, plan).violations
        lines = [f"{text[0].upper()}{text[1:]}." for text in broken[:LISTED]]
        if len(broken) > LISTED:
            lines.append(f"It breaks {len(broken) - LISTED} more.")
        fitness, own = step.scores.fitness[p], step.personal_fitness[p]
        best = step.personal_fitness.min()
        if fitness < best and step.scores.fitness.argmin() == p:
            fate = "It replaces both."
        elif fitness < own:
            fate = "It replaces its personal best."
        else:
            fate = "It replaces neither."
        return [
            *(lines or ["The particle breaks no constraint."]),
            f"Its fitness is {fitness:,.0f}, against {own:,.0f} for its personal best and "
            f"{best:,.0f} for the global best. {fate}",
        ]

    def flow(self) -> pd.DataFrame:
        """The steps of the flowchart, each with what it did in this run."""
        steps, history = self.steps, self.result.history
        shares = np.bincount(np.ravel([s.source for s in steps]), minlength=3)
        own, personal, best = shares / shares.sum()
        mutated = sum(int((s.moved != s.mutated).any(axis=(1, 2)).sum()) for s in steps)
        penalised = sum(int((s.scores.violation > 0).sum()) for s in steps)
        improved = (history["best_fitness"].diff() < 0).sum()
        moves, end = len(steps) * self.swarm, self.result.objective
        rows = [
            ("Start a random swarm", f"{self.swarm} particles of {self.problem.parts.size} genes"),
            (
                "Update each gene",
                f"{own:.0%} stayed, {personal:.0%} from the personal best, {best:.0%} from the "
                "global",
            ),
            ("Mutate", f"{mutated} of {moves} particles"),
            (
                "Allocate purchases greedily",
                f"{sum(int((s.scores.amounts > 0).sum()) for s in steps)} purchases",
            ),
            ("Score, with the penalty", f"{penalised} of {moves} particles broke a constraint"),
            (
                "Keep personal and global bests",
                f"the global best improved in {improved} of {len(steps)} iterations",
            ),
            ("Last iteration?", f"after {len(steps)}"),
            (
                "Return the best valid plan",
                "none was found" if end is None else f"objective {end:,.1f}",
            ),
        ]
        return pd.DataFrame(rows, columns=["step", "in this run"])
