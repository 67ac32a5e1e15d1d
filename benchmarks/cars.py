"""Densely ruled car ranges under a tax: `exact` in 10 s and `memetic` in 3 s, beside HiGHS alone."""

from common import show
from ruled_cases import car_range

import pcsolver as pc


def measure(seed):
    problem, policy = car_range(seed), pc.Policy(tax=1000)
    alone = pc.solve(problem, policy, warm_start=False, time_limit=120, progress=False)
    exact = pc.solve(problem, policy, time_limit=10, progress=False)
    memetic = pc.solve(problem, policy, method="memetic", time_limit=3, progress=False)
    return {
        "seed": seed,
        "instances": len(problem.instances),
        "rules": f"{len(problem.rules):,}",
        "after merging": len(problem.constraints.implications),
        "HiGHS alone": f"{alone.status} in {alone.seconds:.1f} s",
        "exact": f"{exact.status} in {exact.seconds:.1f} s",
        "its proven gap": f"{exact.gap:.3%}",
        "memetic above HiGHS's bound": f"{memetic.objective / alone.bound - 1:.3%}",
    }


if __name__ == "__main__":
    show([measure(seed) for seed in range(4)], "highspy", "numba")
