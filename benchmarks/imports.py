"""Uploading, reviewing and saving large files on a real server. Every row is an intensive course, the slowest case."""

import io
import tempfile
import time

from xlsxwriter import Workbook

from benchmarks.report import peak_megabytes, print_machine, print_table
from benchmarks.semesters import seeded_semester
from planning.exporting.csv_files import courses_csv
from scripts.harness.client import Client
from scripts.harness.processes import Server, clean_environment


def as_workbook(content: bytes) -> bytes:
    file = io.BytesIO()
    with Workbook(file, {"strings_to_numbers": True, "in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, line in enumerate(content.decode("utf-8-sig").splitlines()):
            sheet.write_row(number, 0, line.split(","))
    return file.getvalue()


def measure(rows: int, kind: str) -> list[object]:
    content = courses_csv(seeded_semester(18, courses=rows).courses)
    content = as_workbook(content) if kind == "xlsx" else content
    with tempfile.TemporaryDirectory() as folder, Server(clean_environment(CVPWEB_DATA_DIR=folder)) as server:
        client = Client(server.url)
        client.create_administrator(server.setup_path)
        started = time.perf_counter()
        review = client.start_upload("Large", content)
        reviewed = time.perf_counter()
        client.confirm_upload(review).find(f"({rows}) courses were saved")
        times = (reviewed - started, time.perf_counter() - reviewed)
        return [f"{rows:,}", kind, *(f"{seconds:.1f} s" for seconds in times), f"{peak_megabytes(server.popen.pid)} MB"]


if __name__ == "__main__":
    print_machine()
    print_table(
        ["Rows", "File", "Upload to review", "Save to semester page", "Server's peak memory"],
        (measure(rows, kind) for rows in (10_000, 100_000) for kind in ("csv", "xlsx")),
    )
