"""Synthetic files within the size limit that are hard to read, each uploaded to a server with capped memory and time.

It needs Linux, and fails if a server dies, answers with an error, or passes the cap.
"""

import argparse
import io
import re
import resource
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, repeat
from math import ceil
from pathlib import Path

import xlwt

from benchmarks.report import cpu_seconds, peak_megabytes, print_machine, print_table
from planning.tables.limits import MAX_BYTES, MAX_ROWS, MEGABYTE
from scripts.harness.client import Client, Reply
from scripts.harness.processes import Server, clean_environment

MOST_MEGABYTES, MOST_SECONDS = 600, 60
_FAILED, _READ = "FAILED", "Read"
_HEADERS = ["Course", "Units", "Students", "TD", "CC", "Sessions", "Fee", "Wage", "Overhead"]
_HEADER = ",".join(_HEADERS)
_ROW = "A,3,2,1,1,4,100,10,0.5"


def _text(lines: Iterable[str]) -> bytes:
    """As many lines as the size limit takes."""
    file = io.BytesIO()
    for line in lines:
        if file.tell() + len(content := line.encode() + b"\n") > MAX_BYTES:
            break
        file.write(content)
    return file.getvalue()


def _packed(parts: dict[str, Iterable[str]]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as member:
                member.writelines(piece.encode() for piece in pieces)
    return file.getvalue()


def _xlsx(rows: Iterable[str], after: Iterable[str] = (), strings: Iterable[str] = ()) -> bytes:
    top = "".join(_xlsx_row(line.split(",")) for line in (_HEADER, _ROW))
    return _packed(
        {
            "xl/workbook.xml": ['<workbook><sheets><sheet name="S" id="1"/></sheets></workbook>'],
            "xl/_rels/workbook.xml.rels": ['<R><Relationship Id="1" Type="/worksheet" Target="s.xml"/></R>'],
            "xl/sharedStrings.xml": chain(["<sst>"], strings, ["</sst>"]),
            "xl/s.xml": chain([f"<worksheet><sheetData>{top}"], rows, ["</sheetData>"], after, ["</worksheet>"]),
        }
    )


def _xlsx_row(texts: Iterable[str]) -> str:
    return "<row>" + "".join(f'<c t="str"><v>{text}</v></c>' for text in texts) + "</row>"


def _ods(cell: str, rows: int, columns: int) -> bytes:
    row = (
        f'<table-row number-rows-repeated="{rows}"><table-cell number-columns-repeated="{columns}" {cell}/></table-row>'
    )
    return _packed({"content.xml": [f'<spreadsheet><table name="S">{row}</table></spreadsheet>']})


def _xls(places: Iterable[tuple[int, int]]) -> bytes:
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("S")
    for row, line in enumerate((_HEADER, _ROW)):
        for column, text in enumerate(line.split(",")):
            sheet.write(row, column, text)
    for row, column in places:
        sheet.write(row, column, "x")
    book.save(file)
    return file.getvalue()


def _courses(more: str = "", amounts: int = MAX_ROWS) -> Iterator[str]:
    for row in range(MAX_ROWS):
        yield f"Course {row},3,{row % 9 + 1},1,1,4,{1000 + row % amounts},{row % amounts + 1}.5,0.5" + more.format(
            row=row
        )


def _wide(header: str) -> bytes:
    return _text(chain([_HEADER + f",{header}" * 20], _courses(",{row}a,{row}b,{row}c" + ",1" * 17)))


def _listing(rows: int) -> bytes:
    courses = _courses(",{row:06},Name {row},MW,10:00-11:00,R{row}")
    return _text(chain([f"{_HEADER},CRN,Instructor,Days,Time,Room"], islice(courses, rows)))


FILES: dict[str, Callable[[], bytes]] = {
    "xls, a cell at IV65536": lambda: _xls([(65_535, 255)]),
    "xls, a cell in column GR of every row": lambda: _xls((row, 199) for row in range(2, 65_536)),
    "xlsx, a cell at XFD1048576": lambda: _xlsx(['<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>']),
    "xlsx, one merge over the whole sheet": lambda: _xlsx([], ['<mergeCell ref="A2:XFD1048576"/>']),
    "xlsx, a million merges": lambda: _xlsx(
        map(_xlsx_row, repeat("A", 50_000)), repeat('<mergeCell ref="A2:I50000"/>', 10**6)
    ),
    "xlsx, 190 MB of empty cells": lambda: _xlsx(repeat("<row>" + "<c/>" * 10_000 + "</row>", 4700)),
    "xlsx, 190 MB of text": lambda: _xlsx([], strings=(f"<si><t>😀{n:030000}</t></si>" for n in range(6500))),
    "xlsx, 200,000 courses": lambda: _xlsx(
        _xlsx_row(line.split(",")) for line in islice(_courses(amounts=1000), 1, None)
    ),
    "ods, one cell repeated a billion times": lambda: _ods('value="1"', 10**7, 100),
    "HTML, wide and deep spans": lambda: _text(chain(["<table>"], repeat("<tr><td rowspan=65000 colspan=150>1<td>2"))),
    "HTML, a million tables": lambda: _text(repeat("<table><tr><td>a</table>")),
    "CSV, only line breaks": lambda: f"{_HEADER}\n{_ROW}".encode().ljust(MAX_BYTES - 1, b"\n") + b"x",
    "CSV, only commas": lambda: _text(chain([_HEADER, _ROW], repeat("," * 150_000))),
    "CSV, a header in every other row": lambda: _text([_HEADER, _ROW] * (MAX_ROWS // 2)),
    "CSV, 200,000 totals and notes": lambda: _text(chain([_HEADER, _ROW], ["Total,3,2,,,,,,", "Note"] * 99_999)),
    "CSV, 700,000 problems": lambda: _text(
        chain([_HEADER], repeat(_ROW, 100_001), (f"A,x{n},2,y{n},y{n},z{n},z{n},w{n},w{n}" for n in range(99_999)))
    ),
    "CSV, 200,000 problems": lambda: _text(chain([_HEADER], repeat(_ROW, 160_000), ["A,x,2,y,y,4,z,w,0"] * 40_000)),
    "CSV, 200,000 courses": lambda: _text(chain([_HEADER], _courses(amounts=1000))),
    "CSV, 160,000 courses, each with its own amounts": lambda: _text(chain([_HEADER], islice(_courses(), 160_000))),
    "CSV, 29 columns": lambda: _wide("X"),
    "CSV, 29 columns and an emoji": lambda: _wide("😀"),
    "CSV, 200,000 teachers and rooms": lambda: _listing(MAX_ROWS),
    "CSV, 95,000 teachers and rooms": lambda: _listing(95_000),
    "CSV, 60,000 sections that name one course": lambda: _text(
        chain([f"{_HEADER},CRN,XListings"], (f"{'AB'[n % 2]}CD 101{_ROW[1:]},{n:06},ACD 101" for n in range(60_000)))
    ),
    "CSV, 100,000 sections on overlapping dates": lambda: _text(
        chain(
            [f"{_HEADER},CRN,Instructor,Days,Time,Room,Dates"],
            (f"{_ROW},{n:06},Name,MW,10:00-11:00,R1,01/{n % 20 + 1}-05/{n % 8 + 1}" for n in range(100_000)),
        )
    ),
}  # fmt: skip


def _status_megabytes(pid: int, name: str) -> int:
    return int(re.findall(rf"{name}:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) // 1024


def _cap_time(pid: int) -> float:
    used = cpu_seconds(pid)
    resource.prlimit(pid, resource.RLIMIT_CPU, (int(used) + MOST_SECONDS, resource.RLIM_INFINITY))
    return used


def _outcome(reply: Reply) -> str:
    if reply.status != 200:
        return f"{_FAILED}: status {reply.status}"
    if "Rows read" in reply.text:
        return _READ if "/confirm/" in reply.text and not re.search("ha(s|ve) (a )?problem", reply.text) else "Reviewed"
    refusal = re.search(r'role="alert">\s*(?:<\w+>)*([^<.]+)', reply.text)
    return refusal[1] if refusal else reply.find("<h1>(.*?)</h1>")


def measure(content: bytes) -> tuple[str, float, int]:
    """What the user is shown, the server's processor time for its slowest step, and its peak memory."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(clean_environment(CVPWEB_DATA_DIR=folder, CVPWEB_PROCESSES=1)) as server,
    ):
        client, pid = Client(server.url, timeout=10 * MOST_SECONDS), server.popen.pid
        client.create_administrator(server.setup_path)
        client.start_upload("Small", f"{_HEADER}\n{_ROW}".encode())
        # Stacks and buffers that are reserved but never touched count as data too.
        reserved = max(0, _status_megabytes(pid, "VmData") - _status_megabytes(pid, "VmRSS"))
        resource.prlimit(pid, resource.RLIMIT_DATA, ((reserved + MOST_MEGABYTES) * MEGABYTE,) * 2)
        try:
            started = _cap_time(pid)
            reply = client.start_upload("Heavy", content)
            outcome, seconds = _outcome(reply), cpu_seconds(pid) - started
            if outcome == _READ:
                started = _cap_time(pid)
                saved = client.confirm_upload(reply)
                outcome = "Saved" if " saved." in saved.text and saved.status == 200 else f"{_FAILED}: not saved"
                seconds = max(seconds, cpu_seconds(pid) - started)
        except OSError:
            return f"{_FAILED}: no answer", 0, 0
        if outcome.startswith(_FAILED):
            print(server.output[-2000:], file=sys.stderr)
        megabytes = peak_megabytes(pid)
        return f"{_FAILED}: too much memory" if megabytes > MOST_MEGABYTES else outcome, seconds, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the files with one of these in their names")
    words, outcomes = parser.parse_args().words, []

    def rows() -> Iterator[list[str]]:
        for name, make in FILES.items():
            if not words or any(word in name for word in words):
                shown, seconds, megabytes = measure(content := make())
                outcomes.append(shown)
                yield [name, f"{ceil(len(content) / 1024):,} KB", shown, f"{seconds:.1f} s", f"{megabytes} MB"]

    print_machine()
    print_table(["File", "Size", "Outcome", "Processor time", "Peak memory"], rows())
    sys.exit(any(shown.startswith(_FAILED) for shown in outcomes))


if __name__ == "__main__":
    main()
