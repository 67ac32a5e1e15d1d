"""A smallest set of rules and requirements that leaves an order no configuration."""

import numpy as np

from ...model import Problem
from ..run import Run
from .configurator import Configurator, distinct_orders
from .highs import Model

_ROUNDS = 60  # spent looking for a smaller conflict than the first one found


def find_conflict(problem: Problem, run: Run, supply: np.ndarray | None = None) -> str | None:
    largest_first = np.argsort(-problem.demand, kind="stable").tolist()
    for order in distinct_orders(problem) if supply is None else largest_first:
        model = Configurator(problem, order, supply)
        if model.cheapest(0, run).infeasible:
            facts = _irreducible(model, [], list(range(len(model.waivers))), run)
            facts = _smallest(model, facts, run)
            texts = [model.fact_text(fact) for fact in sorted(facts)[:40]]
            more = f"; and {len(facts) - 40} more" if len(facts) > 40 else ""
            return (
                f"Order {problem.orders['order'][order]} has no valid configuration. These cannot "
                f"all hold, with one instance to a module: {'; '.join(texts)}{more}."
            )
    return None


def _irreducible(model: Configurator, kept: list[int], facts: list[int], run: Run) -> list[int]:
    """The part of `facts` needed to clash, beside `kept` (Junker's QuickXplain)."""
    if kept and model.keeping(kept, run).infeasible:
        return []
    if len(facts) == 1 or run.over:
        return facts
    first, second = facts[: len(facts) // 2], facts[len(facts) // 2 :]
    needed = _irreducible(model, kept + first, second, run)
    return _irreducible(model, kept + needed, first, run) + needed


def _smallest(model: Configurator, known: list[int], run: Run) -> list[int]:
    """Every conflict holds a fact from each set whose waiving gives a configuration."""
    cover = Model()
    chosen = cover.columns(len(model.waivers), 1, 1, whole=True)
    facts: list[int] = []
    for _ in range(_ROUNDS):
        answer = model.keeping(facts, run, fewest_waived=True)
        if answer.values is None:
            return facts if answer.proven else known
        cover.put(cover.rows(1, lower=1), chosen[answer.values[model.waivers] > 0.5])
        values = cover.solve(run).values
        if values is None or len(facts := np.flatnonzero(values > 0.5).tolist()) >= len(known):
            break
    return known
