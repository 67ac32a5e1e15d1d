"""Repeated runs, in parallel, that resume after an interruption."""

import itertools
import json
import time
import zlib
from collections.abc import Callable, Mapping
from functools import cache as remember
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import joblib
import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from ..errors import InputError, check_number, whole_number
from ..files import PACKAGE, PathLike, staged
from ..methods import METHODS, find_method
from ..model import Policy, Problem, prepare
from .common import figures, run

Cases = Mapping[str, tuple[Problem, Policy]]


class Trials(NamedTuple):
    """`runs` has a row for each trial, and `history` one for each of its iterations."""

    runs: pd.DataFrame
    history: pd.DataFrame


def run_trials(
    cases: Cases,
    methods: Mapping[str, Mapping[str, Any] | Callable[..., object]],
    *,
    runs: int = 20,
    seed: int = 0,
    max_evaluations: int | None = None,
    jobs: int = -1,
    cache: PathLike | None = None,
    client: Any = None,
    progress: bool = True,
) -> Trials:
    """Run each method on each case several times, in parallel.

    A trial's seed comes from `seed`, its case's name and its number, so the results depend on
    neither the labels nor the workers.

    Parameters
    ----------
    cases : dict
        A name for each case, with its ``(problem, policy)``.
    methods : dict
        A label for each entrant, with its arguments of `solve`. Where they name no method, the
        label must. In place of the arguments, there may be a function of your own.
    runs : int, default 20
        The trials of each method on each case.
    seed : int, default 0
        The seed of all randomness.
    max_evaluations : int, optional
        The most particles that any trial may score, as for `solve`.
    jobs : int, default -1
        The number of processes. -1 takes every core.
    cache : str or path, optional
        A folder that keeps finished trials, so that an interrupted study resumes. A trial is
        reused only with the same data, settings and code, and never if a setting is a function.
    client : dask.distributed.Client, optional
        A cluster to run the trials on.
    progress : bool, default True
        Whether to show a progress bar.

    Returns
    -------
    runs : pandas.DataFrame
        A row for each trial, with case, method, run, seed, status, objective, cost, carbon_cost,
        emissions in kg, feasible, violation, cpu_seconds, seconds and evaluations. Without a plan,
        its figures are NaN.
    history : pandas.DataFrame
        Every trial's `Result.history`, with its case, method, run and seed.

    Examples
    --------
    >>> import pcsolver as pc
    >>> from pcsolver.studies.trials import run_trials
    >>> cases = {"ranger": (pc.load("ranger"), pc.Policy(tax=1000))}
    >>> methods = {"ga": {}, "wide": {"method": "two-stage", "swarm": 90}}
    >>> runs, history = run_trials(cases, methods, runs=2, max_evaluations=200, jobs=1)
    >>> runs["evaluations"].tolist()
    [180, 180, 180, 180]
    """
    cases, methods = _checked(cases, methods)
    check_number("runs", runs, 1, whole=True)
    check_number("seed", seed, whole=True)
    if max_evaluations is not None:
        budget = whole_number("max_evaluations", max_evaluations, 1)
        for options in methods.values():
            options["max_evaluations"] = min(budget, options.get("max_evaluations") or budget)
    names, work = [], []
    for case, label, number in itertools.product(cases, methods, range(runs)):
        entropy = [seed, zlib.crc32(case.encode()), number]
        own = int(np.random.SeedSequence(entropy).generate_state(1)[0])
        names.append({"case": case, "method": label, "run": number, "seed": own})
        work.append((*cases[case], {**methods[label], "seed": own}))
    files = [_file(cache, *job) for job in work]
    done = {i: found for i, file in enumerate(files) if (found := _recall(file))}
    # The methods take turns, so that a change in the machine's load slows them all alike.
    turns = sorted(set(range(len(work))) - set(done), key=lambda i: (i % runs, i))
    todo = [joblib.delayed(_trial)(i, *work[i]) for i in turns]
    backend = {"backend": "dask", "client": client} if client else {"backend": "loky"}
    bar = tqdm(total=len(work), initial=len(done), unit="trial", disable=not progress, leave=False)
    with bar, joblib.parallel_config(**backend):
        for index, found in joblib.Parallel(jobs, return_as="generator_unordered")(todo):
            done[index] = found
            if file := files[index]:
                with staged(file) as draft:
                    draft.write_text(json.dumps(found), encoding="utf-8")
            bar.update()
    rows = [name | done[i]["run"] for i, name in enumerate(names)]
    histories = [pd.DataFrame(done[i]["history"] | name) for i, name in enumerate(names)]
    return Trials(pd.DataFrame(rows), pd.concat(histories, ignore_index=True))


def _checked(cases: Any, methods: Any) -> tuple[Cases, dict[str, dict]]:
    def maps_names_to(given: Any, kind: Any) -> bool:
        return (
            isinstance(given, Mapping)
            and len(given) > 0
            and all(isinstance(k, str) and isinstance(v, kind) for k, v in given.items())
        )

    if not maps_names_to(cases, tuple | list) or any(len(pair) != 2 for pair in cases.values()):
        raise InputError('cases must look like {"ranger": (problem, Policy(tax=1000))}.')
    if not maps_names_to(methods, (Mapping, Callable)):
        raise InputError(
            'methods must look like {"ga": {}, "wide": {"method": "ga", "swarm": 90}}.'
        )
    methods = {k: {"method": v} if callable(v) else v for k, v in methods.items()}
    for label, options in methods.items():
        if "method" not in options and label not in METHODS:
            raise InputError(f'{label!r} is not a method, so its arguments need a "method".')
    return (
        {name: prepare(*pair) for name, pair in cases.items()},
        {label: {"method": label, **options} for label, options in methods.items()},
    )


def _trial(index: int, problem: Problem, policy: Policy, options: dict) -> tuple[int, dict]:
    getattr(find_method(options["method"]), "prepare", lambda: None)()
    began = time.process_time()
    result = run(problem, policy, **options)
    times = {"cpu_seconds": time.process_time() - began, "seconds": result.seconds}
    violation = 0.0 if result.feasible else result.history.get("least_violation", pd.Series()).min()
    history = {column: result.history[column].tolist() for column in result.history}
    row = {
        **figures(result),
        "feasible": result.feasible,
        "violation": float(violation),
        **times,
        "evaluations": max(history.get("evaluations", []), default=np.nan),
    }
    return index, {"run": row, "history": history}


@remember
def _code() -> str:
    """A hash of this package's source, and of the versions that its numbers depend on."""
    sources = [path.read_bytes() for path in sorted(PACKAGE.rglob("*.py"))]
    return joblib.hash([*sources, *map(version, ("numpy", "highspy", "numba"))], "sha1")


def _file(cache: PathLike | None, problem: Problem, policy: Policy, options: dict) -> Path | None:
    """None where a setting is a function, since there is no telling whether it has changed."""
    if cache is None or any(map(callable, options.values())):
        return None
    key = joblib.hash((_code(), problem.fingerprint, policy, sorted(options.items())), "sha1")
    return Path(cache) / f"{key}.json"


def _recall(file: Path | None) -> dict | None:
    try:
        return json.loads(file.read_text(encoding="utf-8")) if file else None
    except (OSError, ValueError):
        return None
