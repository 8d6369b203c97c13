"""Giving one class its own number of sessions."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from planning.domain.classes.forming import Standing
from planning.domain.errors import PlanningError
from planning.models import CourseRecord, User
from planning.services import history
from planning.services.semesters import after_edit


def exception_of(record: CourseRecord) -> dict[str, Any]:
    """The sessions and reason that hold for this section's class. Empty if it has none."""
    excepted = record.semester.records.of_class(record.lead_id).excepted().order_by("-own_sessions", "pk")
    return dict(excepted.values("own_sessions", "own_reason").first() or {})


@transaction.atomic
def make_exception(*, record: CourseRecord, sessions: int, reason: str, user: User) -> None:
    """For the whole class that this section is in."""
    if record.standing != Standing.PLANNED:
        raise PlanningError(_("“%(name)s” is not planned, so it cannot have its own sessions.") % {"name": record})
    if not reason:
        raise PlanningError(_("An exception needs a reason."))
    _save(record, sessions, reason, user)


@transaction.atomic
def end_exception(*, record: CourseRecord, user: User) -> None:
    _save(record, None, "", user)


def _save(record: CourseRecord, sessions: int | None, reason: str, user: User) -> None:
    semester = record.semester
    sections, lead = semester.records.of_class(record.lead_id), semester.records.get(pk=record.lead_id)
    after = {"own_sessions": sessions, "own_reason": reason}
    before = exception_of(record) or {"own_sessions": None, "own_reason": ""}
    entries = history.differences(CourseRecord, str(lead), before, after)
    sections.update(**after)
    history.record(history.of_department(lead.department, entries), user=user, semester=semester)
    after_edit(semester)
