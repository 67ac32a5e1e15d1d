"""Work that the lab hands to spare cores."""

import os
import time

import pandas as pd
import pytest

import pcsolver as pc
from pcsolver.studies.tuning import histories
from pcsolver.views.widgets import cores


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(cores, "CORES", 2)


def once_ready(work, items):
    """What the other core has done, if it is given the time."""
    for pause in range(12):
        results = cores.work_ahead(work, items)
        first = next(results)
        time.sleep(pause + 0.5)
        if (found := [first, *results])[-1] is not None:
            return found
    pytest.fail("The other core did nothing.")


def test_another_core_takes_the_later_half_and_gives_the_same_runs(ranger):
    def run(seed):
        history = histories(ranger, pc.Policy(tax=1000), 1, "", [seed], method="two-stage")
        return os.getpid(), history.drop(columns="seconds")

    *own, (process, history) = once_ready(run, [3, 4, 5])
    assert own == [None, None] and process != os.getpid()
    pd.testing.assert_frame_equal(history, run(5)[1])


def test_what_fails_on_another_core_is_left_to_the_caller():
    assert once_ready(lambda divisor: 6 / divisor, [1, 2, 0, 3]) == [None, None, None, 2]


def test_nothing_is_waited_for(tmp_path):
    """The other core cannot finish until the caller has, unless it gives up on a caller that waits."""

    def work(item):
        for _ in range(600):
            if (tmp_path / "finished").exists():
                break
            time.sleep(0.05)
        return item

    assert list(cores.work_ahead(work, ["own", "other"])) == [None, None]
    (tmp_path / "finished").touch()


def test_one_core_starts_no_process(monkeypatch):
    monkeypatch.setattr(cores, "CORES", 1)
    monkeypatch.setattr(cores, "_pool", lambda: pytest.fail("A process was started."))
    assert list(cores.work_ahead(abs, [1, 2, 3])) == [None, None, None]
