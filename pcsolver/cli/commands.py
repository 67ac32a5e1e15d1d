"""What each command does. It returns its exit status, or None for 0."""

import json
import sys
import warnings
from argparse import Namespace as Arguments
from dataclasses import fields
from pathlib import Path

from ..errors import InputError
from ..files import staged, user_path
from ..model import HEADERS, Policy, Problem, Result, Risk, generate, load, read_problem
from ..solver import solve
from ..tables.write import case_target, grids, result_target
from .console import warn
from .parameters import parse_value

_OPTIONS = ("method", "seed", "time_limit", "gap", "max_evaluations")  # flags that go to `solve`
_NOT_SETTINGS = (*_OPTIONS, "problem", "policy", "progress", "stop")


def _load(args: Arguments) -> Problem:
    problem = read_problem(args.case, args.encoding, demand=args.demand, columns=dict(args.column))
    warn(*problem.warnings)
    return problem


def _risk(args: Arguments, problem: Problem) -> Risk | None:
    given = {"aversion": args.risk_aversion, "level": args.risk_level}
    given = {name: value for name, value in given.items() if value is not None}
    if args.scenarios is None:
        if given:
            raise InputError("--risk-aversion and --risk-level need --scenarios.")
        return None
    if args.scenarios.isdecimal():
        return Risk.sample(problem, int(args.scenarios), seed=args.seed, **given)
    with warnings.catch_warnings(record=True, action="always") as caught:
        risk = Risk.read(problem, args.scenarios, **given)
    noticed = tuple(str(warning.message) for warning in caught or ())
    warn(*noticed)
    problem.warnings += noticed  # so that the report and --json have them too
    return risk


def run_solve(args: Arguments) -> int:
    """Find the best plan for a case."""
    problem = _load(args)
    if args.out:
        result_target(args.out, HEADERS)  # before a long solve, not after it
    flags = {f.name: v for f in fields(Policy) if (v := getattr(args, f.name, None)) is not None}
    settings = {}
    for name, equals, value in (text.partition("=") for text in args.set):
        if not equals or name in _NOT_SETTINGS:
            raise InputError(f"--set takes a method's setting, such as swarm=60, not {name!r}.")
        settings[name] = parse_value(value)
    policy = Policy(**flags, risk=_risk(args, problem))
    if args.penalty_factor is not None and args.tax is None:
        warn("--penalty-factor has no effect without --tax.")
    options = {name: value for name in _OPTIONS if (value := getattr(args, name)) is not None}
    result = solve(problem, policy, **options, **settings)
    print(
        json.dumps(result.to_dict(), allow_nan=False) if args.json else _report(result), flush=True
    )
    if args.out and result.feasible:
        print(f"Wrote {result.save(args.out)}", file=sys.stderr)
    elif args.out:
        print(f"There is no plan, so {args.out} was not written.", file=sys.stderr)
    return 0 if result.feasible else 1


def _report(result: Result) -> str:
    if not result.feasible:
        return repr(result)
    if result.configuration.empty:
        return f"{result!r}\n\nEvery module is optional and left out, so nothing is bought."
    grid = result.configuration_grid()
    picks = grid.to_string() if grid.shape[1] <= 10 else result.configuration.to_string(index=False)
    purchases = result.purchases.to_string(index=False, float_format="{:,.2f}".format)
    return f"{result!r}\n\nConfiguration\n{picks}\n\nPurchases\n{purchases}"


def run_check(args: Arguments) -> int:
    """List every problem in a case, and what it can never use."""
    from ..methods.exact.diagnosis import never_chosen
    from ..methods.run import Run

    try:
        problem = _load(args)
    except InputError as error:
        if not error.findings:
            raise
        print(
            *error.findings, f"{len(error.findings):,} problem(s) found.", sep="\n", file=sys.stderr
        )
        return 2
    print(f"{problem!r}. The tables have no errors.", *problem.understood, sep="\n", flush=True)
    warn(*never_chosen(problem, Run(time_limit=20)))
    trial = solve(problem, time_limit=3, progress=False, warm_start=False)
    if trial.interrupted:
        raise KeyboardInterrupt
    if trial.status == "infeasible":
        warn(f"the case has no plan. {trial.message}")
    return 0


def _new(path: str) -> Path:
    target = user_path(path)
    if target.is_file() or any(target.glob("*.[cC][sS][vV]")):
        raise InputError(f"{target} exists already. Remove it, or choose another name.")
    return case_target(target)


def run_template(args: Arguments) -> None:
    """Write a workbook to fill in with your own product."""
    from ..tables.formats.workbook import build_template

    if not args.path.lower().endswith(".xlsx"):
        raise InputError(f"The template is a workbook: end its name in .xlsx, not {args.path!r}.")
    with staged(_new(args.path)) as draft:
        build_template(grids(load("bicycle").tables())).save(draft)
    print(f"Wrote {args.path}. Fill it in, then run: pcsolver check {args.path}")


def run_generate(args: Arguments) -> None:
    """Write a random case that has a solution."""
    problem, cap = generate(
        args.size, seed=args.seed, rules=args.rules, requirements=args.requirements
    )
    path = problem.save(_new(args.out or args.size))
    print(f"{problem!r}\nWrote {path}. A cap that it can meet: --cap {cap:.0f}")


def run_reproduce(args: Arguments) -> int:
    """Execute the notebooks, and write their figures, data and claims."""
    from .reproduce import reproduce

    given = dict(args.parameter)
    if args.demand is not None or args.column:  # the notebooks read a copy that needs no answers
        if "case" not in given:
            raise InputError("--demand and --column need a case, as in -p case quotes.csv.")
        problem = _load(Arguments(case=given["case"], **vars(args), encoding=None))
        given["case"] = str(problem.save(Path(args.out or "output", "cases", problem.name)))
    return 0 if reproduce(args.notebooks, args.out, given, args.quick, paper=args.paper) else 1


def run_refresh(args: Arguments) -> int:
    """In a checkout: rerun the notebooks whose code has changed, and store their outputs in them."""
    from .refresh import refresh

    return 0 if refresh(args.notebooks, args.all) else 1


def run_app(args: Arguments) -> None:
    """Serve the what-if explorer."""
    from ..app.server import serve
    from ..app.work import read_baseline
    from .kernel import own_kernel

    problem = _load(args)
    arguments = problem.recipe
    if args.baseline is not None:
        read_baseline(problem, Policy(), args.baseline)  # its faults belong here, not on the page
        arguments += f", baseline={args.baseline!r}"
    with own_kernel() as scratch:
        serve(arguments, scratch, args.port, not args.no_browser, args.token)


def run_lab(args: Arguments) -> None:
    """Open JupyterLab on the notebooks."""
    from .lab import serve_lab

    serve_lab(args.folder, args.port, not args.no_browser)
