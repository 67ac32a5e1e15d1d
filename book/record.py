"""Make the runs behind the book's live figures, and store them in book/runs.

Usage: python book/record.py [tour] [walk] [lab]
"""

import itertools
import json
import math
import sys
from collections.abc import Callable
from typing import NamedTuple

import pandas as pd
from live import FORMAT, RUNS
from tqdm import tqdm

import pcsolver as pc
from pcsolver.studies import comparison, tuning
from pcsolver.studies.walk import Walk


class Figure(NamedTuple):
    """What a live figure holds. `run` takes one of the `settings`, a stop for each control.

    `shared` makes whatever is the same at every setting.
    """

    caption: str
    controls: list[dict]
    settings: list[tuple]
    run: Callable[..., dict]
    shared: Callable[[], dict]


def written(stop):
    return stop if isinstance(stop, str) else f"{stop:,}"


def key(*setting):
    """The name of a run, as live.js puts it together from the controls."""
    return "|".join(map(written, setting))


def control(name, label, stops, start, **more):
    """Numbers get a slider, and names get radio buttons. A control counts only `when` others agree."""
    kind = "radio" if isinstance(start, str) else "range"
    stops = [written(stop) for stop in stops]
    return dict(name=name, label=label, kind=kind, stops=stops, start=written(start), **more)


def rounded(values, digits):
    """A list for JSON, with None for a missing value."""
    return [None if pd.isna(x) else round(float(x), digits or None) + 0 for x in values]


def tour():
    ranger = pc.load("ranger")
    caps = range(76_000, 114_001, 500)
    taxes = [*range(0, 4000, 100), *range(4000, 7001, 500), 10_000, 20_000, 40_000]

    def run(regulation, value):
        result = pc.solve(ranger, pc.Policy(**{regulation: value}), progress=False)
        if not result.feasible:
            return {"status": result.status}
        amounts = result.purchases.groupby("supplier")["amount"].sum()
        return {
            "status": result.status,
            "cost": round(result.cost, 2),
            "tax": round(result.carbon_cost, 2),
            "emissions": round(result.emissions, 2),
            "plan": result.configuration_grid().to_numpy().tolist(),
            "parts": amounts.reindex(ranger.suppliers, fill_value=0).tolist(),
        }

    def shared():
        grid = pc.solve(ranger, progress=False).configuration_grid()
        names = {"modules": grid.index, "orders": grid.columns, "suppliers": ranger.suppliers}
        return {what: list(each) for what, each in names.items()} | {"free": run("tax", 0)}

    return Figure(
        "Each stop is a stored run of the exact method on the ranger, the paper's case study.",
        [
            control("regulation", "Regulation", ["cap", "tax"], "cap"),
            control("cap", "Cap (kg)", caps, 95_000, when={"regulation": "cap"}),
            control("tax", "Tax ($ a tonne)", taxes, 1000, when={"regulation": "tax"}),
        ],
        [("cap", kg) for kg in caps] + [("tax", price) for price in taxes],
        run,
        shared,
    )


def walk():
    ((problem, policy),) = comparison.study_cases(["2-4-6-2"], "cap").values()
    walked = Walk(problem, policy, swarm=12, iterations=20)
    iterations, particles = range(len(walked.steps) + 1), range(1, walked.swarm + 1)

    def run(iteration, particle):
        if iteration == 0:
            return {}
        genes, purchases, fitness = walked.at(iteration, particle)
        rows = genes.drop(columns=["order", "module"]).to_dict("list")
        # A draw is cut and not rounded, so that it stays on its own side of p1 and p2.
        rows["u"] = [math.floor(100 * u) / 100 for u in rows["u"]]
        bought = purchases.loc[purchases["amount"] > 0, ["instance", "supplier", "amount"]]
        return {
            "genes": rows,
            "bought": bought.to_numpy().tolist(),
            "fitness": dict(zip(fitness["term"], rounded(fitness["adds"], 0), strict=True)),
            "story": " ".join(walked.story(iteration, particle)),
        }

    def swarm(iteration):
        rows = walked.positions(iteration).groupby("particle")
        return {
            "genes": rows["gene"].agg(list).tolist(),
            "mutated": rows["mutated"].agg(list).tolist(),
            "valid": rows["valid"].first().tolist(),
            "best": rows.get_group(1)["best"].tolist(),
        }

    def shared():
        history = walked.result.history
        places = itertools.product(problem.orders["order"], problem.modules["module"])
        return {
            "places": [list(place) for place in places],
            "swarms": [swarm(iteration) for iteration in iterations],
            "diversity": rounded(100 * history["diversity"], 1),
            "mean": rounded(history["mean_fitness"], 0),
            "best": rounded(history["best_fitness"], 0),
        }

    return Figure(
        f"Each stop is from one stored run of the paper's method on {problem.name}, under {policy}.",
        [
            control("iteration", "Iteration", iterations, 0, play=True),
            control("particle", "Particle", particles, walked.telling()[1]),
        ],
        list(itertools.product(iterations, particles)),
        run,
        shared,
    )


def random_search(search):
    while True:
        search.fitness(search.random(30))


def lab():
    plain, ruled = "5-10-5-5", "10-30-10-15"
    cases = comparison.study_cases([plain, ruled], "tax")
    bounds = comparison.bounds(cases)
    seeds, points = range(10), 26
    stops = {
        "mutation": [0, 0.2, 0.5, 1],
        "p2": [0.2, 0.6, 1],
        "penalty": [0.0001, 0.001, 0.003, 0.01, 0.1, 1, 100, 1000],
        "swarm": [10, 30, 60],
    }
    labels = {"mutation": "Mutation", "p2": "p2", "penalty": "Penalty", "swarm": "Swarm size"}
    batches = tuning.PAPER["iterations"] + 1
    budgets = [swarm * batches for swarm in stops["swarm"]]

    def race(case, **options):
        history = tuning.histories(*cases[case], bounds.loc[case, "bound"], "", seeds, **options)
        curves = tuning.by_evaluations(history, points).groupby("measure")
        ends = tuning.outcomes(history).iloc[0]
        early = [tuning.outcomes(history[history["evaluations"] <= most]) for most in budgets]
        found = {
            "evaluations": curves.get_group("gap")["evaluations"].tolist(),
            "ends": dict(zip(ends.index, rounded(ends, 2), strict=True)),
            "early": rounded([each["mean_gap_percent"].item() for each in early], 2),
        }
        for measure, own in curves:
            scale, digits = (1, 1) if measure == "gap" else (100, 0)
            found[measure] = [rounded(scale * own[k], digits) for k in ("low", "median", "high")]
        found["best"] = rounded(curves.get_group("gap")["best"], 1)
        return found

    def run(case, *values):
        if values == ("random search",):
            return race(case, method=random_search, max_evaluations=tuning.PAPER["swarm"] * batches)
        return race(case, method="two-stage", **dict(zip(stops, values, strict=True)))

    def shared():
        return {"budgets": budgets, "basis": bounds["basis"].to_dict()}

    few, many = (len(problem.rules) for problem, _ in cases.values())
    return Figure(
        f"{plain} is the plain case, with {few} rules, and {ruled} the ruled one, with {many}. "
        f"Both are under {cases[plain][1]}. Each setting has {len(seeds)} stored runs of the "
        f"paper's method, with {batches - 1} iterations and a p1 of {tuning.PAPER['p1']:g}. "
        f"A curve joins their medians at {points} points, and the band their quartiles.",
        [
            control("case", "Case", cases, plain),
            *(
                control(name, labels[name], own, own[own.index(round(tuning.PAPER[name], 9))])
                for name, own in stops.items()
            ),
        ],
        [*itertools.product(cases, ["random search"]), *itertools.product(cases, *stops.values())],
        run,
        shared,
    )


FIGURES = {"tour": tour, "walk": walk, "lab": lab}


def record(name):
    figure = FIGURES[name]()
    stored = {
        "format": FORMAT,
        "caption": figure.caption,
        "controls": figure.controls,
        "shared": figure.shared(),
        "runs": {key(*setting): figure.run(*setting) for setting in tqdm(figure.settings, name)},
    }
    text = json.dumps(stored, separators=(",", ":"), allow_nan=False)
    lines = text.replace('},"', '},\n"')  # short lines, for git
    (RUNS / f"{name}.json").write_bytes(f"{lines}\n".encode())


if __name__ == "__main__":
    names = sys.argv[1:] or FIGURES
    if not set(names) <= set(FIGURES):
        sys.exit(__doc__)
    for name in names:
        record(name)
