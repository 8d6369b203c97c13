"""What examining a listing's values adds to reading it, in processor time and memory, at one and ten times its size."""

import argparse
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.listings import SECTIONS, synthetic_listing
from benchmarks.report import print_machine, print_table
from benchmarks.unknown_listings import FOR_ALL
from planning.domain.common.fields import Field
from planning.domain.model.scheme import Scheme
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.tables.table import ReadOptions

_NAMED = {Field.STUDENTS: "Current Enrollment", Field.UNITS: "Credits"}


def read(content: bytes, *, by_values: bool, known_headers: bool = True) -> None:
    table = read_table(content, ReadOptions())
    if not known_headers:
        table.headers = [name if name in _NAMED.values() else f"zq{at}" for at, name in enumerate(table.headers)]
    mapping = suggest_mapping(table, ReadOptions()).mapping
    mapping.columns.pop(Field.CATEGORY, None)
    read_listing(table, replace(mapping, defaults=FOR_ALL, by_values=by_values), Scheme())


def measure(work: Callable[[], None]) -> str:
    seconds = []
    for _repeat in range(5):
        started = time.process_time()
        work()
        seconds.append(time.process_time() - started)
    tracemalloc.start()
    work()
    _now, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return f"{min(seconds):.2f} s, {peak / 2**20:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, help="a real listing with the headers of benchmarks.listings")
    file = parser.parse_args().file
    listings = {file.name: file.read_bytes()} if file else {}
    listings |= {f"Synthetic ×{times}": synthetic_listing(times * SECTIONS) for times in (1, 10)}
    ways = [partial(read, by_values=False), partial(read, by_values=True)]
    ways.append(partial(read, by_values=True, known_headers=False))
    print_machine()
    print_table(
        ["Listing", "Not examined", "Examined", "Examined, with unknown headers"],
        ([name, *(measure(partial(way, content)) for way in ways)] for name, content in listings.items()),
    )


if __name__ == "__main__":
    main()
