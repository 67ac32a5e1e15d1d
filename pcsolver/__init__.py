"""Product configuration and supplier selection under carbon regulation."""

from typing import TYPE_CHECKING

from .errors import InputError
from .methods.search import Search
from .model.evaluation import evaluate
from .model.generator import generate
from .model.policy import Policy
from .model.problem import Problem, load
from .model.result import Result
from .model.risk import Risk
from .solver import solve
from .studies.explanation import explain
from .studies.frontier import frontier
from .version import __version__

if TYPE_CHECKING:
    from .tables.read import Source
    from .views.widgets.explorer import Explorer

__all__ = [
    "InputError",
    "Policy",
    "Problem",
    "Result",
    "Risk",
    "Search",
    "__version__",
    "evaluate",
    "explain",
    "explore",
    "frontier",
    "generate",
    "load",
    "solve",
]


def explore(
    case: "Problem | Source" = "ranger",
    policy: Policy | None = None,
    *,
    time_limit: float = 30,
    seed: int = 0,
) -> "Explorer":
    """The what-if explorer, as a widget for Jupyter. `time_limit` bounds each solve, in seconds."""
    from .views.widgets.explorer import Explorer

    return Explorer(load(case), policy, time_limit, seed)
