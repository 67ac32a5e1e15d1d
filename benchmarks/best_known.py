"""Write data/random/best_known.csv: the best plans and bounds for the sizes of Table 6."""

import argparse
import math
from pathlib import Path

import pandas as pd

import pcsolver as pc

FILE = Path(__file__).parents[1] / "data/random/best_known.csv"
FORMAT = 1
SIZES = (
    "3-7-3-2",
    "5-10-5-5",
    "5-20-8-10",
    "10-20-8-10",
    "10-30-10-15",
    "20-40-12-15",
    "30-50-15-20",
)
SEED = 0
TAX = 1000
GAP = 0.001  # every row is proven to be this close
SECONDS = 15  # that a row then gets for a full proof
RUNS = 20  # of two-stage


def prove(problem, policy):
    near = pc.solve(problem, policy, gap=GAP, progress=False)
    if not near.feasible or near.gap > GAP:
        raise SystemExit(f"{problem.name} under {policy} is not proven: {near.message}")
    nearer = pc.solve(problem, policy, warm_start=near, time_limit=SECONDS, progress=False)
    if nearer.status == "optimal":
        return {"status": "optimal", "objective": nearer.objective, "bound": nearer.objective}
    objective = min(result.objective for result in (near, nearer) if result.feasible)
    bound = max(result.bound for result in (near, nearer) if result.bound is not None)
    return {"status": "feasible", "objective": objective, "bound": math.floor(bound * 10) / 10}


def measure(problem, policy):
    best = prove(problem, policy)
    runs = [pc.solve(problem, policy, method="two-stage", seed=seed) for seed in range(RUNS)]
    found = pd.Series([run.objective for run in runs if run.feasible], dtype=float)
    return best | {
        "gap": round(1 - best["bound"] / best["objective"], 6),
        "two_stage_plans": len(found),
        "two_stage_gap": round(found.mean() / best["bound"] - 1, 6),
    }


def rows(size):
    usual, _ = pc.generate(size, seed=SEED)
    ruled = {
        "rules": len(usual.rules),
        "requirements": len(usual.requirements) // len(usual.orders),
    }
    for counts in ({"rules": 0, "requirements": 0}, ruled):
        problem, cap = pc.generate(size, seed=SEED, **counts)
        case = {"format": FORMAT, "size": size, "seed": SEED, **counts}
        for policy in ({"tax": TAX, "cap": None}, {"tax": 0, "cap": int(cap)}):
            row = case | policy | measure(problem, pc.Policy(**policy))
            print(*row.values(), flush=True)
            yield row | {"fingerprint": problem.fingerprint}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=FILE, help="another file to write")
    out = parser.parse_args().out
    table = pd.DataFrame([row for size in SIZES for row in rows(size)])
    table = table.astype({"cap": "Int64"})
    table.to_csv(out, index=False, lineterminator="\n", float_format="%.13g")


if __name__ == "__main__":
    main()
