"""Adding, editing and deleting courses, one at a time or as a whole list."""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from django.db import connection, transaction
from django.utils.translation import gettext as _

from planning.domain.courses import Course
from planning.domain.money import format_number, plain
from planning.domain.rates import RATED
from planning.domain.scheme import Scheme
from planning.importing.outcome import PlannedRow
from planning.models import CourseRecord, Semester, User
from planning.models.semesters import COURSE_VALUES, course_from_values, values_of_course
from planning.services import history
from planning.services.history import Entry
from planning.services.semesters import after_edit

RATE_FLAGS = tuple(f"{kind}_from_rates" for kind in RATED)
_BATCH = 2000


def summary(course: Course, scheme: Scheme) -> str:
    return _("%(group)s; students %(students)d, units %(units)s, sessions %(sessions)d, fee %(fee)s, wage %(wage)s") % {
        "group": scheme.label(course.group),
        "students": course.students,
        "sessions": course.sessions,
        **{name: format_number(getattr(course, name)) for name in ("units", "fee", "wage")},
    }


def _subject(course: Course) -> str:
    return course.name or _("Unnamed course")


@transaction.atomic
def save_course(*, record: CourseRecord, user: User) -> None:
    semester = record.semester
    if record.pk:
        entries = history.unsaved_changes(record, str(record), (*COURSE_VALUES, *RATE_FLAGS), semester.scheme)
    else:
        entries = [Entry(str(record), _("Added"), after=summary(record.to_course(semester.scheme), semester.scheme))]
    record.save()
    history.record(entries, user=user, semester=semester)
    after_edit(semester)


@transaction.atomic
def delete_courses(*, semester: Semester, records: Iterable[CourseRecord], user: User) -> None:
    removed = [Stored(record.pk, PlannedRow(record.to_course(semester.scheme), frozenset())) for record in records]
    apply_changes(semester=semester, changes=CourseChanges(removed=removed), user=user)
    after_edit(semester)


class Stored(NamedTuple):
    pk: int
    row: PlannedRow


def stored_courses(semester: Semester) -> list[Stored]:
    if not semester.pk:
        return []
    stored = []
    for pk, *values in semester.courses.order_by("pk").values_list("pk", *RATE_FLAGS, *COURSE_VALUES).iterator():
        rated = frozenset(kind for kind, flag in zip(RATED, values, strict=False) if flag)
        stored.append(Stored(pk, PlannedRow(course_from_values(semester.scheme, tuple(values[len(RATED) :])), rated)))
    return stored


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
            yield from history.differences(CourseRecord, _subject(new.course), _columns(old.row), _columns(new), scheme)
        for old in self.removed:
            yield Entry(_subject(old.row.course), _("Removed"), before=summary(old.row.course, scheme))
        for new in self.added:
            yield Entry(_subject(new.course), _("Added"), after=summary(new.course, scheme))


def _columns(row: PlannedRow) -> dict[str, object]:
    flags = {flag: kind in row.from_rates for kind, flag in zip(RATED, RATE_FLAGS, strict=True)}
    return values_of_course(row.course) | flags


def keeping_rates(old: PlannedRow, course: Course, from_rates: frozenset[str] = frozenset()) -> PlannedRow:
    """A value that came from the rate table goes on following it while the value and the group stay the same."""
    same = {kind for kind in old.from_rates if getattr(old.course, kind) == getattr(course, kind)}
    if old.course.group[1:] != course.group[1:]:
        same = set()
    elif old.course.group != course.group:
        same.discard("sessions")
    return PlannedRow(course, from_rates | same)


def compare_courses(stored: Sequence[Stored], incoming: Iterable[PlannedRow]) -> CourseChanges:
    """Pair equal courses first, then the rest by name in order, so that sections sharing a name are not mixed up."""
    changes = CourseChanges()
    waiting, unpaired = list(stored), list(incoming)
    keys: list[Callable[[Course], object]] = [lambda course: course, lambda course: course.name]
    for key in keys:
        queues: dict[object, deque[Stored]] = defaultdict(deque)
        for old in waiting:
            queues[key(old.row.course)].append(old)
        rest = []
        for new in unpaired:
            if queue := queues.get(key(new.course)):
                old = queue.popleft()
                changes.note(old, keeping_rates(old.row, new.course, new.from_rates))
            else:
                rest.append(new)
        waiting, unpaired = sorted(old for queue in queues.values() for old in queue), rest
    changes.added, changes.removed = unpaired, waiting
    return changes


def apply_changes(*, semester: Semester, changes: CourseChanges, user: User) -> None:
    """Call inside a transaction, and follow with `after_edit`."""
    # A first upload is one event, not thousands.
    if changes.changed or changes.removed or changes.unchanged:
        history.record(changes.entries(semester.scheme), user=user, semester=semester)
    for start in range(0, len(changes.removed), _BATCH):
        semester.courses.filter(pk__in=[old.pk for old in changes.removed[start : start + _BATCH]]).delete()
    for start in range(0, len(changes.changed), _BATCH):
        CourseRecord.objects.bulk_create(
            (
                CourseRecord(pk=old.pk, semester_id=semester.pk, **_columns(new))
                for old, new in changes.changed[start : start + _BATCH]
            ),
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=[*COURSE_VALUES, *RATE_FLAGS],
        )
    _insert(semester, changes.added)


def _insert(semester: Semester, rows: Sequence[PlannedRow]) -> None:
    """In SQL, because `bulk_create` takes several seconds to build the statements for 100,000 rows."""
    names = ("semester_id", *COURSE_VALUES, *RATE_FLAGS)
    table, columns = CourseRecord._meta.db_table, ", ".join(map(connection.ops.quote_name, names))
    statement = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(names))})"
    as_text = cache(plain)
    values = (
        [semester.pk, *(as_text(value) if isinstance(value, Decimal) else value for value in _columns(row).values())]
        for row in rows
    )
    with connection.cursor() as cursor:
        cursor.executemany(statement, values)  # type: ignore[arg-type]
