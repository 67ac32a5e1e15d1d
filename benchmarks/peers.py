"""The peers of `exact` and `memetic`. Each has two cores and a process of its own.

A peer's clock starts before its model is built. highspy and OR-Tools cannot share a process, so
each is imported inside its function.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

import pcsolver as pc
from pcsolver.methods.carbon_aware import carbon_aware
from pcsolver.methods.paper.genes import decode
from pcsolver.methods.paper.penalty import Penalty
from pcsolver.methods.run import Run
from pcsolver.model.referee import needs

GAP = 0.001


class Ending(NamedTuple):
    trace: list  # the seconds and the objective of each better solution
    proven: float = math.inf  # the seconds to a proven gap of GAP
    gap: float = math.inf


def highs(problem, policy, limit):
    """Plain HiGHS with continuous amounts, and no warm start."""
    from pcsolver.methods.exact.formulation import Formulation

    run, trace = Run(time_limit=limit), []
    model = Formulation(problem, policy)
    answer = model.solve(
        run,
        on_solution=lambda values: trace.append((run.seconds, float(model.cost @ values))),
        mip_rel_gap=GAP,
        threads=2,
        parallel="on",
    )
    gap = 1 - answer.bound / trace[-1][1] if trace else math.inf
    return Ending(trace, run.seconds if answer.proven else math.inf, gap)


def cp_sat(problem, policy, limit):
    """Whole amounts. Emissions are in tenths of a kg, as the generator rounds them."""
    from ortools.sat.python import cp_model

    run, trace = Run(), []
    model, total = cp_model.CpModel(), cp_model.LinearExpr.weighted_sum
    parts = problem.parts[:, problem.module_of]
    x = np.array([[model.new_bool_var("") for _ in row] for row in parts])
    y = np.array([model.new_int_var(0, int(most), "") for most in problem.capacity])
    for row in x:
        for first, size in zip(problem.first, problem.size, strict=True):
            model.add_exactly_one(list(row[first : first + size]))
        for module, given, other, allowed in problem.constraints.implications:
            left, right = (row[problem.first[m] :][: problem.size[m]] for m in (module, other))
            model.add_at_most_one([*left[given], *right[~allowed]])
    for variable in x[~problem.constraints.permitted]:
        model.add(variable == 0)
    for n, offers in enumerate(problem.offer_grid):
        model.add(sum(y[offers]) == total(list(x[:, n]), parts[:, n].tolist()))
    variables = [*x.ravel(), *y]
    kg = np.append(parts * problem.part_emission, problem.emission)
    cost = np.append(problem.order_cost + parts * problem.part_cost, problem.price)
    if policy.cap is not None:
        model.add(total(variables, np.rint(10 * kg).astype(int).tolist()) <= int(10 * policy.cap))
    model.minimize(
        total(variables, np.rint(10 * (cost + policy.kg_prices[0] * kg)).astype(int).tolist())
    )

    class Watch(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            trace.append((run.seconds, self.objective_value / 10))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 2
    solver.parameters.max_time_in_seconds = max(0.1, limit - run.seconds)
    solver.parameters.relative_gap_limit = GAP
    proven = solver.solve(model, Watch()) == cp_model.OPTIMAL
    return Ending(trace, run.seconds if proven else math.inf)


def start_pymoo(search, size, evaluate, mutate, constraints=0):
    """pymoo's GA on configuration genes, from our valid start. `evaluate(genes)` gives its outputs."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.mutation import Mutation
    from pymoo.core.problem import Problem
    from pymoo.core.termination import NoTermination
    from pymoo.operators.crossover.ux import UniformCrossover

    shape = (-1, *search.problem.parts.shape)

    class Case(Problem):
        def _evaluate(self, population, out, *args, **kwargs):
            out.update(evaluate(population.astype(int).reshape(shape)))

    class Reset(Mutation):
        def _do(self, case, population, **kwargs):
            return mutate(population.astype(int).reshape(shape)).reshape(population.shape)

    start = search.random(size).reshape(size, -1)
    ga = GA(size, start, crossover=UniformCrossover(), mutation=Reset(), eliminate_duplicates=False)
    case = Case(n_var=start.shape[1], n_ieq_constr=constraints)
    ga.setup(case, termination=NoTermination(), seed=0)
    return ga


def pymoo_method(search):
    """pymoo's GA as a method, with the fitness and mutation of `two-stage`, until the budget ends."""
    ga = start_pymoo(
        search,
        30,
        lambda genes: {"F": search.fitness(genes)},
        lambda genes: search.mutate(genes, 0.2),
    )
    while True:
        ga.next()


def pymoo_ga(problem, policy, limit):
    """pymoo's GA is lent our carbon-aware allocator, and scores on two threads."""
    import pymoo.algorithms.soo.nonconvex.ga  # noqa: F401 (loading it is off the clock)

    run, trace, pool = Run(time_limit=limit), [], ThreadPoolExecutor(2)
    search, penalty = pc.Search(problem, policy), Penalty(problem, policy, 1)

    def score(genes):
        picks = decode(problem, genes)
        scores = penalty.score(picks, carbon_aware(problem, policy, needs(problem, picks)))
        return np.column_stack([scores.objective, scores.violation])

    def evaluate(genes):
        objective, violation = np.vstack(list(pool.map(score, np.array_split(genes, 2)))).T
        return {"F": objective, "G": violation}

    def mutate(genes):
        return search.mutate(genes, 1 / problem.parts.size, "gene")

    ga = start_pymoo(search, 100, evaluate, mutate, constraints=1)
    while not run.over:
        ga.next()
        if ga.opt[0].feas and (not trace or ga.opt[0].f < trace[-1][1]):
            trace.append((run.seconds, float(ga.opt[0].f)))
    return Ending(trace)
