import pcsolver as pc
from pcsolver.studies import overlay, sweeps
from pcsolver.studies.trials import run_trials
from pcsolver.views import sweeps as plots


def test_any_method_can_be_drawn_on_the_cap_sweep(ranger, span):
    def guess(search):
        search.fitness(search.random(200))

    sweep = sweeps.cap_sweep(ranger, [70_000, 110_000])
    methods = {"two-stage": {"iterations": 3}, "guess": guess}
    both = overlay.add_methods(sweep, ranger, methods, runs=2, jobs=1)
    assert both["two_stage_feasible"].tolist() == both["guess_feasible"].tolist() == [0, 1]
    assert both["guess_cost"].isna()[0] and both["guess_cost"][1] > both["cost"][1]
    names = [text.get_text() for text in plots.cap_sweep(both, span).legends[0].get_texts()]
    assert {"exact", "two-stage, best of its runs", "guess, best of its runs"} <= set(names)
    assert overlay.add_methods(sweep, ranger, methods, runs=0) is sweep


def test_the_best_run_under_each_tax_is_kept(ranger, monkeypatch):
    seen = []

    def watched(cases, *args, **options):
        seen.extend([cases, run_trials(cases, *args, **options)])
        return seen[1]

    monkeypatch.setattr(overlay, "run_trials", watched)
    sweep = sweeps.tax_sweep(ranger, [10], [100])
    row = overlay.add_methods(sweep, ranger, {"ga": {"iterations": 2}}, runs=4, jobs=1).iloc[0]
    assert [policy for _, policy in seen[0].values()] == [pc.Policy(tax=10, penalty_factor=100)]
    best = seen[1].runs.nsmallest(1, "objective").iloc[0]
    assert (row["ga_cost"], row["ga_emissions"]) == (best["cost"], best["emissions"])


def test_a_sweep_by_another_method_is_not_labelled_exact(ranger, span):
    sweep = sweeps.cap_sweep(ranger, [100_000, 110_000], method="ga", iterations=2)
    assert "exact" not in [
        t.get_text() for t in plots.cap_sweep(sweep, span).legends[0].get_texts()
    ]
