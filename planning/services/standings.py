"""The columns that say which class a section is in, and whether that class is planned."""

from django.db.models import Q

from planning.domain.classes.forming import NEEDED, standing_of
from planning.domain.classes.sections import Section
from planning.models import Semester
from planning.models.sections import TIED
from planning.services.section_rows import update_rows

_DERIVED = ("standing", "part_of", "class_size")
_INCOMPLETE = Q(*((field.value, None) for field in NEEDED), _connector=Q.OR)


def update_standings(semester: Semester) -> None:
    """Raises IncompleteRecordError if a planned class lacks something."""
    _update_tied(semester)
    _update_single(semester)


def _update_tied(semester: Semester) -> None:
    tied = semester.records.filter(TIED)
    stored = tied.stored()
    if not stored.ids:
        return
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


def _update_single(semester: Semester) -> None:
    """Alone, a section's standing follows from its students and units, so no section need be loaded."""
    single = semester.records.exclude(TIED).order_by()
    kinds = single.values_list("students", "units", *_DERIVED).distinct()
    right = {}
    for students, units, *derived in kinds:
        standing = standing_of([Section("", students, units)], semester.scheme)
        if derived != [standing, None, None]:
            right[students, units] = (standing.value, None, None)
    if right:
        rows = list(single.values_list("pk", "students", "units"))
        update_rows(_DERIVED, ((row[0], right[row[1:]]) for row in rows if row[1:] in right))
    # Forming the class of an incomplete section raises the error that names what it lacks.
    single.in_planned_classes().filter(_INCOMPLETE).stored().classes(semester.scheme)
