"""Giving one class its own number of sessions."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from planning.domain.classes.forming import Standing
from planning.domain.common.errors import PlanningError
from planning.models import SectionRecord, User
from planning.services import history
from planning.services.editing.corrections import write_decided
from planning.services.editing.semesters import after_edit
from planning.services.locks import begin_edit
from planning.services.permissions import require_class


def exception_of(record: SectionRecord) -> dict[str, Any]:
    """The sessions and reason that hold for this section's class. Empty if it has none."""
    excepted = record.semester.records.of_class(record.lead_id).excepted().order_by("-own_sessions", "pk")
    return dict(excepted.values("own_sessions", "own_reason").first() or {})


@transaction.atomic
def make_exception(*, record: SectionRecord, sessions: int, reason: str, user: User) -> None:
    """For the whole class that this section is in."""
    begin_edit(record.semester, user)
    require_class(user, record)
    if record.standing != Standing.PLANNED:
        raise PlanningError(_("“%(name)s” is not planned, so it cannot have its own sessions.") % {"name": record})
    if not reason:
        raise PlanningError(_("An exception needs a reason."))
    write_exception(record, sessions, reason, user)
    after_edit(record.semester)


@transaction.atomic
def end_exception(*, record: SectionRecord, user: User) -> None:
    begin_edit(record.semester, user)
    require_class(user, record)
    write_exception(record, None, "", user)
    after_edit(record.semester)


def write_exception(record: SectionRecord, sessions: int | None, reason: str, user: User) -> None:
    """Call between `begin_edit` and `after_edit`."""
    semester = record.semester
    sections, lead = semester.records.of_class(record.lead_id), semester.records.get(pk=record.lead_id)
    after = {"own_sessions": sessions, "own_reason": reason}
    before = exception_of(record) or {"own_sessions": None, "own_reason": ""}
    entries = history.differences(SectionRecord, str(lead), before, after)
    changed = {
        pk: replace(one, own_sessions=sessions, own_reason=reason) for pk, one in sections.stored().by_id().items()
    }
    write_decided(semester=semester, changed=changed, user=user)
    history.record(history.of_department(lead.department, entries), user=user, semester=semester)
