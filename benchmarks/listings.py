"""A registrar's listing from upload to review on a real server, at its own size and at ten times that."""

import argparse
import random
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

from benchmarks.report import peak_megabytes, print_machine, print_table
from scripts.environment import ROOT
from scripts.harness.client import Client
from scripts.harness.processes import Server, clean_environment

SECTIONS = 5500
_REPEATS = 9
# The match page's answers, as 1.0.0 and later releases take them. The columns that they omit stay as recognised.
MATCHES: dict[str, object] = {
    "name_columns": "Title", "column-students": "Current Enrollment", "column-units": "Credits",
    "column-teacher": "Instructor", "default-degree": "PhD", "default-category": "Basic/general",
    "default-sessions": 8, "default-fee": 500, "default-wage": 60, "wage_basis": "unit_session",
}  # fmt: skip


def synthetic_listing(sections: int) -> bytes:
    """A third of the sections are cross-listed in pairs, and one in fifteen has a second meeting."""
    chance = random.Random(1)
    lines = [
        "Subj,#,Title,Comp Numb,Sec,Lec Lab,Max Enrollment,Current Enrollment,Start Time,Days,Credits,Room,Instructor,"
        "XListings"
    ]
    for number in range(sections):
        course, students = number // 3, chance.choice([0, chance.randint(1, 9), chance.randint(10, 60)])
        section = (
            f"S{course % 140},{100 + course // 140},Course {course},{100_000 + number},{'ABC'[number % 3]},"
            f"{chance.choice(['LEC', 'LEC', 'LAB', 'TD'])},60,{students}"
        )
        units, teacher = chance.choice(["3", "3", "4", "1 to 18"]), f"Teacher {chance.randrange(sections // 5)}"
        label = f"XL:{number // 2}" if number % 6 < 2 else ""
        for days in ("M W", "F")[: 1 + (number % 15 == 0)]:
            lines.append(f"{section},{chance.randint(8, 18)}:00,{days},{units},R{number % 150},{teacher},{label}")
    return "\n".join(lines).encode()


class Trial:
    """One listing on a server of its own."""

    def __init__(self, stack: ExitStack, checkout: Path, content: bytes) -> None:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        environment = clean_environment(CVPWEB_DATA_DIR=folder, CVPWEB_PROCESSES=1)
        command = (sys.executable, str(checkout / "manage.py"), "start")
        server = stack.enter_context(Server(environment, command, cwd=checkout))
        self._client, self._process, self._content = Client(server.url), server.popen.pid, content
        self._client.create_administrator(server.setup_path)
        self._upload(synthetic_listing(30))
        self._resting = peak_megabytes(self._process)
        self._seconds: list[float] = []

    def _upload(self, listing: bytes) -> float:
        started = time.perf_counter()
        self._client.post(self._client.start_upload("Listing", listing).path, MATCHES).find("(Rows read)")
        return time.perf_counter() - started

    def repeat(self) -> None:
        self._seconds.append(self._upload(self._content))

    def result(self) -> str:
        """The median time, and how far the server's peak memory rose above that of a tiny upload."""
        return f"{statistics.median(self._seconds):.2f} s, {peak_megabytes(self._process) - self._resting} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, help="a real listing with the same headers")
    parser.add_argument("--beside", type=Path, help="a checkout of another release")
    arguments = parser.parse_args()
    listings = {arguments.file.name: arguments.file.read_bytes()} if arguments.file else {}
    listings |= {f"Synthetic ×{times}": synthetic_listing(times * SECTIONS) for times in (1, 10)}
    checkouts = {"This release": ROOT} | ({"The other": arguments.beside.resolve()} if arguments.beside else {})
    print_machine()
    with ExitStack() as stack:
        trials = {
            name: [Trial(stack, checkout, content) for checkout in checkouts.values()]
            for name, content in listings.items()
        }
        # They take turns, so that a slow minute of the machine falls on all alike.
        for _repeat in range(_REPEATS):
            for trial in chain(*trials.values()):
                trial.repeat()
        print_table(
            ["Listing", "Rows", *checkouts],
            (
                [name, f"{len(content.splitlines()) - 1:,}", *map(Trial.result, trials[name])]
                for name, content in listings.items()
            ),
        )


if __name__ == "__main__":
    main()
