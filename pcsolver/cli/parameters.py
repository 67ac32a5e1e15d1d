"""Notebook parameters and method settings, from the text of a command line."""

import ast
import json
import re
from typing import Any

from ..errors import InputError, quote

_TRUTHS = {"true": True, "yes": True, "on": True, "1": True}
_TRUTHS |= {"false": False, "no": False, "off": False, "0": False}
_IN_WORDS = {"bool": "true or false", "int": "a whole number", "float": "a number"}
_MODULE = r"\b[A-Za-z_]\w*\.(?=Optional|Union|Literal|List|Sequence|Path)"  # as in typing.Optional


def parse_value(text: str) -> Any:
    """A number, a truth value, None or a list, in Python's spelling or JSON's. Otherwise the text."""
    if text.lower() in ("true", "false"):
        return _TRUTHS[text.lower()]
    for read in (json.loads, ast.literal_eval):
        try:
            value = read(text)
        except (ValueError, SyntaxError):
            continue
        return list(value) if isinstance(value, tuple) else value
    return text


def tagged(notebook: dict, *tags: str) -> list[Any]:
    """The cells that have any of these tags."""
    return [cell for cell in notebook["cells"] if set(tags) & set(cell["metadata"].get("tags", ()))]


def declared(notebook: dict) -> dict[str, str]:
    """The type of each `name: type = default` in the `parameters` cell. With none, it takes any value."""
    from IPython.core.inputtransformer2 import TransformerManager

    found = {}
    for cell in tagged(notebook, "parameters"):
        try:
            without_magics = TransformerManager().transform_cell("".join(cell["source"]))
            lines = ast.parse(without_magics).body
        except SyntaxError as error:
            raise InputError(f"Line {error.lineno} of the parameters cell: {error.msg}.") from None
        for line in lines:
            match line:
                case ast.AnnAssign(target, ast.Constant(str(quoted))):
                    found[ast.unparse(target)] = quoted
                case ast.AnnAssign(target, annotation):
                    found[ast.unparse(target)] = ast.unparse(annotation)
                case ast.Assign([target, *_], ast.Constant(bool())):
                    found[ast.unparse(target)] = "bool | Any"
                case ast.Assign([target, *_]):
                    found[ast.unparse(target)] = "Any"
    return found


def convert(name: str, text: str, annotation: str, signed: bool = False) -> Any:
    """`text` as the first type of the annotation that fits it. Only `signed` numbers may be negative."""
    try:
        kinds = _alternatives(ast.parse(re.sub(_MODULE, "", annotation), mode="eval").body)
    except SyntaxError:  # a quoted annotation may be prose
        kinds = ["Any"]
    if "None" in kinds and text.lower() in ("none", "null") and repr(text) not in kinds:
        return None
    value = parse_value(text)
    is_number = type(value) in (int, float) and abs(value) < 1e300 and (signed or value >= 0)
    for kind in kinds:
        if kind in ("str", "Path", repr(text)):
            return text
        if listed := re.fullmatch(r"(?:list|List|Sequence)\[(.*)\]", kind):
            items = value if isinstance(value, list) else text.strip("[]").split(",")
            return [convert(name, str(item).strip(), listed[1], signed) for item in items]
        if kind == "bool" and text.lower() in _TRUTHS:
            return _TRUTHS[text.lower()]
        if kind == "int" and is_number and value == int(value):
            return int(value)
        if kind == "float" and is_number:
            return value
        is_literal = parse_value(kind) != kind
        if kind == repr(value) or not (is_literal or kind in _IN_WORDS):
            return value
    wanted = " or ".join(_IN_WORDS.get(kind, kind) for kind in kinds if kind != "None")
    if not signed and "number" in wanted:
        wanted += " of 0 or more"
    raise InputError(f"The parameter {name} takes {wanted}, not {quote(text)}.")


def _alternatives(annotation: ast.expr) -> list[str]:
    """Each type or literal value that an annotation allows, as Python spells it."""
    match annotation:
        case ast.BinOp(left, _, right):
            return _alternatives(left) + _alternatives(right)
        case ast.Tuple(members):
            return [kind for member in members for kind in _alternatives(member)]
        case ast.Subscript(ast.Name("Optional"), inner):
            return [*_alternatives(inner), "None"]
        case ast.Subscript(ast.Name("Union" | "Literal"), inner):
            return _alternatives(inner)
    return [ast.unparse(annotation)]
