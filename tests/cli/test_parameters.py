"""A parameter arrives in a notebook as the type that its author declared."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import pcsolver as pc
from pcsolver.cli import main
from pcsolver.cli.parameters import convert


@pytest.mark.parametrize(
    ("text", "annotation", "value"),
    [
        ("1e6", "float | None", 1e6),
        ("None", "float | None", None),
        ("007", "str", "007"),
        ("None", "str", "None"),
        ("1e2", "int", 100),
        ("1,2.5", "list[float]", [1, 2.5]),
        ("[3-7-3-2, 5-10-5-5]", "list[str]", ["3-7-3-2", "5-10-5-5"]),
        ('["3-7-3-2"]', "list[str]", ["3-7-3-2"]),
        ("2024", "Optional[str]", "2024"),
        ("2024", "typing.Optional[str]", "2024"),
        ("null", "Optional[str]", None),
        ("1e3", "None | str", "1e3"),
        ("true", "Union[None, str]", "true"),
        ("1,2", "Optional[List[str]]", ["1", "2"]),
        ("1,none", "list[int | None]", [1, None]),
        ("auto", "int | str", "auto"),
        ("5", "int | str", 5),
        ("2024", "Literal['2024', '2025']", "2024"),
        ("2", "Literal[1, 2]", 2),
        ("none", "Literal['none', 'cap'] | None", "none"),
        ("no", "Literal['yes', 'no']", "no"),
        ("FALSE", "bool", False),
        ("no", "Optional[bool]", False),
        ("Yes", "bool", True),
        ("FALSE", "Any", False),
        ("NO", "Any", "NO"),
        ("2024", "pathlib.Path", "2024"),
        ('{"a": 1}', "dict[str, int]", {"a": 1}),
        ("3", "the number of runs", 3),
    ],
)
def test_parameters_keep_their_types(text, annotation, value):
    assert repr(convert("name", text, annotation)) == repr(value)


@pytest.mark.parametrize(
    ("text", "annotation", "wanted"),
    [
        ("maybe", "bool", "true or false"),
        ("ban", "Literal['cap', 'tax']", "'cap' or 'tax'"),
        ("1.5", "Optional[int]", "a whole number of 0 or more"),
        ("-1", "float", "a number of 0 or more"),
        ("NaN", "float", "a number of 0 or more"),
    ],
)
def test_a_value_of_another_type_is_refused(text, annotation, wanted):
    with pytest.raises(pc.InputError, match=f"name takes {wanted}, not '{text}'"):
        convert("name", text, annotation)


def test_a_users_parameters_cell_may_hold_magics_and_any_annotation(tmp_path):
    declarations = """%config InlineBackend.figure_format = "png"
from typing import Optional
year: Optional[str] = None
code: "str" = "a"
plot = True
jobs: Optional[int] = None
"""
    cells = [
        new_code_cell(declarations, metadata={"tags": ["parameters"]}),
        new_code_cell("assert (year, code, plot, jobs) == ('2024', '1e3', False, -1)"),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "own.ipynb")
    given = ["-p", "year", "2024", "-p", "code", "1e3", "-p", "plot", "no", "-p", "jobs", "-1"]
    assert main(["reproduce", str(tmp_path / "own.ipynb"), "--out", str(tmp_path), *given]) == 0
    assert json.loads((tmp_path / "own/manifest.json").read_text())["parameters"]["plot"] is False
