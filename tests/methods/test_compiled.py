"""numba's cache must not outlive a change to any compiled file."""

import subprocess
import sys

ENTRY = """from pcsolver.methods.compiled import entry
from helper import value

@entry
def answer():
    return value()

print(answer())
"""
HELPER = "from pcsolver.methods.compiled import inner\n\n@inner\ndef value():\n    return {}\n"


def test_a_change_in_a_called_file_is_compiled_anew(tmp_path):
    (tmp_path / "main.py").write_text(ENTRY)
    for number in (1, 22):
        (tmp_path / "helper.py").write_text(HELPER.format(number))
        assert int(subprocess.check_output([sys.executable, tmp_path / "main.py"])) == number
