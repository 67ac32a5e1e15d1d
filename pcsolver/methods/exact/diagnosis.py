"""Why a case has no plan, and which instances it can never use."""

import math

import numpy as np

from ...model import Policy, Problem, check_plan, needs
from ..run import Run
from .configurator import Configurator, distinct_orders, find_conflict
from .formulation import Formulation
from .proof import PARTS, Settings, emissions_only, search


def explain(problem: Problem, policy: Policy, run: Run) -> str:
    """For a case that is proven to have no plan."""
    if conflict := find_conflict(problem, run):
        return conflict
    if policy.cap is not None:
        cleanest = search(*emissions_only(problem, policy), Settings(), run)
        if cleanest.plan:
            reached = check_plan(problem, policy.unregulated(), cleanest.plan).emissions
            lowest = f"{math.ceil(round(reached * 100, 4)) / 100:,.12g} kg"
            if not cleanest.proven:
                lowest = f"between {max(policy.cap, cleanest.bound or 0):,.0f} kg and {lowest}"
            return (
                f"No plan meets the cap of {policy.cap:,.12g} kg. The lowest feasible cap is "
                f"{lowest}."
            )
        if not cleanest.proven:
            return _unknown(run)
    return _shortage(problem, policy.unregulated(), run) or _unknown(run)


def _unknown(run: Run) -> str:
    if run.over and not run.stopped:
        return "No plan meets all the constraints. Finding the cause needs a longer time limit."
    return "No plan meets all the constraints."


def _shortage(problem: Problem, policy: Policy, run: Run) -> str | None:
    """Find the plan that lacks the fewest parts, and say what it lacks."""
    model = Formulation(problem, policy)
    model.cost[:] = 0
    ordinary = problem.parts.sum(axis=0).max() <= PARTS
    model.whole[model.y] = ordinary and policy.max_share < 1
    missing = model.columns(len(model.balance), cost=1)
    model.put(model.balance, missing)
    if policy.max_share < 1:
        model.put(model.total, missing)
    model.upper[model.x[:, problem.offer_count == 0]] = 0
    limit = ""
    if policy.single:
        limit = " under single sourcing"
    elif policy.max_share < 1:
        limit = " under the share limit"
    # On a large case the nearest plan is hard to prove, and one order alone may tell the story.
    answer = model.solve(run.until(run.seconds + min(5, run.left / 2)))
    sure = answer.proven and ordinary
    if not sure and (conflict := find_conflict(problem, run, policy.supply(problem))):
        return f"Suppliers fall short{limit}. {conflict}"
    values = answer.values
    if values is None or values[missing].sum() < 0.5:
        return None
    picks = model.plan(values).picks
    need, lines = needs(problem, picks[None])[0], []
    for instance in np.flatnonzero(values[missing] > 0.5)[:10]:
        short = round(values[missing[instance]])
        orders = problem.orders["order"][(picks == instance).any(axis=1)].tolist()
        sellers = problem.offers["supplier"][problem.instance_of == instance].tolist()
        lines.append(
            f"'{problem.labels[instance]}' is {short:,} parts short: {need[instance]:,.0f} are "
            f"needed (for {_first_five(orders)}) and "
            f"{need[instance] - short:,.0f} can be bought from {_first_five(sellers)}"
        )
    return (
        f"Suppliers fall short{limit}, by {values[missing].sum():,.0f} parts in the nearest plan "
        f"{'there is' if sure else 'found'}. {'; '.join(lines)}."
    )


def _first_five(names: list[str]) -> str:
    return ", ".join(names if len(names) <= 5 else [*names[:5], "..."])


def never_chosen(problem: Problem, run: Run) -> list[str]:
    """A warning for each instance that no order can take, even with all supply to itself."""
    supply = Policy().supply(problem)
    parts = problem.parts[:, problem.module_of]
    unseen = np.ones(len(supply), dtype=bool)
    for order in distinct_orders(problem):
        model = Configurator(problem, order, supply)
        while unseen.any():
            values = model.cheapest(np.where(unseen, -1.0, 0.0), run).values
            if run.over:
                return ["The search for instances that can never be chosen ran out of time."]
            if values is None or not (unseen & (values[model.x] > 0.5)).any():
                break
            unseen &= values[model.x] < 0.5

    def cause(instance: np.intp) -> str:
        if problem.offer_count[instance] == 0:
            return "it has no offer"
        if supply[instance] < parts[:, instance].min():
            return f"its suppliers have {supply[instance]:g} parts, too few for any order"
        return "the rules, requirements and capacities shut it out of every order"

    return [
        f"'{problem.labels[n]}' can never be chosen: {cause(n)}." for n in np.flatnonzero(unseen)
    ]
