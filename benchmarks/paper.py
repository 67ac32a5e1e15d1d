"""The time to the paper's figures, beside release 0.3.0. It needs a full clone."""

import argparse
import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pandas as pd
from common import show

ROOT = Path(__file__).resolve().parent.parent
RELEASE = "108c8cd"
SIX = ["case_study", "carbon_cap", "carbon_tax", "sourcing", "convergence", "walkthrough"]
SAME = {
    "figure_06": "carbon_cap/cap_sweep",
    "figure_07": "carbon_tax/tax_sweep",
    "table_6": "convergence/table6",
}
COMPILE = """
import pcsolver as pc
case, cap = pc.generate("10-30-10-15")
for method in ("exact", "memetic"):
    pc.solve(case, pc.Policy(cap=cap), method=method, time_limit=0.5, progress=False)
"""


def python(tree, *arguments):
    """The seconds that Python takes, with the package of this tree in it and in its kernels."""
    began = time.perf_counter()
    environment = os.environ | {"PYTHONPATH": str(tree)}
    command = [sys.executable, *arguments]
    subprocess.run(command, cwd=tree, env=environment, stdout=sys.stderr, check=True)
    return time.perf_counter() - began


def numbers(path):
    return pd.read_csv(path).filter(regex="cost|emissions|best|mean").round(4)


def same_numbers(before, after):
    """Whether the seeded runs ended alike in both, so that no time was saved by doing less."""
    pairs = [(after / f"paper/{new}.csv", before / f"{old}.csv") for new, old in SAME.items()]
    return all(numbers(new).equals(numbers(old)) for new, old in pairs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figures", action="store_true", help="also time every notebook")
    parser.add_argument("--quick", action="store_true", help="only check that this script runs")
    args = parser.parse_args()
    races = {"make paper": (SIX, ["--paper"])}
    if args.figures:
        races["make figures"] = ([], [])
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        released = Path(scratch, "released")
        archive = subprocess.check_output(["git", "archive", "--format=zip", RELEASE], cwd=ROOT)
        zipfile.ZipFile(io.BytesIO(archive)).extractall(released)
        for tree in (released, ROOT):  # so that neither is timed while it compiles
            python(tree, "-c", COMPILE)
        command = ["-m", "pcsolver", "reproduce", *(["--quick"] if args.quick else [])]
        before, after = Path(scratch, "before"), Path(scratch, "after")
        for name, (theirs, ours) in races.items():
            then = python(released, *command, *theirs, "--out", before)
            now = python(ROOT, *command, *ours, "--out", after)
            times = {"0.3.0 s": f"{then:.0f}", "s": f"{now:.0f}", "ratio": f"{now / then:.2f}"}
            rows.append({"command": name, **times})
        show(rows, "papermill", "highspy", "numpy")
        print(
            f"Figures 6 and 7 and Table 6 have the numbers of 0.3.0: {same_numbers(before, after)}"
        )


if __name__ == "__main__":
    main()
