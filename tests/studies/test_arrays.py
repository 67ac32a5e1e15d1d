import pytest

import pcsolver as pc
from pcsolver.studies.arrays import arrays


def test_arrays_refuse_a_policy_that_they_cannot_hold(ranger):
    with pytest.raises(pc.InputError, match="a tax and a cap"):
        arrays(ranger, pc.Policy(sourcing="single"))
