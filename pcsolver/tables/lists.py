"""Cells of the rules and requirements that name several instances or orders."""

from collections.abc import Collection, Iterable

EVERY, BETWEEN = "*", "|"


def members(cell: str, names: Collection[str]) -> list[str]:
    """The names that a cell stands for. A cell that is exactly one of `names` means that name."""
    if cell in names:
        return [cell]
    if cell == EVERY:
        return list(names)
    return [name.strip() for name in cell.split(BETWEEN)]


def join(listed: Iterable[str], names: Collection[str]) -> str:
    """A cell that stands for the listed names, and is not itself one of `names`."""
    first, *rest = listed
    cell = f" {BETWEEN} ".join([first, *rest])
    while rest and cell in names:
        cell = f"{first} {cell.removeprefix(first)}"
    return cell
