"""Run each release's notebooks and manual, unchanged, against today's package.

Users hold copies of both, so they must keep working. They are read from git. `make released` runs
them all. To run a few, name them: make released ONLY="carbon_cap api"
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pcsolver as pc

ROOT = Path(__file__).resolve().parent.parent
RELEASES = {
    "0.1.0": "10d5b6f4fe4512e33cd05204b7b34d102907e84d",
    "0.2.0": "8e3be278e6833e4384953a9ec99de72e27e42dd8",
    "0.3.0": "108c8cdb194224f84e483d75fff2df92b97eb18b",
}
NO_HISTORY = (
    "The released commits are not in this copy of the project. "
    "Use a git clone, and run `git fetch --unshallow` if it is shallow."
)


def git(*arguments):
    return subprocess.check_output(
        ["git", *arguments], cwd=ROOT, encoding="utf-8", stderr=subprocess.DEVNULL
    )


def has_history():
    try:
        for commit in RELEASES.values():
            git("cat-file", "-e", commit)
    except (OSError, subprocess.CalledProcessError):
        return False
    return True


def released_files(release, pattern):
    """The text of each file of a release whose path matches the pattern."""
    commit = RELEASES[release]
    paths = git("ls-tree", "-r", "--name-only", commit).splitlines()
    return {path: git("show", f"{commit}:{path}") for path in paths if re.fullmatch(pattern, path)}


def released_notebooks(release):
    return released_files(release, r"notebooks/\w+\.ipynb")


def released_manual(release):
    return released_files(release, r"README\.md|docs/[\w-]+\.md")


def python_examples(page):
    return re.findall(r"```python\n(.*?)```", page, re.DOTALL)


def programs(release):
    """Each notebook, and a script of each page's examples, by file name."""
    found = {Path(path).name: text for path, text in released_notebooks(release).items()}
    for path, page in released_manual(release).items():
        if examples := python_examples(page):
            found[f"{Path(path).stem}.py"] = "\n".join([*examples, "assert result.feasible\n"])
    return found


def run(label, file_name, text):
    """Run a notebook at its quick presets, or a script, in a folder of its own. True if it ran."""
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, file_name).write_text(text, encoding="utf-8")
        if file_name.endswith(".ipynb"):
            arguments = ["-m", "pcsolver", "reproduce", "--quick", file_name]
        else:
            arguments = [file_name]
            pc.load("bicycle").save(Path(folder, "my-product.xlsx"))
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            capture_output=True,
            text=True,
        )
    if done.returncode:
        print(f"FAILED {label}\n{done.stdout}{done.stderr}", flush=True)
    else:
        print(f"ok {label}: {time.perf_counter() - began:.0f} s", flush=True)
    return done.returncode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="parts of file names, such as 02, risk or api")
    parser.add_argument("--release", choices=RELEASES, help="default: all")
    parser.add_argument("--jobs", type=int, default=2, help="how many run at a time (default 2)")
    args = parser.parse_args()
    if not has_history():
        print(f"Nothing was run. {NO_HISTORY}", file=sys.stderr)
        return 1 if os.environ.get("CI") else 0

    chosen = [
        (f"{release} {file_name}", file_name, text)
        for release in ([args.release] if args.release else RELEASES)
        for file_name, text in programs(release).items()
        if not args.names or any(name in file_name for name in args.names)
    ]
    for name in args.names:
        if not any(name in file_name for _, file_name, _ in chosen):
            parser.error(f"no released notebook or page has {name} in its name")
    with ThreadPoolExecutor(args.jobs) as pool:
        passed = list(pool.map(lambda program: run(*program), chosen))
    print(f"{sum(passed)} of {len(passed)} ran.")
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
