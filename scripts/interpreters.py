"""Finding a Python that OR-Tools is published for. Any Python from 3.7 on must be able to run this and say so."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

# These follow the wheels of the OR-Tools in requirements.txt. So does requires-python in pyproject.toml.
OLDEST, NEWEST = (3, 11), (3, 14)
OLDEST_GLIBC = (2, 28)
_MACHINES = {"Linux": ("x86_64", "aarch64"), "Darwin": ("x86_64", "arm64"), "Windows": ("win-amd64",)}

_DESCRIBE = """
import json, platform, sys, sysconfig
system = platform.system()
print(json.dumps([
    "%d.%d" % sys.version_info[:2],
    platform.python_implementation() + (" without the GIL" if sysconfig.get_config_var("Py_GIL_DISABLED") else ""),
    system,
    sysconfig.get_platform() if system == "Windows" else platform.machine(),
    64 if sys.maxsize > 2**32 else 32,
    platform.libc_ver()[1] if platform.libc_ver()[0] == "glibc" else "",
]))
"""


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(number) for number in re.findall(r"\d+", version)[:2])


def _dotted(numbers: tuple[int, ...]) -> str:
    return ".".join(map(str, numbers))


class Interpreter(NamedTuple):
    version: str
    implementation: str
    system: str
    machine: str
    bits: int
    glibc: str

    def objection(self) -> str:
        """Why cvpweb cannot be installed for it, and what to do. Empty if it can."""
        elsewhere = "Use another computer, or cvpweb's Docker image on a 64-bit Intel, AMD or ARM one."
        get = f"Install Python {_dotted(NEWEST)} from python.org or with your package manager, and start again."
        if self.system == "Windows" and self.machine not in _MACHINES["Windows"]:
            return (
                f"cvpweb's solver is not published for this Python, which is built for {self.machine}. Install Python "
                f"{_dotted(NEWEST)} with python.org's “Windows installer (64-bit)”, also on an ARM computer."
            )
        if self.machine not in _MACHINES.get(self.system, ()):
            return f"cvpweb's solver is not published for {self.system} on {self.machine}. {elsewhere}"
        if self.system == "Linux" and _numbers(self.glibc) < OLDEST_GLIBC:
            has = f"glibc {self.glibc}" if self.glibc else "another C library, as Alpine does"
            return f"cvpweb's solver needs glibc {_dotted(OLDEST_GLIBC)} or later. This Linux has {has}. {elsewhere}"
        if not OLDEST <= _numbers(self.version) <= NEWEST:
            return f"cvpweb needs Python {_dotted(OLDEST)} to {_dotted(NEWEST)}, but this is {self.version}. {get}"
        if self.implementation != "CPython" or self.bits != 64:
            return f"cvpweb needs the standard 64-bit Python, but this is {self.bits}-bit {self.implementation}. {get}"
        return ""


def describe(command: list[str]) -> Interpreter | None:
    """None if the command does not start a Python."""
    try:
        done = subprocess.run(
            [*command, "-c", _DESCRIBE], stdin=subprocess.DEVNULL, capture_output=True, timeout=60, check=True
        )
        return Interpreter(*json.loads(done.stdout.splitlines()[-1]))
    except (OSError, subprocess.SubprocessError, ValueError, TypeError, IndexError):
        return None


def _others() -> Iterator[list[str]]:
    """The Pythons that may be installed, newest first."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or os.path.expanduser("~/.pyenv")) / "versions"
    for minor in range(NEWEST[1], OLDEST[1] - 1, -1):
        named, launcher = shutil.which(f"python3.{minor}"), shutil.which("py")
        if named:
            yield [named]
        if launcher:
            yield [launcher, f"-3.{minor}"]
        for path in sorted(pyenv.glob(f"3.{minor}.*/bin/python")):
            yield [str(path)]
    for folder in os.get_exec_path():
        for name in ("python3", "python"):
            found = shutil.which(name, path=folder)
            if found:
                yield [found]


def supported_python(avoid: Path) -> list[str]:
    """The command for this Python if it will do, or else for another, from outside a folder. Exits if there is none."""
    own = [str(getattr(sys, "_base_executable", sys.executable))]
    objection = ""
    for command in (own, *_others()):
        found = None if avoid in Path(command[0]).parents else describe(command)
        if found and not found.objection():
            if objection:
                print(f"Using Python {found.version}: {' '.join(command)}", file=sys.stderr)
            return command
        objection = objection or (found.objection() if found else "")
    sys.exit(objection or f"No working Python was found. Install Python {_dotted(NEWEST)} and start again.")
