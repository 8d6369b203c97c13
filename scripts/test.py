#!/usr/bin/env python3
"""Install what is needed, then run the tests. Arguments go to pytest; `--postgres` runs them on PostgreSQL."""

import os
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from scripts.environment import ROOT, run_in_environment

if __name__ == "__main__":
    os.chdir(ROOT)
    # The tests start about a hundred processes, each of which would compile every module again.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if "--postgres" in sys.argv:
        sys.argv.remove("--postgres")
        os.environ["TESTS_ON_POSTGRES"] = "yes"
    run_in_environment(["-m", "pytest", "--numprocesses=3", "--dist=worksteal", *sys.argv[1:]], "test")
