"""Hold `exact` against exact arithmetic on many tiny cases of wide range, and count its proofs."""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from wide_range import check, wide_case  # noqa: E402

if __name__ == "__main__":
    statuses, slowest = Counter(), 0.0
    for seed in range(*map(int, sys.argv[1:] or [5000])):
        problem, policy = wide_case(seed)
        try:
            result = check(problem, policy)
        except AssertionError:
            statuses["false"] += 1
            print(f"seed {seed}, {policy}: a false claim", flush=True)
            continue
        statuses[result.status] += 1
        slowest = max(slowest, result.seconds)
        if result.status in ("feasible", "not_found") or result.seconds > 2:
            print(
                f"seed {seed}, {policy}: {result.status}, gap {result.gap}, {result.seconds:.1f} s",
                flush=True,
            )
    print(f"{dict(statuses)}. The slowest took {slowest:.1f} s.")
