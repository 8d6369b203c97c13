"""Editing the rate table, which updates the courses that took their values from it."""

from dataclasses import replace
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from planning.domain.errors import PlanningError
from planning.domain.money import plain
from planning.domain.rates import Rates, rate_key, rate_label, rate_labels
from planning.importing.outcome import PlannedRow
from planning.models import Semester, User
from planning.services import history
from planning.services.courses import CourseChanges, apply_changes, stored_courses
from planning.services.semesters import after_edit


def store_rates(*, semester: Semester, rates: Rates, user: User) -> None:
    """Save the table alone. The caller sees to the courses."""
    before = semester.rates
    entries = [
        history.Entry(_("Rate table"), label, history.show(key, before.get(key)), history.show(key, rates.get(key)))
        for key, label in rate_labels(semester.scheme).items()
        if before.get(key) != rates.get(key)
    ]
    semester.rate_table = {key: plain(rate) for key, rate in rates.items()}
    semester.save(update_fields=["rate_table"])
    history.record(entries, user=user, semester=semester)


@transaction.atomic
def save_rates(*, semester: Semester, rates: Rates, user: User) -> int:
    """Returns how many courses were updated."""
    changes = CourseChanges()
    for old in stored_courses(semester):
        course = old.row.course
        values: dict[str, Any] = {}
        for kind in old.row.from_rates:
            rate = rates.get(rate_key(kind, course.group))
            if rate is None:
                label = rate_label(kind, course.group, semester.scheme)
                raise PlanningError(_("“%(rate)s” cannot be left empty, because courses use it.") % {"rate": label})
            values[kind] = int(rate) if kind == "sessions" else rate
        changes.note(old, PlannedRow(replace(course, **values), old.row.from_rates))
    store_rates(semester=semester, rates=rates, user=user)
    apply_changes(semester=semester, changes=changes, user=user)
    after_edit(semester)
    return len(changes.changed)
