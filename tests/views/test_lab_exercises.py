"""The check of the tuning lab's coding exercise passes its answer, and says what else is wrong."""

import re

import nbformat
import numpy as np
import pytest

from pcsolver.files import bundled


@pytest.fixture(scope="module")
def page():
    """The notebook's names, with its starting functions, and its answers as `answers`."""
    cells = nbformat.read(bundled("notebooks") / "08_tuning_lab.ipynb", 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    names = {}
    exec(code[0], names)
    exec(code[1].partition("lab = TuningLab")[0], names)
    small = names["small"]
    names["bounds"] = names["comparison"].bounds({small: names["cases"][small]})
    names["paper"] = "the paper's settings"
    for source in code:
        if source.startswith(("def my_", "def check_")):
            exec(source, names)
    answers = dict(names)
    for cell in cells:
        for block in re.findall(r"```python\n(.*?)```", cell.source, re.DOTALL):
            exec(block, answers)
    return names | {"answers": answers}


def test_the_mutators_check(page):
    def unseeded(genes, choices, rng):
        return np.random.default_rng().integers(choices, size=genes.shape)

    check = page["check_mutator"]
    assert check(page["answers"]["my_mutator"]).startswith("Right")
    assert "too little" in check(page["my_mutator"])
    assert "from `rng`" in check(unseeded)
    assert "must return integers" in check(lambda genes, choices, rng: None)
