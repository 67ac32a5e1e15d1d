import subprocess
import sys
import threading

import numpy as np
import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.methods import METHODS, carbon_aware
from pcsolver.methods.allocators import fill, greedy
from pcsolver.methods.exact.formulation import Formulation
from pcsolver.methods.exact.proof import relaxation_bound
from pcsolver.methods.paper import genes
from pcsolver.methods.paper.swarm import sources
from pcsolver.model.result import plan_of

CAP = pc.Policy(cap=95_000)


@pytest.mark.parametrize("method", list(METHODS)[1:])
def test_a_seed_repeats(method):
    problem, cap = pc.generate("4-8-4-3", seed=3)

    def history(seed, **more):
        result = pc.solve(
            problem, pc.Policy(cap=cap), method=method, seed=seed, iterations=6, **more
        )
        return result.history.drop(columns="seconds")

    assert history(1).equals(history(1))
    assert not history(1).equals(history(2))
    assert len(history(1)) == 7
    if method == "memetic":
        assert history(1, threads=1).equals(history(1, threads=3))


@pytest.mark.parametrize("method", ["two-stage", "gpso", "ga"])
def test_history_and_result_agree(ranger, method):
    result = pc.solve(ranger, CAP, method=method, seed=2, swarm=200, start="blind")
    history = result.history
    assert history["best_objective"].iloc[-1] == pytest.approx(result.objective)
    assert history["best_fitness"].is_monotonic_decreasing
    assert (history["mean_fitness"] >= history["best_fitness"] - 1e-6).all()
    assert history["diversity"].iloc[-1] < history["diversity"].iloc[0]
    assert history["feasible_share"].iloc[-1] > history["feasible_share"].iloc[0]


def test_a_penalised_fitness_is_never_a_result(ranger):
    result = pc.solve(ranger, pc.Policy(cap=70_000), method="two-stage")
    assert (result.status, result.cost, result.objective) == ("not_found", None, None)
    assert result.purchases.empty and result.configuration.empty and result.by_order.empty


def test_the_update_follows_p1_and_p2():
    taken = sources(np.random.default_rng(0).random(100_000), 0.2, 0.6)
    assert np.bincount(taken) / len(taken) == pytest.approx([0.2, 0.4, 0.4], abs=0.01)


def test_a_mutated_particle_changes_one_gene_of_each_order():
    search = pc.Search("bicycle", start="blind")
    before = search.random(5000)
    after = search.mutate(before, 0.2)
    changed = (after != before).sum(axis=2)
    assert {tuple(row) for row in changed} == {(0, 0, 0), (1, 1, 1)}
    assert changed[:, 0].mean() == pytest.approx(0.2, abs=0.02)
    assert (after < search.choices).all()
    per_gene = search.mutate(before, 0.2, "gene")
    assert (per_gene != before).mean(axis=(0, 1)) == pytest.approx(
        0.2 * (search.choices > 1), abs=0.02
    )


def test_diversity_counts_pairs():
    assert genes.diversity(np.array([[[0, 1]], [[0, 2]], [[0, 2]]])) == pytest.approx(1 / 3)


def one_part(offers, demand):
    frame = pd.DataFrame(offers, columns=["supplier", "price", "emission", "capacity"])
    return pc.load(
        {
            "modules": pd.DataFrame({"module": ["M"]}),
            "instances": pd.DataFrame({"module": ["M"], "instance": ["a"]}),
            "offers": frame.assign(module="M", instance="a"),
            "orders": pd.DataFrame({"order": ["O"], "demand": [demand]}),
        }
    )


def test_the_greedy_ranking_with_zeros_ties_and_single_sourcing():
    problem = one_part([("A", 3, 2, 20), ("B", 2, 3, 4), ("C", 9, 0, 1), ("D", 1, 7, 20)], 10)
    assert greedy(problem, pc.Policy(), np.array([[10.0]])).tolist() == [[5, 4, 1, 0]]
    assert greedy(problem, pc.Policy(sourcing="single"), np.array([[10.0]])).tolist() == [
        [10, 0, 0, 0]
    ]


def test_a_students_own_operators(ranger):
    calls = []

    def mutator(flock, choices, rng):
        calls.append(flock.shape)
        return np.where(
            rng.random(flock.shape) < 0.1, rng.integers(choices, size=flock.shape), flock
        )

    def cheapest(problem, policy, need):
        return fill(problem, policy, need, problem.price)

    result = pc.solve(ranger, method="two-stage", swarm=300, allocator=cheapest, mutator=mutator)
    assert calls == [(300, 3, 7)] * 50
    assert result.cost == pytest.approx(162_484.4)


@pytest.mark.parametrize("factor", [0, 0.5, 2, -1])
def test_a_wrong_allocator_is_named_as_the_cause(ranger, factor):
    result = pc.solve(ranger, method="two-stage", allocator=lambda *args: factor * greedy(*args))
    assert result.status == "not_found"
    assert "Check your allocator" in result.message and "are bought" in result.message


def test_a_sound_allocator_is_not_blamed(ranger):
    short = one_part([("A", 3, 2, 4)], 10)
    for problem, policy in ((ranger, pc.Policy(cap=1)), (short, pc.Policy())):
        result = pc.solve(problem, policy, method="two-stage", allocator=lambda *a: greedy(*a))
        assert result.status == "not_found" and "allocator" not in result.message


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "two_stages"}, "Did you mean 'two-stage'"),
        ({"method": "two-stage", "swam": 3}, "Did you mean 'swarm'"),
        ({"method": "ga", "p1": 0.5}, "Unknown ga setting"),
        ({"method": "gpso", "p1": 0.7, "p2": 0.3}, "must be at least p1"),
        ({"method": "two-stage", "allocator": lambda *args: [1]}, "An allocator must return"),
        ({"method": "two-stage", "mutator": lambda flock, *_: flock + 9}, "A mutator must return"),
        ({"method": "ga", "swarm": 10**9}, "too large"),
        ({"cap": 9}, r"pass Policy\(cap=9\)"),
        ({"method": "ga", "population": 9}, "the setting 'swarm'"),
        ({"seed": -1}, "seed must be"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_settings(ranger, options, words):
    with pytest.raises(pc.InputError, match=words):
        pc.solve(ranger, **options)


@pytest.mark.parametrize("size", ["1-1000-3-2", "3-500-4-2"])
def test_a_thousand_modules_or_rules(size):
    problem, policy = pc.generate(size)[0], pc.Policy(tax=1000)
    assert len(problem.rules) >= 1000
    exact, memetic = (pc.solve(problem, policy, method=name) for name in ("exact", "memetic"))
    assert exact.status == "optimal"
    assert relaxation_bound(problem, policy) <= exact.objective <= memetic.objective + 1e-4
    assert memetic.objective <= 1.001 * exact.objective


def test_a_time_limit_leaves_a_plan_and_a_bound():
    result = pc.solve("random/10-30-10-15", pc.Policy(cap=1_877_700), time_limit=3, progress=False)
    assert result.status == "feasible" and "time limit" in result.message
    assert 2_200_000 < result.bound <= 2_239_854 and result.bound < result.objective < 2_400_000


@pytest.mark.parametrize("method", METHODS)
def test_a_stop_ends_any_run(ranger, method):
    stop = threading.Event()
    stop.set()
    result = pc.solve(ranger, CAP, method=method, stop=stop)
    assert len(result.history) <= 1
    assert result.message.startswith("Interrupted")


def test_a_warm_start_satisfies_every_row_of_the_model(ranger):
    risk = pc.Risk.sample(ranger, 20)
    for policy in (
        pc.Policy(cap=105_000, allowance=90_000, buy=900, sell=100, max_share=0.8, risk=risk),
        pc.Policy(tax=5, sourcing="single", ignore_capacity=True),
    ):
        result, model = pc.solve(ranger, policy), Formulation(ranger, policy)
        values = model.values(plan_of(result))
        rows, columns, entries = map(np.concatenate, zip(*model._entries, strict=True))
        activity = np.bincount(rows, entries * values[columns])
        assert (model.row_lower - 1e-6 <= activity).all() and (
            activity <= model.row_upper + 1e-6
        ).all()
        assert model.cost @ values + model.offset == pytest.approx(result.objective)


def test_large_quantities_stay_whole_and_under_the_cap(ranger):
    large = ranger.adjust(demand=10_000, capacity=10_000)
    result = pc.solve(large, pc.Policy(cap=950_000_000.3))
    assert result.status == "optimal" and result.emissions <= 950_000_000.3
    assert result.objective <= pc.solve(large, result.policy, method="memetic").objective + 1e-3


def test_small_cases_load_no_compiler_and_nothing_loads_plots():
    code = (
        "import sys, pcsolver as pc\n"
        "pc.solve('random/5-10-5-5', time_limit=0.5)\n"
        "pc.solve('ranger', pc.Policy(cap=9e4), method='two-stage', allocator='carbon-aware')\n"
        "print({'numba', 'matplotlib', 'seaborn', 'ipywidgets'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    "options", [{"method": "two-stage", "allocator": "carbon-aware"}, {"method": "memetic"}]
)
def test_final_purchases_that_the_referee_rejects_are_not_returned(options, monkeypatch):
    """As they may be under a constraint that has been added to the referee alone."""
    monkeypatch.setattr(carbon_aware, "best_purchases", lambda problem, *_: 0 * problem.price)
    problem, cap = pc.generate("3-10-5-21", rules=0)  # enough offers to be settled at the end
    assert pc.solve(problem, pc.Policy(cap=cap), iterations=2, **options).feasible
