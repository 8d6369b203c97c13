"""Editing the rate table, which updates the courses that took their values from it."""

from django.db import transaction
from django.db.models import Q

from planning.domain.classes.forming import band_of_class
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import plain
from planning.domain.common.translation import gettext as _
from planning.domain.model.rates import Rates, rate_label, rate_labels
from planning.domain.model.scheme import Group
from planning.models import Semester, User
from planning.models.sections import TIED
from planning.models.stored import IncompleteRecordError
from planning.services import history
from planning.services.editing.filling import refill
from planning.services.editing.semesters import after_edit
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require


def store_rates(*, semester: Semester, rates: Rates, user: User) -> None:
    """Save the table alone. The caller sees to the courses."""
    before = semester.rates
    if not (before or rates):
        return
    entries = [
        history.Entry(
            _("Rate table"),
            label,
            history.show(key, before.get(key)),
            history.show(key, rates.get(key)),
            free_of_pay=not key.startswith("wage"),
        )
        for key, label in rate_labels(semester.scheme).items()
        if before.get(key) != rates.get(key)
    ]
    semester.rate_table = {key: plain(rate) for key, rate in rates.items()}
    semester.save(update_fields=["rate_table"])
    history.record(entries, user=user, semester=semester)


@transaction.atomic
def save_rates(*, semester: Semester, rates: Rates, user: User) -> int:
    """Returns how many courses were updated."""
    begin_edit(semester, user, Right.PLAN)
    if _wages(rates) != _wages(semester.rates):
        require(user, Right.SEE_PAY)
    before = semester.rate_table
    store_rates(semester=semester, rates=rates, user=user)
    updated = refill(semester=semester, user=user)
    try:
        after_edit(semester)
    except IncompleteRecordError as error:
        semester.rate_table = before
        if not (label := missing_rate(semester, error)):
            raise
        raise PlanningError(_("“%(rate)s” cannot be left empty, because courses use it.") % {"rate": label}) from None
    return updated


def _wages(rates: Rates) -> Rates:
    return {key: rate for key, rate in rates.items() if key.startswith("wage")}


def missing_rate(semester: Semester, error: IncompleteRecordError) -> str:
    """The rate that an incomplete section is waiting for, if it is one. Call before the edit is rolled back."""
    section = error.section
    kind = next((field.value for field in error.lacking if field.value in section.from_rates), None)
    tied = semester.records.filter(TIED | Q(pk=error.record_id)).stored()
    band = band_of_class(tied.in_classes_of({error.record_id}).sections, semester.scheme)
    if not (kind and band and section.degree and section.category):
        return ""
    return rate_label(kind, Group(band, section.degree, section.category), semester.scheme)
