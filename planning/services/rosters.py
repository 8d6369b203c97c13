"""Whom a saved semester or an upload names as its teachers."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

from planning.domain.classes.forming import Standing
from planning.domain.classes.teachers import is_named
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.models import Semester
from planning.services.imports import Upload
from planning.services.listed_teachers import FOLLOWS_LIST
from planning.tables.cells import unguard_text


@dataclass(frozen=True)
class Workload:
    """The numbers of classes, by the name as the listing writes it."""

    classes: Counter[str]
    small_classes: Counter[str]
    follows_list: bool = True


def has_named_teachers(semester: Semester) -> bool:
    return any(map(is_named, semester.records.order_by().values_list("teacher", flat=True).distinct()))


def workload_of(semester: Semester) -> Workload:
    rows = semester.records.exclude(teacher="").values_list("teacher", "pk", "part_of", "standing")
    taught = {(name, part_of or pk, standing) for name, pk, part_of, standing in rows.iterator()}
    return Workload(
        Counter(name for name, _lead, _standing in taught),
        Counter(name for name, _lead, standing in taught if standing == Standing.PLANNED),
        semester.records.filter(FOLLOWS_LIST).exists(),
    )


def workload_in(upload: Upload) -> Workload:
    """An upload that cannot be read yet has only its rows to count."""
    classes, small = Counter[str](), Counter[str]()
    if (header := upload.mapping.columns.get(Field.TEACHER)) in upload.table.headers:
        for name, count in upload.edits.applied_to(upload.table).value_counts(header).items():
            classes[unguard_text(name)] += count
    with suppress(PlanningError):
        small.update(course.teacher for course in upload.reading.courses)
    return Workload(classes, small)
