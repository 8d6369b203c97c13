"""Adding, editing and deleting courses, one at a time or as a whole list."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction

from planning.domain.classes.sections import Section
from planning.domain.courses import Course
from planning.domain.departments import common_department
from planning.domain.money import format_number
from planning.domain.rates import RATED
from planning.domain.scheme import Group, Scheme
from planning.domain.text import gettext as _
from planning.domain.text import joined
from planning.importing.outcome import PlannedRow
from planning.models import CourseRecord, Semester, User
from planning.models.sections import TIED, streamed
from planning.models.stored import RATE_FLAGS, SECTION_COLUMNS, flagged, values_of_course
from planning.services import history
from planning.services.class_sections import changed_sections, new_sections
from planning.services.filling import refill
from planning.services.history import Entry
from planning.services.pairing import pair_up
from planning.services.section_rows import SectionChanges, write_sections
from planning.services.semesters import after_edit

_EDITED = tuple(name for name in SECTION_COLUMNS if CourseRecord._meta.get_field(name).editable)


def summary(course: Course, scheme: Scheme) -> str:
    return _("%(group)s; students %(students)d, units %(units)s, sessions %(sessions)d, fee %(fee)s, wage %(wage)s") % {
        "group": scheme.label(course.group),
        "students": course.students,
        "sessions": course.sessions,
        **{name: format_number(getattr(course, name)) for name in ("units", "fee", "wage")},
    }


def _section_summary(section: Section, scheme: Scheme) -> str:
    band, degree, category = scheme.band_of(section.students), section.degree, section.category
    units, sessions, fee, wage = section.units, section.sessions, section.fee, section.wage
    if band and degree and category and units and sessions is not None and fee is not None and wage is not None:
        return summary(Course("", Group(band, degree, category), units, section.students, sessions, fee, wage), scheme)
    return _("Students %(students)d, units %(units)s") % {
        "students": section.students,
        "units": _("variable") if units is None else format_number(units),
    }


def _subject(course: Course) -> str:
    return course.name or _("Unnamed course")


def _department_of(record: CourseRecord) -> str:
    """The one that the record, as edited and as stored, shares with the rest of its class."""
    stored = record.semester.records.of_class(record.lead_id).stored().sections if record.pk else []
    return common_department([record.to_section(), *stored])


@transaction.atomic
def save_course(*, record: CourseRecord, user: User) -> None:
    """Saves one section. Raises IncompleteRecordError, and saves nothing, if a planned class would lack something."""
    semester = record.semester
    if record.pk:
        entries = history.unsaved_changes(record, str(record), _EDITED, semester.scheme)
    else:
        entries = [Entry(str(record), _("Added"), after=_section_summary(record.to_section(), semester.scheme))]
    department = _department_of(record)
    record.save()
    history.record(history.of_department(department, entries), user=user, semester=semester)
    refill(semester=semester, user=user, edited=[record.pk])
    after_edit(semester)


@transaction.atomic
def delete_courses(*, semester: Semester, records: Iterable[CourseRecord], user: User) -> None:
    """Deletes these sections, and leaves the rest of their classes. Raises as `save_course` does."""
    removed, scheme = list(records), semester.scheme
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
    write_sections(semester, SectionChanges(removed=ids))
    refill(semester=semester, user=user, edited=partners)
    after_edit(semester)


class Stored(NamedTuple):
    pk: int
    row: PlannedRow


def stored_courses(semester: Semester) -> list[Stored]:
    """The planned classes, each with the id of the section that is paid for."""
    if not semester.pk:
        return []
    following = semester.records.in_planned_classes().exclude(**dict.fromkeys(RATE_FLAGS, False))
    rated = {row[0]: flagged(RATED, row[1:]) for row in streamed(following.values_list("pk", *RATE_FLAGS))}
    courses, own = semester.planned_courses(), frozenset[str]()
    return [Stored(pk, PlannedRow(course, rated.get(pk, own))) for pk, course in courses.items()]


@dataclass
class CourseChanges:
    added: list[PlannedRow] = field(default_factory=list)
    changed: list[tuple[Stored, PlannedRow]] = field(default_factory=list)
    removed: list[Stored] = field(default_factory=list)
    unchanged: int = 0

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.removed)

    def note(self, old: Stored, new: PlannedRow | None) -> None:
        if new is None:
            self.removed.append(old)
        elif new == old.row:
            self.unchanged += 1
        else:
            self.changed.append((old, new))

    def entries(self, scheme: Scheme) -> Iterator[Entry]:
        for old, new in self.changed:
            subject, department = _subject(new.course), common_department([old.row.course, new.course])
            differences = history.differences(CourseRecord, subject, _columns(old.row), _columns(new), scheme)
            yield from history.of_department(department, differences)
            if (before := _parts(old.row.course)) != (after := _parts(new.course)):
                yield Entry(subject, _("Sections"), before, after, department, free_of_pay=True)
        for old in self.removed:
            gone = old.row.course
            yield Entry(_subject(gone), _("Removed"), summary(gone, scheme), "", gone.department)
        for new in self.added:
            yield Entry(_subject(new.course), _("Added"), "", summary(new.course, scheme), new.course.department)


def _columns(row: PlannedRow) -> dict[str, object]:
    flags = {flag: kind in row.from_rates for kind, flag in zip(RATED, RATE_FLAGS, strict=True)}
    listed = {"section_id": row.course.section_id, "department": row.course.department}
    return values_of_course(row.course) | listed | flags


def _parts(course: Course) -> str:
    line = _("%(name)s: students %(students)d, units %(units)s, fee %(fee)s, overhead %(overhead)s")
    shown = (
        {name: history.show(name, getattr(part, name)) for name in ("units", "fee", "overhead")}
        | {"name": part.section_id or part.name, "students": part.students}
        for part in course.sections
    )
    return joined("; ", (line % values for values in shown)) or _("one section")


def keeping_rates(old: PlannedRow, course: Course, from_rates: frozenset[str] = frozenset()) -> PlannedRow:
    """A value that came from the rate table goes on following it while the value and the group stay the same."""
    same = {kind for kind in old.from_rates if getattr(old.course, kind) == getattr(course, kind)}
    if old.course.group[1:] != course.group[1:]:
        same = set()
    elif old.course.group != course.group:
        same.discard("sessions")
    return PlannedRow(course, from_rates | same)


def compare_courses(stored: Sequence[Stored], incoming: Iterable[PlannedRow]) -> CourseChanges:
    """Pair by section ID, then equal courses, then the rest by name, so that those sharing a name are not mixed up."""
    changes, rows = CourseChanges(), list(incoming)
    pairs = pair_up([old.row.course for old in stored], [new.course for new in rows], lambda course: course)
    for position, earlier in pairs.items():
        old, new = stored[earlier], rows[position]
        changes.note(old, keeping_rates(old.row, new.course, new.from_rates))
    paired = set(pairs.values())
    changes.added = [new for position, new in enumerate(rows) if position not in pairs]
    changes.removed = [old for position, old in enumerate(stored) if position not in paired]
    return changes


def apply_changes(*, semester: Semester, changes: CourseChanges, user: User) -> None:
    """Changes whole classes. Call inside a transaction, and follow with `after_edit`."""
    # A first list is one event, not thousands.
    if changes.changed or changes.removed or changes.unchanged:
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
    write_sections(semester, writing)
