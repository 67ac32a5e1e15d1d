"""Fold the notebook cells that only format a sentence or a table, in the book and in JupyterLab.

Usage: python book/fold.py NOTEBOOK.ipynb ...
"""

import ast
import sys
from pathlib import Path

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

TAG = "hide-input"  # the book's mark; JupyterLab's is `source_hidden`
KEEP = "keep-folded"  # an author's tag for any other cell, such as the check of an exercise
FORMATTERS = {f"report.{name}" for name in ("say", "finding", "table", "show", "keep", "claims")}


def statements(body):
    """The simple statements of a cell, with its branches and loops opened."""
    for node in body:
        if isinstance(node, ast.If | ast.For):
            yield from statements(node.body + node.orelse)
        else:
            yield node


def calls(node):
    return {ast.unparse(call.func) for call in ast.walk(node) if isinstance(call, ast.Call)}


def names(node, context):
    found = (name for name in ast.walk(node) if isinstance(name, ast.Name))
    return {name.id for name in found if isinstance(name.ctx, context)}


def is_formatter(node):
    match node:
        case ast.Expr(ast.Call(function)):
            return ast.unparse(function) in FORMATTERS
    return False


def only_formats(cell, needed_later, is_last):
    """Whether a cell is there to format, and hides nothing that a reader will miss.

    Other lines may prepare the numbers, if they solve nothing and no later cell needs them. They
    must be the lesser part, unless this is the last cell, which holds the conclusion.
    """
    lines = list(statements(cell.body))
    formatting = [line for line in lines if is_formatter(line)]
    others = [line for line in lines if not is_formatter(line)]
    if not formatting or any(isinstance(line, ast.Expr) for line in others):
        return False
    if any(call.startswith("pc.") or call == "run_trials" for call in calls(cell)):
        return False
    if not is_last and not all(isinstance(line, ast.Assign | ast.AugAssign) for line in others):
        return False
    if any(names(line, ast.Store) & needed_later for line in others):
        return False
    return is_last or length(others) <= length(formatting)


def length(lines):
    return sum(len(ast.unparse(line)) for line in lines)


def mark(cell, folded):
    tags = [tag for tag in cell.metadata.pop("tags", []) if tag != TAG]
    jupyter = cell.metadata.pop("jupyter", {})
    jupyter.pop("source_hidden", None)
    if folded:
        tags.append(TAG)
        jupyter["source_hidden"] = True
    if tags:
        cell.metadata["tags"] = tags
    if jupyter:
        cell.metadata["jupyter"] = jupyter


def fold(notebook):
    """Mark each cell that only formats or is tagged to stay folded, and unmark the others."""
    needed_later = set()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in reversed(cells):
        code = ast.parse(TransformerManager().transform_cell(cell.source))
        kept = KEEP in cell.metadata.get("tags", ())
        mark(cell, kept or only_formats(code, needed_later, is_last=cell is cells[-1]))
        needed_later = (needed_later | names(code, ast.Load)) - names(code, ast.Store)


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        notebook = nbformat.read(path, 4)
        fold(notebook)
        if notebook != nbformat.read(path, 4):
            path.write_bytes((nbformat.writes(notebook) + "\n").encode())
            print(f"Folded {path}")
