"""The complete front under each way of counting, and under the fairness rule, for seeded semesters or a file."""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.report import print_machine, print_table
from benchmarks.semesters import SHAPES, seeded_semester
from planning.domain.model.inputs import Counting, Inputs, Rules, Weighting
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Scheme
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.solver.front import solve_front
from planning.solver.schedule import forget_parts
from planning.tables.table import ReadOptions


def semester_in(path: Path) -> Inputs:
    table = read_table(path.read_bytes(), ReadOptions())
    return Inputs(read_listing(table, suggest_mapping(table, ReadOptions()).mapping, Scheme()).courses)


def timed(inputs: Inputs) -> str:
    forget_parts()
    started = time.perf_counter()
    front = solve_front(build_problem(inputs))
    return f"{time.perf_counter() - started:.2f} s, {len(front):,} plans" + ("" if front.complete else ", partial")


def row_of(name: str, inputs: Inputs) -> list[str]:
    weighted = (replace(inputs, weighting=Weighting(counting)) for counting in (Counting.COURSES, Counting.STUDENTS))
    return [name, *map(timed, weighted), timed(replace(inputs, rules=Rules(degree_gap=2)))]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="COURSES")
    semesters = {f"{groups} groups": seeded_semester(groups) for groups in SHAPES}
    semesters |= {path.name: semester_in(path) for path in parser.parse_args().files}
    print_machine()
    print_table(
        ["Semester", "Per course", "Per student", "Fairness gap of 2"], map(row_of, semesters, semesters.values())
    )
