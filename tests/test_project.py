"""The package as it ships: its wheel, its environment files, its layers and its manual."""

import ast
import inspect
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
import releases
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import pcsolver as pc
from pcsolver.cli.arguments import parser
from pcsolver.cli.parameters import declared
from pcsolver.tables import schema

ROOT = Path(__file__).parent.parent
# A module may import from its own layer and from those before it.
LAYERS = [
    "version errors files",
    "tables",
    "model",
    "methods",
    "solver",
    "studies",
    "views",
    "app",
    "report __init__",
    "cli __main__",
]


def test_conda_gets_what_pip_gets():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    conda = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert conda == [
        f"python{project['requires-python']}",
        *(wanted for wanted in project["dependencies"] if not wanted.startswith("highspy")),
        "pip",
        {"pip": ["--editable ."]},
    ]


def test_the_constraints_pin_every_dependency_and_name_no_place():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = dict(re.fullmatch(r"([\w.-]+)==([\w.]+)", x).groups() for x in lines if x[0] != "#")
    wanted = project["dependencies"] + project["optional-dependencies"]["book"]
    for requirement in map(Requirement, wanted):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_whatever_the_package_imports_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    listed = {canonicalize_name(Requirement(x).name) for x in project["dependencies"]}
    makers = metadata.packages_distributions()
    for path in (ROOT / "pcsolver").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            modules = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom) and not node.level:
                modules = [node.module]
            for name in {module.split(".")[0] for module in modules} - sys.stdlib_module_names:
                assert listed & set(map(canonicalize_name, makers[name])), f"{path.name}: {name}"


def test_colabs_kernel_will_do_and_one_that_drops_updates_from_threads_will_not():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    allowed = {x.name: x.specifier for x in map(Requirement, project["dependencies"])}["ipykernel"]
    assert list(allowed.filter(["6.17.1", "7.0.0", "7.0.1", "7.1.0"])) == ["6.17.1", "7.1.0"]


@pytest.mark.posix("the Makefile needs a POSIX shell")
def test_make_stops_at_an_old_python_and_leaves_no_venv(tmp_path, program):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.version_info = (3, 9, 1)")
    made = subprocess.run(
        [program("make"), "figures", f"PYTHON=PYTHONPATH=. {sys.executable}"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert made.returncode and "needs Python 3.11 or later" in made.stderr
    assert not (tmp_path / ".venv").exists()


@pytest.fixture(params=releases.RELEASES)
def release(request):
    """Each release. Without git's history the test is skipped, except in CI."""
    if not releases.has_history():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(releases.NO_HISTORY)
    return request.param


def test_released_notebooks_keep_their_names_and_parameters(release):
    notebooks = releases.released_notebooks(release)
    assert len(notebooks) >= 11
    for path, text in notebooks.items():
        now = declared(json.loads((ROOT / path).read_bytes()))
        assert set(declared(json.loads(text))) <= set(now), path


def test_the_commands_in_a_released_manual_are_still_understood(release):
    manual = "".join(releases.released_manual(release).values())
    blocks = "".join(re.findall(r"```\w+\n(.*?)```", manual, re.DOTALL))
    commands = re.findall(r"^pcsolver (.*)", blocks, re.MULTILINE)
    assert len(commands) >= 10
    for command in commands:
        assert callable(parser().parse_args(shlex.split(command, comments=True)).run)


@pytest.mark.parametrize(("ci", "status"), [("", 0), ("true", 1)])
def test_a_copy_without_history_says_so_and_fails_only_in_ci(
    ci, status, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(releases, "ROOT", tmp_path)
    monkeypatch.setattr(sys, "argv", ["releases.py"])
    monkeypatch.setenv("CI", ci)
    assert releases.main() == status
    assert "git fetch --unshallow" in capsys.readouterr().err


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == pc.__version__


def test_a_wheel_reproduces_outside_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    (empty := tmp_path / "empty").mkdir()
    code = (
        "import pcsolver.cli as c; print(c.__file__); raise SystemExit(c.main(['reproduce', "
        "'sourcing', '--quick', '--out', 'figures']))"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    out = subprocess.check_output(
        [sys.executable, "-c", code], cwd=empty, env=environment, text=True
    )
    assert out.startswith(str(tmp_path / "site"))
    assert (empty / "figures/sourcing/emissions.png").is_file()


def test_imports_point_one_way():
    layer = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}
    for path in (ROOT / "pcsolver").rglob("*.py"):
        parts = path.relative_to(ROOT / "pcsolver").with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                target = (node.module or node.names[0].name).split(".")[0]
                assert layer[target] <= layer[parts[0]], f"{path.name} imports {target}"


@pytest.mark.parametrize(
    ("page", "tables"),
    [("your-own-product.md", schema.CASE), ("data-format.md", (schema.SCENARIOS,))],
)
def test_the_manuals_columns_are_the_schemas(page, tables):
    lines = ["| table | column | type | default | meaning |", "|---|---|---|---|---|"]
    for table in tables:
        for column in table.columns:
            title = f"**{table.name}**" if column is table.columns[0] else ""
            about = column.about.replace("|", r"\|")
            cells = (title, f"`{column.name}`", *schema.describe(column), about)
            lines.append(f"| {' | '.join(cells)} |")
    expected = "\n".join(lines)
    assert expected in (ROOT / "docs" / page).read_text(encoding="utf-8"), (
        f"Paste this into {page}:\n{expected}"
    )


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/api.md",
        "docs/methods.md",
        "docs/explorer.md",
        "docs/your-own-product.md",
    ],
)
def test_the_manuals_python_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pc.load("bicycle").save("my-product.xlsx")
    names = {}
    for block in releases.python_examples((ROOT / page).read_text(encoding="utf-8")):
        exec(block, names)
    assert names["result"].feasible


def test_the_manual_names_arguments_as_the_code_does():
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    calls = re.findall(r"`(\w+)\(([\w, ]+)\)`", page)
    assert len(calls) >= 4
    for function, listed in calls:
        names = listed.split(", ")
        assert list(inspect.signature(getattr(pc, function)).parameters)[: len(names)] == names


def test_the_manuals_links_lead_somewhere():
    for page in [
        ROOT / "README.md",
        ROOT / "figures/README.md",
        *ROOT.glob("docs/*.md"),
        *ROOT.glob("data/*/README.md"),
    ]:
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / link).exists(), f"{page.name}: {link}"
