"""How large an input may be. Each limit is checked before the memory is taken."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from zipfile import ZipFile

from ..errors import Finding, InputError

FILE_BYTES = 100_000_000
UNPACKED_BYTES = 300_000_000
ROWS = 2_000_000
CELLS = 20_000_000
CHOICES = 500_000_000
PICKS = 5_000_000
NUMBER = 1e12
PARTS = 1_000_000_000


def within(place: str, what: str, size: float, limit: float) -> None:
    if size > limit:
        cause = f"too large: {size:,.0f} {what}, and the limit is {limit:,.0f}"
        raise InputError([Finding(place, cause, "Remove what is not needed, or split the case.")])


def open_archive(data: bytes, place: str) -> ZipFile:
    archive = ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    within(place, "bytes when unpacked", unpacked, UNPACKED_BYTES)
    return archive


@contextmanager
def unpacking(fault: Finding) -> Iterator[None]:
    """Whatever the zip and XML parsers raise is this fault in the file."""
    try:
        yield
    except InputError:
        raise
    except Exception:
        raise InputError([fault]) from None


def check_model(place: str, orders: int, instances: int, rules: int, most_offers: int) -> None:
    within(place, "orders x (instances + rules)", orders * (instances + rules), PICKS)
    within(place, "instances x the most offers for one instance", instances * most_offers, CELLS)
