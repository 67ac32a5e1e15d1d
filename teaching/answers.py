"""Read a lab notebook: its written answers, and its functions without its experiments."""

import ast
import json
import linecache
import re
import symtable
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

MASTER = Path(__file__).with_name("master.ipynb")
FORMAT = 1  # of the lab: the names of its answers, and what they take and return
CHECKED = ("neighbour", "chance", "anneal", "my_settings", "interval")
WRITTEN = ("ends", "conclusion")
STUB = "YOUR ANSWER HERE"

Cell = dict[str, Any]


def read_cells(path: Path) -> list[Cell]:
    """A notebook's cells. ValueError says what is wrong with the file."""
    try:
        notebook = json.loads(path.read_bytes())
        cells = list(map(_plain, notebook["cells"]))
        newer = notebook["metadata"].get("pcsolver_lab", {}).get("format", FORMAT) > FORMAT
    except OSError as error:
        raise ValueError(f"The file cannot be read: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise ValueError("The file is not a notebook, or it is damaged.") from None
    if newer:
        raise ValueError("The notebook is from a later version of the lab than this marker.")
    return cells


def _plain(cell: Cell) -> Cell:
    """A cell with its source as one text, and nbgrader's name for it, if it has one, as `mark`."""
    return cell | {
        "cell_type": cell["cell_type"],
        "source": "".join(cell["source"]),
        "mark": cell.get("metadata", {}).get("nbgrader", {}).get("grade_id"),
    }


def written(cells: list[Cell], name: str) -> str:
    """The text in an answer's cell, and in any text cells that the student has added after it."""
    texts, inside = [], False
    for cell in cells:
        if mark := cell.get("mark"):
            inside = mark == name
        if inside and (mark or cell["cell_type"] != "code"):
            texts.append(cell["source"].replace(STUB, ""))
    return "\n\n".join(texts).strip()


def load(
    cells: list[Cell], wanted: Iterable[str], label: str = "cell"
) -> tuple[dict[str, Any], list[str]]:
    """Run the statements that the wanted names depend on, in the notebook's order.

    Returns the names that they define, and a sentence for each cell or statement that failed.
    """
    statements, faults = [], []
    for number, cell in enumerate(cells, 1):
        if cell["cell_type"] == "code":
            place = f"{label} {number}"
            try:
                statements += [(place, node) for node in _parse(cell["source"], place)]
            except SyntaxError as error:
                faults.append(f"Line {error.lineno} of {place} is not Python: {error.msg}.")
    names: dict[str, Any] = {"__name__": "__main__", "display": print}
    for place, node in _needed(statements, set(wanted)):
        try:
            exec(compile(ast.Module([node], []), place, "exec"), names)
        except (Exception, SystemExit) as error:
            faults.append(f"Line {node.lineno} of {place} stops with {described(error)}")
    return names, faults


def from_master(*wanted: str) -> dict[str, Any]:
    """The master's own functions, so that the marker and the students run the same code."""
    names, faults = load(read_cells(MASTER), wanted, "the master's cell")
    if faults:
        raise RuntimeError(faults[0])
    return names


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {str(error)[:300]}"


def _parse(source: str, place: str) -> list[ast.stmt]:
    try:
        compile(source, place, "exec")
    except SyntaxError:  # it may only be Jupyter's, such as %%time or !pip
        source = re.sub(r"(?m)^( *)[%!].*", r"\1pass", source)
        compile(source, place, "exec")
    linecache.cache[place] = (len(source), None, source.splitlines(keepends=True), place)
    return ast.parse(source).body


def _needed(statements: list[tuple[str, ast.stmt]], wanted: set[str]) -> list[tuple[str, ast.stmt]]:
    uses = [_sets_and_reads(node) for _, node in statements]
    wanted, known = wanted | {"*"}, set()
    while wanted != known:
        known = set(wanted)
        wanted.update(*(reads for sets, reads in uses if sets & known))
    return [found for found, (sets, _) in zip(statements, uses, strict=True) if sets & wanted]


def _sets_and_reads(node: ast.stmt) -> tuple[set[str], set[str]]:
    """The notebook's names that a statement sets or changes, and those that it reads."""
    table = symtable.symtable(ast.unparse(node), "cell", "exec")
    sets = {name.get_name() for name in table.get_symbols() if name.is_local()}
    match node:
        case ast.ImportFrom(names=[ast.alias("*")]):
            sets.add("*")
        case ast.Assign([ast.Subscript(ast.Name(name))]):
            sets.add(name)
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "update" | "append" | "extend"))):
            sets.add(name)
    return sets, set(_reads(table))


def _reads(table: symtable.SymbolTable) -> Iterator[str]:
    for name in table.get_symbols():
        if name.is_referenced() and (name.is_global() or table.get_type() == "module"):
            yield name.get_name()
    for inner in table.get_children():
        yield from _reads(inner)
