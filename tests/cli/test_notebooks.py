"""Every notebook runs, and `reproduce` keeps its promises."""

import json
import os
import signal
import subprocess
import sys
import time

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from pcsolver.cli import execution, main, reproduce
from pcsolver.cli.parameters import tagged

WRITES = "open(out + '/work.txt', 'w').write({!r})"


def notebook(path, code, tags=()):
    path.parent.mkdir(exist_ok=True)
    parameters = new_code_cell("out = None\nn: int = 1", metadata={"tags": ["parameters"]})
    cells = [parameters, new_code_cell(code, metadata={"tags": list(tags)})]
    nbformat.write(new_notebook(cells=cells), path)
    return str(path)


def run(out, *arguments):
    return main(["reproduce", *arguments, "--out", str(out)])


def work(out):
    return {path.parent.name: path.read_text() for path in out.glob("*/work.txt")}


@pytest.fixture
def ours(tmp_path, monkeypatch):
    """A folder that stands for the project's notebooks."""
    monkeypatch.setattr(reproduce, "bundled", lambda _: tmp_path / "ours")
    return tmp_path / "ours"


@pytest.fixture
def no_kernel(monkeypatch):
    """Run a notebook's last cell in this process, where only the files that it leaves matter."""

    def in_process(job, *_):
        exec(job.notebook.cells[-1].source, dict(job.parameters))
        return 0

    monkeypatch.setattr(execution, "_run", in_process)


@pytest.mark.parametrize("name", reproduce.notebooks())
def test_a_notebook_leaves_figures_data_and_no_warnings(tmp_path, name):
    """Its stored outputs show that it runs on the ranger, so here it gets another case."""
    source, out = reproduce.notebooks()[name], tmp_path / "with {braces} and spaces"
    before = source.read_bytes()
    (parameters,) = tagged(nbformat.read(source, 4), "parameters")
    case = ["-p", "case", "bicycle"] if 'case: str = "ranger"' in parameters.source else []
    assert run(out, name, "--quick", *case) == 0
    page = (out / "README.md").read_text(encoding="utf-8")
    manifest = json.loads((out / name / "manifest.json").read_text())
    assert manifest["figures"] and source.read_bytes() == before
    for stem in (figure["name"] for figure in manifest["figures"]):
        assert (out / name / f"{stem}.png").read_bytes().startswith(b"\x89PNG")
        assert (out / name / f"{stem}.pdf").read_bytes().startswith(b"%PDF")
        assert len(pd.read_csv(out / name / f"{stem}.csv"))
        assert f"({name}/{stem}.png)" in page
    executed = (out / name / f"{name}.ipynb").read_text(encoding="utf-8")
    assert "Warning" not in executed and str(tmp_path) not in executed
    if case:  # and then nothing is said of the paper
        assert manifest["parameters"] == {"case": "bicycle"}
        assert {claim["basis"] for claim in manifest["claims"]} <= {"our own case"}
        assert "of the paper, regenerated" not in page and "Stars" not in page


def test_a_failed_notebook_names_its_cell_and_keeps_earlier_output(tmp_path, capfd):
    mine = notebook(tmp_path / "mine.ipynb", "open(out + '/work.txt', 'w').write(str(n))\n1 / n")
    assert run(tmp_path, mine) == 0 and run(tmp_path, mine, "-p", "n", "0") == 1
    err = capfd.readouterr().err
    assert "in cell In [3]" in err and "ZeroDivisionError" in err and "Traceback" not in err
    assert work(tmp_path) == {"mine": "1"}


def test_notebooks_run_side_by_side_but_a_timed_one_runs_alone(tmp_path, ours, monkeypatch, capfd):
    monkeypatch.setattr(execution, "LANES", 2)
    monkeypatch.chdir(tmp_path)
    meet = (
        "import os, time\nos.mkdir({!r})\nfor _ in range(600):\n"
        "    if os.path.exists({other!r}): break\n    time.sleep(0.1)\nelse: 1 / 0"
    )
    notebook(
        ours / "1_race.ipynb", "import os\nassert {'a', 'b'} < {*os.listdir('out')}", ["timed"]
    )
    notebook(ours / "2_a.ipynb", meet.format("a", other="b"))
    notebook(ours / "3_b.ipynb", meet.format("b", other="a"))
    assert run("out") == 0
    said = capfd.readouterr()  # a log gets a line for each, and no bar
    assert not said.err
    assert sorted(line.split()[0] for line in said.out.splitlines()) == [
        "Done.",
        "a:",
        "b:",
        "race:",
    ]
    page = (tmp_path / "out/README.md").read_text()
    assert page.index("### race") < page.index("### a") < page.index("### b")


@pytest.mark.posix("Windows has no preexec_fn, and cannot send these signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_ends_every_kernel_and_writes_nothing(tmp_path, stop):
    for name in "abc":
        code = "import os, time\nopen(f'{os.getpid()}.pid', 'w')\ntime.sleep(90)"
        notebook(tmp_path / f"notebooks/{name}.ipynb", code)
    command = (
        "import pathlib; from pcsolver.cli import execution, main, reproduce; execution.LANES = 2;"
        "reproduce.bundled = pathlib.Path; raise SystemExit(main(['reproduce', '--out', 'out']))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", command],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while len(list(tmp_path.glob("*.pid"))) < 2:
            assert process.poll() is None
            time.sleep(0.1)
        process.send_signal(stop)
        err = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and err == "pcsolver: interrupted\n"
    assert not (tmp_path / "out").exists() and len(kernels := list(tmp_path.glob("*.pid"))) == 2
    for kernel in kernels:
        with pytest.raises(ProcessLookupError):
            os.getpgid(int(kernel.stem))


@pytest.mark.posix("Windows has only TCP")
def test_a_kernel_needs_no_port_that_another_program_could_take(tmp_path):
    code = (
        "import ipykernel\nassert ipykernel.get_connection_info(unpack=True)['transport'] == 'ipc'"
    )
    assert run(tmp_path / "out", notebook(tmp_path / "own.ipynb", code)) == 0


def test_quick_spares_a_full_run(tmp_path, ours, no_kernel):
    notebook(ours / "1_a.ipynb", "")
    assert run(tmp_path) == 0 and run(tmp_path, "--quick") == 2


def test_notebooks_with_different_file_names_never_share_a_folder(tmp_path, no_kernel):
    stems, out = ["1001_lab", "1002_lab", "lab"], tmp_path / "marked"
    expected = {"lab": "1001_lab", "1002_lab": "1002_lab", "lab_2": "lab"}
    files = [notebook(tmp_path / f"{stem}.ipynb", WRITES.format(stem)) for stem in stems]
    for file in [*files, *reversed(files)]:
        assert run(out, file) == 0
    assert work(out) == expected
    assert run(tmp_path / "together", *files) == 0 and work(tmp_path / "together") == expected
    assert run(out, notebook(tmp_path / "1001_lab.ipynb", WRITES.format("again"))) == 0
    assert work(out) == expected | {"lab": "again"}


def test_a_released_folder_names_no_file_and_stays_in_use(tmp_path, no_kernel):
    assert run(tmp_path, notebook(tmp_path / "01_lab.ipynb", WRITES.format("first"))) == 0
    manifest = json.loads((tmp_path / "lab/manifest.json").read_text())
    del manifest["source"]
    (tmp_path / "lab/manifest.json").write_text(json.dumps(manifest))
    assert run(tmp_path, notebook(tmp_path / "01_lab.ipynb", WRITES.format("edited"))) == 0
    assert work(tmp_path) == {"lab": "edited"}


def test_the_papers_folder_and_the_gallery_leave_each_other_alone(tmp_path, ours, no_kernel):
    notebook(ours / "1_a.ipynb", "", ["paper"])
    mine, out = notebook(tmp_path / "paper.ipynb", WRITES.format("mine")), tmp_path / "out"
    assert run(out) == 0
    page = (out / "README.md").read_bytes()
    assert run(out, "--paper") == 0 and (out / "README.md").read_bytes() == page
    assert run(out) == 0 and (out / "README.md").read_bytes() == page
    assert run(out, "--paper", "--quick") == 2 and run(out, "--paper", "a") == 2
    assert run(out, mine) == 0 and work(out) == {"paper_2": "mine"}
    assert run(tmp_path / "first", mine) == 0 and run(tmp_path / "first", "--paper") == 2
