"""Close in on the optimum from both sides: `memetic` from above, the Lagrangian bound from below.

They share two threads in rounds of fixed length, so the result does not depend on the clock.
"""

import itertools
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import numpy as np

from ...model import Policy, Problem, load, unit_prices, with_tables
from ..memetic import swarm as memetic
from ..memetic.landscape import SearchSpace
from ..run import Record, Run
from .incumbent import Incumbent
from .lagrangian import Lagrangian

STEPS = 80  # of the bound in the first round. Rounds grow longer, as the swarm's iterations do


def close_in(best: Incumbent, run: Run) -> np.ndarray | None:
    """Improve `best`'s plan and bound. Returns the choices that a better plan could still make."""
    space = SearchSpace(*_at_mean_prices(best.problem, best.policy))
    if space.hopeless:
        best.claim("domains", math.inf)
        return None
    record = Record(run.until(math.inf))
    swarm = memetic.Swarm(space, memetic.Settings(), run, record, best.hint)
    dual, gaps = None, []
    with ThreadPoolExecutor(2) as pool:
        try:
            for iteration in itertools.count():
                if dual is None and best.plan:
                    dual = Lagrangian(space, best.plan.picks, best.multipliers, swarm.stop)
                steps = round(STEPS * 1.3 ** min(iteration, 8))
                work = (
                    [pool.submit(dual.improve, best.objective, best.cutoff, steps)] if dual else []
                )
                swarm.iterate(pool, iteration)
                swarm.review(best_only=True)
                swarm.wait(work)
                if plan := record.outcome.plan:
                    best.offer(plan)
                if dual:
                    work[0].result()
                    best.claim("lagrangian", dual.bound)
                run.report()
                gaps.append(best.objective - best.bound)
                if best.done or swarm.stop[0] or run.over or _stalled(best, gaps):
                    break
        except BaseException:
            swarm.stop[0] = 1
            raise
    if dual:
        best.multipliers = dual.multipliers
    if best.plan and not (best.done or run.over):
        best.offer_picks(best.plan.picks)
    return dual.domains(best.cutoff) if dual and not (best.done or run.over) else None


def _stalled(best: Incumbent, gaps: list[float]) -> bool:
    """Whether it is time for HiGHS. `gaps` has the gap after each round."""
    if not best.plan:
        return len(gaps) >= 12
    if best.problem.constraints.tight:  # there, HiGHS's own reasoning is soon the faster
        return len(gaps) >= 4 and math.isfinite(gaps[-1])
    # Near the gap that was asked for, even slow progress gets there sooner than HiGHS would.
    near = gaps[-1] < 1.5 * (best.objective - best.cutoff)
    rounds, share = (6, 0.99) if near else (3, 0.9)
    return len(gaps) > rounds and gaps[-1] >= share * gaps[-1 - rounds]


def _at_mean_prices(problem: Problem, policy: Policy) -> tuple[Problem, Policy]:
    """No risk premium is negative, so a bound at the mean prices holds for the scenarios too."""
    if not policy.risk:
        return problem, policy
    offers = problem.offers.assign(price=unit_prices(problem, policy))
    return with_tables(problem, offers=offers), replace(policy, risk=None)


@cache
def prepare() -> None:
    """Load the compiled code, or compile it, before the clock starts."""
    memetic.prepare()
    ranger = load("ranger")
    dual = Lagrangian(
        SearchSpace(ranger, Policy()), np.tile(ranger.first, (3, 1)), None, np.zeros(1, np.int64)
    )
    dual.improve(1, 1, 1)
    dual.domains(1)
