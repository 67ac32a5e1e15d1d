"""What a population method keeps: a row of history for each iteration, and its best valid plan."""

import math

import numpy as np

from ..model.referee import Plan
from .paper.genes import diversity
from .paper.penalty import Scores
from .run import Outcome, Run

HISTORY = (
    "iteration",
    "seconds",
    "best_objective",
    "best_fitness",
    "mean_fitness",
    "least_violation",
    "feasible_share",
    "diversity",
    "evaluations",
)


class Record:
    def __init__(self, run: Run) -> None:
        self.run, self.outcome = run, Outcome()
        self.objective = self.fitness = self.violation = math.inf
        self.evaluations = 0

    def note(self, scores: Scores) -> None:
        feasible = scores.violation == 0
        objective = np.where(feasible, scores.objective, np.inf)
        best = objective.argmin()
        if objective[best] < self.objective:
            self.outcome.plan = Plan(scores.picks[best].copy(), scores.amounts[best].copy())
            self.objective = objective[best]
        self.fitness = min(self.fitness, scores.fitness.min())
        self.violation = min(self.violation, scores.violation.min())
        self.evaluations += len(feasible)
        row = (
            len(self.outcome.history),
            self.run.seconds,
            self.objective if self.outcome.plan else math.nan,
            self.fitness,
            scores.fitness.sum() / len(feasible),
            self.violation,
            np.count_nonzero(feasible) / len(feasible),
            diversity(scores.picks),
            self.evaluations,
        )
        self.outcome.history.append(dict(zip(HISTORY, row, strict=True)))
        self.run.best = self.objective
        self.run.report()
