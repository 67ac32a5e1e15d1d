"""Others cite data/random/best_known.csv, so its cases must stay the ones that it names."""

import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.files import bundled

TABLE = pd.read_csv(bundled("data") / "random/best_known.csv")
CASES = TABLE.groupby(["size", "seed", "rules", "requirements"], sort=False)


@pytest.mark.parametrize("case", CASES.groups, ids=lambda case: f"{case[0]}, {case[2]} rules")
def test_the_arguments_give_the_fingerprint_and_the_cap(case):
    size, (seed, rules, requirements) = case[0], map(int, case[1:])
    problem, cap = pc.generate(size, seed=seed, rules=rules, requirements=requirements)
    rows = CASES.get_group(case)
    assert rows["fingerprint"].tolist() == [problem.fingerprint] * 2
    assert rows["cap"].dropna().tolist() == [cap]


def test_every_row_is_proven_to_a_tenth_of_a_percent():
    gap = 1 - TABLE["bound"] / TABLE["objective"]
    assert len(TABLE) == 7 * 2 * 2 and gap.between(0, 0.001).all()
    assert TABLE["gap"].tolist() == pytest.approx(gap.tolist(), abs=1e-6)
    assert ((TABLE["status"] == "optimal") == (gap == 0)).all()


def test_the_smallest_rows_come_out_again_as_the_readme_says():
    for row in TABLE[TABLE["size"] == "3-7-3-2"].itertuples():
        counts = {"rules": row.rules, "requirements": row.requirements}
        problem, _ = pc.generate(row.size, seed=row.seed, **counts)
        policy = pc.Policy(tax=row.tax) if row.tax else pc.Policy(cap=row.cap)
        assert pc.solve(problem, policy).objective == pytest.approx(row.objective, abs=0.01)
        runs = [pc.solve(problem, policy, method="two-stage", seed=seed) for seed in range(20)]
        mean = sum(run.objective for run in runs) / len(runs)
        assert mean / row.bound - 1 == pytest.approx(row.two_stage_gap, abs=1e-6)
