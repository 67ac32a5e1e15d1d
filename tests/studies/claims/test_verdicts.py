import math

import pytest

from pcsolver.studies.claims.verdicts import Claims, Evidence, matches

YES, NO, HALF = Evidence("y", [True]), Evidence("n", [False]), Evidence("h", [True, False])
UNKNOWN = Evidence("?")


def row(evidence, sound=True, **options):
    claims = Claims("fitted", "ours", sound)
    claims.add("1", "A claim", "yes", evidence, **options)
    (only,) = claims.table().to_dict("records")
    return only


@pytest.mark.parametrize(
    ("evidence", "options", "verdict"),
    [
        (YES, {}, "holds"),
        (HALF, {}, "holds in part"),
        (NO, {}, "differs"),
        (UNKNOWN, {}, "cannot be checked"),
        (YES, {"sound": False}, "cannot be checked"),
        (YES.given(1, math.nan), {}, "cannot be checked"),
        (Evidence("no plan in one run of 20", [True]).given(1), {}, "holds"),
        (YES, {"by_construction": True}, "true by construction"),
        (NO, {"by_construction": True}, "differs"),
        (YES, {"others": {"a": NO}}, "holds"),
        (YES, {"stated": ("the text", YES)}, "holds"),
        (YES, {"stated": ("the text", UNKNOWN)}, "holds"),
        (UNKNOWN, {"stated": ("the text", YES)}, "cannot be checked"),
        (HALF, {"stated": ("the text", NO)}, "holds in part with ours, but differs with the text"),
        (NO, {"stated": ("the text", YES)}, "differs with ours, but holds with the text"),
        (YES, {"holds_with": "1 to 2"}, "holds with 1 to 2"),
        (NO, {"holds_with": "1 to 2"}, "differs with ours, but holds with 1 to 2"),
        (UNKNOWN, {"holds_with": "1 to 2"}, "cannot be checked"),
    ],
)
def test_evidence_becomes_a_verdict(evidence, options, verdict):
    assert row(evidence, **options)["verdict"] == verdict


def test_other_readings_stand_beside_the_verdict_and_its_sentence():
    found = row(YES, others={"a": HALF}, stated=("the text", NO))
    assert (found["default"], found["reading"], found["ours"]) == ("holds", "ours", "y")
    assert [tuple(other.values()) for other in found["others"]] == [
        ("a", "holds in part", "h"),
        ("the text", "differs", "n"),
    ]


def test_a_number_matches_or_is_close_or_is_missing():
    found = [matches(1000, ours) for ours in (1000.04, 1000.9, 1002, math.nan)]
    assert found == [[True, True], [False, True], [False, False], []]
