"""How many classes each teacher of a semester has."""

from collections import Counter
from dataclasses import dataclass

from django.db.models import QuerySet

from planning.domain.classes.departments import WHOLE, Scope
from planning.domain.classes.forming import Standing
from planning.domain.model.teachers import is_named
from planning.models import SectionRecord, Semester
from planning.models.sections import streamed
from planning.services.editing.listed_teachers import FOLLOWS_LIST


@dataclass(frozen=True)
class Workload:
    """The numbers of classes, by the name as the listing writes it."""

    classes: Counter[str]
    small_classes: Counter[str]
    follows_list: bool = True


def _naming_teachers(semester: Semester, scope: Scope) -> QuerySet[SectionRecord]:
    """A section that another department lists names that department's teacher."""
    records = semester.records.within(scope).exclude(teacher="")
    return records if scope.departments is None else records.filter(department__in=scope.departments)


def has_named_teachers(semester: Semester, scope: Scope = WHOLE) -> bool:
    return any(map(is_named, _naming_teachers(semester, scope).order_by().values_list("teacher", flat=True).distinct()))


def count_workload(taught: set[tuple[str, int, bool]], follows_list: bool = True) -> Workload:
    """From each teacher's name with a class, and whether that is small."""
    small = Counter(name for name, _lead, is_small in taught if is_small)
    return Workload(Counter(name for name, _lead, _is_small in taught), small, follows_list)


def workload_of(semester: Semester, scope: Scope = WHOLE) -> Workload:
    rows = _naming_teachers(semester, scope).values_list("teacher", "pk", "part_of", "standing")
    taught = {(name, part_of or pk, standing == Standing.PLANNED) for name, pk, part_of, standing in streamed(rows)}
    return count_workload(taught, semester.records.filter(FOLLOWS_LIST).exists())
