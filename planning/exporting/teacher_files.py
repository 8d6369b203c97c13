"""The teachers' list, written so that it imports again unchanged."""

from collections.abc import Iterable

from planning.domain.common.fields import Field
from planning.domain.model.teachers import Contract, Teacher
from planning.exporting.csv_files import write_csv


def teachers_csv(teachers: Iterable[Teacher]) -> bytes:
    entries = list(teachers)
    optional = {
        Field.CONTRACT.header: [one.contract and Contract(one.contract).in_files for one in entries],
        "Other names": [" | ".join(one.other_names) for one in entries],
    }
    used = {title: cells for title, cells in optional.items() if any(cells)}
    header = [Field.TEACHER.header, "Degree", Field.WAGE.header, Field.LEAST_UNITS.header, *used]
    rows = (
        [one.name, one.degree, one.wage, one.least_units, *(cells[at] for cells in used.values())]
        for at, one in enumerate(entries)
    )
    return write_csv([header, *rows])
