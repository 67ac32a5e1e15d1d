"""Notebook parameters and method settings, from the text of a command line."""

import ast
import json
from typing import Any

from ..errors import InputError, quote


def parse_value(text: str) -> Any:
    """A number, a truth value, None or a list, in Python's spelling or JSON's. Otherwise the text."""
    for read in (json.loads, ast.literal_eval):
        try:
            value = read(text)
        except (ValueError, SyntaxError):
            continue
        return list(value) if isinstance(value, tuple) else value
    return text


def declared(notebook: dict) -> dict[str, tuple[str, Any]]:
    """The type and the default of each `name: type = default` in the `parameters` cell.

    In a user's notebook, a parameter with no type takes any value, and a default may be computed.
    """
    found = {}
    for cell in notebook["cells"]:
        if "parameters" not in cell["metadata"].get("tags", ()):
            continue
        try:
            lines = ast.parse("".join(cell["source"])).body
        except SyntaxError as error:
            raise InputError(f"Line {error.lineno} of the parameters cell: {error.msg}.") from None
        for line in lines:
            if isinstance(line, ast.AnnAssign) and line.value:
                default = parse_value(ast.unparse(line.value))
                found[ast.unparse(line.target)] = (ast.unparse(line.annotation), default)
            elif isinstance(line, ast.Assign):
                found[ast.unparse(line.targets[0])] = ("Any", parse_value(ast.unparse(line.value)))
    return found


def convert(name: str, text: str, annotation: str) -> Any:
    """`text` as the declared type, such as `float | None` or `list[str]`."""
    kind, _, optional = annotation.partition(" | ")
    if optional and text.lower() in ("none", "null"):
        return None
    if kind == "str":
        return text
    value = parse_value(text)
    if kind.startswith("list["):
        items = value if isinstance(value, list) else text.strip("[]").split(",")
        return [convert(name, str(item).strip(), kind[5:-1]) for item in items]
    if kind not in ("int", "float"):
        return value
    number = type(value) in (int, float) and 0 <= value < 1e300
    if number and (kind == "float" or value == int(value)):
        return int(value) if kind == "int" else value
    wanted = "a whole number" if kind == "int" else "a number"
    raise InputError(f"The parameter {name} takes {wanted} of 0 or more, not {quote(text)}.")
