"""The core stands alone, and its help is whole."""

import subprocess
import sys
from dataclasses import fields

import pytest

import pcsolver as pc
from pcsolver.methods import METHODS, find_method

AROUND = (
    *("pcsolver.studies", "pcsolver.views", "pcsolver.app"),
    *("pcsolver.methods.exact", "pcsolver.methods.memetic"),
    *("highspy", "numba", "matplotlib", "ipywidgets"),
)


@pytest.mark.parametrize(
    "code",
    [
        "import pcsolver; pcsolver.solve('ranger', method='two-stage').purchases",
        "from pcsolver.cli import main; main(['solve', 'ranger', '--method', 'two-stage'])",
    ],
    ids=["python", "command"],
)
def test_the_papers_method_loads_nothing_that_stands_around_it(code):
    listing = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", listing], text=True).split()
    assert "pcsolver.methods.paper.two_stage" in loaded
    assert [name for name in loaded if name.startswith(AROUND)] == []


def test_every_exported_name_can_be_found_and_listed():
    assert all(getattr(pc, name) and name in dir(pc) for name in pc.__all__)
    assert not hasattr(pc, "nonsense")


@pytest.mark.parametrize("method", METHODS)
def test_the_help_of_solve_has_each_setting_with_its_default(method):
    for setting in fields(find_method(method).Settings):
        default = "1" if setting.name == "penalty" else repr(setting.default).replace("'", '"')
        assert f"``{setting.name}={default}``" in pc.solve.__doc__
