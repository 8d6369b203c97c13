"""Making and entering the checkout's .venv. This runs on any bare Python from 3.7 on, with the standard library."""

from __future__ import annotations

import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from scripts import diagnosis, interpreters

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# Run by .venv's Python, because older ones cannot read TOML.
_READ_GROUPS = "import json, sys, tomllib; print(json.dumps(tomllib.load(sys.stdin.buffer)['dependency-groups']))"
# A system upgrade can leave .venv's link leading to a newer Python, which does not see the packages.
_SEES_PACKAGES = "import pip, sys; sys.exit(sys.prefix == sys.base_prefix)"


def _requirements(group: str) -> list[str]:
    if group == "run":
        return (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    groups = subprocess.check_output([str(PYTHON), "-c", _READ_GROUPS], input=(ROOT / "pyproject.toml").read_bytes())
    return list(json.loads(groups)[group])


def _run(*command: str) -> tuple[int, str]:
    """The exit status and what was printed. Standard output is kept clean for `manage.py plan --json`."""
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    return done.returncode, done.stdout.decode(errors="replace")


def _is_usable() -> bool:
    found = interpreters.describe([str(PYTHON)])
    return bool(found and not found.objection() and not _run(str(PYTHON), "-c", _SEES_PACKAGES)[0])


def _make_environment() -> None:
    if VENV.is_symlink():
        sys.exit(".venv is a link to an environment that does not work. Remove the link and start again.")
    # Found first, so that nothing is cleared while it cannot be replaced.
    python = interpreters.supported_python(avoid=VENV)
    if VENV.exists():
        print("The Python behind .venv has moved or will not do, so .venv is made again.", file=sys.stderr)
    status, output = _run(*python, "-m", "venv", "--clear", str(VENV))
    if status:
        hint = " On Debian or Ubuntu, install the package python3-venv." if "ensurepip" in output else ""
        sys.exit(f"{output}Could not make .venv.{hint}")


def _install(lines: list[str]) -> None:
    print("Installing what cvpweb needs into .venv. This takes a few minutes, once.", file=sys.stderr, flush=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary"]
    status, output = _run(*pip, *lines)
    if status:
        sys.exit(output + diagnosis.why_pip_failed(output))
    # In a process of its own, because a missing runtime library ends it without a word.
    status, output = _run(str(PYTHON), "-c", diagnosis.TRIAL_SOLVE)
    if status:
        sys.exit(output + diagnosis.why_solver_failed(status, windows=os.name == "nt"))


def prepare(*groups: str) -> None:
    """Install what is missing. A stamp records each finished install, so that a second start needs no network."""
    if not _is_usable():
        _make_environment()
    wanted = {group: _requirements(group) for group in ("run", *groups)}
    digests = {
        VENV / f"{group}.stamp": hashlib.sha256(repr(lines).encode()).hexdigest() for group, lines in wanted.items()
    }
    if all(stamp.exists() and stamp.read_text() == digest for stamp, digest in digests.items()):
        return
    _install([line for lines in wanted.values() for line in lines])
    for stamp, digest in digests.items():
        stamp.write_text(digest)


def run_in_environment(arguments: list[str], *groups: str) -> NoReturn:
    if Path(sys.prefix).resolve() == VENV.resolve() and os.environ.get("CVPWEB_ENTERED_VENV") == " ".join(arguments):
        sys.exit("Packages are missing from .venv. Delete that folder and try again.")
    prepare(*groups)
    os.environ["CVPWEB_ENTERED_VENV"] = " ".join(arguments)
    if os.name != "nt":
        os.execv(PYTHON, [str(PYTHON), *arguments])
    # Windows has no real exec: the console would return to its prompt while the server still runs.
    try:
        sys.exit(subprocess.call([str(PYTHON), *arguments]))
    except KeyboardInterrupt:
        sys.exit(0)
