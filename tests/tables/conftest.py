import pytest
from sheets import Case


@pytest.fixture
def case(tmp_path):
    return Case(tmp_path)


@pytest.fixture(params=["csv", "xlsx"])
def save(request, case):
    """Write the case in each kind of file."""
    return getattr(case, request.param)
