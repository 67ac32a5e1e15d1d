"""The command line. Exit status: 0 done, 1 no plan or a failed notebook, 2 bad input."""

import argparse
import json
import os
import signal
import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from pathlib import Path

from ..errors import InputError
from ..methods import METHODS
from ..model.generator import generate
from ..model.policy import Policy
from ..model.problem import Problem, load, read_problem
from ..model.result import Result
from ..model.risk import Risk
from ..solver import solve
from ..tables.write import check_target
from ..version import __version__
from .parameters import parse_value

Arguments = argparse.Namespace


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):  # a console that lacks a name's script must not crash
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = args.run(args) or 0
        sys.stdout.flush()
        return status
    except InputError as error:
        print(f"pcsolver: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("pcsolver: interrupted", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pcsolver",
        description="Configure a modular product and choose its suppliers under carbon regulation.",
    )
    parser.add_argument("--version", action="version", version=f"pcsolver {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Callable[[Arguments], int | None], name: str) -> Callable[..., object]:
        sub = commands.add_parser(
            name, help=run.__doc__, description=run.__doc__, allow_abbrev=False
        )
        sub.set_defaults(run=run)
        return sub.add_argument

    def case(add: Callable[..., object], **options: str) -> None:
        add(
            "case",
            metavar="CASE",
            help="a CSV folder, an .xlsx workbook, ranger or bicycle",
            **options,
        )
        add("--encoding", help="the code page of CSV files that are not Unicode, such as cp1250")

    def server(add: Callable[..., object]) -> None:
        add("--port", type=int, metavar="N", help="the port on 127.0.0.1 (default: a free one)")
        add("--no-browser", action="store_true", help="only print the address")

    case(add := command(_solve, "solve"))
    add("--cap", type=float, metavar="KG", help="emissions may not exceed this")
    add("--tax", type=float, metavar="PER_TONNE", help="a tax on all emissions")
    add("--penalty-factor", type=float, metavar="F", help="multiplies the tax (default 1)")
    add("--allowance", type=float, metavar="KG", help="for cap-and-trade or offsets")
    add("--buy", type=float, metavar="PER_TONNE", help="the price of emissions over the allowance")
    add("--sell", type=float, metavar="PER_TONNE", help="earned under the allowance (default 0)")
    add("--sourcing", choices=("multi", "single"), help="suppliers for an instance (default multi)")
    add("--ignore-capacity", action="store_true", help="treat every offer as unlimited")
    add("--max-share", type=float, metavar="0..1", help="of an instance, from one supplier")
    add("--scenarios", metavar="FILE|N", help="price scenarios: a table, or a number to sample")
    add("--risk-aversion", type=float, metavar="0..1", help="the weight of CVaR (default 0.5)")
    add("--risk-level", type=float, metavar="0..1", help="the level of CVaR (default 0.9)")
    add("--method", default="exact", metavar="NAME", help=f"{', '.join(METHODS)} (default exact)")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="a setting of the method")
    add("--seed", type=int, default=0, metavar="N", help="of all randomness (default 0)")
    add("--time-limit", type=float, metavar="SECONDS", help="then return the best plan so far")
    add("--json", action="store_true", help="print one JSON object")
    add("--out", metavar="PATH", help="also save the result, as an .xlsx workbook or a CSV folder")

    case(command(_check, "check"))

    add = command(_template, "template")
    add("path", nargs="?", default="my-product.xlsx", help="default: my-product.xlsx")

    add = command(_generate, "generate")
    add("size", metavar="I-J-L-K", help="orders, modules, instances in a module, suppliers")
    add("--seed", type=int, default=0, metavar="N", help="default 0")
    add("--out", metavar="PATH", help="an .xlsx workbook or a CSV folder (default: the size)")

    add = command(_reproduce, "reproduce")
    add("notebooks", nargs="*", metavar="NOTEBOOK", help="such as case_study (default: all)")
    add(
        "--out", metavar="DIR", help="default: figures, or a folder under output with -p or --quick"
    )
    add(
        "-p",
        "--parameter",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="such as -p cap 90000",
    )
    add("--quick", action="store_true", help="small parameters, to check that everything runs")

    case(add := command(_app, "app"), nargs="?", default="ranger")
    server(add)

    add = command(_lab, "lab")
    add(
        "folder",
        nargs="?",
        help="where your copies live (default: pcsolver-notebooks, or a checkout's own)",
    )
    server(add)
    return parser


def _load(args: Arguments) -> Problem:
    problem = read_problem(args.case, args.encoding)
    for warning in problem.warnings:
        print(f"warning: {warning}", file=sys.stderr)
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
    return Risk.read(problem, args.scenarios, **given)


def _solve(args: Arguments) -> int:
    """Find the best plan for a case."""
    problem = _load(args)
    if args.out:
        check_target(args.out)  # before a long solve, not after it
    flags = {f.name: v for f in fields(Policy) if (v := getattr(args, f.name, None)) is not None}
    settings = {}
    for name, equals, value in (text.partition("=") for text in args.set):
        if not equals or name in (
            "problem",
            "policy",
            "method",
            "seed",
            "time_limit",
            "progress",
            "stop",
        ):
            raise InputError(f"--set takes a method's setting, such as swarm=60, not {name!r}.")
        settings[name] = parse_value(value)
    policy = Policy(**flags, risk=_risk(args, problem))
    if args.penalty_factor is not None and args.tax is None:
        print("warning: --penalty-factor has no effect without --tax.", file=sys.stderr)
    result = solve(
        problem, policy, method=args.method, seed=args.seed, time_limit=args.time_limit, **settings
    )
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
    picks = result.configuration_grid()
    tables = (
        picks.to_string() if picks.shape[1] <= 10 else result.configuration.to_string(index=False),
        result.purchases.to_string(index=False, float_format="{:,.2f}".format),
    )
    if result.configuration.empty:
        return f"{result!r}\n\nEvery module is optional and left out, so nothing is bought."
    return "{!r}\n\nConfiguration\n{}\n\nPurchases\n{}".format(result, *tables)


def _check(args: Arguments) -> int:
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
    print(f"{problem!r}. The tables have no errors.", flush=True)
    for warning in never_chosen(problem, Run(time_limit=20)):
        print(f"warning: {warning}", file=sys.stderr)
    trial = solve(problem, time_limit=3, progress=False)
    if trial.status == "infeasible":
        print(f"warning: the case has no plan. {trial.message}", file=sys.stderr)
    return 0


def _new(path: str) -> Path:
    target = check_target(path)
    if target.is_file() or any(target.glob("*.[cC][sS][vV]")):
        raise InputError(f"{target} exists already. Remove it, or choose another name.")
    return target


def _template(args: Arguments) -> None:
    """Write a workbook to fill in with your own product."""
    from ..tables.template import write_template

    if not args.path.lower().endswith(".xlsx"):
        raise InputError(f"The template is a workbook: end its name in .xlsx, not {args.path!r}.")
    write_template(load("bicycle").tables(), _new(args.path))
    print(f"Wrote {args.path}. Fill it in, then run: pcsolver check {args.path}")


def _generate(args: Arguments) -> None:
    """Write a random case that has a solution."""
    problem, cap = generate(args.size, seed=args.seed)
    path = problem.save(_new(args.out or args.size))
    print(f"{problem!r}\nWrote {path}. A cap that it can meet: --cap {cap:.0f}")


def _reproduce(args: Arguments) -> int:
    """Execute the notebooks, and write their figures, data and claims."""
    from .reproduce import reproduce

    # A scheduler's stop ends the kernel and its workers, and clears drafts, as Ctrl-C does.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return 0 if reproduce(args.notebooks, args.out, dict(args.parameter), args.quick) else 1
    finally:
        signal.signal(signal.SIGTERM, before)


def _app(args: Arguments) -> None:
    """Serve the what-if explorer."""
    from .serve import serve_app

    serve_app(_load(args), args.port, not args.no_browser)


def _lab(args: Arguments) -> None:
    """Open JupyterLab on the notebooks."""
    from .serve import serve_lab

    serve_lab(args.folder, args.port, not args.no_browser)
