import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies import tuning
from pcsolver.studies.trials import run_trials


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


def test_curves_by_evaluations_are_those_by_iteration_for_one_swarm(ranger):
    """Some blind runs have no plan for a while, and count as the worst."""
    options = {"method": "two-stage", "start": "blind", "iterations": 12}
    history = tuning.histories(ranger, pc.Policy(cap=95_000), 1e5, "a", range(8), **options)
    expected = tuning.curves(history)
    assert expected["high"].isna().any()
    found = tuning.by_evaluations(history)[expected.columns]
    pd.testing.assert_frame_equal(found, expected, check_dtype=False)


@pytest.fixture
def taxed(ranger):
    return {"ranger": (ranger, pc.Policy(tax=1000))}, pd.DataFrame({"bound": {"ranger": 1e5}})


def test_a_grid_leaves_out_impossible_cells(taxed):
    cells = tuning.grid(*taxed, {"p1": [0.2, 0.6], "p2": [0.4, 0.8]}, 1, 0, 1, iterations=2)
    assert cells[["p1", "p2"]].to_numpy().tolist() == [[0.2, 0.4], [0.2, 0.8], [0.6, 0.8]]
    with pytest.raises(pc.InputError, match="Did you mean 'mutation'"):
        tuning.grid(*taxed, {"mutaton": [0.1]}, 1, 0, 1)


def test_a_grid_takes_any_method_at_one_budget(taxed):
    def guess(search, batch=1):
        if batch > 50:
            raise pc.InputError("The batch is too large.")
        while True:
            search.fitness(search.random(batch))

    cells = tuning.grid(*taxed, {"batch": [99, 20, 30]}, 2, 0, 1, method=guess, max_evaluations=80)
    assert cells[["batch", "mean_evaluations"]].to_numpy().tolist() == [[20, 80], [30, 60]]
    alone = run_trials(
        taxed[0], {"a": {"method": guess, "batch": 30}}, runs=2, max_evaluations=80, jobs=1
    )
    assert cells["mean_gap_percent"][1] == pytest.approx(alone.runs["objective"].mean() / 1e3 - 100)


@pytest.mark.parametrize(
    ("study", "argument"), [(tuning.grid, {"p1": [0]}), (tuning.tune, 2), (tuning.judge_tuning, {})]
)
def test_a_study_needs_cases_and_a_bound_for_each(study, argument, taxed):
    cases, bound = taxed
    with pytest.raises(pc.InputError, match="no row for the case 'other'"):
        study(cases | {"other": cases["ranger"]}, bound, argument, 1, 0, 1)
    with pytest.raises(pc.InputError, match="cases must look like"):
        study({}, bound, argument, 1, 0, 1)


def test_tuning_needs_a_trial_and_a_grid_without_axes_has_one_cell(taxed):
    with pytest.raises(pc.InputError, match="trials must be a whole number of at least 1"):
        tuning.tune(*taxed, trials=0, runs=1, seed=0, jobs=1)
    assert tuning.grid(*taxed, {}, 1, 0, 1, iterations=1)["mean_evaluations"].tolist() == [60]
