"""No module imports itself by way of others, even inside a function or only for its types."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from pcsolver.files import PACKAGE


def name_of(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


MODULES = {name_of(path): path for path in PACKAGE.rglob("*.py")}


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), name_of(path.parent))
            names = (f"{source}.{alias.name}" for alias in node.names)
            yield from (name if name in MODULES else source for name in names)


def test_there_is_no_circle_of_imports():
    graph = {name: set(imported_by(path)) & set(MODULES) for name, path in MODULES.items()}
    assert "pcsolver.cli.reproduce" in graph["pcsolver.cli.commands"]  # one inside a function
    TopologicalSorter(graph).prepare()  # raises CycleError, which lists the circle
