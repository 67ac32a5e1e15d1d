"""Mark a folder of lab notebooks. This runs the students' code, and is no sandbox."""

import argparse
import contextlib
import itertools
import json
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import joblib
import pandas as pd
from answers import CHECKED, WRITTEN, from_master, read_cells, written
from class_page import page

from pcsolver import InputError
from pcsolver.errors import check_number
from pcsolver.files import check_writable, staged
from pcsolver.tables.formats.csvfiles import guard

EXAMINE = Path(__file__).resolve().with_name("examine.py")
UNSEEN = 3  # the students' training cases are stream 1 of a seed, and their test cases stream 2
COLUMNS = [
    *("submission", "seed", "outcome", "why", "checks_passed", *CHECKED),
    *("settings", "evaluations", "gap", "gap_low", "gap_high", *WRITTEN),
]
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

Row = dict[str, Any]


def submissions(folder: Path) -> dict[str, Path]:
    """Every file in a folder and below it, so that one of the wrong kind gets a row as well."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Name the one that holds the notebooks.")
    found = [
        path
        for path in sorted(folder.rglob("*"))
        if not path.is_dir()
        and not any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
    ]
    if not any(path.suffix.lower() == ".ipynb" for path in found):
        raise InputError(f"{folder} holds no notebook. If they came in a zip file, unpack it.")
    names = (path.relative_to(folder).as_posix() for path in found)
    legible = (name.encode(errors="backslashreplace").decode() for name in names)
    return dict(zip(legible, found, strict=True))


def mark(path: Path, cases: Path, seconds: float, stop: threading.Event) -> Row:
    """All that can be said of one submission, whatever it does."""
    row: Row = dict.fromkeys(CHECKED, "not run")
    try:
        cells = read_cells(path)
    except ValueError as error:
        return row | {"outcome": "broken file", "why": str(error)}
    row |= {name: written(cells, name) for name in WRITTEN}
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        findings = Path(home, "findings.jsonl")
        findings.touch()
        command = [sys.executable, EXAMINE, path.resolve(), cases, findings]
        status = _run(command, home, seconds, stop)
        with contextlib.suppress(OSError, ValueError):  # its last line may have been cut short
            for line in findings.read_text(encoding="utf-8").splitlines():
                row |= json.loads(line)
    doing = row.get("doing", "before its code was loaded")
    if "outcome" not in row and status is None:
        row |= {"outcome": "out of time", "why": f"It was stopped after {seconds:g} s, {doing}."}
    elif "outcome" not in row:
        row |= {"outcome": "crashed", "why": f"It ended its process with status {status}, {doing}."}
    return row | {"why": f"{row.get('why', '')} {row.get('note', '')}".strip()}


def _run(command: list, home: str, seconds: float, stop: threading.Event) -> int | None:
    """A process's exit status, or None if it had to be stopped."""
    quiet: Any = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    environment = os.environ | ONE_THREAD | {"MPLBACKEND": "agg"}
    process = subprocess.Popen(command, cwd=home, env=environment, start_new_session=True, **quiet)
    deadline = time.monotonic() + seconds
    while process.poll() is None and time.monotonic() < deadline and not stop.is_set():
        time.sleep(0.05)
    status = process.poll()
    with contextlib.suppress(AttributeError, OSError):  # and all that it started, if not on Windows
        os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
    return status


def mark_all(paths: dict[str, Path], cases: list, seconds: float, jobs: int) -> dict[str, Row]:
    rows, stop = {}, threading.Event()
    with tempfile.TemporaryDirectory() as home, ThreadPoolExecutor(jobs) as pool:
        file = Path(home, "cases.pickle")
        file.write_bytes(pickle.dumps(cases))
        work = {pool.submit(mark, path, file, seconds, stop): name for name, path in paths.items()}
        try:
            for done in as_completed(work):
                name, row = work[done], done.result()
                row["checks_passed"] = sum(row[check] == "passed" for check in CHECKED)
                rows[name] = row
                said = f"{row['outcome']}, {row['checks_passed']} of {len(CHECKED)} checks passed"
                print(f"[{len(rows)}/{len(work)}] {name}: {said}", flush=True)
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return {name: rows[name] for name in paths}


def mark_class(
    folder: Path, seed: int, count: int, seconds: float, jobs: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each submission, and one for each yardstick."""
    paths = submissions(folder)
    lab = from_master("make_cases", "gaps", "random_search", "anneal", "my_settings", "interval")
    print(f"Marking {len(paths)} submissions on {count} unseen cases of seed {seed}.", flush=True)
    cases = lab["make_cases"](count, seed, UNSEEN)
    yardsticks = {
        "the model answer": {"gaps": lab["gaps"](cases, lab["anneal"], **lab["my_settings"])},
        "the paper's swarm": {"gaps": lab["gaps"](cases, "two-stage")},
        "random search": {"gaps": lab["gaps"](cases, lab["random_search"])},
    }

    def table(rows: dict[str, Row]) -> pd.DataFrame:
        for name, row in rows.items():
            row["submission"] = name
            if "gaps" in row:
                row["gap"], row["gap_low"], row["gap_high"] = lab["interval"](row["gaps"])
        return pd.DataFrame(list(rows.values()), columns=COLUMNS).round(2)

    return table(mark_all(paths, cases, seconds, jobs)), table(yardsticks)


def free_name(wanted: Path) -> Path:
    """A folder that does not exist yet, since earlier marks may have been added to by hand."""
    later = (wanted.with_name(f"{wanted.name}-{number}") for number in itertools.count(2))
    return next(path for path in itertools.chain([wanted], later) if not os.path.lexists(path))


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", help="the students' notebooks")
    parser.add_argument("--seed", type=int, default=0, help="of the unseen cases")
    parser.add_argument("--cases", type=int, default=30, help="how many unseen cases")
    parser.add_argument("--seconds", type=float, default=60, help="the limit for one submission")
    parser.add_argument("--jobs", type=int, default=joblib.cpu_count(), help="processes at a time")
    parser.add_argument("--out", default="output/marks", help="a new folder for the marks")
    given = parser.parse_args(arguments)
    try:
        if not given.folder:
            raise InputError("Name the students' notebooks, as in: make marks FROM=folder")
        for name, least in {"seed": 0, "cases": 2, "seconds": 1, "jobs": 1}.items():
            check_number(f"--{name}", getattr(given, name), least)
        out = Path(os.path.abspath(os.path.expanduser(given.out)))
        check_writable(free_name(out))
        folder = Path(os.path.expanduser(given.folder))
        marks, yardsticks = mark_class(folder, given.seed, given.cases, given.seconds, given.jobs)
        out = free_name(out)
        with staged(out) as draft:
            draft.mkdir()
            table = marks.map(guard).to_csv(index=False)
            (draft / "marks.csv").write_bytes(table.encode("utf-8-sig", "replace"))  # for Excel
            text = page(marks, yardsticks, given.seed, given.cases)
            (draft / "class.html").write_bytes(text.encode("utf-8", "replace"))
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("Interrupted. No marks were written.", file=sys.stderr)
        return 130
    counts = ", ".join(f"{name}: {n}" for name, n in marks["outcome"].value_counts().items())
    passing = (marks["checks_passed"].eq(len(CHECKED)) & marks["outcome"].eq("ran")).sum()
    print(f"{passing} of {len(marks)} ran and passed every check. Outcomes: {counts}.")
    print(f"The marks are in {out / 'marks.csv'}, and the class is in {out / 'class.html'}.")
    return 0


if __name__ == "__main__":
    for ending in {"SIGTERM", "SIGHUP"} & set(dir(signal)):  # leave no endless loop behind
        signal.signal(getattr(signal, ending), signal.default_int_handler)
    sys.exit(main())
