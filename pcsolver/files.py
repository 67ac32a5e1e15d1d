"""Where the shipped files are, and writes that are whole or not at all."""

import contextlib
import errno
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import InputError, quote

PathLike = str | os.PathLike[str]
PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "_bundled").is_dir()


def bundled(folder: str) -> Path:
    """`data` or `notebooks`: inside an installed package, or at the top of a checkout."""
    return (PACKAGE / "_bundled" if INSTALLED else PACKAGE.parent) / folder


def user_path(typed: PathLike) -> Path:
    """A path as a user typed it, with ~ expanded. It need not exist, but we may look there."""
    text = os.path.expanduser(typed)
    path = Path(text)
    if text.startswith("~") and not os.path.lexists(path.parts[0]):
        cause = f"there is no user, file or folder named {quote(path.parts[0])}"
        raise InputError(f"Cannot use {quote(text)}: {cause}.")
    try:
        path.stat()
    except (FileNotFoundError, NotADirectoryError):
        pass
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot use {quote(text)}: {getattr(error, 'strerror', error)}."
        ) from None
    return path


def holds_something(path: Path) -> bool:
    """Whether writing a file there would lose anything."""
    return path.exists() and (not path.is_file() or path.stat().st_size > 0)


def refuse_foreign(paths: Iterable[Path], what: str = "pcsolver did not write it") -> None:
    """Stop, if any of these paths holds something. The caller has found that none is ours."""
    if found := [str(path) for path in paths if holds_something(path)]:
        others = f" The same goes for {', '.join(found[1:])}." if found[1:] else ""
        raise InputError(
            f"{found[0]} would be overwritten, and {what}.{others} Move it, or choose another place."
        )


def check_writable(path: Path) -> None:
    """Stop, if a file cannot be written there, or is open in Excel or LibreOffice."""
    real = Path(os.path.realpath(path))
    for file in (path, real):
        for lock in (f"~${file.name}", f".~lock.{file.name}#"):
            if os.path.lexists(file.parent / lock):
                raise InputError(
                    f"{path} is open in a spreadsheet program. Close it there. If it is not open, "
                    f"delete the lock file {lock} beside it."
                )
    home = next(folder for folder in real.parents if os.path.exists(folder))
    if not home.is_dir():
        raise InputError(f"Cannot write {path}: {home} is a file. Choose another place.")
    try:
        _new_folder(home).rmdir()  # on Windows, os.access does not read access lists
    except OSError:
        raise InputError(
            f"Cannot write {path}: you may not write in {home}. Choose another place."
        ) from None


def _new_folder(home: Path) -> Path:
    """A hidden folder with the usual permissions of its place.

    On Windows, `tempfile` would make one that only its owner can open, and a file moved out of it
    would stay so. It would also retry two billion times where it may not write.
    """
    folder = home / f".pcsolver-{uuid.uuid4().hex[:12]}"
    folder.mkdir()
    return folder


@contextlib.contextmanager
def staged(target: Path) -> Iterator[Path]:
    """Yield a scratch path to write a file or a flat folder to, then move it onto `target`.

    An error in the block leaves `target` as it was. Other files in a target folder stay. A file
    that is replaced keeps its permissions, and a symbolic link keeps pointing at it.
    """
    try:
        real = Path(os.path.realpath(target))
        home = real if real.is_dir() else real.parent
        home.mkdir(parents=True, exist_ok=True)
        scratch = _new_folder(home)
        try:
            draft = scratch / f"draft{target.suffix}"
            yield draft
            if draft.is_dir() and real.is_dir():
                _merge(draft, real, scratch)
            else:
                _inherit(draft, real)
                os.replace(draft, real)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {target}: {error.strerror or error}. "
            "Close it if it is open in another program, or choose another place."
        ) from None


def _inherit(new: Path, old: Path) -> None:
    if old.is_file():
        status = old.stat()
        with contextlib.suppress(OSError, AttributeError):  # not ours to give, or on Windows
            os.chown(new, status.st_uid, status.st_gid)
        shutil.copymode(old, new)


def _merge(draft: Path, target: Path, spare: Path) -> None:
    """Move each drafted file into `target`, and take every move back if one fails."""
    moves: list[tuple[Path, Path]] = []
    try:
        for new in sorted(draft.iterdir()):
            old = Path(os.path.realpath(target / new.name))
            _inherit(new, old)
            steps = [(old, spare / f"old-{new.name}")] if old.is_file() else []
            for source, destination in [*steps, (new, old)]:
                _move(source, destination)
                moves.append((source, destination))
    except BaseException:
        for source, destination in reversed(moves):
            _move(destination, source)
        raise


def _move(source: Path, destination: Path) -> None:
    try:
        os.replace(source, destination)
    except OSError as error:
        if error.errno != errno.EXDEV:  # a link may lead to another disk
            raise
        shutil.move(source, destination)
