"""The gallery page: every notebook's figures, and the verdict on each of the paper's claims."""

import json
import re
from pathlib import Path

import pandas as pd

MANIFEST = "manifest.json"

_INTRODUCTION = """\
# Figures and claims

`pcsolver reproduce` writes this page. Each figure's data is in the CSV file of the same name. A
second run gives the same data, apart from timings and what a time limit decides.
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
        claims = claims.sort_values("section", kind="stable")
        counts = ", ".join(
            f"{verdict}: {n}" for verdict, n in claims["verdict"].value_counts().items()
        )
        page += ["## The paper's claims\n", f"Of {len(claims)} claims, {counts}.\n"]
        page += [markdown_table(claims) + "\n", _BASIS]
    for name, manifest in manifests.items():
        page.append(f"## {manifest.get('title', name)}\n")
        if changed[name]:
            page.append(f"Run with {escape(changed[name])}.\n")
        for figure in manifest["figures"]:
            stem = f"{name}/{figure['name']}"
            page.append(f"![{escape(figure['label'])}]({stem}.png)\n")
            page.append(f"**{figure['label']}.** {escape(figure['caption'])} [Data]({stem}.csv)\n")
        for table in manifest["tables"]:
            page.append(f"- [{escape(table['caption'])}]({name}/{table['name']}.csv)\n")
    return "\n".join(page)
