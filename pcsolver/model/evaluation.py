"""Put a plan from anywhere before the referee."""

import numpy as np

from ..errors import Finding, quote
from ..tables.read import Source, read_tables
from ..tables.references import Names, check_unique, instances_by_module, resolve
from ..tables.schema import PLAN
from .policy import Policy, prepare
from .problem import NONE, Problem, find_rows
from .referee import Plan, Verdict, check_plan
from .result import Result


def evaluate(
    problem: Problem | Source, plan: Result | Source, policy: Policy | None = None
) -> Verdict:
    """Cost and check a plan: a result, a saved result, or `configuration` and `purchases` tables.

    The plan is matched by its names, so it may come from another version of the case.
    """
    problem, policy = prepare(problem, policy)
    if isinstance(plan, Result):
        plan = {"configuration": plan.configuration, "purchases": plan.purchases}
    return check_plan(problem, policy, _read_plan(problem, plan))


def _read_plan(problem: Problem, source: Source) -> Plan:
    read = read_tables(source, PLAN)
    read.raise_errors()
    modules = Names("a module", problem.modules["module"])
    instances = instances_by_module(problem.instances)
    others = {"order": Names("an order", problem.orders["order"])}
    others["supplier"] = Names("a supplier", problem.suppliers)
    for table, column in zip(PLAN, others, strict=True):
        frame, place = read.frames[table.name], read.places[table.name]
        resolve(frame, place, column, others[column], read.log)
        resolve(frame, place, "module", modules, read.log)
        resolve(frame, place, "instance", instances, read.log, "module")
        check_unique(frame, place, table, read.log)
    chosen, bought = read.frames["configuration"], read.frames["purchases"]
    key = ["module", "instance", "supplier"]
    offered = set(problem.offers[key].itertuples(False))
    for row, *names in bought[key].dropna().itertuples():
        if tuple(names) not in offered:
            cause = f"the case has no offer {' / '.join(map(quote, names))}"
            read.log.errors.append(
                Finding(read.places["purchases"], cause, "Check the names.", row)
            )
    read.raise_errors()
    read.warn()

    picks, amounts = np.full(problem.parts.shape, NONE), np.zeros(len(problem.price))
    instance = find_rows(problem.instances, key[:2], chosen)
    picks[find_rows(problem.orders, ["order"], chosen), problem.module_of[instance]] = instance
    amounts[find_rows(problem.offers, key, bought)] = bought["amount"]
    return Plan(picks, amounts)
