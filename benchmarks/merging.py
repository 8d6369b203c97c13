"""The front of merging and closing, each case in a new process. Fails unless a plain CP-SAT sweep finds the same."""

import argparse
import os
import sys
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from decimal import Decimal
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.merging_peer import plain_sweep
from benchmarks.report import peak_megabytes, print_machine, print_table
from planning.domain.classes.forming import form_classes, planned_courses
from planning.domain.classes.sections import Section
from planning.domain.classes.teachers import Teacher, TeacherList, is_named
from planning.domain.fields import Field
from planning.domain.grid import build_grid
from planning.domain.inputs import Inputs
from planning.domain.merging.case import build_case
from planning.domain.merging.gains import Pricing
from planning.domain.merging.terms import Terms
from planning.domain.problem import build_problem
from planning.domain.scheme import Scheme
from planning.example.merging import sectioned_listing
from planning.importing.courses import read_courses
from planning.importing.files import read_table
from planning.importing.matching import suggest_mapping
from planning.solver.front import solve_front
from planning.solver.merging.front import solve_merges
from planning.solver.schedule import forget_parts
from planning.tables.table import ReadOptions

_ASSUMED = {Field.FEE: "500", Field.WAGE: "60", Field.SESSIONS: "8", Field.DEGREE: "PhD", Field.CATEGORY: "main"}
_SPARE_SHARE = Decimal("0.4")


class Trial(NamedTuple):
    name: str
    listing: Callable[[], list[Section]]
    loads: bool = False
    beside_peer: bool = False


def one_course(count: int, *, equal: bool) -> list[Section]:
    """Sections that differ in nothing, or only in their students."""
    random, first = Random(count), replace(sectioned_listing(1)[0], capacity=20, keep="", meetings=())
    sizes = [3 if equal else random.randint(1, 9) for _section in range(count)]
    return [
        replace(first, name=f"S{at}", section_id=str(at), students=size, sessions=6 + 3 * (size > 2) + 3 * (size > 5))
        for at, size in enumerate(sizes)
    ]


def listing_in(path: Path) -> list[Section]:
    """Its columns as they are recognised, with the same assumed money for every section."""
    table = read_table(path.read_bytes(), ReadOptions())
    mapping = suggest_mapping(table, ReadOptions()).mapping
    for field, value in _ASSUMED.items():
        mapping.columns.pop(field, None)
        mapping.values.pop(field, None)
        mapping.defaults[field] = value
    return list(read_courses(table, mapping, Scheme()).sections.values())


def loads_of(sections: list[Section]) -> TeacherList:
    """Every teacher can spare the same share of today's units."""
    units = Counter[str]()
    for section in sections:
        units[section.teacher] += int(section.units or 0)
    return TeacherList(
        Teacher(name, least_units=total * (1 - _SPARE_SHARE)) for name, total in units.items() if is_named(name)
    )


def measure(trial: Trial, terms: Terms) -> list[object]:
    sections, scheme = trial.listing(), Scheme()
    inputs, teachers = Inputs(planned_courses(sections, scheme)), loads_of(sections) if trial.loads else TeacherList()
    reference = build_grid(solve_front(build_problem(inputs))).choice.by_group
    forget_parts()
    started = time.perf_counter()
    pricing = Pricing(build_case(form_classes(sections, scheme), inputs, teachers, terms), reference)
    front = solve_merges(pricing)
    seconds, memory = time.perf_counter() - started, peak_megabytes(os.getpid())
    if not front.complete:
        sys.exit(f"Time ran out for {trial.name}")
    row = [
        trial.name,
        len(inputs.courses),
        "yes" if trial.loads else "no",
        len(front),
        f"{seconds:.2f} s",
        f"{memory} MB",
    ]
    if not trial.beside_peer:
        return [*row, "", ""]
    started = time.perf_counter()
    if plain_sweep(pricing) != list(zip(front.students, front.gains, strict=True)):
        sys.exit(f"The plain sweep's front differs for {trial.name}")
    plain_seconds = time.perf_counter() - started
    return [*row, f"{plain_seconds:.1f} s", f"{plain_seconds / seconds:.0f}×"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--file", type=Path, help="a registrar's listing to measure as well")
    parser.add_argument("--peer-at", type=int, default=600, help="the small classes of the comparison; 0 skips it")
    parser.add_argument("--allow-closing", action="store_true")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    synthetic = partial(sectioned_listing, seed=options.seed)
    listings = {options.file.name: partial(listing_in, options.file)} if options.file else {}
    listings["Synthetic"] = partial(synthetic, 3000)
    trials = [Trial(name, listing, loads) for name, listing in listings.items() for loads in (False, True)]
    trials.append(Trial("One course, equal sections", partial(one_course, 60, equal=True)))
    trials.append(Trial("One course, 1 to 9 students", partial(one_course, 60, equal=False)))
    if options.peer_at:
        trials.append(Trial("Synthetic", partial(synthetic, options.peer_at), beside_peer=True))
    print_machine()
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as processes:
        print_table(
            ["Listing", "Small classes", "Loads", "Points", "cvpweb", "Peak memory", "Plain sweep", "Speed-up"],
            (processes.submit(measure, trial, Terms(options.allow_closing)).result() for trial in trials),
        )


if __name__ == "__main__":
    main()
