"""`exact` and `memetic` beside their peers, from the same runs of those peers.

The first table is the time to a proven gap of 0.1%. The second is the time to come within 0.25%
of the best known plan.

python benchmarks/race.py [CASE=CAP | I-J-L-K:SEED ...]
"""

import argparse
import math
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
from common import show
from peers import GAP, cp_sat, highs, pymoo_ga

import pcsolver as pc

NEAR = 1.0025
CASES = [
    "random/10-30-10-15=1877700",
    "10-30-10-15:11",
    "20-40-12-10:0",
    "20-40-12-10:11",
    "random/30-50-15-20=9513000",
    "30-50-15-20:11",
]


def apart(peer, *arguments):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(peer, *arguments).result()


def reached(trace, target):
    return next((seconds for seconds, value in trace if value <= target), math.inf)


def whole_process(problem, policy):
    flag = ["--tax", str(policy.tax)] if policy.cap is None else ["--cap", str(policy.cap)]
    with tempfile.TemporaryDirectory() as folder:
        command = ["-m", "pcsolver", "solve", problem.save(folder), *flag, "--gap", str(GAP)]
        began = time.perf_counter()
        subprocess.run([sys.executable, *command], check=True, capture_output=True)
        return time.perf_counter() - began


def measure(problem, policy, most, seeds):
    """A row for each table."""

    def solve(**options):
        return [pc.solve(problem, policy, seed=s, progress=False, **options) for s in range(seeds)]

    proofs, plans = solve(gap=GAP, time_limit=most), solve(method="memetic", time_limit=1)
    proof = [result.seconds if result.gap <= GAP else math.inf for result in proofs]
    # A peer stops once it is well over a hundred times slower than we are, or slower than HiGHS.
    limits = {"HiGHS": min(most, max(15, math.ceil(120 * np.median(proof))))}
    runs = {"HiGHS": apart(highs, problem, policy, limits["HiGHS"])}
    limits["CP-SAT"] = min(limits["HiGHS"], max(5, math.ceil(min(most, runs["HiGHS"].proven))))
    runs["CP-SAT"] = apart(cp_sat, problem, policy, limits["CP-SAT"])

    ends = [run.trace[-1][1] for run in runs.values() if run.trace]
    known = min(*(result.objective for result in proofs + plans), *ends)
    own = [
        reached(r.history[["seconds", "best_objective"]].to_numpy(), known * NEAR) for r in plans
    ]
    limits["pymoo GA"] = max(5, math.ceil(min(most, 100 * np.median(own))))
    runs["pymoo GA"] = apart(pymoo_ga, problem, policy, limits["pymoo GA"])

    def against(times, ours):
        """Each peer's time, and the fastest one's over ours."""
        fastest = min(times, key=lambda peer: min(times[peer], limits[peer]))
        ratio = min(times[fastest], limits[fastest]) / np.median(ours)
        return {
            "median s": f"{np.median(ours):.3f}",
            "slowest s": f"{max(ours):.3f}",
            **{
                f"{p} s": f"{t:.1f}" if t <= limits[p] else f"> {limits[p]}"
                for p, t in times.items()
            },
            "ratio": f"{'> ' * (times[fastest] > limits[fastest])}{ratio:.0f}",
        }

    first = against({peer: runs[peer].proven for peer in ("HiGHS", "CP-SAT")}, proof)
    first["HiGHS's last gap"] = f"{runs['HiGHS'].gap:.2%}"
    first["whole process s"] = f"{whole_process(problem, policy):.1f}"
    second = against({peer: reached(run.trace, known * NEAR) for peer, run in runs.items()}, own)
    bound = max(result.bound for result in proofs)
    second["worst 1 s above bound"] = f"{max(r.objective for r in plans) / bound - 1:.3%}"
    second["overrun s"] = f"{max(0, max(result.seconds for result in plans) - 1):.2f}"
    return first, second


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES)
    parser.add_argument("--limit", type=int, default=60, help="the most seconds for one peer")
    parser.add_argument("--seeds", type=int, default=5)
    args = parser.parse_args()
    tables = [], []
    for case in args.cases:
        if "=" in case:
            path, cap = case.split("=")
            problem = pc.load(path)
            name = problem.name
        else:
            size, seed = case.split(":")
            (problem, cap), name = pc.generate(size, seed=int(seed)), f"{size}, seed {seed}"
        for regulation, policy in (
            ("tax", pc.Policy(tax=1000)),
            ("cap", pc.Policy(cap=float(cap))),
        ):
            rows = measure(problem, policy, args.limit, args.seeds)
            for table, row in zip(tables, rows, strict=True):
                table.append({"case": name, "regulation": regulation, **row})
                print(table[-1], file=sys.stderr, flush=True)
    for table in tables:
        show(table, "highspy", "ortools", "pymoo", "numba")


if __name__ == "__main__":
    main()
