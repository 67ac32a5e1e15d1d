"""The problem, the policy, a plan and its result, and the one referee that checks every plan.

These are the names that the methods, the studies and the views are written in.
"""

from .allocation import Allocation, fill
from .generator import generate, is_size
from .policy import Policy, prepare
from .problem import NONE, Problem, load, read_problem, with_tables
from .referee import (
    Plan,
    check_plan,
    evaluate_plans,
    needs,
    requirement_text,
    rule_text,
    unit_prices,
)
from .result import Result, percent, plan_of
from .risk import Risk

__all__ = [
    "NONE",
    "Allocation",
    "Plan",
    "Policy",
    "Problem",
    "Result",
    "Risk",
    "check_plan",
    "evaluate_plans",
    "fill",
    "generate",
    "is_size",
    "load",
    "needs",
    "percent",
    "plan_of",
    "prepare",
    "read_problem",
    "requirement_text",
    "rule_text",
    "unit_prices",
    "with_tables",
]
