"""Bad input: where it is, what is wrong, and the likely fix."""

import difflib
import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any

NOTE = "Note: "  # begins the one warning that only tells how a case was understood


@dataclass(frozen=True)
class Finding:
    """One problem in a table. `place` is a file, a sheet or a DataFrame."""

    place: str
    cause: str
    fix: str = ""
    row: object = None
    column: str | None = None

    def __str__(self) -> str:
        where = [self.place]
        if self.row is not None:
            where.append(f"row {self.row}")
        if self.column is not None:
            where.append(f"column {self.column}")
        return f"{', '.join(where)}: {self.cause}. {self.fix.strip()}".strip()


class InputError(ValueError):
    """A case, a setting or a path cannot be used.

    Parameters
    ----------
    message : str or iterable of Finding
        What is wrong and where, in words or as one finding for each problem.

    Attributes
    ----------
    findings : tuple of Finding
        Every problem in the tables, each with its `place`, `row`, `column`, `cause` and `fix`.
    needs : set of str
        The flags that may settle it, out of "demand", "column" and "baseline".
    previews : tuple
        The titles and first rows of each table, for a page that asks what a column is.

    Examples
    --------
    >>> import pcsolver as pc
    >>> try:
    ...     pc.Policy(cap=-1)
    ... except pc.InputError as error:
    ...     print(error)
    cap must be a number from 0 to 1e+15, not '-1'.
    """

    def __init__(self, message: str | Iterable[Finding], previews: Iterable[Any] = ()) -> None:
        self.findings = () if isinstance(message, str) else tuple(message)
        self.previews = tuple(previews)
        fixes = " ".join(finding.fix for finding in self.findings)
        self.needs = {flag for flag in ("demand", "column", "baseline") if f"--{flag}" in fixes}
        if not isinstance(message, str):
            lines = [str(finding) for finding in self.findings[:20]]
            if len(self.findings) > 20:
                lines.append(f"... and {len(self.findings) - 20} more: `pcsolver check` lists all.")
            message = "\n".join(lines)
        super().__init__(message)

    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows in place of a traceback."""
        return [f"InputError: {self}"]


def is_note(warning: str) -> bool:
    """Whether a warning only tells what was understood. The others may change the plan."""
    return warning.startswith(NOTE)


def quote(value: object) -> str:
    """A value as a message shows it: quoted, on one line, and short."""
    text = str(value)
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:80])
    return f"'{text}{'...' if len(str(value)) > 80 else ''}'"


def name_of(value: object) -> str:
    """How a method or an operator is shown, whether it is a name or a function."""
    value = getattr(value, "func", value)  # of a functools.partial
    return getattr(value, "__name__", None) or str(value)


def suggest(name: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or else lists the first few."""
    names = list(islice(known, 5000))
    folded = {other.casefold(): other for other in names}
    nearest = difflib.get_close_matches(str(name)[:200].casefold(), folded, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean {quote(folded[nearest[0]])}?"
    if not names:
        return "None is defined."
    return f"Use one of {', '.join(map(quote, names[:12]))}{', ...' if len(names) > 12 else '.'}"


def check_choice(what: str, value: object, known: Iterable[str]) -> None:
    """Refuse a name that is not among the known ones."""
    names = list(known)
    if value not in names:
        raise InputError(f"Unknown {what} {quote(value)}. {suggest(value, names)}")


def check_number(
    name: str, value: Any, low: float = 0, high: float = math.inf, *, whole: bool = False
) -> None:
    """Refuse a setting that is not a finite number from `low` to `high`."""
    kind = numbers.Integral if whole else numbers.Real
    number: Any = value if isinstance(value, kind) and not isinstance(value, bool) else math.nan
    if not (low <= number <= high and number != math.inf):
        span = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise InputError(
            f"{name} must be a {'whole ' if whole else ''}number {span}, not {quote(value)}."
        )


def whole_number(name: str, value: Any, low: int) -> int:
    """A count, which may be written as a float such as 1e4."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    check_number(name, value, low, whole=True)
    return int(value)
