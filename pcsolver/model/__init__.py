"""The problem, the policy, a plan and its result, and the one referee that checks every plan.

The layers above take all that they need of it from here.
"""

from .allocation import Allocation, fill
from .constraints import Implication
from .evaluation import evaluate, read_plan
from .generator import generate, is_size
from .policy import Policy, prepare
from .problem import NONE, Problem, Source, find_rows, load, read_problem, with_tables
from .referee import (
    Plan,
    Verdict,
    assembly,
    check_plan,
    dot,
    evaluate_plans,
    needs,
    over_the_cap,
    own_picks,
    requirement_text,
    rule_text,
    unit_prices,
)
from .result import HEADERS, Result, multipliers_of, percent, plan_of, tables_of
from .risk import Risk

__all__ = [
    "HEADERS",
    "NONE",
    "Allocation",
    "Implication",
    "Plan",
    "Policy",
    "Problem",
    "Result",
    "Risk",
    "Source",
    "Verdict",
    "assembly",
    "check_plan",
    "dot",
    "evaluate",
    "evaluate_plans",
    "fill",
    "find_rows",
    "generate",
    "is_size",
    "load",
    "multipliers_of",
    "needs",
    "over_the_cap",
    "own_picks",
    "percent",
    "plan_of",
    "prepare",
    "read_plan",
    "read_problem",
    "requirement_text",
    "rule_text",
    "tables_of",
    "unit_prices",
    "with_tables",
]
