"""Tables as the files of a folder, on disk or zipped."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from zipfile import ZipInfo

from ...errors import Finding, InputError, quote
from ...files import UNFINISHED, refuse_unfinished
from .. import limits
from ..schema import Table
from ..sheet import Log, Sheet, series
from .csvfiles import holds_table, read_texts
from .names import is_named, pick_tables

CSV = (".csv", ".tsv")
TEXT = (".txt", ".tab", ".dat", ".psv", "")  # a table only if it has the table's header
WORKBOOK = (".xlsx", ".xlsm")
_UNREADABLE = (".xls", ".xlsb", ".ods", ".numbers", ".gsheet", ".json", ".xml", ".parquet", ".zip")


class File(NamedTuple):
    place: str
    size: int
    load: Callable[[], bytes]

    def read(self) -> bytes:
        limits.within(self.place, "bytes", self.size, limits.FILE_BYTES)
        return self.load()


def on_disk(path: Path) -> File:
    return File(str(path), path.stat().st_size, path.read_bytes)


def read_folder(
    folder: Path, tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    versions = _versions(folder, tables)
    files = {path.name: on_disk(path) for path in sorted(folder.iterdir()) if path.is_file()}
    sheets = _read_files(str(folder), files, tables, encoding, log)
    refuse_unfinished(folder)
    if versions != _versions(folder, tables):
        raise InputError(f"{folder} was saved while it was being read. Read it again.")
    return sheets


def _versions(folder: Path, tables: Sequence[Table]) -> list[tuple[int, int]]:
    """What changes when a save replaces a table."""
    files = filter(Path.exists, (folder / f"{table.name}.csv" for table in tables))
    return [(status.st_ino, status.st_mtime_ns) for status in map(Path.stat, files)]


def read_zip(
    data: bytes, place: str, tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    """The one folder or workbook in an archive. Nothing is written to disk."""
    cause = "this is not a zip file, or it is damaged or locked with a password"
    damaged = Finding(place, cause, "Zip it again, with no password.")
    with limits.unpacking(damaged):
        archive = limits.open_archive(data, place)

    def unpack(member: ZipInfo) -> bytes:
        with limits.unpacking(damaged), archive.open(member) as file:
            return file.read(member.file_size)

    folders: dict[PurePosixPath, dict[str, File]] = {}
    for member in archive.infolist():
        path = PurePosixPath(member.filename.replace("\\", "/"))
        if not (member.is_dir() or "__MACOSX" in path.parts or _is_scratch(path.name)):
            file = File(f"{place}/{path}", member.file_size, partial(unpack, member))
            folders.setdefault(path.parent, {})[path.name] = file
    cases = [
        folder
        for folder, files in folders.items()
        if any(is_named(_stem(name), table) for name in files for table in tables)
    ]
    # As on disk, a folder inside the case's own is no part of it.
    outer = [folder for folder in cases if not set(folder.parents).intersection(cases)]
    if len(outer) > 1:
        cause = f"it holds tables in the folders {series(outer)}"
        raise InputError([Finding(place, cause, "Zip one folder, with all the tables in it.")])
    if any(folder.name == UNFINISHED for folder in cases):
        raise InputError(f"{place} holds a save that was cut off. Unpack it, and load the folder.")
    if outer:
        return _read_files(place, folders[outer[0]], tables, encoding, log)
    books = [f for files in folders.values() for n, f in files.items() if _suffix(n) in WORKBOOK]
    if len(books) != 1:
        fix = f"Zip a folder with {tables[0].name}.csv and the other tables, or one workbook."
        raise InputError([Finding(place, "it holds no tables", fix)])
    return read_book(books[0], tables, log)


def read_book(file: File, tables: Sequence[Table], log: Log) -> dict[str, Sheet]:
    from .xlsx import Workbook, read_workbook

    data = file.read()
    cause = "this is no .xlsx workbook, or it is empty, damaged or locked with a password"
    fix = "Open it in Excel or LibreOffice, and save it as an .xlsx workbook with no password."
    with limits.unpacking(Finding(file.place, cause, fix)):
        return read_workbook(Workbook(data, file.place), tables, log)


def _read_files(
    place: str, files: Mapping[str, File], tables: Sequence[Table], encoding: str | None, log: Log
) -> dict[str, Sheet]:
    stems = {name: _stem(name) for name in files if not _is_scratch(name)}
    titles = {name: stem for name, stem in stems.items() if _suffix(name) in CSV}
    spare = {}  # named like a table, and not a CSV file
    for table in tables:
        has_csv = any(is_named(stem, table) for stem in titles.values())
        for name in (n for n in stems if _suffix(n) not in CSV and is_named(stems[n], table)):
            suffix = _suffix(name)
            if suffix in TEXT and not holds_table(files[name].read(), table):
                if not has_csv:  # such as pip's requirements.txt
                    cause = f"it is not read, as it lacks the header {','.join(table.names)}"
                    log.warn(files[name].place, cause, "Add that, if it is the table.")
            elif has_csv or suffix not in (*TEXT, *WORKBOOK, *_UNREADABLE):
                spare[name] = stems[name]
            else:
                titles[name] = stems[name]
    if not titles:
        fix = "Give a folder of CSV files, or the path of an .xlsx workbook."
        raise InputError([Finding(place, "the folder holds no CSV file", fix)])
    chosen = pick_tables(place, "file", titles, titles | spare, tables, log)
    texts = {}
    sheets: dict[str, Sheet] = {}
    for table in (table for table in tables if table.name in chosen):
        file, suffix = files[chosen[table.name]], _suffix(chosen[table.name])
        if suffix in WORKBOOK:
            sheets |= read_book(file, [table], log)
        elif suffix in _UNREADABLE:
            cause = f"a {quote(suffix)} file cannot be read"
            fix = f"Save it as {table.name}.csv, or move it away if it is not that table."
            log.refuse(file.place, cause, fix)
        else:
            texts[table] = (file.place, file.read())
    return sheets | read_texts(texts, encoding, log)


def _is_scratch(name: str) -> bool:
    return name.startswith(("~$", "."))


def _suffix(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


def _stem(name: str) -> str:
    """Windows hides suffixes, which is how `offers.csv.csv` comes about."""
    stem = PurePosixPath(name).stem
    return PurePosixPath(stem).stem if _suffix(stem) in (*CSV, *WORKBOOK, ".txt") else stem
