"""Flags that the commands pass on to the package."""

import pcsolver as pc
from pcsolver.cli import main


def test_generate_takes_the_numbers_of_rules_and_requirements(tmp_path):
    flags = ["--rules", "4", "--requirements", "0", "--out", str(tmp_path / "case")]
    assert main(["generate", "3-7-3-2", *flags]) == 0
    case = pc.load(tmp_path / "case")
    assert (len(case.rules), len(case.requirements)) == (4, 0)
