"""The columns that say which class a section is in, and whether that class is planned."""

from typing import Any

from django.db.models import Q

from planning.domain.classes.forming import NEEDED, minimum_of, standing_of
from planning.domain.classes.sections import Section
from planning.models import Semester
from planning.models.fields import whether
from planning.models.sections import TIED
from planning.services.editing.bulk_sql import update_rows

_DERIVED = ("standing", "part_of", "class_size", "minimum")
_INCOMPLETE = Q(*((field.value, None) for field in NEEDED), _connector=Q.OR)


def update_standings(semester: Semester) -> None:
    """Raises IncompleteRecordError if a planned class lacks something."""
    columns = *_sizing(semester), *_DERIVED
    kinds = list(semester.records.order_by().values_list(whether(TIED), whether(_INCOMPLETE), *columns).distinct())
    single = [kind for tied, *kind in kinds if not tied]
    any_tied = len(single) < len(kinds)
    del kinds  # Frees memory: with many shared classes, this list is as long as the listing.
    if any_tied:
        _update_tied(semester)
    _update_single(semester, single)


def _sizing(semester: Semester) -> tuple[str, ...]:
    """What decides the standing of a section that is a class by itself."""
    return ("students", "units", "level", "code") if semester.scheme.minimum_sizes else ("students", "units")


def _update_tied(semester: Semester) -> None:
    tied = semester.records.filter(TIED)
    stored = tied.stored()
    before = {row[0]: row[1:] for row in tied.values_list("pk", *_DERIVED)}
    after = {
        stored.ids[position]: (
            taught.standing.value,
            None if position == taught.lead else stored.ids[taught.lead],
            taught.size if len(taught.positions) > 1 else None,
            minimum_of(taught.sections, semester.scheme),
        )
        for taught in stored.classes(semester.scheme)
        for position in taught.positions
    }
    update_rows(_DERIVED, ((pk, values) for pk, values in after.items() if values != before[pk]))


def _update_single(semester: Semester, kinds: list[list[Any]]) -> None:
    """Alone, a section's standing follows from a few of its values, so no section need be loaded."""
    single = semester.records.exclude(TIED).order_by()
    right, names, scheme = {}, _sizing(semester), semester.scheme
    for _incomplete, *values in kinds:
        alone = [Section("", **dict(zip(names, values, strict=False)))]
        derived = [standing_of(alone, scheme).value, None, None, minimum_of(alone, scheme)]
        if values[len(names) :] != derived:
            right[tuple(values[: len(names)])] = derived
    if right:
        rows = list(single.values_list("pk", *names))
        update_rows(_DERIVED, ((row[0], right[row[1:]]) for row in rows if row[1:] in right))
    if any(incomplete for incomplete, *_rest in kinds):
        # Forming the class of an incomplete section raises the error that names what it lacks.
        single.in_planned_classes().filter(_INCOMPLETE).stored().classes(semester.scheme)
