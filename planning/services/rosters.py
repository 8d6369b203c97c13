"""Whom a saved semester or an upload names as its teachers."""

from collections import Counter
from dataclasses import dataclass, replace

from django.db.models import QuerySet

from planning.domain.classes.forming import Standing
from planning.domain.classes.teachers import is_named
from planning.domain.departments import WHOLE, Scope
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.models import CourseRecord, Semester
from planning.models.sections import streamed
from planning.services.listed_teachers import FOLLOWS_LIST
from planning.services.uploads import Upload
from planning.tables.cells import cell_text, unguard_text


@dataclass(frozen=True)
class Workload:
    """The numbers of classes, by the name as the listing writes it."""

    classes: Counter[str]
    small_classes: Counter[str]
    follows_list: bool = True


def _naming_teachers(semester: Semester, scope: Scope) -> QuerySet[CourseRecord]:
    """A section that another department lists names that department's teacher."""
    records = semester.records.within(scope).exclude(teacher="")
    return records if scope.departments is None else records.filter(department__in=scope.departments)


def has_named_teachers(semester: Semester, scope: Scope = WHOLE) -> bool:
    return any(map(is_named, _naming_teachers(semester, scope).order_by().values_list("teacher", flat=True).distinct()))


def _counted(taught: set[tuple[str, int, bool]], follows_list: bool = True) -> Workload:
    """From each teacher's name with a class, and whether that is small."""
    small = Counter(name for name, _lead, is_small in taught if is_small)
    return Workload(Counter(name for name, _lead, _is_small in taught), small, follows_list)


def workload_of(semester: Semester, scope: Scope = WHOLE) -> Workload:
    rows = _naming_teachers(semester, scope).values_list("teacher", "pk", "part_of", "standing")
    taught = {(name, part_of or pk, standing == Standing.PLANNED) for name, pk, part_of, standing in streamed(rows)}
    return _counted(taught, semester.records.filter(FOLLOWS_LIST).exists())


def workload_in(upload: Upload) -> Workload:
    """A row that cannot be read yet counts as a class of its own."""
    header, table = upload.mapping.columns.get(Field.TEACHER), upload.edits.applied_to(upload.table)
    if header not in table.headers:
        return _counted(set())
    names = {row: unguard_text(cell_text(cell)) for row, cell in zip(table.rows, table.column(header), strict=True)}
    try:
        reading = _without_amounts(upload).reading
    except PlanningError:
        return _counted({(name, row, False) for row, name in names.items()})
    leads = ((section.teacher, reading.joined_rows.get(row, row)) for row, section in reading.sections.items())
    taught = {(name, lead, lead in reading.planned) for name, lead in leads}
    taught |= {(names[row], row, False) for row in reading.problem_rows}
    return _counted(taught, any(section.from_teachers for section in reading.sections.values()) or not reading.sections)


def _without_amounts(upload: Upload) -> Upload:
    """Classes are counted before degrees and rates are known, and once however often the list changes."""
    mapping, scheme, counting = upload.mapping, upload.semester.scheme, Upload(upload.draft)
    stand_ins = {Field.DEGREE: scheme.degrees[0], Field.CATEGORY: scheme.categories[0]}
    stand_ins |= dict.fromkeys((Field.SESSIONS, Field.FEE, Field.WAGE), "1")
    counting.mapping = replace(mapping, defaults=stand_ins | mapping.defaults, from_rates=[], rates={}, teachers=())
    return counting
