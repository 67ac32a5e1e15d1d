"""Branch and bound in which no proof rests on a solver's tolerances.

HiGHS only suggests multipliers for each node's linear relaxation. Any multipliers give a valid
bound, and we work that bound out from the model's own numbers, less a margin for rounding (Neumaier
and Shcherbina, 2004). A poor suggestion can therefore cost time, but never the truth.
"""

import heapq
import itertools
import math
from typing import Any

import numpy as np

from ..run import Run
from .formulation import Formulation
from .highs import RescaledModel, Status, new_highs
from .incumbent import LOOSEST, Incumbent

WORK = 1_000_000  # nodes x (columns + 200), after which it gives up
COLUMNS = 3000  # above which it does not start, as one relaxation could keep a stop waiting
POLISH = 150  # nodes spent on a smaller gap once a plan may be called optimal
ROUNDING = 4e-15  # of the sum of the terms' sizes


def safe_bound(
    model: Formulation, cost: np.ndarray, duals: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> tuple[float, np.ndarray]:
    """A lower bound on cost x values within the bounds and rows, and the reduced costs."""
    rows, columns, values = model.matrix
    side = np.where(duals > 0, model.row_lower, model.row_upper)
    duals, side = np.where(np.isfinite(side), (duals, side), 0)
    entries = values * duals[rows]
    reduced = cost - np.bincount(columns, entries, len(cost))
    error = ROUNDING * (np.abs(cost) + np.bincount(columns, np.abs(entries), len(cost)))
    least = np.minimum(
        reduced * lower - error * np.abs(lower), reduced * upper - error * np.abs(upper)
    )
    bound = math.fsum(least) + math.fsum(duals * side) - ROUNDING * np.abs(duals * side).sum()
    return bound, np.sign(reduced) * np.maximum(np.abs(reduced) - error, 0)


class BranchAndBound:
    """A node is a lower and an upper bound for each column. The lowest bound is explored first."""

    def __init__(self, model: Formulation, best: Incumbent) -> None:
        self.model, self.best = model, best
        self.whole = model.whole.copy()
        self.whole[model.y] = True
        self.highs = new_highs(
            presolve="off",
            primal_feasibility_tolerance=1e-9,
            small_matrix_value=1e-12,
            simplex_iteration_limit=20 * len(model.cost),
        )
        self.lowest_closed = math.inf  # the lowest bound of all that has been set aside

    def search(self, run: Run) -> None:
        best, tie = self.best, itertools.count()
        nodes: list[tuple] = [(-math.inf, 0, self.model.lower.copy(), self.model.upper.copy())]
        polish = POLISH
        columns = len(self.model.cost)
        for _ in range(WORK // (columns + 200) if columns <= COLUMNS else 0):
            if not nodes or run.over or best.done or polish == 0:
                break
            bound, _, lower, upper = heapq.heappop(nodes)
            for child in self._explore(bound, lower, upper):
                heapq.heappush(nodes, (child[0], -next(tie), *child[1:]))
            best.claim(self, min(self.lowest_closed, nodes[0][0] if nodes else math.inf))
            polish -= best.within(LOOSEST)
            run.report()

    def _explore(self, bound: float, lower: np.ndarray, upper: np.ndarray) -> list[tuple]:
        """A node's children, each with its bound. It has none if it holds no better plan."""
        model, best = self.model, self.best
        if not model.narrow(lower, upper):
            return []
        if (lower == upper)[self.whole].all():
            best.offer(model.plan(lower))
            self.lowest_closed = min(self.lowest_closed, best.objective)
            return []
        bound = max(bound, self._tighten(np.zeros(len(model.row_lower)), lower, upper))
        values, duals = self._relax(lower, upper) if bound < best.cutoff else (None, None)
        if duals is not None and values is None:
            if safe_bound(model, 0 * model.cost, duals, lower, upper)[0] > 0:
                return []
        elif duals is not None and values is not None:
            plan = model.plan(values)
            if (np.abs(values - np.round(values))[model.x] < 0.01).all():
                best.offer(plan)
                best.offer_picks(plan.picks)
            bound = max(bound, self._tighten(duals, lower, upper))
        if bound >= best.cutoff:
            self.lowest_closed = min(self.lowest_closed, bound, best.objective)
            return []
        if (lower == upper)[self.whole].all():
            return [(bound, lower, upper)]
        values = (lower + upper) / 2 if values is None else np.clip(values, lower, upper)
        column = self._branch(values, lower, upper)
        below, above = upper.copy(), lower.copy()
        below[column] = min(np.floor(values[column]), upper[column] - 1)
        above[column] = below[column] + 1
        return [(bound, lower, below), (bound, above, upper.copy())]

    def _relax(self, lower: np.ndarray, upper: np.ndarray) -> tuple[np.ndarray | None, ...]:
        """The relaxation's values and duals. If it seems infeasible, a ray in place of the duals."""
        rescaled = RescaledModel(self.model, lower, upper, np.zeros_like(self.whole), scaled=True)
        highs: Any = rescaled.to_highs(self.highs)
        highs.run()
        if highs.getModelStatus() == Status.kInfeasible:
            _, found, ray = highs.getDualRay()
            return None, np.array(ray) / rescaled.row_unit if found else None
        solution = highs.getSolution()
        if not (solution.value_valid and solution.dual_valid):
            return None, None
        return rescaled.values(
            solution.col_value
        ), rescaled.money / rescaled.row_unit * solution.row_dual

    def _tighten(self, duals: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> float:
        """The bound at these duals. Values that would cost more than the best plan are cut off."""
        model, best = self.model, self.best
        bound, reduced = safe_bound(model, model.cost, duals, lower, upper)
        bound += model.offset - ROUNDING * abs(model.offset)
        if bound < best.objective < math.inf:
            with np.errstate(divide="ignore", over="ignore"):
                reach = (best.objective - bound + best.tolerance) * (1 + 1e-9) / np.abs(reduced)
            reach = np.where(self.whole, np.floor(reach), reach)
            np.copyto(upper, np.minimum(upper, lower + reach), where=reduced > 0)
            np.copyto(lower, np.maximum(lower, upper - reach), where=reduced < 0)
            self.lowest_closed = min(self.lowest_closed, best.objective)
        return bound

    def _branch(self, values: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> int:
        """Binaries first, the weightiest first, even where they look whole. Then the amounts."""
        model = self.model
        free, split = lower < upper, np.abs(values - np.round(values))
        binary = free & model.whole
        spent = np.bincount(
            model.problem.instance_of, (model.cost * values)[model.y], len(model.balance)
        )
        weight = np.ones(len(values))
        weight[model.x] += model.parts * (
            1 + spent / np.maximum(1, (model.parts * values[model.x]).sum(axis=0))
        )
        for score in (
            binary * (split > 1e-6) * split * weight,
            binary * (values > 0.5) * weight,
            (free & self.whole) * (split > 1e-6) * split * (1 + model.cost),
            (free & self.whole) * (upper - lower),
        ):
            if score.any():
                break
        return int(score.argmax())
