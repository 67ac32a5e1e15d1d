import pytest

from pcsolver.studies import sweeps
from pcsolver.studies.common import emission_span


@pytest.fixture(scope="session")
def span(ranger):
    return emission_span(ranger)


@pytest.fixture(scope="session")
def caps(ranger, span):
    return sweeps.cap_sweep(ranger, sweeps.cap_grid(span, 8))


@pytest.fixture(scope="session")
def steps(ranger):
    return sweeps.tax_steps(ranger)
