import gc
import os
import shutil
import sys

import pytest
from hypothesis import HealthCheck, settings

import pcsolver as pc
from pcsolver.files import bundled

gc.set_threshold(100_000)  # frequent collections would only slow the tests
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=30,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    if sys.platform == "win32" and (mark := item.get_closest_marker("posix")):
        pytest.skip(*mark.args, **mark.kwargs)


@pytest.fixture(scope="session")
def ranger():
    return pc.load("ranger")


@pytest.fixture
def folder(tmp_path):
    """A copy of the ranger's files, to edit."""
    return shutil.copytree(bundled("data") / "ranger", tmp_path / "case")


@pytest.fixture(scope="session")
def program():
    """Find a program. Without it the test is skipped, except in CI."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
        return path

    return find
