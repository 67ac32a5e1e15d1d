"""The files that go into the explorer and come out of it, and its questions about an upload."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from html import escape
from typing import Any

from ..errors import InputError, is_note
from ..model import Policy, read_problem
from ..tables.answers import flags
from ..tables.read import Upload
from ..tables.sheet import Preview
from ..views.widgets.base import Latest, describe
from . import handouts
from .board import Board
from .frame import banner
from .markup import command, fold, note, table
from .scenario import Scenario
from .session import Session, same_product
from .work import Work, read_baseline

NONE = " "  # the choice of no column. No title is blank, and "" is a choice still to be made
_HINT = note(
    "Where a message names --demand or --column, an answer here does the same. A list that says "
    "“choose…” is in doubt: pick its column to confirm it, or pick (none)."
)
_A_PLAN = "It holds a plan, and no case. To measure from that plan, press Upload a baseline."


class Files:
    """Each method `on_...` is a button's. `worker` reads the uploads.

    `session` gives the page's session. `open_work` starts a new one from some work and a notice,
    and may suggest a cap. `tell` shows a notice. `form` asks how the last uploaded case is read.
    """

    def __init__(
        self,
        board: Board,
        session: Callable[[], Session],
        open_work: Callable[[Work, str, bool], None],
        tell: Callable[[str], None],
    ) -> None:
        self._board, self._session, self._open, self._tell = board, session, open_work, tell
        self.worker = Latest(lambda error: tell(banner(describe(error))))
        self._saved = self._replaced = session().work  # as last in a file, and before the last Open
        self._answers = session().opening.base.answers  # which stay for the next upload
        self.form = ""

    @property
    def unsaved(self) -> bool:
        """Whether a kept scenario or a note would be lost with the page."""
        work, saved = self._session().work, self._saved
        return bool(work.kept or work.note) and (work.kept, work.note) != (saved.kept, saved.note)

    # Downloads

    def hand_over(self, work: Work, ending: str, data: bytes) -> None:
        stem = re.sub(r"[^\w.-]+", "-", work.present.base.name).strip("-.")
        self._board.download(f"{stem or 'case'}-{ending}", data)

    def on_save(self) -> None:
        work = self._session().work
        self.hand_over(work, "scenarios.json", work.dumps())
        self._saved = work

    def on_workbook(self) -> None:
        session = self._session().snapshot()
        self.hand_over(session.work, "plan.xlsx", handouts.workbook(session))

    # Uploads

    def on_upload(self, file: Upload, holds: str = "case") -> None:
        self._tell(banner(f"Reading {file.name}…", calm=True))
        self.worker.submit(lambda _: self._load(file, holds))

    def on_answer(self, answers: dict[str, Any]) -> None:
        """Read the last uploaded case again. Earlier answers hold, unless these replace them."""
        columns = self._answers.get("columns", {}) | answers["columns"]
        self._answers = self._answers | answers | {"columns": columns}
        self.on_upload(self._case)

    def _load(self, file: Upload, holds: str) -> None:
        try:
            if holds == "baseline":
                self._load_baseline(file)
            elif file.name.lower().endswith(".json"):
                self._load_work(file)
            else:
                self._load_case(file)
        except InputError as error:
            why = _A_PLAN if "baseline" in error.needs else error
            self._tell(banner(f"{file.name} was not loaded, and nothing has changed.\n{why}"))

    def _load_baseline(self, file: Upload) -> None:
        session = self._session()
        baseline = read_baseline(session.opening.base, session.work.sourcing, file)
        session.change(baseline=baseline, pinned=None)
        text = f"Everything is now measured from {file.name}. A cap stays in kg."
        self._tell(banner(text, calm=True))

    def _load_work(self, file: Upload) -> None:
        work, before = Work.loads(file.data), self._session().work
        if work.present.case_key == before.present.case_key:  # whose path the Python can name
            work = replace(work, present=replace(work.present, base=before.present.base))
        text, undo = f"Opened {file.name}.", ""
        if self.unsaved:
            text += " It replaced scenarios or a note that you had not saved."
            undo = command("Bring them back", "undo")
        self._saved, self._replaced = work, before
        self.form = ""
        self._open(work, banner(text, True, undo), False)

    def on_undo(self) -> None:
        self._open(self._replaced, "", False)

    def _load_case(self, file: Upload) -> None:
        """Another version of the product keeps the regulation and the reference."""
        self._case = file
        try:
            problem = read_problem(file, remembered=True, **self._answers)
        except InputError as error:
            self.form = _form(file.name, "", error.previews, self._answers, str(error))
            raise
        self.form = _form(
            file.name,
            flags(**problem.answers),
            problem.previews,
            problem.answers,
            " ".join(text for text in problem.warnings if not is_note(text)),
        )
        work = self._session().work
        old, related = work.present, same_product(problem, work.present.base)
        new = Scenario(problem, old.policy if related else Policy(), seed=old.seed)
        reset = [text for text in old.assumptions() if text not in new.assumptions()]
        if not related:
            if work.pinned or work.baseline:
                reset.append("the plan that changes are measured from")
            work = replace(work, pinned=None, sourcing=Policy())
        notice = f"This was reset: {'; '.join(reset)}." if reset else "Nothing was reset."
        notice = banner(f"Loaded {problem.name}. {notice}", calm=True)
        self._open(replace(work, present=new), notice, not related)


def _form(
    file: str, said: str, previews: Sequence[Preview], answers: dict[str, Any], doubts: str
) -> str:
    """Folded under the flags in `said`, unless a refusal or a warning in `doubts` offers a flag."""
    own = [seen for seen in previews if not seen.place.startswith("--")]  # a demand makes a table
    html = "".join(_columns(seen, answers.get("columns", {}), doubts) for seen in own)
    if not any(seen.table == "orders" for seen in own):
        box = f'type="number" min="1" required value="{answers.get("demand", "")}"'
        html = f'<label class="pc-row">Products to build <input name="demand" {box}></label>{html}'
    send = '<button class="pc-command pc-primary">Load with these answers</button>'
    title = f"How {file} is read: {said}".removesuffix(": ")
    whole = f'<form class="pc-questions">{_HINT}{html}{send}</form>'
    return fold(f"{file} {doubts}", title, whole, shown="--" in doubts) if previews else ""


def _columns(seen: Preview, told: dict[str, str], doubts: str) -> str:
    """Each of our columns with a list of theirs. One that is in doubt must be chosen anew."""
    html = ""
    for name in [*seen.names, ""]:
        title = seen.read.get(name, NONE)
        label = name or "leave out"
        theirs = {NONE: "(none)"} | {known: known for known in seen.titles}
        doubted = title != NONE and f"{title}=" in doubts
        marks = f'data-ours="{name}" data-was="{escape(title)}" aria-label="{label}"'
        lists = _select(marks, theirs, "" if doubted else title)
        if name.endswith("emission"):
            units = {name: "as given"} | {f"{name} ({unit})": unit for unit in ("g", "kg", "t")}
            unit = told[title] if told.get(title) in units else name
            lists += _select(f'aria-label="unit of {name}"', units, unit)
        html += f"<div>{label}{' *' if name in seen.required else ''}<br>{lists}</div>"
    rows = table(seen.table, seen.titles, seen.rows, sortable=False)
    shown = seen.place in doubts or seen.table == "offers"
    return fold(seen.place, seen.place, f'<div class="pc-columns">{html}</div>{rows}', shown)


def _select(marks: str, choices: dict[str, str], chosen: str) -> str:
    options = (
        f'<option value="{escape(value)}"{" selected" * (value == chosen)}>{escape(text)}</option>'
        for value, text in (choices if chosen else {"": "choose…"} | choices).items()
    )
    return f"<select required {marks}>{''.join(options)}</select>"
