"""The methods. Each has a `Settings` dataclass and a `search` function that returns an `Outcome`."""

import importlib
from collections.abc import Callable, Iterable
from typing import Any

from ..errors import check_choice
from .search import OwnMethod

Method = str | Callable[..., object]  # a name, or a user's function of a `Search`
METHODS = {
    "exact": ".exact.proof",
    "two-stage": ".paper.two_stage",
    "gpso": ".paper.baseline_gpso",
    "ga": ".paper.baseline_ga",
    "memetic": ".memetic.swarm",
}


def find_method(method: Method, given: Iterable[str] = ()) -> Any:
    """Imported on demand, so that a compiler is loaded only for the method that needs it."""
    if callable(method):
        return OwnMethod(method, given)
    check_choice("method", method, METHODS)
    return importlib.import_module(METHODS[method], __name__)
