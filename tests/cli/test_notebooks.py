"""Every notebook runs, and `reproduce` keeps its promises."""

import json
import signal
import subprocess
import sys
import time

import nbformat
import pandas as pd
import pytest

from pcsolver.cli import main, reproduce

NAMES = list(reproduce.notebooks())
# Under xdist, each group stays on one worker, so that its tests can share their runs.
own_case, other_case = (pytest.mark.xdist_group(name) for name in ("own case", "other case"))


def runner(out, *options):
    """A function that makes sure that some notebooks have run, and returns their folder."""

    def ran(*names):
        if due := [name for name in names if not (out / name).exists()]:
            assert main(["reproduce", *due, "--quick", "--out", str(out), *options]) == 0
        return out

    return ran


@pytest.fixture(scope="session")
def quick(tmp_path_factory):
    return runner(tmp_path_factory.mktemp("figures") / "with {braces} and spaces")


@pytest.fixture(scope="session")
def bicycle(tmp_path_factory):
    return runner(tmp_path_factory.mktemp("bicycle"), "-p", "case", "bicycle")


def files(folder, pattern="*"):
    return {path.name: path.read_bytes() for path in folder.glob(pattern)}


@own_case
@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_leaves_figures_data_and_no_warnings(quick, name):
    out = quick(name)
    figures = json.loads((out / name / "manifest.json").read_text())["figures"]
    assert figures
    for stem in (figure["name"] for figure in figures):
        assert (out / name / f"{stem}.png").read_bytes().startswith(b"\x89PNG")
        assert (out / name / f"{stem}.pdf").read_bytes().startswith(b"%PDF")
        assert len(pd.read_csv(out / name / f"{stem}.csv"))
        assert f"({name}/{stem}.png)" in (out / "README.md").read_text(encoding="utf-8")
    executed = (out / name / f"{name}.ipynb").read_text(encoding="utf-8")
    assert "Warning" not in executed and str(out.parent) not in executed


@own_case
def test_the_gallery_covers_every_figure_of_the_paper(quick):
    page = (quick(*NAMES) / "README.md").read_text(encoding="utf-8")
    for label in [
        "Figures 1 and 5",
        "Table 5",
        "Table 6",
        *(f"Figure {n}" for n in (2, 3, 4, 6, 7, 8, 9, 10)),
    ]:
        assert f"**{label} of the paper, regenerated" in page


@own_case
def test_a_second_run_gives_the_same_data_and_leaves_the_notebook_alone(quick):
    out, source = quick("case_study", "risk"), reproduce.notebooks()["case_study"]
    before = files(out / "case_study", "*.csv"), source.read_bytes()
    assert main(["reproduce", "01_case_study.ipynb", "--quick", "--out", str(out)]) == 0
    assert (files(out / "case_study", "*.csv"), source.read_bytes()) == before
    assert "risk/" in (out / "README.md").read_text(encoding="utf-8")


@own_case
def test_a_failed_notebook_names_its_cell_and_keeps_earlier_output(quick, capfd):
    out = quick("convergence")
    before = files(out / "convergence")
    assert main(["reproduce", "convergence", "--out", str(out), "-p", "regulation", "ban"]) == 1
    err = capfd.readouterr().err
    assert "in cell In [3]" in err and "Unknown regulation 'ban'" in err and "Traceback" not in err
    assert files(out / "convergence") == before


@pytest.mark.posix("Windows has no preexec_fn, and cannot send these signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_ctrl_c_ends_the_run_and_writes_nothing(tmp_path, stop):
    with subprocess.Popen(
        [
            sys.executable,
            *[
                "-m",
                "pcsolver",
                "reproduce",
                "carbon_cap",
                "sourcing",
                "-p",
                "runs",
                "1000",
                "--out",
            ],
            tmp_path,
        ],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while (
            "carbon_cap" not in process.stderr.buffer.read1().decode()
        ):  # the progress bar has no line end
            assert process.poll() is None
        time.sleep(4)
        process.send_signal(stop)
        err = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and "Traceback" not in err
    assert not any(tmp_path.iterdir())


@pytest.mark.posix("Windows has only TCP")
def test_a_kernel_needs_no_port_that_another_program_could_take(tmp_path):
    code = (
        "import ipykernel\nassert ipykernel.get_connection_info(unpack=True)['transport'] == 'ipc'"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    nbformat.write(notebook, tmp_path / "own.ipynb")
    assert main(["reproduce", str(tmp_path / "own.ipynb"), "--out", str(tmp_path / "out")]) == 0


def test_parameters_arrive_and_quick_spares_a_full_run(tmp_path):
    given = ["-p", "cap", "9e4", "-p", "random_cases", "1", "-p", "jobs", "1"]
    assert main(["reproduce", "sourcing", "--out", str(tmp_path), *given]) == 0
    assert pd.read_csv(tmp_path / "sourcing/combinations.csv")["cost"][0] == 190_165.3
    assert main(["reproduce", "--quick", "--out", str(tmp_path)]) == 2


@other_case
@pytest.mark.parametrize("name", NAMES)
def test_a_notebook_takes_another_case(bicycle, name):
    manifest = json.loads((bicycle(name) / name / "manifest.json").read_text())
    assert manifest["figures"] and manifest["parameters"] == {"case": "bicycle"}


@other_case
def test_the_gallery_of_another_case_claims_nothing_of_the_paper(bicycle):
    page = (bicycle(*NAMES) / "README.md").read_text(encoding="utf-8")
    assert "| our own case |" in page and "| fitted |" not in page and "| independent |" not in page
    assert "**Figure 6 of the paper, drawn for another case" in page
