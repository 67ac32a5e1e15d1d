"""Loading large cases beside pandas, and solving them from a cold start. Each runs in a new process."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from common import show
from ruled_cases import many_lists

import pcsolver as pc

PROBE = """
import re, sys, time
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
began = time.perf_counter()
import pandas as pd, pcsolver as pc
folder, base = sys.argv[1], 0
if {bare}:
    began, base = time.perf_counter(), peak()
{code}
print(time.perf_counter() - began, peak() - base)
"""


def measure(code, folder="", bare=True, **environment):
    """Seconds and peak MB, on Linux. `bare` leaves out importing the package."""
    probe = PROBE.format(code=code, bare=bare)
    command = [sys.executable, "-W", "ignore", "-c", probe, str(folder)]
    return tuple(map(float, subprocess.check_output(command, env=os.environ | environment).split()))


def main():
    with tempfile.TemporaryDirectory() as scratch:
        rows = []
        for size in ("100-1000-20-30", "100-100-20-30"):
            problem, cap = pc.generate(size)
            folder = problem.save(Path(scratch, size))
            ours, peer = (
                measure("pc.load(folder)", folder),
                measure("pd.read_csv(folder + '/offers.csv')", folder),
            )
            rows.append(
                {
                    "offers": f"{len(problem.price):,}",
                    "load s": f"{ours[0]:.2f}",
                    "load MB": f"{ours[1]:.0f}",
                    "time against pandas.read_csv": f"{ours[0] / peer[0]:.0f}",
                    "memory against it": f"{ours[1] / peer[1]:.1f}",
                }
            )
        show(rows[::-1], "pandas")

        first = "assert pc.solve({}, method='memetic', iterations=0).feasible".format
        proven = "assert pc.solve({}, gap=0.005, time_limit=60, progress=False).gap <= 0.005".format
        lists = repr(str(many_lists().save(Path(scratch, "lists"))))
        limited = f"assert pc.solve({lists}, time_limit=5, progress=False).feasible"
        steps = {
            "memetic on the ranger, compiling": first("'ranger'"),
            "memetic on the ranger": first("'ranger'"),
            "exact on the heat pump to 0.5%, compiling the bound": proven("'heat-pump'"),
            "memetic on 100-100-20-30, cap": first(f"folder, pc.Policy(cap={cap})"),
            "memetic on 100-100-20-30, tax": first("folder, pc.Policy(tax=1000)"),
            "exact on 100-100-20-30 to 0.5%, cap": proven(f"folder, pc.Policy(cap={cap})"),
            "exact on 100-100-20-30 to 0.5%, tax": proven("folder, pc.Policy(tax=1000)"),
            "memetic on 5,000 rules with lists": first(f"{lists}, pc.Policy(tax=1000)"),
            "exact on 5,000 rules with lists, 5 s": limited,
        }
        rows = []
        for name, code in steps.items():
            seconds, memory = measure(code, folder, False, NUMBA_CACHE_DIR=scratch)
            rows.append(
                {
                    "from import to a valid plan": name,
                    "s": f"{seconds:.1f}",
                    "peak MB": f"{memory:.0f}",
                }
            )
        show(rows, "numba")


if __name__ == "__main__":
    main()
