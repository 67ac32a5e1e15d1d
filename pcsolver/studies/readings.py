"""The comparison of the three methods again, under each other way to read the paper."""

from collections.abc import Mapping
from typing import Any

from ..files import PathLike
from .trials import Cases, Trials, run_trials

# Each changes one setting from its default.
READINGS: dict[str, dict[str, str]] = {
    "a blind start": {"start": "blind"},
    "mutation per gene": {"mutation_per": "gene"},
    "real amounts": {"purchases": "amounts"},
}


def run_readings(
    cases: Cases, methods: Mapping[str, Mapping], cache: PathLike | None = None, **options: Any
) -> dict[str, Trials]:
    """The trials under each reading, by its name. The arguments are as for `run_trials`.

    Only released notebooks use this, and it is kept for them.
    """
    found = {}
    for name, reading in READINGS.items():
        changed = {label: {**given, **reading} for label, given in methods.items()}
        if "two-stage" in changed:  # it has an allocator, and no genes for purchases
            changed["two-stage"].pop("purchases", None)
        found[name] = run_trials(cases, changed, cache=cache, **options)
    return found
