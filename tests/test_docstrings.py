"""Help at the cursor: each public name explains its parameters, and its example runs."""

import doctest
import importlib
import inspect
from functools import cached_property
from pathlib import Path

import pytest
from numpydoc.docscrape import NumpyDocString

import pcsolver as pc
from pcsolver.studies import sweeps
from pcsolver.studies.disruption import disrupt
from pcsolver.studies.trials import run_trials
from pcsolver.views.widgets.lab import TuningLab

PACKAGE = Path(pc.__file__).parent
WITH_EXAMPLES = [
    ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(PACKAGE.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
SWEEPS = ["cap_grid", "cap_sweep", "tax_steps", "tax_grid", "tax_sweep", "cap_and_tax"]
PUBLIC = {name: getattr(pc, name) for name in pc.__all__ if name != "__version__"}
PUBLIC |= {name: getattr(sweeps, name) for name in SWEEPS}
PUBLIC |= {"run_trials": run_trials, "disrupt": disrupt, "TuningLab": TuningLab}
MEMBERS = {
    f"{owner}.{name}": getattr(kind, name)
    for owner, kind in PUBLIC.items()
    if inspect.isclass(kind)
    for name, member in vars(kind).items()
    if not name.startswith("_")
    and (inspect.isroutine(member) or isinstance(member, property | cached_property))
}


def described(docstring, *sections):
    """The names that have a description in these sections."""
    entries = [entry for section in sections for entry in docstring[section] if entry.desc]
    return {name.strip("\\* ") for entry in entries for name in entry.name.split(",")}


@pytest.mark.parametrize("name", [*PUBLIC, *MEMBERS])
def test_a_public_name_is_documented(name):
    thing = (PUBLIC | MEMBERS)[name]
    assert thing.__doc__, "It has no docstring."
    if not callable(thing):  # a property
        return
    docstring, signature = NumpyDocString(inspect.getdoc(thing)), inspect.signature(thing)
    parameters = {name for name in signature.parameters if name != "self" and name[0] != "_"}
    in_parameters = described(docstring, "Parameters")
    assert parameters <= in_parameters | described(docstring, "Attributes", "Other Parameters")
    if not any(x.kind is x.VAR_KEYWORD for x in signature.parameters.values()):
        assert in_parameters <= parameters
    if not inspect.isclass(thing) and signature.return_annotation not in (None, "None"):
        assert docstring["Returns"], "It does not say what comes back."
    assert ">>>" in "".join(docstring["Examples"]), "It has no example."


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    runner = doctest.DocTestRunner(optionflags=flags)
    for example in doctest.DocTestFinder().find(importlib.import_module(module), globs={}):
        runner.run(example)
    assert runner.tries and not runner.failures
