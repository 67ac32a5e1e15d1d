"""The methods. Each is a module with a `Settings` dataclass and a `search` function."""

import importlib
from types import ModuleType

from ..errors import check_choice

METHODS = {
    "exact": ".exact",
    "two-stage": ".paper.two_stage",
    "gpso": ".paper.baseline_gpso",
    "ga": ".paper.baseline_ga",
    "memetic": ".memetic",
}


def method_module(name: str) -> ModuleType:
    """Imported on demand, so that a compiler is loaded only for the method that needs it."""
    check_choice("method", name, METHODS)
    return importlib.import_module(METHODS[name], __name__)
