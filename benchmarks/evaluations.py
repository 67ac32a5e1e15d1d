"""Evaluations a second of the paper's three methods, beside pymoo's GA with the same fitness."""

import time

import numpy as np
from common import show
from peers import pymoo_method

import pcsolver as pc

CASES = ("ranger", "random/5-10-5-5", "random/10-30-10-15", "random/30-50-15-20")
PEER = "pymoo's GA"
METHODS = {PEER: pymoo_method, "two-stage": "two-stage", "gpso": "gpso", "ga": "ga"}
BUDGET = 30 * 51
SEEDS = 7


def speed(problem, method, seed):
    began = time.perf_counter()
    result = pc.solve(
        problem,
        pc.Policy(tax=1000),
        method=method,
        seed=seed,
        max_evaluations=BUDGET,
        progress=False,
    )
    return result.history["evaluations"].iloc[-1] / (time.perf_counter() - began)


def main():
    rows = []
    for case in CASES:
        problem = pc.load(case)
        runs = [[speed(problem, m, seed) for m in METHODS.values()] for seed in range(SEEDS)]
        medians = dict(zip(METHODS, np.median(runs, axis=0), strict=True))
        row = {"case": problem.name} | {name: f"{rate:,.0f}" for name, rate in medians.items()}
        rows.append(
            row | {"two-stage against pymoo": f"{medians['two-stage'] / medians[PEER]:.1f}"}
        )
    show(rows, "numpy", "pymoo")


if __name__ == "__main__":
    main()
