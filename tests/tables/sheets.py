"""The bicycle as grids of cells, to change in one way and then read as CSV files or a workbook."""

import csv
import re
import zipfile

import openpyxl
import pytest

import pcsolver as pc
from pcsolver.model.problem import read_problem
from pcsolver.tables.read import read_case
from pcsolver.tables.write import grids

BICYCLE = pc.load("bicycle")


class Case:
    def __init__(self, folder):
        self.folder = folder
        self.grids = grids(BICYCLE.tables())
        self.offers, self.orders = self.grids["offers"], self.grids["orders"]
        for row in self.offers:
            del row[-1]  # lead_time

    def change(self, table, name, function=lambda value: value, title=None):
        header, *rows = self.grids[table]
        at = header.index(name)
        header[at] = name if title is None else title
        for row in rows:
            row[at] = None if row[at] is None else function(row[at])
        return self

    def scale(self, name, factor, title=None):
        return self.change("offers", name, lambda value: round(value * factor, 9), title)

    def add(self, table, title, values, at=99):
        """A further column, whose values repeat."""
        header, *rows = self.grids[table]
        header.insert(at, title)
        for number, row in enumerate(rows):
            row.insert(at, values[number % len(values)])
        return self

    def csv(self, delimiter=","):
        (folder := self.folder / "case").mkdir(exist_ok=True)
        for name, rows in self.grids.items():
            with open(folder / f"{name}.csv", "w", encoding="utf-8", newline="") as file:
                csv.writer(file, delimiter=delimiter).writerows(rows)
        return folder

    def xlsx(self, finish=lambda book: None):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, rows in self.grids.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        finish(book)
        book.save(self.folder / "case.xlsx")
        return self.folder / "case.xlsx"

    def styled(self, letter, *styles):
        """A workbook with these number formats, in turn, down a column of the offers."""

        def finish(book):
            for number, cell in enumerate(book["offers"][letter][1:]):
                cell.number_format = styles[number % len(styles)]

        return self.xlsx(finish)


def repack(path, change):
    """Rewrite the text of each part of a workbook."""
    with zipfile.ZipFile(path) as source:
        parts = {name: change(source.read(name).decode()) for name in source.namelist()}
    with zipfile.ZipFile(path, "w") as target:
        for name, text in parts.items():
            target.writestr(name, text)
    return path


def warned(source):
    return "\n".join(read_problem(source).warnings)


def same(source):
    """Assert that this is the bicycle, and return its warnings."""
    problem = read_problem(source)
    assert problem.fingerprint == BICYCLE.fingerprint
    return "\n".join(problem.warnings)


def quiet(source):
    """As `same`, without the notes that tell of a conversion or of a remark that is left out."""
    problem = read_problem(source)
    assert problem.fingerprint == BICYCLE.fingerprint
    told = re.compile(" gives .* is read as |taken for a remark")
    return "\n".join(str(f) for f in read_case(source).log.warnings if not told.search(f.cause))


def refused(source):
    with pytest.raises(pc.InputError) as caught:
        read_problem(source)
    return "\n".join(map(str, caught.value.findings))
