"""A user of the explorer who needs no browser."""

import re
import shutil
from html import unescape
from pathlib import Path

import pcsolver as pc
from pcsolver.tables.read import Upload

CHAIR, TODAY = (Path(__file__).parent.parent / "cases" / name for name in ("chair", "chair-today"))
QUOTES = """Part,Pick,Vendor,Price,CO2e,Ceiling
Frame,Steel,North,50,30,60
Frame,Steel,South,55,24,500
Frame,Alloy,North,70,12,500
Seat,Foam,North,20,6,500
Seat,Foam,South,21,4,500
"""


class User:
    def __init__(self, *case, **options):
        self.page, self.files = pc.explore(*case, **options), {}
        self.controls = self.page._controls
        self.page._board.download = self.files.__setitem__
        self.settle()

    def settle(self):
        assert self.page.wait(120)
        return self

    def click(self, *action):
        self.page._act(*action)
        return self.settle()

    def type(self, dial, text):
        (self.controls.carbon[dial] if isinstance(dial, str) else dial).box.value = str(text)
        return self.settle()

    def saved(self):
        return Upload("saved.json", self.click("save").files.popitem()[1])

    def first_page(self):
        return first_page(self.click("report").files.popitem()[1])

    def html(self, region):
        return self.page._board.view["regions"].get(region, "")

    def sees(self, region):
        return words(self.html(region))


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def first_page(report):
    return words(report.decode().partition("<body")[2].partition("<h2>")[0])


def zipped(folder, tmp_path):
    return Upload(
        "today.zip", Path(shutil.make_archive(tmp_path / "z", "zip", folder)).read_bytes()
    )
