"""The columns that say which class a section is in, and whether that class is planned."""

from typing import Any

from django.db.models import Q, QuerySet

from cvpweb.kept_queries import KeptQuery, whether
from planning.domain.classes.forming import NEEDED, standing_of
from planning.domain.classes.sections import Section
from planning.models import CourseRecord, Semester
from planning.models.sections import TIED
from planning.services.section_rows import update_rows

_DERIVED = ("standing", "part_of", "class_size")
_INCOMPLETE = Q(*((field.value, None) for field in NEEDED), _connector=Q.OR)


@KeptQuery
def _kinds_of_section(semester: int) -> QuerySet[CourseRecord, tuple[Any, ...]]:
    sections = CourseRecord.all_sections.filter(semester=semester).order_by()
    return sections.values_list(whether(TIED), whether(_INCOMPLETE), "students", "units", *_DERIVED).distinct()


def update_standings(semester: Semester) -> None:
    """Raises IncompleteRecordError if a planned class lacks something."""
    kinds = _kinds_of_section(semester.pk)
    single = [kind for tied, *kind in kinds if not tied]
    any_tied = len(single) < len(kinds)
    del kinds  # Tied sections can be as many kinds as there are sections.
    if any_tied:
        _update_tied(semester)
    _update_single(semester, single)


def _update_tied(semester: Semester) -> None:
    tied = semester.records.filter(TIED)
    stored = tied.stored()
    before = {row[0]: row[1:] for row in tied.values_list("pk", *_DERIVED)}
    after = {
        stored.ids[position]: (
            taught.standing.value,
            None if position == taught.lead else stored.ids[taught.lead],
            taught.size if len(taught.positions) > 1 else None,
        )
        for taught in stored.classes(semester.scheme)
        for position in taught.positions
    }
    update_rows(_DERIVED, ((pk, values) for pk, values in after.items() if values != before[pk]))


def _update_single(semester: Semester, kinds: list[list[Any]]) -> None:
    """Alone, a section's standing follows from its students and units, so no section need be loaded."""
    single = semester.records.exclude(TIED).order_by()
    right = {}
    for _incomplete, students, units, *derived in kinds:
        standing = standing_of([Section("", students, units)], semester.scheme)
        if derived != [standing, None, None]:
            right[students, units] = (standing.value, None, None)
    if right:
        rows = list(single.values_list("pk", "students", "units"))
        update_rows(_DERIVED, ((row[0], right[row[1:]]) for row in rows if row[1:] in right))
    if any(incomplete for incomplete, *_rest in kinds):
        # Forming the class of an incomplete section raises the error that names what it lacks.
        single.in_planned_classes().filter(_INCOMPLETE).stored().classes(semester.scheme)
