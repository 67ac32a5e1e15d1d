"""The gallery page: the answer, the paper's figures, the verdict on each claim, and the rest."""

import json
import re
from pathlib import Path

import pandas as pd

MANIFEST = "manifest.json"

_INTRODUCTION = """\
# Figures and claims

`pcsolver reproduce` writes this page. It holds the paper's figures as our code draws them, and a
computed verdict on each of the paper's claims. The paper's own random cases are not published.
Unless a caption says otherwise, Table 6 and Figure 10 use cases made as it describes them, with no
rules or requirements. Their demand, capacity and assembly cost are ours.
"""
_ACROSS = "across our choices"
# The three kinds of evidence, by their basis: a heading, and what the verdicts under it are worth.
_OPENING = {
    "independent": (
        "What the paper's own numbers settle",
        "These are computed from data that the paper publishes, and from no rule of ours.",
    ),
    "fitted": (
        "What is consistent after fitting",
        "These are computed on the ranger, with rules and requirements that were fitted to the "
        "paper's figures. A match shows that such rules exist, and does not confirm the paper.",
    ),
    _ACROSS: (
        "What holds across our choices",
        "These are computed on random cases, in many worlds that vary all that the paper leaves open. "
        "A share of the worlds depends on the ranges that we gave those choices.",
    ),
}
_TABLES = {"Table 5": 5.5, "Table 6": 9.5}  # where they stand among the paper's figures
_COLUMNS = ["section", "claim", "verdict", "evidence", "basis", "run with"]
_VERDICTS = """\
Where a verdict turns on a setting that we inferred or chose, it names that setting. A claim **holds
in part** if it passes only some of its checks, or if a number is within 0.1% and not the same. One
that is **true by construction** follows from the model for any optimal plan, so it is no evidence.
One that **depends** holds under some of our choices and not under others.
The basis says how much a verdict is worth. **Independent**, **fitted** and **across our choices**
are the three kinds that open this page. **Our own case** means one setting of our choices, or a
case of yours. Each notebook's `verdicts.csv`, linked further down, has the evidence under every
reading.
"""
_GRID = """\
**Other readings.** These verdicts change under another reading. A blank cell was not tried.
"""


def escape(value: object) -> str:
    """Text that Markdown shows as it is."""
    return re.sub(r"([\\|<>$*_`\[\]])", r"\\\1", " ".join(str(value).split()))


def markdown_table(frame: pd.DataFrame) -> str:
    rows = [
        map(escape, frame.columns),
        ["---"] * frame.shape[1],
        *(map(escape, r) for r in frame.to_numpy()),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def readings_grid(claims: list[dict]) -> str:
    """A table of claims against readings, for the claims whose verdict some reading changes."""
    grid = {}
    for claim in claims:
        others = {other["reading"]: other["verdict"] for other in claim.get("others", ())}
        if any(verdict != claim["default"] for verdict in others.values()):
            grid[claim["claim"]] = {"claim": claim["claim"], "default": claim["default"], **others}
    if not grid:
        return ""
    return f"{_GRID}\n{markdown_table(pd.DataFrame(grid.values()).fillna(''))}\n"


def read_manifest(folder: Path) -> dict | None:
    """What a notebook left in its folder. None if there is nothing of ours."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return None
    return manifest if isinstance(manifest, dict) and "figures" in manifest else None


def gallery(out: Path, notebooks: list[str]) -> str:
    """The page for the folders that these notebooks have left in `out`."""
    manifests = {name: found for name in notebooks if (found := read_manifest(out / name))}
    page = [_INTRODUCTION]
    if any(manifest.get("quick") for manifest in manifests.values()):
        page.append("**Made with the quick preset: too few runs to judge anything by.**\n")
    changed = {
        name: ", ".join(f"{k} = {v}" for k, v in m.get("parameters", {}).items())
        for name, m in manifests.items()
    }
    claims = pd.DataFrame(
        {"default": claim["verdict"], "run with": changed[name] or "the defaults", **claim}
        for name, m in manifests.items()
        for claim in m["claims"]
    )
    if len(claims):
        # A verdict across our choices replaces one at a single setting of them.
        claims = claims.sort_values("basis", key=lambda basis: basis != _ACROSS, kind="stable")
        claims = claims.drop_duplicates("claim").sort_values("section", kind="stable").fillna("")
        claims["evidence"] = claims["ours"] + "."
        page += _answer(claims)
    if findings := [f["text"] for m in manifests.values() for f in m.get("findings", ())]:
        page += ["## What else we found\n", *(f"{escape(text)}\n" for text in findings)]

    figures = [(name, f) for name, m in manifests.items() for f in m["figures"]]
    if papers := sorted((p for p in figures if _place(p[1])), key=lambda p: _place(p[1])):
        page.append("## The paper's figures\n")
        page += [_figure(name, figure, changed[name]) for name, figure in papers]
    if len(claims):
        table = markdown_table(claims[_COLUMNS if any(changed.values()) else _COLUMNS[:-1]])
        grid = readings_grid(claims.to_dict("records"))
        page += ["## The paper's claims\n", _VERDICTS, f"{table}\n", grid]
    page += [
        "## Our own figures, and the data\n",
        "A second run gives the same data, apart from timings and what they decide.\n",
    ]
    for name, manifest in manifests.items():
        page.append(f"### {manifest.get('title', name)}\n")
        if changed[name]:
            page.append(f"Run with {escape(changed[name])}.\n")
        page += [_figure(name, figure) for figure in manifest["figures"] if not _place(figure)]
        links = [
            f"- [{escape(t['caption'])}]({name}/{t['name']}.csv)\n" for t in manifest["tables"]
        ]
        page.append("".join(links))
    return "\n".join(page)


def _answer(claims: pd.DataFrame) -> list[str]:
    """The main claims in a list for each kind of evidence, since unlike kinds cannot be added up."""
    lines = []
    for basis, (heading, worth) in _OPENING.items():
        items = [
            f"- {escape(claim['claim'])}: **{claim['verdict']}.** {escape(claim['evidence'])}\n"
            for claim in claims.to_dict("records")
            if claim.get("main") and claim["basis"] == basis
        ]
        if items:
            lines += [f"## {heading}\n", f"{worth}\n", "".join(items)]
    return lines


def _place(figure: dict) -> float:
    """Where a figure comes in the paper, or 0 if it is ours."""
    found = re.match(r"(?:Figures?|Table) (\d+)", figure["label"])
    return _TABLES.get(found[0], int(found[1])) if found else 0


def _figure(folder: str, figure: dict, changed: str = "") -> str:
    stem = f"{folder}/{figure['name']}"
    note = f" Run with {changed}." if changed else ""
    return (
        f"![{escape(figure['label'])}]({stem}.png)\n\n"
        f"**{figure['label']}.** {escape(figure['caption'] + note)} [Data]({stem}.csv)\n"
    )
