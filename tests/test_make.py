"""`make` on a machine whose Python is too old."""

import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, program

# A real Python that claims to be 3.10.
OLD = f"""#!/bin/sh
[ "$1" = -c ] || {{ echo Python 3.10.12; exit; }}
exec "{sys.executable}" -c "import sys; sys.version_info = (3, 10, 12); $2"
"""


def install_old_python(path):
    path.parent.mkdir(parents=True)
    path.write_text(OLD)
    path.chmod(0o755)


@pytest.fixture
def make(tmp_path):
    for name in ("Makefile", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, tmp_path)
    install_old_python(tmp_path / "bin/python3")
    options = {"cwd": tmp_path, "env": {"PATH": str(tmp_path / "bin")}, "text": True}
    return lambda goal: subprocess.run([program("make"), goal], capture_output=True, **options)


def test_it_says_so_and_leaves_nothing(make, tmp_path):
    assert "needs Python 3.11 or later, but python3 is: Python 3.10.12" in make("serve").stderr
    assert not (tmp_path / ".venv").exists()


def test_a_newer_python_is_found_and_replaces_the_old_environment(make, tmp_path):
    install_old_python(tmp_path / ".venv/bin/python")
    (tmp_path / "bin/python3.12").symlink_to(sys.executable)
    assert make("environment").returncode == 0
    version = subprocess.check_output([tmp_path / ".venv/bin/python", "-V"], text=True)
    assert version.split()[1] == sys.version.split()[0]
