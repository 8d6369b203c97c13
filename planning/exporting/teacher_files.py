"""The teachers' list, written so that it imports again unchanged."""

from collections.abc import Iterable

from planning.domain.classes.teachers import Teacher
from planning.domain.fields import Field
from planning.exporting.csv_files import write_csv


def teachers_csv(teachers: Iterable[Teacher]) -> bytes:
    header = [Field.TEACHER.header, "Degree", Field.WAGE.header, Field.LEAST_UNITS.header]
    return write_csv([header, *([one.name, one.degree, one.wage, one.least_units] for one in teachers)])
