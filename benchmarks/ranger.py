"""Each method on the ranger, from call to result, over a sweep of caps, beside plain HiGHS."""

import time
from functools import partial

import numpy as np
from common import show

import pcsolver as pc
from pcsolver.methods.exact.formulation import Formulation
from pcsolver.methods.exact.highs import RescaledModel, new_highs

RANGER = pc.load("ranger")


def plain_highs(policy):
    model = Formulation(RANGER, policy)
    model.whole[model.y] = True
    RescaledModel(model, model.lower, model.upper, model.whole, False).to_highs(
        new_highs(mip_rel_gap=0.0)
    ).run()


def main():
    solve = partial(pc.solve, RANGER)
    rivals = {
        "HiGHS alone, default options at zero gap": plain_highs,
        **{
            name: partial(solve, method=name)
            for name in ("exact", "two-stage", "gpso", "ga", "memetic")
        },
        "two-stage, carbon-aware": partial(solve, method="two-stage", allocator="carbon-aware"),
    }
    seconds = {name: [] for name in rivals}
    for cap in range(76_500, 114_000, 500):
        for name, call in rivals.items():
            began = time.perf_counter()
            call(pc.Policy(cap=cap))
            seconds[name].append(time.perf_counter() - began)
    peer = np.median(next(iter(seconds.values())))
    rows = [
        {
            "method": name,
            "median ms": f"{1000 * np.median(times):.0f}",
            "against HiGHS alone": f"{np.median(times) / peer:.2f}",
        }
        for name, times in seconds.items()
    ]
    show(rows, "highspy", "numpy")


if __name__ == "__main__":
    main()
