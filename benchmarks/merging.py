"""The front of merging and closing, each case in a new process. Fails unless a plain CP-SAT sweep finds the same."""

import argparse
import csv
import os
import sys
import time
from collections import Counter
from collections.abc import Callable, Mapping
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
from planning.domain.advice.grid import build_grid
from planning.domain.classes.forming import form_classes, planned_courses
from planning.domain.classes.sections import Section
from planning.domain.common.fields import Field
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action, MergeCase, build_case
from planning.domain.merging.gains import Pricing
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, TeacherList, is_named
from planning.example.merging import sectioned_listing
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.solver.front import TIME_LIMIT_SECONDS, solve_front
from planning.solver.merging.front import solve_merges
from planning.solver.schedule import forget_parts
from planning.tables.table import ReadOptions

_ASSUMED = {Field.FEE: "500", Field.WAGE: "60", Field.SESSIONS: "8", Field.DEGREE: "PhD", Field.CATEGORY: "main"}
_SPARE_SHARE = Decimal("0.4")
_HEADING = ["Listing", "Small classes", "Loads", "Limit", "Points", "Time", "CPU", "Memory", "Plain sweep", "Speed-up"]
_DATA = Path(__file__).parent / "data"


class Trial(NamedTuple):
    name: str
    listing: Callable[[], list[Section]]
    teachers: Callable[[list[Section]], TeacherList] | None = None
    barred: float = 0  # The share of the pairs of class and host that may not merge.
    time_limit: float = TIME_LIMIT_SECONDS
    beside_peer: bool = False


def one_course(count: int, *, equal: bool) -> list[Section]:
    """Sections that differ in nothing, or only in their students."""
    random, first = Random(count), replace(sectioned_listing(1)[0], capacity=20, keep="", meetings=())
    sizes = [3 if equal else random.randint(1, 9) for _section in range(count)]
    return [
        replace(first, name=f"S{at}", section_id=str(at), students=size, sessions=6 + 3 * (size > 2) + 3 * (size > 5))
        for at, size in enumerate(sizes)
    ]


def tangled(count: int) -> list[Section]:
    """Teachers are drawn from the whole institute, so their loads link nearly all courses."""
    random = Random(count)
    return [replace(one, teacher=f"Teacher {random.randrange(count // 4)}") for one in sectioned_listing(count)]


def forty(*, kept: bool) -> list[Section]:
    """A synthetic first-year course of 40 sections, 12 of them kept, whose teachers share 15 smaller courses."""
    return [one if kept else replace(one, keep="") for one in listing_in(_DATA / "forty.csv", {})]


def forty_teachers(_sections: list[Section]) -> TeacherList:
    rows = csv.DictReader((_DATA / "forty_teachers.csv").read_text().splitlines())
    return TeacherList(Teacher(row["Teacher"], least_units=Decimal(row["Least units"])) for row in rows)


def with_barred_pairs(case: MergeCase, share: float) -> MergeCase:
    random = Random(0)
    pairs = (Action(one.id, other.id) for one in case.planned for other in case.others(one))
    return replace(case, rejected=frozenset(pair for pair in pairs if random.random() < share)) if share else case


def listing_in(path: Path, assumed: Mapping[Field, str] = _ASSUMED) -> list[Section]:
    """Its columns as they are recognised, with the same assumed values for every section."""
    table = read_table(path.read_bytes(), ReadOptions())
    mapping = suggest_mapping(table, ReadOptions()).mapping
    for field, value in assumed.items():
        mapping.columns.pop(field, None)
        mapping.values.pop(field, None)
        mapping.defaults[field] = value
    return list(read_listing(table, mapping, Scheme()).sections.values())


def loads_of(sections: list[Section]) -> TeacherList:
    """Every teacher can spare the same share of today's units."""
    units = Counter[str]()
    for section in sections:
        units[section.teacher] += int(section.units or 0)
    return TeacherList(
        Teacher(name, least_units=total * (1 - _SPARE_SHARE)) for name, total in units.items() if is_named(name)
    )


def measure(trial: Trial, terms: MergeAssumptions) -> list[object]:
    sections, scheme = trial.listing(), Scheme()
    inputs = Inputs(planned_courses(sections, scheme))
    teachers = trial.teachers(sections) if trial.teachers else TeacherList()
    reference = build_grid(solve_front(build_problem(inputs))).choice.by_group
    forget_parts()
    started, cpu_before = time.perf_counter(), time.process_time()
    case = with_barred_pairs(build_case(form_classes(sections, scheme), inputs, teachers, terms), trial.barred)
    pricing = Pricing(case, reference)
    front = solve_merges(pricing, time_limit=trial.time_limit, with_keeping_costs=False)
    seconds, memory = time.perf_counter() - started, peak_megabytes(os.getpid())
    row = [
        trial.name,
        len(inputs.courses),
        "yes" if trial.teachers else "no",
        f"{trial.time_limit:g} s",
        len(front) if front.complete else f"{len(front)}, exact up to {front.proven_up_to} of {front.students[-1]}",
        f"{seconds:.2f} s",
        f"{time.process_time() - cpu_before:.2f} s",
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
    trials = [Trial(name, listing, loads) for name, listing in listings.items() for loads in (None, loads_of)]
    trials += [
        Trial("Forty sections, 12 kept", partial(forty, kept=True), forty_teachers, time_limit=10),
        Trial("Forty sections, 12 kept", partial(forty, kept=True), forty_teachers, time_limit=1),
        Trial("Forty sections, none kept", partial(forty, kept=False), forty_teachers, time_limit=10),
        Trial("Forty sections, 5% of pairs barred", partial(forty, kept=True), forty_teachers, 0.05, time_limit=10),
        Trial("Synthetic, all linked by loads", partial(tangled, 3000), loads_of, time_limit=10),
        Trial("One course, 1 to 9 students", partial(one_course, 1000, equal=False), time_limit=10),
    ]
    trials.append(Trial("One course, equal sections", partial(one_course, 60, equal=True)))
    trials.append(Trial("One course, 1 to 9 students", partial(one_course, 60, equal=False)))
    if options.peer_at:
        trials.append(Trial("Synthetic", partial(synthetic, options.peer_at), beside_peer=True))
    print_machine()
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as processes:
        print_table(
            _HEADING,
            (processes.submit(measure, trial, MergeAssumptions(options.allow_closing)).result() for trial in trials),
        )


if __name__ == "__main__":
    main()
