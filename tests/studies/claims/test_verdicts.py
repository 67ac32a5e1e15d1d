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
        (YES, {"sound": False, "basis": "independent"}, "holds"),
        (YES.given(1, math.nan), {}, "cannot be checked"),
        (Evidence("no plan in one run of 20", [True]).given(1), {}, "holds"),
        (YES, {"by_construction": True}, "true by construction"),
        (NO, {"by_construction": True}, "differs"),
        (YES, {"others": {"a": YES, "b": UNKNOWN}}, "holds"),
        (YES, {"others": {"a": YES, "b": NO}}, "depends on the reading"),
        (NO, {"others": {"a": YES}}, "depends on the reading"),
        (UNKNOWN, {"others": {"a": YES}}, "cannot be checked"),
        (HALF, {"others": {"a": YES}, "control": YES}, "holds in part"),
        (HALF, {"others": {"a": NO}, "control": YES}, "depends on the reading"),
        (YES, {"others": {"a": YES}, "control": UNKNOWN}, "holds"),
    ],
)
def test_evidence_becomes_a_verdict(evidence, options, verdict):
    assert row(evidence, **options)["verdict"] == verdict


def test_a_row_names_its_reading_and_says_how_another_changes_it():
    assert row(YES)["reading"] == "ours"
    changed = row(YES, others={"a": YES, "b": NO})
    assert changed["reading"] == "holds with ours; differs with b"
    assert changed["ours"] == "y. With b: n"


def test_a_number_matches_or_is_close_or_is_missing():
    found = [matches(1000, ours) for ours in (1000.04, 1000.9, 1002, math.nan)]
    assert found == [[True, True], [False, True], [False, False], []]
