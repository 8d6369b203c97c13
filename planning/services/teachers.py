"""Changing the teachers' list, which updates the semesters that follow it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from django.db import transaction

from planning.domain.classes.teachers import Teacher, TeacherList
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.money import format_number
from planning.domain.text import gettext as _
from planning.domain.text import joined
from planning.models import Adoption, CourseRecord, Semester, TeacherRecord, User
from planning.models.stored import IncompleteRecordError
from planning.models.teachers import TEACHER_VALUES
from planning.services import history
from planning.services.filling import refill
from planning.services.history import Entry
from planning.services.listed_teachers import FOLLOWS_LIST, teacher_list
from planning.services.rates import missing_rate
from planning.services.semesters import after_edit

__all__ = ["Outcome", "TeacherChanges", "compare_teachers", "locked_list", "save_teachers", "summary", "teacher_list"]

_BATCH = 500
_MOST_ADDITIONS_NAMED = 100


def summary(teacher: Teacher) -> str:
    values = ((name, getattr(teacher, name)) for name in TEACHER_VALUES)
    shown = (Field(name).label + ": " + history.show(name, value) for name, value in values if value not in ("", None))
    return joined("; ", shown) or _("no values")


@dataclass
class TeacherChanges:
    added: list[Teacher] = field(default_factory=list)
    changed: list[tuple[Teacher, Teacher]] = field(default_factory=list)
    removed: list[Teacher] = field(default_factory=list)
    unchanged: int = 0

    def __len__(self) -> int:
        return len(self.added) + len(self.changed) + len(self.removed)

    def note(self, old: Collection[Teacher], new: Collection[Teacher]) -> None:
        """One person's entries, before and after."""
        gone, come = (list((Counter(one) - Counter(other)).elements()) for one, other in ((old, new), (new, old)))
        self.unchanged += len(new) - len(come)
        self.changed += zip(gone, come, strict=False)
        self.removed += gone[len(come) :]
        self.added += come[len(gone) :]

    def entries(self) -> Iterator[Entry]:
        for old, new in self.changed:
            before, after = ({name: getattr(one, name) for name in ("name", *TEACHER_VALUES)} for one in (old, new))
            yield from history.differences(TeacherRecord, new.name, before, after)
        for old in self.removed:
            yield Entry(old.name, _("Removed from the teachers' list"), before=summary(old))
        for new in self.added:
            yield Entry(new.name, _("Added to the teachers' list"), after=summary(new))


def compare_teachers(
    stored: TeacherList, incoming: Iterable[Teacher], columns: Collection[Field], *, remove_others: bool = False
) -> TeacherChanges:
    """What a file changes. A teacher keeps the stored spelling, and any value for which the file has no column."""
    changes = TeacherChanges()
    people: dict[tuple[Teacher, ...], list[Teacher]] = defaultdict(list)
    for teacher in incoming:
        fitting = stored.fitting(teacher.name)
        if len(fitting) == 1:
            kept = {name: getattr(fitting[0], name) for name in TEACHER_VALUES if Field(name) not in columns}
            people[fitting].append(replace(teacher, name=fitting[0].name, **kept))
        elif fitting:
            people[fitting].append(teacher)
        else:
            changes.added.append(teacher)
    waiting = Counter(stored.teachers)
    for fitting, new in people.items():
        # Spellings can overlap, and an entry is replaced only once.
        old = Counter(fitting) & waiting
        waiting -= old
        changes.note(list(old.elements()), new)
    if remove_others:
        changes.removed += waiting.elements()
    return changes


@contextmanager
def locked_list() -> Iterator[None]:
    """A transaction in which nobody else edits the list, or a semester that it may reach."""
    with transaction.atomic():
        list(Semester.objects.select_for_update().order_by("pk").values_list("pk"))
        yield


@dataclass
class Outcome:
    updated: dict[str, int] = field(default_factory=dict)  # How many planned classes changed, by semester.
    refused: list[str] = field(default_factory=list)  # Why other semesters were left as they were.


def save_teachers(*, changes: TeacherChanges, user: User, semester: Semester | None = None) -> Outcome:
    """Updates `semester`, and all that have no adopted plan. Saves nothing if `semester` would lack something."""
    outcome = Outcome()
    with locked_list():
        _write(changes)
        history.record(_history_of(changes), user=user, semester=None, planners_only=True)
        following = Semester.objects.filter(pk__in=CourseRecord.all_sections.filter(FOLLOWS_LIST).values("semester"))
        adopted = set(Adoption.objects.values_list("run__semester", flat=True))
        for follower in following:
            if follower != semester and (follower.pk in adopted or not changes):
                continue
            try:
                if count := _update(follower, user):
                    outcome.updated[follower.name] = count
            except PlanningError as error:
                if follower == semester:
                    raise
                message = _("“%(semester)s” was left as it was. %(reason)s")
                outcome.refused.append(message % {"semester": follower, "reason": error})
    return outcome


def _history_of(changes: TeacherChanges) -> Iterable[Entry]:
    """A whole list that is added is one event, not thousands."""
    if len(changes.added) <= _MOST_ADDITIONS_NAMED:
        return changes.entries()
    added = Entry(_("Teachers"), _("Added to the teachers' list"), after=format_number(len(changes.added)))
    return [*replace(changes, added=[]).entries(), added]


def _write(changes: TeacherChanges) -> None:
    ids = defaultdict(list)
    for record in TeacherRecord.objects.all():
        ids[record.to_teacher()].append(record.pk)
    outdated = [*changes.removed, *(old for old, _new in changes.changed)]
    if Counter(outdated) - Counter({teacher: len(found) for teacher, found in ids.items()}):
        raise PlanningError(_("Someone else changed the teachers' list meanwhile. Please check it again."))
    gone = [ids[teacher].pop() for teacher in changes.removed]
    for start in range(0, len(gone), _BATCH):
        TeacherRecord.objects.filter(pk__in=gone[start : start + _BATCH]).delete()
    edited = [TeacherRecord.of(new) for _old, new in changes.changed]
    for record, (old, _new) in zip(edited, changes.changed, strict=True):
        record.pk = ids[old].pop()
    TeacherRecord.objects.bulk_create(
        edited, _BATCH, update_conflicts=True, unique_fields=["id"], update_fields=["name", *TEACHER_VALUES]
    )
    TeacherRecord.objects.bulk_create(map(TeacherRecord.of, changes.added), _BATCH)


@transaction.atomic
def _update(semester: Semester, user: User) -> int:
    updated = refill(semester=semester, user=user)
    try:
        after_edit(semester)
    except IncompleteRecordError as error:
        if rate := missing_rate(semester, error):
            message = _("“%(course)s”, taught by %(teacher)s, would need “%(rate)s”. Give that under Rates first.")
        else:
            message = _("“%(course)s”, taught by %(teacher)s, has only the teachers' list to give it: %(fields)s.")
        fields = ", ".join(lacking.label for lacking in error.lacking)
        words = {"course": error.section.name, "teacher": error.section.teacher, "rate": rate, "fields": fields}
        raise PlanningError(message % words) from None
    return updated
