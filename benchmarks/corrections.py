"""Uploading a listing again, from the file to the saved semester, with no corrections and with 500."""

import argparse
import random
import re
import statistics
import tempfile
import time
from contextlib import ExitStack
from itertools import product
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.listings import MATCHES, SECTIONS, synthetic_listing
from benchmarks.report import print_machine, print_table
from scripts.harness.client import Client
from scripts.harness.processes import Server, clean_environment

_REPEATS = 9
_MENDED, _LEFT_OUT = 450, 50


class Trial:
    """One semester on a server of its own."""

    def __init__(self, stack: ExitStack, content: bytes, *, corrected: bool) -> None:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        server = stack.enter_context(Server(clean_environment(CVPWEB_DATA_DIR=folder, CVPWEB_PROCESSES=1)))
        self._client, self._content, self._process = Client(server.url), content, server.popen.pid
        self._client.create_administrator(server.setup_path)
        review = self._client.post(self._client.start_upload("Listing", content).path, MATCHES)
        if corrected:
            self._correct(review.path)
        self._client.post(review.path, {"all_problems_out": ""})
        saved = self._client.confirm_upload(self._client.get(review.path))
        saved.find("(courses were saved)")
        self._path, self.times = saved.path, list[tuple[float, float]]()
        self.corrections = int((re.findall(r"Corrections \((\d+)\)", saved.text) or [0])[0])

    def _correct(self, review: str) -> None:
        """The units of some sections are mended, and others are left out."""
        cells: dict[str, str] = {}
        for rows, page in product(("planned", "left_out&reason=0"), range(1, 20)):
            text = self._client.get(f"{review}?rows={rows}&page={page}").text
            cells |= {row: name for name, row in re.findall(r'name="(cell-(\d+)-\d+)"[^>]*aria-label="Credits', text)}
        chosen = random.Random(1).sample(sorted(cells), _MENDED + _LEFT_OUT)
        edits = {cells[row]: "7" for row in chosen[:_MENDED]} | {f"out-{row}": "on" for row in chosen[_MENDED:]}
        token = ("csrfmiddlewaretoken", self._client.cookies["csrftoken"].value)
        body = urlencode([token, *(("row", row) for row in chosen), *edits.items()]).encode()
        self._client.request("POST", review, body, {"Content-Type": "application/x-www-form-urlencoded"})

    def repeat(self) -> None:
        started, used = time.perf_counter(), _processor_seconds(self._process)
        review = self._client.post(self._path + "upload/", {}, self._content)
        self._client.confirm_upload(review).find("(courses were saved)")
        self.times.append((time.perf_counter() - started, _processor_seconds(self._process) - used))

    def medians(self) -> list[float]:
        return [statistics.median(column) for column in zip(*self.times, strict=True)]


def _processor_seconds(process: int) -> float:
    """Linux counts them in hundredths."""
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, help="a real listing with the headers of the synthetic one")
    file = parser.parse_args().file
    content = file.read_bytes() if file else synthetic_listing(SECTIONS)
    print_machine()
    with ExitStack() as stack:
        trials = [Trial(stack, content, corrected=corrected) for corrected in (False, True)]
        # They take turns, so that a slow minute of the machine falls on both alike.
        for trial in trials * _REPEATS:
            trial.repeat()
        rows = [[trial.corrections, *(f"{seconds:.2f} s" for seconds in trial.medians())] for trial in trials]
        ratios = (f"{many / none:.2f}" for none, many in zip(*(trial.medians() for trial in trials), strict=True))
        print_table(["Corrections", "Time", "Processor time"], [*rows, ["Ratio", *ratios]])


if __name__ == "__main__":
    main()
