"""The commands and their flags."""

import argparse
from collections.abc import Callable

from ..methods import METHODS
from ..version import __version__
from . import commands


def _share(text: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"give 0.1% or 0.001, not {text!r}") from None


def _column(text: str) -> tuple[str, str]:
    title, equals, name = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"give TITLE=NAME, as in 'Max=capacity', not {text!r}")
    return title, name


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="pcsolver",
        description="Configure a modular product and choose its suppliers under carbon regulation.",
    )
    top.add_argument("--version", action="version", version=f"pcsolver {__version__}")
    subparsers = top.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Callable[[argparse.Namespace], int | None]) -> Callable[..., object]:
        sub = subparsers.add_parser(
            run.__name__.removeprefix("run_"),
            help=run.__doc__,
            description=run.__doc__,
            allow_abbrev=False,
        )
        sub.set_defaults(run=run)
        return sub.add_argument

    def case(add: Callable[..., object], **options: str) -> None:
        add(
            "case",
            metavar="CASE",
            help="a CSV file of offers, an .xlsx workbook, a folder or .zip of CSV files, or ranger",
            **options,
        )
        add("--encoding", help="the code page of CSV files that are not Unicode, such as cp1250")
        answers(add)

    def answers(add: Callable[..., object]) -> None:
        add("--demand", type=float, metavar="N", help="products to build, if there are no orders")
        add(
            "--column",
            type=_column,
            action="append",
            default=[],
            metavar="TITLE=NAME",
            help="say what a column is, as in 'Max=capacity'; an empty NAME leaves it out",
        )

    def server(add: Callable[..., object]) -> None:
        add("--port", type=int, metavar="N", help="the port on 127.0.0.1 (default: a free one)")
        add("--no-browser", action="store_true", help="only print the address")

    case(add := command(commands.run_solve))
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
    add("--max-evaluations", type=int, metavar="N", help="the most particles that a run may score")
    add(
        "--gap",
        type=_share,
        metavar="0.1%",
        help="stop once the plan is proven this close to the best",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("--out", metavar="PATH", help="also save the result, as an .xlsx workbook or a CSV folder")

    case(command(commands.run_check))

    add = command(commands.run_template)
    add("path", nargs="?", default="my-product.xlsx", help="default: my-product.xlsx")

    add = command(commands.run_generate)
    add("size", metavar="I-J-L-K", help="orders, modules, instances in a module, suppliers")
    add("--seed", type=int, default=0, metavar="N", help="default 0")
    add("--rules", type=int, metavar="N", help="in all, half of each kind (default: two a module)")
    add("--requirements", type=int, metavar="N", help="for each order (default: a fifth of J)")
    add("--out", metavar="PATH", help="an .xlsx workbook or a CSV folder (default: the size)")

    answers(add := command(commands.run_reproduce))
    add(
        "notebooks",
        nargs="*",
        metavar="NOTEBOOK",
        help="a name such as case_study, or the path of an .ipynb file (default: all of ours)",
    )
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
    add("--paper", action="store_true", help="only the paper's own figures and tables")

    add = command(commands.run_refresh)
    add("notebooks", nargs="*", metavar="NOTEBOOK", help="rerun these, changed or not")
    add("--all", action="store_true", help="rerun every notebook, as after a change to the package")

    case(add := command(commands.run_app), nargs="?", default="ranger")
    add("--baseline", metavar="PLAN", help="measure from this plan: a saved result, or its tables")
    server(add)
    add(
        "--token", action="store_true", help="open the page only to whoever has the printed address"
    )

    add = command(commands.run_lab)
    add(
        "folder",
        nargs="?",
        help="where your copies live (default: pcsolver-notebooks, or a checkout's own)",
    )
    server(add)
    return top
