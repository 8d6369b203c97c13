"""How many classes each teacher of an upload has."""

from dataclasses import replace

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.services.editing.workloads import Workload, count_workload
from planning.services.upload.reading import Upload
from planning.tables.cells import cell_text, unguard_text


def workload_in(upload: Upload) -> Workload:
    """A row that cannot be read yet counts as a class of its own."""
    header, table = upload.mapping.columns.get(Field.TEACHER), upload.edits.applied_to(upload.table)
    if header not in table.headers:
        return count_workload(set())
    names = {row: unguard_text(cell_text(cell)) for row, cell in zip(table.rows, table.column(header), strict=True)}
    try:
        reading = _without_amounts(upload).reading
    except PlanningError:
        return count_workload({(name, row, False) for row, name in names.items()})
    leads = ((section.teacher, reading.joined_rows.get(row, row)) for row, section in reading.sections.items())
    taught = {(name, lead, lead in reading.planned) for name, lead in leads}
    taught |= {(names[row], row, False) for row in reading.problem_rows}
    return count_workload(
        taught, any(section.from_teachers for section in reading.sections.values()) or not reading.sections
    )


def _without_amounts(upload: Upload) -> Upload:
    """Classes are counted before degrees and rates are known, and once however often the list changes."""
    mapping, scheme, counting = upload.mapping, upload.semester.scheme, Upload(upload.draft)
    stand_ins = {Field.DEGREE: scheme.degrees[0], Field.CATEGORY: scheme.categories[0]}
    stand_ins |= dict.fromkeys((Field.SESSIONS, Field.FEE, Field.WAGE), "1")
    counting.mapping = replace(mapping, defaults=stand_ins | mapping.defaults, from_rates=[], rates={}, teachers=())
    return counting
