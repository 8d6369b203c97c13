"""The launcher, in a copy with its own .venv. A stand-in for OR-Tools is installed from a folder, without a network."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

from scripts import diagnosis
from scripts.environment import ROOT
from scripts.interpreters import NEWEST, OLDEST, Interpreter, describe, supported_python

LINUX = Interpreter("3.12", "CPython", "Linux", "x86_64", 64, "2.36")
STAND_IN = """
import os
from unittest.mock import MagicMock
if os.environ.get("SOLVER_DIES"):
    os._exit(5)
OPTIMAL, CpModel, CpSolver = 4, MagicMock(), MagicMock()
CpModel().new_int_var.return_value = 0
CpSolver().solve.return_value, CpSolver().objective_value = OPTIMAL, 27
"""


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"version": "3.15"}, "needs Python 3.11 to 3.14, but this is 3.15. Install Python 3.14"),
        ({"version": "3.9"}, "but this is 3.9"),
        ({"glibc": ""}, "as Alpine does"),
        ({"glibc": "2.17"}, "needs glibc 2.28 or later. This Linux has glibc 2.17"),
        ({"machine": "armv7l", "bits": 32}, "not published for Linux on armv7l"),
        ({"system": "FreeBSD", "machine": "amd64"}, "not published for FreeBSD"),
        ({"system": "Windows", "machine": "win-arm64"}, "Windows installer (64-bit)"),
        ({"system": "Windows", "machine": "win32", "bits": 32}, "Windows installer (64-bit)"),
        ({"implementation": "PyPy"}, "this is 64-bit PyPy"),
    ],
)
def test_what_has_no_wheels_is_named(change, words):
    assert words in LINUX._replace(**change).objection()


def test_what_has_wheels_is_accepted_and_stated():
    others = [("3.14", "CPython", "Darwin", "arm64", 64, ""), ("3.11", "CPython", "Windows", "win-amd64", 64, "")]
    assert not any(found.objection() for found in (describe([sys.executable]), *map(Interpreter._make, others)))
    stated = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"]
    assert stated == f">=3.{OLDEST[1]},<3.{NEWEST[1] + 1}"
    assert f"Python 3.{OLDEST[1]} to 3.{NEWEST[1]}" in (ROOT / "README.md").read_text()


def fake_python(path, version):
    path.write_text(f"#!/bin/sh\necho '{json.dumps(LINUX._replace(version=version))}'\n")
    path.chmod(0o755)
    return str(path)


def test_a_python_that_is_too_new_gives_way_to_another(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "_base_executable", fake_python(tmp_path / "python3", "3.15"))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PYENV_ROOT", str(tmp_path))
    with pytest.raises(SystemExit, match=r"this is 3\.15\. Install Python 3\.14"):
        supported_python(avoid=tmp_path / ".venv")
    launcher = fake_python(tmp_path / "py", "3.14")
    assert supported_python(avoid=tmp_path / ".venv") == [launcher, "-3.14"]
    Path(launcher).write_text("#!/bin/sh\nexit 103\n")
    older = fake_python(tmp_path / "python3.12", "3.12")
    assert supported_python(avoid=tmp_path / ".venv") == [older]


def test_the_trial_solve_passes_on_the_real_solver():
    assert subprocess.run([sys.executable, "-c", diagnosis.TRIAL_SOLVE], check=False).returncode == 0
    assert "Visual C++ Redistributable" in diagnosis.why_solver_failed(3221225477, windows=True)


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("WARNING: Retrying (Retry(total=0))\nERROR: No matching distribution found for Babel", "network"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("Retrying (…) CERTIFICATE_VERIFY_FAILED", "PIP_CERT"),
        ("[WinError 5] Access is denied", "cannot be written to"),
        ("ResolutionImpossible", "pip's reason"),
    ],
)
def test_the_network_is_blamed_only_when_it_failed(output, words):
    assert words in diagnosis.why_pip_failed(output)


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    (tmp_path / "manage.py").write_text("import sys, ortools; print(*sys.argv[1:])")
    (tmp_path / "requirements.txt").write_text("ortools\n")
    with zipfile.ZipFile(tmp_path / "ortools-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("ortools/sat/python/cp_model.py", STAND_IN)
        wheel.writestr("ortools-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: ortools\nVersion: 1\n")
        wheel.writestr("ortools-1.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        wheel.writestr("ortools-1.dist-info/RECORD", "")
    return tmp_path


def launch(checkout, **variables):
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(checkout), "PIP_CONFIG_FILE": os.devnull}
    kept = {name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "PYTHON"))}
    command = [sys.executable, checkout / "scripts/start.py", "--no-browser"]
    return subprocess.run(command, env=kept | offline | variables, capture_output=True, text=True, check=False)


def test_a_venv_whose_python_has_moved_is_made_again_and_tried(checkout):
    (checkout / ".venv/bin").mkdir(parents=True)
    (checkout / ".venv/bin/python").symlink_to(checkout / "gone/python3")
    died = launch(checkout, SOLVER_DIES="yes")
    assert ".venv is made again" in died.stderr
    assert "failed on a tiny problem (exit status 5)" in died.stderr
    assert (died.returncode, died.stdout) == (1, "")
    assert launch(checkout).stdout == "start --no-browser\n"
    again = launch(checkout, SOLVER_DIES="yes")
    assert (again.stdout, again.stderr) == ("start --no-browser\n", "")
    (checkout / "requirements.txt").write_text("ortools>=2\n")
    assert "offered no ortools for this Python" in launch(checkout).stderr


def test_what_a_linked_venv_leads_to_is_never_cleared(checkout):
    (checkout / "elsewhere").mkdir()
    (checkout / "elsewhere/kept").touch()
    (checkout / ".venv").symlink_to(checkout / "elsewhere")
    assert "Remove the link" in launch(checkout).stderr
    assert (checkout / "elsewhere/kept").exists()
