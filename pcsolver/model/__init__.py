"""The problem, the policy, a plan and its result, and the one referee that checks every plan.

These are the names that the methods, the studies and the views are written in.
"""

from .policy import Policy, prepare
from .problem import NONE, Problem, load, with_tables
from .referee import Plan, check_plan, needs
from .result import Result, percent, plan_of

__all__ = [
    "NONE",
    "Plan",
    "Policy",
    "Problem",
    "Result",
    "check_plan",
    "load",
    "needs",
    "percent",
    "plan_of",
    "prepare",
    "with_tables",
]
