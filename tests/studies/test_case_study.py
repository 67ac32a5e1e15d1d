import pytest

import pcsolver as pc
from pcsolver.studies import case_study, paper


@pytest.mark.parametrize(
    ("policy", "best"), [(pc.Policy(cap=95_000), 184_163.3), (pc.Policy(tax=1000), 273_130.3)]
)
def test_the_best_that_the_greedy_allocator_allows(ranger, policy, best):
    assert case_study.allocator_limit(ranger, policy) == pytest.approx(best)


def test_only_another_case_gets_a_time_limit_unasked(ranger):
    assert [paper.seconds(ranger, None), paper.seconds(ranger, 2)] == [None, 2]
    assert paper.seconds(pc.load("bicycle"), None) == 5
