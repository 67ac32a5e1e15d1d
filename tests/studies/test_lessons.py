import numpy as np
import pandas as pd
import pytest

from pcsolver.studies import lessons


def history(**gaps):
    frames = [pd.DataFrame({"method": k, "gap": v, "run": range(len(v))}) for k, v in gaps.items()]
    return pd.concat(frames).assign(diversity=0.5, feasible_share=1.0)


def test_a_lesson_can_come_out_either_way():
    noise = np.tile([-1.0, 1.0], 50)
    runs = history(low=5 + noise, near=5.1 + noise, high=6 + noise, few=[50.0, 51])
    pairs = [("high", "low"), ("low", "high"), ("near", "low"), ("few", "low")]
    judged = lessons.judge(runs, {str(pair): ("gap", *pair) for pair in pairs})
    assert judged["verdict"].tolist() == ["holds", "reversed", "not shown", "too few runs"]
    assert judged["low"].iloc[0] == pytest.approx(1 - 1.96 * (2 / 99) ** 0.5, abs=1e-4)


def test_a_share_of_runs_has_wilsons_interval():
    found = lessons.intervals(history(never=[np.nan] * 100)).set_index("measure")
    assert found.loc["planned", "high"] == pytest.approx(100 * 1.96**2 / (100 + 1.96**2), abs=1e-3)
    assert np.isnan(found.loc["gap", "mean"])
