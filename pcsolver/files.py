"""Where the shipped files are, and writes that are whole or not at all."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

from .errors import InputError, quote

PathLike = str | os.PathLike[str]
PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "_bundled").is_dir()
UNFINISHED = "unfinished-save"  # holds all the new files, while a folder's own are being replaced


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


def refuse_unfinished(folder: Path) -> None:
    """Stop, if a folder may hold files of two saves."""
    if os.path.lexists(new := folder / UNFINISHED):
        raise InputError(
            f"A save to {folder} is under way, or was cut off, so its tables may be a mix of old and "
            f"new. If none is under way, copy the files in {new}, which are whole, over those in "
            f"{folder}, and then delete {new}."
        )


def check_writable(path: Path) -> None:
    """Stop, if a file cannot be written there, is read-only, or is open in a spreadsheet program."""
    real = Path(os.path.realpath(user_path(path)))
    refuse_unfinished(path.parent)
    if real.is_file() and not (os.access(real, os.W_OK) and real.stat().st_mode & 0o222):
        raise InputError(f"{path} is read-only. Allow writing to it, or choose another place.")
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
                _merge(draft, real)
            else:
                _inherit(draft, real)
                os.replace(draft, real)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"Cannot write {target}: {error.strerror or error}. "
            "Close it if another program has it open or is writing it, or choose another place."
        ) from None


def _inherit(new: Path, old: Path) -> None:
    if old.is_file():
        status = old.stat()
        with contextlib.suppress(OSError, AttributeError):  # not ours to give, or on Windows
            os.chown(new, status.st_uid, status.st_gid)
        shutil.copymode(old, new)


def _merge(draft: Path, target: Path) -> None:
    """Replace the files of `target` by those of `draft`, and put them back if that is stopped.

    Meanwhile the draft lies in `target` as UNFINISHED. A second save cannot move its own there, and
    a reader sees that a save is under way or was killed.
    """
    unfinished = target / UNFINISHED
    before: dict[Path, bytes | None] = {}
    try:
        os.rename(draft, unfinished)
        for new in sorted(unfinished.iterdir()):
            before[target / new.name] = _content(target / new.name)
            _put(target / new.name, new.read_bytes())
        os.rename(unfinished, draft)
    except BaseException:
        if not draft.exists():  # so the unfinished save is this one
            for file, content in before.items():
                _put(file, content)
            os.rename(unfinished, draft)
        raise


def _content(file: Path) -> bytes | None:
    return file.read_bytes() if file.exists() else None


def _put(file: Path, content: bytes | None) -> None:
    """Make a file hold this, or with None be absent."""
    if content is None:
        file.resolve().unlink(missing_ok=True)
    elif content != _content(file):
        with staged(file) as draft:
            draft.write_bytes(content)
