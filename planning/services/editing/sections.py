"""Adding, editing and deleting courses, one at a time or as a whole list."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction

from planning.domain.classes.departments import common_department
from planning.domain.classes.forming import band_of_class
from planning.domain.classes.pairing import pair_up
from planning.domain.classes.sections import PlannedRow, Section
from planning.domain.classes.wording import section_title
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.rates import RATED
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import Contract
from planning.models import SectionRecord, Semester, User
from planning.models.sections import TIED, streamed
from planning.models.stored import RATE_FLAGS, flagged, values_of_course
from planning.services import history
from planning.services.editing.bulk_sql import SectionChanges, write_sections
from planning.services.editing.class_sections import changed_sections, new_sections
from planning.services.editing.correction_store import note_added
from planning.services.editing.corrections import EDITED_COLUMNS, write_corrected
from planning.services.editing.filling import refill
from planning.services.editing.semesters import after_edit
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require, require_class

_OF_A_PART = ("students", "units", "fee", "overhead")


def summary(course: PlannedClass, scheme: Scheme) -> str:
    return _("%(group)s; students %(students)d, units %(units)s, sessions %(sessions)d, fee %(fee)s, wage %(wage)s") % {
        "group": scheme.label(course.group),
        "students": course.students,
        "sessions": course.sessions,
        **{name: format_number(getattr(course, name)) for name in ("units", "fee", "wage")},
    }


def _section_summary(section: Section, scheme: Scheme) -> str:
    band, degree, category = band_of_class([section], scheme), section.degree, section.category
    units, sessions, fee, wage = section.units, section.sessions, section.fee, section.wage
    if band and degree and category and units and sessions is not None and fee is not None and wage is not None:
        return summary(
            PlannedClass("", Group(band, degree, category), units, section.students, sessions, fee, wage), scheme
        )
    return _("Students %(students)d, units %(units)s") % {
        "students": section.students,
        "units": _("variable") if units is None else format_number(units),
    }


def _subject(course: PlannedClass) -> str:
    return course.name or _("Unnamed course")


def _department_of(record: SectionRecord) -> str:
    """The one that the record, as edited and as stored, shares with the rest of its class."""
    stored = record.semester.records.of_class(record.lead_id).stored().sections if record.pk else []
    return common_department([record.to_section(), *stored])


def _has_typed_wage(record: SectionRecord) -> bool:
    return not (record.wage_from_rates or record.wage_from_teachers)


@transaction.atomic
def save_section(*, record: SectionRecord, user: User) -> None:
    """Saves one section. Raises IncompleteRecordError, and saves nothing, if a planned class would lack something."""
    begin_edit(record.semester, user)
    require_class(user, record)
    semester = record.semester
    if record.pk:
        entries = history.unsaved_changes(record, str(record), EDITED_COLUMNS, semester.scheme)
    else:
        entries = [Entry(str(record), _("Added"), after=_section_summary(record.to_section(), semester.scheme))]
    if record.pk and not all(entry.free_of_pay for entry in entries) and _has_typed_wage(record):
        require(user, Right.SEE_PAY)
    if record.contract != (semester.records.filter(pk=record.pk).values_list("contract", flat=True).first() or ""):
        require(user, Right.SEE_PAY)
    department = _department_of(record)
    if record.pk:
        write_corrected(semester=semester, changes=SectionChanges(changed={record.pk: record.to_section()}), user=user)
    else:
        record.save()
        note_added(semester, [record.pk], user)
    history.record(history.of_department(department, entries), user=user, semester=semester)
    refill(semester=semester, user=user, edited=[record.pk])
    after_edit(semester)


@transaction.atomic
def delete_sections(*, semester: Semester, records: Iterable[SectionRecord], user: User) -> None:
    """Deletes these sections, and leaves the rest of their classes. Raises as `save_section` does."""
    begin_edit(semester, user, Right.EDIT_CLASSES)
    removed, scheme = list(records), semester.scheme
    for record in removed:
        require_class(user, record)
    entries = (
        Entry(
            str(record),
            _("Removed"),
            before=_section_summary(record.to_section(), scheme),
            department=record.department if record.class_size is None else _department_of(record),
        )
        for record in removed
    )
    history.record(entries, user=user, semester=semester)
    ids = [record.pk for record in removed]
    partners = semester.records.filter(TIED).stored().in_classes_of(set(ids)).ids
    write_corrected(semester=semester, changes=SectionChanges(removed=ids), user=user)
    refill(semester=semester, user=user, edited=partners)
    after_edit(semester)


class StoredClass(NamedTuple):
    pk: int
    row: PlannedRow


def stored_classes(semester: Semester) -> list[StoredClass]:
    """The planned classes, each with the id of the section that is paid for."""
    if not semester.pk:
        return []
    following = semester.records.in_planned_classes().exclude(**dict.fromkeys(RATE_FLAGS, False))
    rated = {row[0]: flagged(RATED, row[1:]) for row in streamed(following.values_list("pk", *RATE_FLAGS))}
    courses, own = semester.planned_courses(), frozenset[str]()
    return [StoredClass(pk, PlannedRow(course, rated.get(pk, own))) for pk, course in courses.items()]


@dataclass
class ClassChanges:
    added: list[PlannedRow] = field(default_factory=list)
    changed: list[tuple[StoredClass, PlannedRow]] = field(default_factory=list)
    removed: list[StoredClass] = field(default_factory=list)
    unchanged: int = 0
    # Of an upload: the entries of each class that stays listed, but becomes small or is small no longer.
    crossings: list[list[Entry]] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.removed or self.crossings)

    @property
    def changed_count(self) -> int:
        return len(self.changed) + len(self.crossings)

    def note(self, old: StoredClass, new: PlannedRow | None) -> None:
        if new is None:
            self.removed.append(old)
        elif new == old.row:
            self.unchanged += 1
        else:
            self.changed.append((old, new))

    def entries(self, scheme: Scheme) -> Iterator[Entry]:
        for old, new in self.changed:
            subject, department = _subject(new.course), common_department([old.row.course, new.course])
            yield from history.of_department(department, _differences(subject, old.row, new, scheme))
        for entries in self.crossings:
            yield from entries
        for old in self.removed:
            gone = old.row.course
            yield Entry(_subject(gone), _("Removed"), summary(gone, scheme), "", gone.department)
        for new in self.added:
            yield Entry(_subject(new.course), _("Added"), "", summary(new.course, scheme), new.course.department)


def _differences(subject: str, old: PlannedRow, new: PlannedRow, scheme: Scheme) -> Iterator[Entry]:
    """In a class that keeps its sections, a change is told of the section that has it."""
    before, after = (sorted(row.course.sections, key=lambda part: (part.section_id, part.name)) for row in (old, new))
    columns = _columns(new)
    same_sections = list(map(section_title, before)) == list(map(section_title, after))
    for was, now in zip(before, after, strict=True) if same_sections else ():
        values = ({name: getattr(part, name) for name in _OF_A_PART} for part in (was, now))
        yield from history.differences(SectionRecord, now.name or subject, next(values), next(values), scheme)
        columns = {name: value for name, value in columns.items() if name not in _OF_A_PART}
    yield from history.differences(SectionRecord, subject, _columns(old), columns, scheme)
    if not same_sections:
        yield Entry(subject, _("Sections"), _parts(old.course), _parts(new.course), free_of_pay=True)


def _columns(row: PlannedRow) -> dict[str, object]:
    flags = {flag: kind in row.from_rates for kind, flag in zip(RATED, RATE_FLAGS, strict=True)}
    listed = {"section_id": row.course.section_id, "department": row.course.department}
    listed["contract"] = (Contract.SALARIED if row.course.salaried else Contract.PER_SESSION).value
    return values_of_course(row.course) | listed | flags


def _parts(course: PlannedClass) -> str:
    line = _("%(name)s: students %(students)d, units %(units)s, fee %(fee)s, overhead %(overhead)s")
    shown = (
        {name: history.show(name, getattr(part, name)) for name in ("units", "fee", "overhead")}
        | {"name": part.section_id or part.name, "students": part.students}
        for part in course.sections
    )
    return joined("; ", (line % values for values in shown)) or _("one section")


def keeping_rates(old: PlannedRow, course: PlannedClass, from_rates: frozenset[str] = frozenset()) -> PlannedRow:
    """A value that came from the rate table goes on following it while the value and the group stay the same."""
    same = {kind for kind in old.from_rates if getattr(old.course, kind) == getattr(course, kind)}
    if old.course.group[1:] != course.group[1:]:
        same = set()
    elif old.course.group != course.group:
        same.discard("sessions")
    return PlannedRow(course, from_rates | same)


def compare_classes(stored: Sequence[StoredClass], incoming: Iterable[PlannedRow]) -> ClassChanges:
    """Pair by section ID, then equal courses, then the rest by name, so that those sharing a name are not mixed up."""
    changes, rows = ClassChanges(), list(incoming)
    pairs = pair_up([old.row.course for old in stored], [new.course for new in rows], lambda course: course)
    for position, earlier in pairs.items():
        old, new = stored[earlier], rows[position]
        changes.note(old, keeping_rates(old.row, new.course, new.from_rates))
    paired = set(pairs.values())
    changes.added = [new for position, new in enumerate(rows) if position not in pairs]
    changes.removed = [old for position, old in enumerate(stored) if position not in paired]
    return changes


def apply_changes(*, semester: Semester, changes: ClassChanges, user: User) -> None:
    """Changes whole classes. Call inside a transaction, and follow with `after_edit`."""
    # A first list is one event, not thousands.
    is_first = not (changes.changed or changes.removed or changes.unchanged)
    if not is_first:
        history.record(changes.entries(semester.scheme), user=user, semester=semester)
    writing, added = SectionChanges(), list(changes.added)
    classes = semester.records.in_planned_classes().by_class() if changes.changed or changes.removed else {}
    for old in changes.removed:
        writing.removed += classes.get(old.pk, ())
    for old, new in changes.changed:
        members = classes[old.pk]
        if sections := changed_sections(list(members.values()), list(members).index(old.pk), new, semester.scheme):
            writing.changed.update(zip(members, sections, strict=True))
        else:
            writing.removed += members
            added.append(new)
    writing.added = [section for row in added for section in new_sections(row)]
    if is_first:
        write_sections(semester, writing)
    else:
        write_corrected(semester=semester, changes=writing, user=user)
