"""Product configuration and supplier selection under carbon regulation."""

import importlib
from typing import TYPE_CHECKING, Any

from .errors import InputError
from .methods.search import Search
from .model import Policy, Problem, Result, Risk, evaluate, generate, load
from .solver import solve
from .version import __version__

if TYPE_CHECKING:
    from .app.page import Explorer
    from .studies.explanation import explain
    from .studies.frontier import frontier
    from .tables.read import Source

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
_STUDIES = {"explain": ".studies.explanation", "frontier": ".studies.frontier"}


def __getattr__(name: str) -> Any:
    """Import a study when it is first used, so that the core loads no study and no solver."""
    if name not in _STUDIES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_STUDIES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *_STUDIES])


def explore(
    case: "Problem | Source" = "ranger",
    policy: Policy | None = None,
    *,
    baseline: "Result | Source | None" = None,
    time_limit: float = 30,
    seed: int = 0,
) -> "Explorer":
    """Open the what-if explorer, as a widget for Jupyter.

    Parameters
    ----------
    case : Problem, str, path or dict of DataFrames, default "ranger"
        The case, or anything that `load` reads.
    policy : Policy, optional
        The regulation and the sourcing rules to open with. Without one, the page opens with a cap
        that lies about halfway between the emissions of the cheapest plan and the cleanest.
    baseline : Result, str, path or dict of DataFrames, optional
        The plan to measure from, such as the one that you follow today, in any form that
        `evaluate` reads. It is costed once and never solved again, even if it breaks a limit.
        Without one, the baseline is the cheapest plan of the case.
    time_limit : float, default 30
        The most seconds for each solve.
    seed : int, default 0
        The seed of all randomness.

    Returns
    -------
    Explorer
        The page. Its `result` is the plan on show, `pinned` is the pinned plan, `wait()` blocks
        until the plan is final, and `figure()` draws the frontier as a still figure.

    Examples
    --------
    >>> import pcsolver as pc
    >>> page = pc.explore("ranger", pc.Policy(cap=95_000))
    >>> page.wait()
    True
    >>> page.result.cost
    179689.6
    >>> page.close()
    """
    from .app.page import Explorer

    return Explorer(load(case), policy, baseline, time_limit, seed)
