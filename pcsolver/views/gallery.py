"""The gallery page: the answer, the paper's figures, the verdict on each claim, and the rest."""

import json
import re
from pathlib import Path

import pandas as pd

MANIFEST = "manifest.json"

_INTRODUCTION = """\
# Figures and claims

`pcsolver reproduce` writes this page.
"""
_OPENING = {
    "holds": "Reproduces",
    "holds in part": "Reproduces in part",
    "depends on the reading": "Depends on how the paper is read",
    "differs": "Does not reproduce",
}
_TABLES = {"Table 5": 5.5, "Table 6": 9.5}  # where they stand among the paper's figures
_COLUMNS = ["section", "claim", "verdict", "paper", "ours", "reading", "basis", "run with"]
_VERDICTS = """\
Each claim is judged under the reading that its row names. Where another reading of the paper gives
another verdict, the row says **depends on the reading**, and how. A claim that is **true by
construction** follows from the model for any optimal plan, so it is no evidence. A claim **holds in
part** if it passes only some of its checks, or if a number is within 0.1% and not the same.
"""
_BASIS = """\
The basis says how much a verdict is worth:

- **independent:** computed from data that the paper publishes, and nothing else.
- **fitted:** computed on the ranger, seven of whose rules and requirements were fitted to the
  paper's figures. A match shows that the case is consistent with the paper. It does not confirm it.
- **our own case:** computed on random cases from our generator, or on a case of yours.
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
        claim | ({"run with": changed[name] or "the defaults"} if any(changed.values()) else {})
        for name, m in manifests.items()
        for claim in m["claims"]
    )
    if len(claims):
        claims = claims.drop_duplicates("claim").sort_values("section", kind="stable").fillna("")
        page += _answer(claims)
    page += [f"{escape(f['text'])}\n" for m in manifests.values() for f in m.get("findings", ())]

    figures = [(name, f) for name, m in manifests.items() for f in m["figures"]]
    if papers := sorted((p for p in figures if _place(p[1])), key=lambda p: _place(p[1])):
        page.append("## The paper's figures\n")
        page += [_figure(name, figure, changed[name]) for name, figure in papers]
    if len(claims):
        table = markdown_table(claims.filter(_COLUMNS))
        page += ["## The paper's claims\n", _VERDICTS, table + "\n", _BASIS]
    page.append("## Our own figures, and the data\n")
    page.append("A second run gives the same data, apart from timings and what they decide.\n")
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
    """The main claims by their verdicts, and a count of all."""
    main = [claim for claim in claims.to_dict("records") if claim.get("main")]
    lines = ["## What reproduces\n"]
    for verdict, heading in _OPENING.items():
        texts = [
            escape(claim["claim"] + f": {claim['reading']}" * verdict.startswith("depends"))
            for claim in main
            if claim["verdict"] == verdict
        ]
        if texts:
            lines.append(f"**{heading}**\n\n" + "".join(f"- {text}.\n" for text in texts))
    counts = claims["verdict"].value_counts()
    evidence = {verdict: counts[verdict] for verdict in _OPENING if verdict in counts}
    judged = ", ".join(f"{verdict}: {n}" for verdict, n in evidence.items())
    lines.append(
        f"[The table below](#the-papers-claims) has all {len(claims)} claims. Of those, "
        f"{sum(evidence.values())} could be tested{f' ({judged})' * bool(judged)}. The count leaves "
        "out those that are true by construction or cannot be checked.\n"
    )
    return lines


def _place(figure: dict) -> float:
    """Where a figure comes in the paper, or 0 if it is ours."""
    found = re.match(r"(?:Figures?|Table) (\d+)", figure["label"])
    return _TABLES.get(found[0], int(found[1])) if found else 0


def _figure(folder: str, figure: dict, changed: str = "") -> str:
    stem, note = f"{folder}/{figure['name']}", f" Run with {changed}." * bool(changed)
    return (
        f"![{escape(figure['label'])}]({stem}.png)\n\n"
        f"**{figure['label']}.** {escape(figure['caption'] + note)} [Data]({stem}.csv)\n"
    )
