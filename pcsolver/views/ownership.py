"""Which files in an output folder are ours to replace."""

from collections.abc import Iterable
from pathlib import Path

from ..files import check_writable, refuse_foreign
from .gallery import MANIFEST, read_manifest

_SIGNATURE = b"`pcsolver reproduce` writes this page"  # on the gallery's page, in every release


def protect_gallery(folder: Path) -> None:
    page = folder / "README.md"
    check_writable(page)
    if not (page.is_file() and _SIGNATURE in page.read_bytes()):
        refuse_foreign([page])


def files_of(stems: Iterable[str]) -> list[str]:
    """The files in which figures or tables of these names are kept."""
    return [f"{stem}.{kind}" for stem in stems for kind in ("csv", "png", "pdf")]


def our_files(folder: Path) -> set[str]:
    """The names that a notebook's folder lists in its manifest."""
    manifest = read_manifest(folder) or {}
    if not all(isinstance(manifest.get(kind), list) for kind in ("figures", "tables", "claims")):
        return set()
    stems = [entry["name"] for entry in manifest["figures"] + manifest["tables"]]
    return {MANIFEST, *manifest.get("files", files_of(stems))}


def protect_output(folder: Path, names: Iterable[str], ours: set[str] | None = None) -> None:
    """Stop, if one of these files is there and is not ours."""
    names, ours = list(names), our_files(folder) if ours is None else ours
    for name in names:
        check_writable(folder / name)
    refuse_foreign(folder / name for name in names if name not in ours)
