"""Changing sections so that the change outlasts the next upload, and going back to the registrar's values."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from planning.domain.classes.correctable import (
    UNREADABLE,
    as_typed,
    section_from_json,
    settled,
    with_value,
    without_filling,
)
from planning.domain.classes.correction_wording import describe, shows_pay
from planning.domain.classes.corrections import (
    OF_A_CLASS,
    REMOVALS,
    REPAIRS,
    Correction,
    CorrectionKind,
    arranged_together,
    as_corrected,
)
from planning.domain.classes.departments import common_department
from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import band_of_class
from planning.domain.classes.joining import taught_together
from planning.domain.classes.sections import Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.models import CorrectionRecord, LastUpload, SectionRecord, Semester, User
from planning.models.sections import TIED
from planning.models.stored import SECTION_COLUMNS, StoredSections, row_of_section
from planning.services import history
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.correction_store import (
    corrections_of,
    in_batches,
    note_added,
    note_changed,
    note_deleted,
    signed,
    write_corrections,
)
from planning.services.editing.filling import refill
from planning.services.editing.listed_teachers import teacher_list
from planning.services.editing.semesters import after_edit
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.permissions import INSTITUTE_WIDE, Right, require, require_class

EDITED_COLUMNS = tuple(name for name in SECTION_COLUMNS if SectionRecord._meta.get_field(name).editable)
_LOGGED = (*EDITED_COLUMNS, "own_sessions", "own_reason")
_FEW = 20


def classes_of(semester: Semester, ids: Collection[int]) -> StoredSections:
    """These sections, and those that are taught together with them."""
    sections = semester.records.filter(TIED).stored().by_id()
    for batch in in_batches(pk for pk in ids if pk not in sections):
        sections |= semester.records.filter(pk__in=batch).stored().by_id()
    if not sections.keys() >= set(ids):
        raise PlanningError(_("That course is no longer here. The history shows who deleted it."))
    in_order = sorted(sections)
    return StoredSections(in_order, [sections[pk] for pk in in_order]).in_classes_of(set(ids))


def write_decided(*, semester: Semester, changed: Mapping[int, Section], user: User) -> None:
    """For Keep and exceptions. Follow with `after_edit`.

    Nothing is filled in anew: an adopted semester may lag behind the teachers' list, and the cost was shown without it.
    """
    note_changed(semester, classes_of(semester, changed).by_id(), changed, user, "")
    write_sections(semester, SectionChanges(changed=dict(changed)))


def write_corrected(*, semester: Semester, changes: SectionChanges, user: User, source: str = "") -> None:
    """For every other change by a person to the sections. Follow with `refill` and `after_edit`."""
    changed: dict[int, Section] = {}
    if changes.changed:
        before = classes_of(semester, changes.changed).by_id()
        changed = _typed(semester, before, changes.changed)
        for pk, restored in note_changed(semester, before, changed, user, source).items():
            for name, value in restored:
                changed[pk] = with_value(changed[pk], name, value)
    if changes.removed:
        note_deleted(semester, changes.removed, user)
    last = semester.records.values_list("pk", flat=True).last() if changes.added else None
    write_sections(semester, replace(changes, changed=changed))
    if changes.added:
        note_added(semester, list(semester.records.filter(pk__gt=last or 0).values_list("pk", flat=True)), user)


def _typed(semester: Semester, before: Mapping[int, Section], after: Mapping[int, Section]) -> dict[int, Section]:
    """A value that was changed stops following the rate table and the teachers' list, unless they give it."""
    scheme, rates, teachers = semester.scheme, semester.rates, teacher_list()

    def filled(sections: Mapping[int, Section]) -> dict[int, Section]:
        own = [without_filling(old, sections[pk]) if pk in sections else old for pk, old in before.items()]
        return dict(zip(before, fill_in(own, scheme, rates, teachers), strict=True))

    given = filled(after)
    typed = {pk: as_typed(before[pk], section, given[pk]) for pk, section in after.items() if section != before[pk]}
    given = filled(typed)
    # What the rate table gives is left to `refill`, which also tells the history.
    return {
        pk: replace(given[pk], **{name: getattr(section, name) for name in section.from_rates})
        for pk, section in typed.items()
    }


@transaction.atomic
def correct_sections(*, semester: Semester, changed: Mapping[int, Section], user: User, source: str = "") -> None:
    """Stores these sections, by record id, as corrections. Raises IncompleteRecordError, and then saves nothing."""
    begin_edit(semester, user, Right.EDIT_CLASSES)
    stored = classes_of(semester, changed)
    before = stored.by_id()
    changed = {pk: section for pk, section in changed.items() if section != before[pk]}
    for pk in changed if user.is_limited else ():
        require_class(user, semester.records.get(pk=pk))
    if any(
        (section.wage, section.contract) != (before[pk].wage, before[pk].contract) for pk, section in changed.items()
    ):
        require(user, Right.SEE_PAY)
    history.record(_entries(semester, stored, changed), user=user, semester=semester)
    write_corrected(semester=semester, changes=SectionChanges(changed=changed), user=user, source=source)
    refill(semester=semester, user=user, edited=stored.ids if len(stored.ids) <= _FEW else None)
    after_edit(semester)


def _entries(semester: Semester, stored: StoredSections, changed: Mapping[int, Section]) -> Iterator[Entry]:
    """Where many change, only those of small classes, since the thousands of others would bury them."""
    for positions in taught_together(stored.sections):
        old = [stored.sections[at] for at in positions]
        new = [changed.get(stored.ids[at], stored.sections[at]) for at in positions]
        small = any(band_of_class(members, semester.scheme) for members in (old, new))
        for pair in zip(old, new, strict=True) if small or len(changed) <= _FEW else ():
            was, now = (dict(zip(SECTION_COLUMNS, row_of_section(one), strict=True)) for one in pair)
            subject = pair[1].name or _("Unnamed course")
            entries = history.differences(
                SectionRecord, subject, was, {name: now[name] for name in _LOGGED}, semester.scheme
            )
            yield from history.of_department(common_department([*old, *new]), entries)


def has_listing(semester: Semester) -> bool:
    """False while every section was typed."""
    typed = semester.corrections.filter(kind=CorrectionKind.ADDED).count()
    return not typed or semester.corrections.count() > typed or semester.records.count() > typed


def visible_corrections(user: User, semester: Semester) -> QuerySet[CorrectionRecord]:
    corrections = semester.corrections.all()
    if user.is_limited:
        own = semester.records.within(user.scope).filter(department__in=user.departments)
        corrections = corrections.filter(section__in=own) | corrections.filter(
            section=None, department__in=user.departments
        )
    if not user.may_see_pay:
        corrections = corrections.exclude(field="wage").exclude(kind=CorrectionKind.CELL)
    return corrections


def _to_change(semester: Semester, key: int, user: User) -> CorrectionRecord:
    begin_edit(semester, user, Right.EDIT_CLASSES)
    record = visible_corrections(user, semester).filter(pk=key).first()
    if record is None:
        raise PlanningError(_("That correction has changed or gone meanwhile, so nothing was done."))
    if record.section:
        require_class(user, record.section)
    return record


def _tell_history(record: CorrectionRecord, user: User, event: str, *, undone: bool) -> None:
    correction, section = record.to_correction(), record.section
    teacher = teacher_list().find(section.teacher) if section else None
    what, theirs, ours = describe(correction, record.semester.scheme, teacher)
    subject, department = (str(section), section.department) if section else (record.title, record.department)
    entry = Entry(
        subject,
        event % {"what": what},
        *((ours, theirs) if undone else (theirs, ours)),
        department,
        not shows_pay(correction),
    )
    history.record([entry], user=user, semester=record.semester)


@transaction.atomic
def keep_correction(*, semester: Semester, key: int, user: User) -> None:
    """Settles a value that the registrar changed too, in favour of the correction."""
    record = _to_change(semester, key, user)
    correction = record.to_correction()
    if correction.latest:
        _tell_history(record, user, _("%(what)s: the correction stays"), undone=False)
        kept = signed(replace(correction, listed=settled(correction.latest), latest=None), user, correction.source)
        write_corrections(semester, old=[correction], new=[(record.section_id, kept)])


@transaction.atomic
def undo_correction(*, semester: Semester, key: int, user: User) -> bool:
    """Goes back to the registrar's value. Returns False where that only shows after the next upload."""
    record = _to_change(semester, key, user)
    correction, pk = record.to_correction(), record.section_id
    if not correction.can_be_undone:
        raise PlanningError(_("The registrar's value cannot be read. Edit the section to give it another."))
    _tell_history(record, user, _("%(what)s: back to the registrar's"), undone=True)
    write_corrections(semester, old=[correction])
    # Up to 1.1.1, the values of a deleted section were not kept.
    unread = correction.kind in REMOVALS and (not correction.listed or UNREADABLE in correction.listed)
    if not correction.asleep and (unread or correction.kind in (*REPAIRS, CorrectionKind.EDITED)):
        LastUpload.objects.filter(semester=semester).update(digest="")  # So that even the same file is read again.
        return False
    if pk:
        edited = _undo_stored(semester, pk, correction, user)
    elif correction.kind in REMOVALS and not correction.asleep:
        edited = _put_back(semester, correction, user)
    else:
        return True
    refill(semester=semester, user=user, edited=edited)
    after_edit(semester)
    return True


def _undo_stored(semester: Semester, pk: int, correction: Correction, user: User) -> list[int]:
    members = classes_of(semester, [pk]).by_id()
    if correction.kind is CorrectionKind.ADDED:
        write_sections(semester, SectionChanges(removed=[pk]))
        return [other for other in members if other != pk]
    undone = {pk: correction}
    if correction.field in OF_A_CLASS:
        undone |= _made_with(semester, members[pk], correction)
        write_corrections(semester, old=undone.values())
    sections = classes_of(semester, undone).by_id()
    changed = {at: with_value(sections[at], one.field, one.registrars or {}) for at, one in undone.items()}
    write_sections(semester, SectionChanges(changed=changed))
    _require_own(user, semester, undone)
    return list(sections)


def _require_own(user: User, semester: Semester, ids: Collection[int]) -> None:
    """After the change, since undoing one may put a section into another department or its class."""
    if user.is_limited and any(one.department not in user.scope for one in classes_of(semester, ids).sections):
        raise PermissionDenied(INSTITUTE_WIDE)


def _made_with(semester: Semester, section: Section, correction: Correction) -> dict[int, Correction]:
    """A join, a split and an exception concern a whole class, so each is undone for all its sections."""
    tied = semester.records.filter(TIED).stored().by_id()
    partners = [pk for pk, other in tied.items() if arranged_together(section, other)]
    held = corrections_of(semester, partners)
    same = ((pk, one) for pk, own in held.items() for one in own if one.field == correction.field)
    return {pk: one for pk, one in same if one.value == correction.value}


def _put_back(semester: Semester, removal: Correction, user: User) -> list[int]:
    waiting = (
        record.to_correction() for record in semester.corrections.filter(section=None, kind=CorrectionKind.VALUE)
    )
    own = [one for one in waiting if one.identity == removal.identity]
    write_sections(semester, SectionChanges(added=[as_corrected(section_from_json(removal.listed or {}), own)]))
    record = semester.records.latest("pk")
    _require_own(user, semester, [record.pk])
    held = ((record.pk, replace(one, identity=None, title="", department="")) for one in own)
    write_corrections(semester, old=own, new=held)
    return [record.pk]
