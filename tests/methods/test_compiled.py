"""numba's cache must not outlive a change to any compiled file, or stop a run when it is broken."""

import importlib
import shutil
import sys

import numba
import pytest

ENTRY = """from pcsolver.methods.compiled import entry
from cached_helper import value

@entry
def answer():
    return value()
"""
HELPER = "from pcsolver.methods.compiled import inner\n\n@inner\ndef value():\n    return {}\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Imports a compiled function as a new process would. Its cache is in `tmp_path / "cache"`."""
    from pcsolver.methods.compiled import source_hash

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "cached_entry.py").write_text(ENTRY)

    def load(number):
        (tmp_path / "cached_helper.py").write_text(HELPER.format(number))
        source_hash.cache_clear()
        importlib.invalidate_caches()
        for name in ("cached_entry", "cached_helper"):
            sys.modules.pop(name, None)
        return importlib.import_module("cached_entry").answer

    return load


def test_a_change_in_a_called_file_is_compiled_anew(load):
    for number in (1, 22):
        assert load(number)() == number


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("left", [b"", b"nonsense"])
def test_a_damaged_cache_is_made_anew(load, tmp_path, files, left):
    load(7)()
    (file,) = tmp_path.rglob(files)
    file.write_bytes(left)
    assert load(7)() == 7
    answer = load(7)
    assert answer() == 7 and answer.stats.cache_hits


def test_a_cache_that_cannot_be_written_is_done_without(load, tmp_path):
    answer = load(7)
    shutil.rmtree(tmp_path / "cache")
    (tmp_path / "cache").touch()  # this stops root too, as a file mode would not
    assert answer() == 7
