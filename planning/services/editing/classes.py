"""Joining and splitting classes by hand. Each raises IncompleteRecordError rather than plan an incomplete section."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from django.db import transaction
from django.db.models import Q

from planning.domain.classes.departments import common_department
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.classes.wording import section_title
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.models import SectionRecord, Semester, User
from planning.models.sections import TIED
from planning.services import history
from planning.services.editing.bulk_sql import SectionChanges
from planning.services.editing.class_sections import new_label
from planning.services.editing.corrections import write_corrected
from planning.services.editing.filling import refill
from planning.services.editing.semesters import after_edit
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.permissions import require_class

Sections = dict[int, Section]  # By record id.


@transaction.atomic
def join_classes(*, semester: Semester, records: Collection[SectionRecord], user: User) -> None:
    """Makes one class of the whole classes that these sections are in."""
    begin_edit(semester, user)
    for record in records:
        require_class(user, record)
    ids = {record.pk for record in records}
    sections = _reachable(semester, ids)
    classes = [members for members in _classes(sections) if ids.intersection(members)]
    if len(classes) < 2:
        raise PlanningError(_("These sections are in one class already."))
    members = sorted(pk for members in classes for pk in members)
    entry = Entry(
        section_title(sections[classes[0][0]]), _("Joined"), _listed(sections, classes), _listed(sections, [members])
    )
    _save(semester, sections, _as_one_class(sections, members), entry, user)


@transaction.atomic
def split_off(*, record: SectionRecord, user: User) -> None:
    """Makes this section a class of its own. The others stay together."""
    begin_edit(record.semester, user)
    require_class(user, record)
    _split(record, user, whole_class=False)


@transaction.atomic
def split_class(*, record: SectionRecord, user: User) -> None:
    """Makes every section of this one's class a class of its own."""
    begin_edit(record.semester, user)
    require_class(user, record)
    _split(record, user, whole_class=True)


def _split(record: SectionRecord, user: User, *, whole_class: bool) -> None:
    sections = _reachable(record.semester, {record.pk})
    members = next(members for members in _classes(sections) if record.pk in members)
    if len(members) == 1:
        raise PlanningError(_("“%(name)s” is a class of its own already.") % {"name": record})
    leaving = members if whole_class else [record.pk]
    staying = [pk for pk in members if pk not in leaving]
    changed = {pk: sections[pk] for pk in staying}
    changed |= {pk: replace(sections[pk], joined="", apart=bool(sections[pk].together)) for pk in leaving}
    if len(staying) == 1:
        changed[staying[0]] = replace(sections[staying[0]], joined="")
    # The section that leaves may have been the only link between the others.
    if staying and staying not in _classes(sections | changed):
        changed |= _as_one_class(sections | changed, staying)
    after = [*([staying] if staying else []), *([pk] for pk in leaving)]
    entry = Entry(
        section_title(sections[record.pk]), _("Split"), _listed(sections, [members]), _listed(sections, after)
    )
    _save(record.semester, sections, changed, entry, user)


def _reachable(semester: Semester, ids: set[int]) -> Sections:
    sections = semester.records.filter(TIED | Q(pk__in=ids)).stored().by_id()
    if not ids <= sections.keys():
        raise PlanningError(_("That course is no longer here. The history shows who deleted it."))
    return sections


def _classes(sections: Sections) -> list[list[int]]:
    ids = list(sections)
    return [[ids[position] for position in positions] for positions in taught_together(list(sections.values()))]


def _as_one_class(sections: Sections, members: list[int]) -> Sections:
    """Where the listing says the same, nothing is marked as done by hand, so that later listings decide again."""
    as_listed = {pk: replace(sections[pk], joined="", apart=False) for pk in members}
    if members in _classes(sections | as_listed):
        return as_listed
    label = new_label()
    return {pk: replace(sections[pk], joined=label) for pk in members}


def _listed(sections: Sections, classes: Iterable[list[int]]) -> str:
    return "; ".join(" + ".join(section_title(sections[pk]) for pk in members) for members in classes)


def _save(semester: Semester, sections: Sections, changed: Sections, entry: Entry, user: User) -> None:
    write_corrected(semester=semester, changes=SectionChanges(changed=changed), user=user)
    entry = entry._replace(department=common_department(sections[pk] for pk in changed), free_of_pay=True)
    history.record([entry], user=user, semester=semester)
    refill(semester=semester, user=user, edited=changed.keys())
    after_edit(semester)
