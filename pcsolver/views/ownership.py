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


def protect_output(folder: Path, names: Iterable[str]) -> None:
    """Stop, if one of these files is there and the folder's manifest does not list it."""
    manifest, ours = read_manifest(folder) or {}, set()
    if all(isinstance(manifest.get(kind), list) for kind in ("figures", "tables", "claims")):
        stems = [entry["name"] for entry in manifest["figures"] + manifest["tables"]]
        ours = {f"{stem}.{kind}" for stem in stems for kind in ("csv", "png", "pdf")}
        ours = {MANIFEST, *manifest.get("files", ours)}
    for name in (names := list(names)):
        check_writable(folder / name)
    refuse_foreign(folder / name for name in names if name not in ours)
