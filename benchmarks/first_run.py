"""The first run after a start beside later ones, from the click to the finished page."""

import argparse
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.report import print_machine, print_table
from benchmarks.semesters import seeded_semester
from planning.exporting.csv_files import courses_csv
from scripts.environment import ROOT
from scripts.harness.client import Client
from scripts.harness.processes import Server, clean_environment, wait_for

_STARTS = 3
_RUNS = 4


def milliseconds(client: Client, seed: int) -> float:
    semester = client.upload(f"Semester {seed}", courses_csv(seeded_semester(18, seed, courses=285).courses))
    started = time.perf_counter()
    page = client.post(semester + "run/")
    if "The plan at each profit floor" not in page.text:
        wait_for(lambda: "The plan at each profit floor" in client.get(page.path).text, "the run")
    return (time.perf_counter() - started) * 1000


def after_a_start(checkout: Path) -> list[float]:
    command = (sys.executable, str(checkout / "manage.py"), "start")
    with tempfile.TemporaryDirectory() as folder, Server(clean_environment(CVPWEB_DATA_DIR=folder), command) as server:
        client = Client(server.url)
        client.create_administrator(server.setup_path)
        return [milliseconds(client, seed) for seed in range(_RUNS)]


def row(name: str, checkout: Path) -> list[str]:
    starts = [after_a_start(checkout) for _start in range(_STARTS)]
    first, later = median(times[0] for times in starts), median(ms for times in starts for ms in times[1:])
    return [name, f"{first:.0f} ms", f"{later:.0f} ms"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, help="a checkout of another release, to run first")
    checkouts = {"Baseline": parser.parse_args().baseline, "This checkout": ROOT}
    print_machine()
    print_table(["Version", "First run", "Later runs"], (row(name, path) for name, path in checkouts.items() if path))
