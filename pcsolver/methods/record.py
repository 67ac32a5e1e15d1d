"""What a population method keeps: a row of history for each iteration, and its best valid plan."""

import math

import numpy as np

from .paper.genes import diversity
from .paper.penalty import Scores
from .run import Outcome, Run


class Record:
    def __init__(self, run: Run) -> None:
        self.run, self.outcome = run, Outcome()
        self.objective = self.fitness = self.violation = math.inf
        self.evaluations = 0

    def note(self, genes: np.ndarray, scores: Scores) -> None:
        feasible = scores.violation == 0
        objective = np.where(feasible, scores.objective, np.inf)
        best = int(objective.argmin())
        if objective[best] < self.objective:
            self.outcome.plan = scores.plan(best)
            self.objective = objective[best]
        self.fitness = min(self.fitness, scores.fitness.min())
        self.violation = min(self.violation, scores.violation.min())
        self.evaluations += len(feasible)
        row = (  # as `HISTORY` names them
            len(self.outcome.history),
            self.run.seconds,
            self.objective if self.outcome.plan else math.nan,
            self.fitness,
            scores.fitness.sum() / len(feasible),
            self.violation,
            np.count_nonzero(feasible) / len(feasible),
            diversity(genes),
            self.evaluations,
        )
        self.outcome.history.append(row)
        self.run.best = self.objective
        self.run.report()
