"""What a notebook shows its reader, and leaves in its output folder for the gallery."""

import json
from collections.abc import Iterable
from pathlib import Path

import pandas as pd
from IPython.display import Markdown, display

from ..files import check_writable, refuse_foreign
from ..model import Problem
from ..studies.paper import is_ranger
from ..tables.formats.csvfiles import guard
from . import latex
from .gallery import MANIFEST, escape, read_manifest, readings_grid
from .theme import Chart

_SIGNATURE = b"`pcsolver reproduce` writes this page"  # on the gallery's page, in every release


class Report:
    """With no folder, as when a notebook is run by hand, it shows everything and writes nothing.

    A notebook on the paper's case study gives its `problem`, as only the ranger regenerates that.
    """

    for_print = False  # `reproduce --paper` keeps only what the paper numbers, made for a page

    def __init__(self, out: str | None, problem: Problem | None = None) -> None:
        self._other_case = problem is not None and not is_ranger(problem)
        self._folder = Path(out) if out else None
        self._ours = our_files(Path(out)) if out else set()
        self._manifest: dict[str, list] = {
            kind: [] for kind in ("figures", "tables", "claims", "findings")
        }

    def say(self, *sentences: str) -> None:
        """A paragraph of computed text. It is shown as it is, whatever names it holds."""
        _markdown(escape(" ".join(filter(None, sentences))))

    def finding(self, *sentences: str) -> None:
        """A paragraph that the gallery also repeats, among its opening lines."""
        self.say(*sentences)
        self._record("findings", {"text": " ".join(filter(None, sentences))})

    def figure(self, chart: Chart, name: str, caption: str, paper: str | None = None) -> None:
        """Show a figure. `paper` is its number in the paper, if it has one."""
        if self._folder and self.for_print:
            if paper and paper.startswith("Figure"):
                stem = latex.write_figure(self._folder, paper, f"{chart.get_suptitle()}. {caption}")
                _save(chart.fit_page(), self._folder, stem, dpi=200)
            return
        how = "drawn for another case" if self._other_case else "regenerated"
        label = f"{paper} of the paper, {how}" if paper else "Not in the paper"
        display(chart)  # while its layout can still follow the resolution
        if folder := self._record("figures", {"name": name, "label": label, "caption": caption}):
            _save(chart, folder, name, dpi=130)
        self.say(f"{label}. {caption}")

    def show(self, frame: pd.DataFrame) -> None:
        """Show a table with whole texts, short numbers, and a blank for each missing value."""
        with (
            pd.option_context("display.html.use_mathjax", False),
            pd.option_context("display.max_colwidth", None),
            pd.option_context("display.float_format", _number),
        ):
            display(frame.astype(object).where(frame.notna(), ""))

    def table(self, frame: pd.DataFrame, name: str, caption: str) -> None:
        """Show a table, and keep it."""
        self.say(caption)
        self.show(frame)
        self.keep(frame, name, caption)

    def keep(self, frame: pd.DataFrame, name: str, caption: str, paper: str | None = None) -> None:
        """Leave a table for the gallery without showing it, as suits one that is too long to read.

        `paper` is its number in the paper, under which `reproduce --paper` typesets it.
        """
        if self._folder and self.for_print and paper:
            stem = latex.write_table(self._folder, paper, frame, caption)
            _write(frame, self._folder / f"{stem}.csv")
        elif folder := self._record("tables", {"name": name, "caption": caption}):
            _write(frame, folder / f"{name}.csv")

    def claims(self, frame: pd.DataFrame) -> None:
        """Show the verdicts and the grid of other readings, and keep them for the gallery."""
        rows = [{"ours": "", "basis": "", **row} for row in frame.fillna("").to_dict("records")]
        lines = [
            f"- {escape(row['claim'])} (section {row['section']}): **{row['verdict']}.** "
            f"{escape(row['ours'])}. *Basis: {row['basis']}.*"
            for row in rows
        ]
        _markdown("\n".join([*lines, "", readings_grid(rows)]))
        self._record("claims", *rows)
        every_reading = pd.DataFrame(
            row | reading
            for row in self._manifest["claims"]
            for reading in [row, *row.get("others", ())]
        )
        columns = ["section", "claim", "paper", "reading", "verdict", "ours", "basis"]
        self.keep(every_reading.filter(columns), "verdicts", "Each claim under each reading.")

    def _record(self, kind: str, *entries: dict) -> Path | None:
        self._manifest[kind] += [entry for entry in entries if entry not in self._manifest[kind]]
        if self.for_print or not self._folder:
            return None
        names = [MANIFEST, *files_of(entry["name"] for entry in entries if "name" in entry)]
        protect_output(self._folder, names, self._ours)
        self._ours.update(names)
        self._folder.mkdir(parents=True, exist_ok=True)
        (self._folder / MANIFEST).write_text(json.dumps(self._manifest), encoding="utf-8")
        return self._folder


def _number(value: float) -> str:
    return f"{value:,.2f}" if abs(value) >= 100 else f"{value + 0.0:.4g}"  # never -0


def _markdown(text: str) -> None:
    display(Markdown(text.replace(r"\$", r"<span>\$</span>")))  # which MathJax leaves alone


def _save(chart: Chart, folder: Path, name: str, dpi: int) -> None:
    chart.savefig(folder / f"{name}.png", dpi=dpi, metadata={"Software": None})
    chart.set_layout_engine("none")  # laying it out is half the work of drawing it again
    chart.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
    _write(chart.data, folder / f"{name}.csv")


def _write(frame: pd.DataFrame, path: Path) -> None:
    frame = frame.reset_index() if any(frame.index.names) else frame
    frame.map(guard).rename(columns=guard).to_csv(
        path, index=False, float_format="%.10g", lineterminator="\n"
    )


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
