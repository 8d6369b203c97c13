"""Keeping sections in step with the rate table and the teachers' list."""

from collections.abc import Collection, Iterator

from django.db.models import Q

from planning.domain.classes.departments import common_department
from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import Standing, standing_of
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Contract
from planning.models import SectionRecord, Semester, User
from planning.models.sections import TIED
from planning.models.stored import RATE_FLAGS, TEACHER_FLAGS
from planning.services import history
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.listed_teachers import follows_contracts, forget_entries, teacher_list
from planning.services.history import Entry

_FOLLOWING = Q(*((flag, True) for flag in (*RATE_FLAGS, *TEACHER_FLAGS)), _connector=Q.OR)
_FILLED = ("degree", "sessions", "fee", "wage")


def refill(*, semester: Semester, user: User, edited: Collection[int] | None = None) -> int:
    """Returns how many planned classes changed. Call inside a transaction, and follow with `after_edit`.

    If only some records were `edited`, name them: only their classes are then filled in, and the rest stay as they are.
    """
    teachers = teacher_list()
    following = _FOLLOWING | follows_contracts(teachers)
    stored = semester.records.filter(TIED | (following if edited is None else Q(pk__in=edited))).stored()
    if edited is not None:
        stored = stored.in_classes_of(set(edited))
    scheme, before = semester.scheme, stored.sections
    after = fill_in(before, scheme, semester.rates, teachers)
    forget_entries(semester, (section.teacher for section in before))
    changed = {at for at, section in enumerate(after) if section is not before[at]}
    if not changed:
        return 0
    planned = [
        positions
        for positions in taught_together(after)
        if not changed.isdisjoint(positions)
        and standing_of([after[at] for at in positions], scheme) is Standing.PLANNED
    ]
    # A rate reaches thousands of full-size sections, whose entries would bury those that matter.
    entries = (
        entry._replace(department=common_department(after[member] for member in positions))
        for positions in planned
        for at in positions
        for entry in _entries(before[at], after[at], scheme)
    )
    history.record(entries, user=user, semester=semester)
    write_sections(semester, SectionChanges(changed={stored.ids[at]: after[at] for at in changed}))
    return len(planned)


def _entries(before: Section, after: Section, scheme: Scheme) -> Iterator[Entry]:
    old, new = ({name: getattr(section, name) for name in _FILLED} for section in (before, after))
    subject = after.name or _("Unnamed course")
    yield from history.differences(SectionRecord, subject, old, new, scheme)
    if before.salaried != after.salaried:
        was, now = ((Contract.SALARIED if one.salaried else Contract.PER_SESSION).label for one in (before, after))
        yield Entry(subject, _("Contract"), was, now, free_of_pay=True)
