"""What the benchmarks share: the machine, and how a table is printed."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from pcsolver.views.gallery import markdown_table


def machine(*packages: str) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.processor()
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}, {versions}"


def show(rows: list[dict], *packages: str) -> None:
    print(markdown_table(pd.DataFrame(rows)), machine(*packages), sep="\n\n", flush=True)
