import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies import tuning


def test_the_presets_that_fail_plainly_do_so(ranger):
    """The finer differences take hundreds of seeds, and the notebook judges those."""
    history = tuning.preset_histories(ranger, pc.Policy(cap=95_000), 179_689.6, range(5), jobs=1)
    ends = tuning.outcomes(history)
    assert ends.loc["penalty too low", "final_feasible_share"] < 0.05
    assert ends.loc["penalty too high", "final_feasible_share"] > 0.4
    assert ends.loc["premature convergence", "final_diversity"] < 0.01
    assert ends.loc["too much mutation", "final_diversity"] > 0.4
    assert ends.loc["blind start, penalty too low", "found_a_plan"] == 0


def test_one_search_gives_one_curve_however_many_plans_it_scores_at_a_time(ranger):
    def scan(search, batch=1):
        for genes in np.split(search.random(200), 200 // batch):
            search.fitness(genes)

    history = pd.concat(
        tuning.histories(ranger, pc.Policy(tax=1000), 1e5, str(n), [0], method=scan, batch=n)
        for n in (1, 20)
    )
    curves = tuning.by_evaluations(history, points=200).set_index(
        ["measure", "method", "evaluations"]
    )
    single, batched = (curves.sort_index().loc["gap", "median"][n] for n in ("1", "20"))
    assert len(single) == 200 and batched.index.tolist() == list(range(20, 201, 20))
    assert single[batched.index].tolist() == pytest.approx(batched.tolist())

    thinned = tuning.by_evaluations(history, points=2).query("measure == 'feasible_share'")
    valid = history.query("method == '1'")["feasible_share"]
    assert thinned["median"].tolist() == pytest.approx(
        [valid[0], valid[1:].mean(), valid[:20].mean(), valid[20:].mean()]
    )
