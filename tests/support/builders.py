"""Courses, inputs and files for tests."""

from decimal import Decimal

from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Front
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group, Scheme
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.listing import read_listing
from planning.solver.front import solve_front
from planning.tables.table import ReadOptions
from scripts.environment import ROOT

EXAMPLE_COURSES = ROOT / "planning/example/semester.csv"
EXAMPLE_BOUNDS = ROOT / "planning/example/bounds.csv"
DATA = ROOT / "tests/data"
HEADER = "Course,Units,Students,TD,CC,Sessions,Fee,Wage,Overhead"


def course(group="1.1.1", *, name="", units=1, students=None, sessions=2, fee=100, wage=10, overhead=None, teacher=""):
    group = Group.parse(group)
    students = students or Scheme().bands[group.band - 1].most
    share = None if overhead is None else Decimal(overhead)
    return PlannedClass(name, group, Decimal(units), students, sessions, Decimal(fee), Decimal(wage), share, teacher)


def inputs_of(*courses, bounds=None, **settings):
    return Inputs(courses, bounds={Group.parse(key): Bounds(*ends) for key, ends in (bounds or {}).items()}, **settings)


def front_of(inputs):
    return solve_front(build_problem(inputs))


def front_through(*points):
    """A front of one group, with the given (sessions, profit) pairs."""
    sessions = tuple(count for count, _profit in points)
    return Front((Group(1, 1, 1),), sessions, tuple(Decimal(profit) for _count, profit in points), bytes(sessions))


def pairs(front):
    return list(zip(front.sessions, front.profits, strict=True))


def csv_of(*rows, header=HEADER):
    return "\n".join([header, *rows]).encode()


def read(data, scheme=None, change=None, **options):
    """Read courses as suggested; `change` may alter the mapping first."""
    options = ReadOptions(**options)
    table = read_table(data.encode() if isinstance(data, str) else data, options)
    mapping = suggest_mapping(table, options).mapping
    if change:
        change(mapping)
    return read_listing(table, mapping, scheme or Scheme())
