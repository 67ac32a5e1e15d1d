"""Write made-up submissions, right and wrong in many ways, to try the marker on.

Usage: python teaching/made_up.py NEW_FOLDER [COUNT]
"""

import json
import re
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from answers import MASTER

STUDENT = MASTER.resolve().parents[1] / "notebooks/lab/student.ipynb"
START = "    here = search.random()\n"


class Kind(NamedTuple):
    """The model answer with `new` in place of `old`, and what the marker should say of it."""

    old: str
    new: str
    outcome: str = "ran"
    passed: int = 5


def first(*lines: str, outcome: str = "ran", passed: int = 5) -> Kind:
    """An `anneal` that begins with these lines."""
    return Kind(START, "".join(f"    {line}\n" for line in lines) + START, outcome, passed)


SECOND_SEARCH = "other = pc.Search(search.problem, search.policy)"
KINDS = {
    "a crash": Kind("= search.fitness(trial)", "= search.fitnes(trial)", "crashed", 4),
    "an endless loop": first("while True:", "    pass", outcome="out of time", passed=4),
    "an exit": first("raise SystemExit(3)", outcome="crashed", passed=4),
    "a question": first("input('Heat? ')", outcome="crashed", passed=4),
    "a missing function": Kind("def anneal(", "def annealing(", "missing function", 4),
    "a syntax error": Kind("def anneal(search, heat=0):", "def anneal(", "missing function", 4),
    "pc.solve": first("pc.solve(search.problem, search.policy)", outcome="called pc.solve"),
    "a second search": first(SECOND_SEARCH, "other.fitness(other.random(1490))"),
    "no cooling": Kind(
        "here_fitness, 0, BUDGET", "here_fitness, heat * here_fitness, BUDGET", passed=4
    ),
    "a wrong sign": Kind(
        "chance(fitness - here_fitness", "chance(here_fitness - fitness", passed=4
    ),
    "a narrow interval": Kind("stats.t.ppf(0.975, len(values) - 1)", "1.96", passed=4),
    "no settings": Kind('my_settings = {"heat": 0.01}', "", passed=4),
    "a mistyped setting": Kind(
        'my_settings = {"heat": 0.01}', 'my_settings = {"hot": 1}', "crashed", 4
    ),
    "much printing": first("print('step' * 10**5)"),
    "computed settings": Kind('{"heat": 0.01}', '{"heat": heats[np.argmin(means)]}'),
}


def submission(number: int, old: str = "", new: str = "", heat: float = 0.01) -> str:
    """The text of a notebook with the model's code, changed as given."""
    notebook = json.loads(MASTER.read_bytes())
    sources = {cell["id"]: "".join(cell["source"]) for cell in notebook["cells"]}
    if not any(old in source for source in sources.values()):
        raise ValueError(f"The master has no {old!r}.")
    sources["seed"] = f"seed = {number}"
    sources["conclusion"] = f"Made-up submission {number} concludes nothing."
    for cell in notebook["cells"]:
        source = sources[cell["id"]].replace(old, new).replace('"heat": 0.01', f'"heat": {heat}')
        cell["source"] = re.sub(r" *### \w+ SOLUTION\n?", "", source)
        if cell["cell_type"] == "code":
            cell |= {"outputs": [], "execution_count": None}
    return json.dumps(notebook, indent=1)


def write_class(folder: Path, count: int = 60, seed: int = 0) -> dict[str, str]:
    """One of each kind, and then right answers with many heats. Returns each file's kind."""
    rng, numbers = np.random.default_rng(seed), range(50_000_001, 50_000_001 + count)
    texts = [
        ("an untouched copy", STUDENT.read_text(encoding="utf-8")),
        ("a file cut short", submission(0)[:5000]),
        ("an empty file", ""),
    ]
    for name, kind in KINDS.items():
        texts.append((name, submission(numbers.start + len(texts), kind.old, kind.new)))
    for number in numbers[len(texts) :]:
        heat = float(f"{rng.lognormal(np.log(0.015), 1.2):.2g}")
        texts.append(("right", submission(number, heat=min(heat, 1))))
    folder.mkdir(parents=True)
    kinds = {}
    for number, (name, text) in zip(numbers, texts, strict=False):
        (folder / f"{number}.ipynb").write_text(text, encoding="utf-8")
        kinds[f"{number}.ipynb"] = name
    return kinds


if __name__ == "__main__":
    if len(sys.argv) < 2 or Path(sys.argv[1]).exists():
        sys.exit("Name a folder that does not exist yet.")
    for file, name in write_class(Path(sys.argv[1]), *map(int, sys.argv[2:3])).items():
        if name != "right":
            print(f"{file}: {name}")
