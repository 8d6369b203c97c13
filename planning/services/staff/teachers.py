"""Changing the teachers' list, which updates the semesters that follow it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace

from django.db import transaction
from django.utils import timezone

from planning.domain.classes.correctable import OF_A_TEACHER, follows_teacher
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model.teachers import Teacher, TeacherList
from planning.models import Adoption, CorrectionRecord, SectionRecord, Semester, TeacherRecord, User
from planning.models.stored import IncompleteRecordError
from planning.models.teachers import TEACHER_VALUES
from planning.services import history
from planning.services.editing.filling import refill
from planning.services.editing.listed_teachers import FOLLOWS_LIST, follows_contracts, teacher_list
from planning.services.editing.rates import missing_rate
from planning.services.editing.semesters import after_edit
from planning.services.history import Entry
from planning.services.locks import all_locked
from planning.services.permissions import Right, require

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
            if old.other_names != new.other_names:
                was, now = (joined("; ", one.other_names) or _("none") for one in (old, new))
                yield Entry(new.name, _("Other names"), was, now, free_of_pay=True)
        for old in self.removed:
            yield Entry(old.name, _("Removed from the teachers' list"), before=summary(old))
        for new in self.added:
            yield Entry(new.name, _("Added to the teachers' list"), after=summary(new))


def compare_teachers(
    stored: TeacherList, incoming: Iterable[Teacher], columns: Collection[Field], *, remove_others: bool = False
) -> TeacherChanges:
    """What a file changes. A teacher keeps the stored names, and any value for which the file has no column."""
    changes = TeacherChanges()
    people: dict[tuple[Teacher, ...], list[Teacher]] = defaultdict(list)
    for teacher in incoming:
        fitting = stored.fitting(teacher.name)
        if len(fitting) == 1:
            kept = {name: getattr(fitting[0], name) for name in TEACHER_VALUES if Field(name) not in columns}
            other_names = tuple(sorted({*fitting[0].other_names, *teacher.other_names}))
            people[fitting].append(replace(teacher, name=fitting[0].name, other_names=other_names, **kept))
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


@dataclass
class TeacherUpdate:
    updated: dict[str, int] = field(default_factory=dict)  # How many planned classes changed, by semester.
    refused: list[str] = field(default_factory=list)  # Why other semesters were left as they were.
    corrected: dict[str, int] = field(default_factory=dict)  # How many sections keep a correction instead.


def save_teachers(*, changes: TeacherChanges, user: User, semester: Semester | None = None) -> TeacherUpdate:
    """Updates `semester`, and all that have no adopted plan. Saves nothing if `semester` would lack something."""
    require(user, Right.PLAN, Right.SEE_PAY)
    outcome = TeacherUpdate()
    with all_locked():
        _write(changes, user)
        history.record(_history_of(changes), user=user, semester=None, planners_only=True)
        reached = SectionRecord.all_sections.filter(FOLLOWS_LIST | follows_contracts(teacher_list()))
        following = Semester.objects.filter(pk__in=reached.values("semester"))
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
        outcome.corrected = _corrected_instead(changes, lagging=adopted - {semester and semester.pk})
    return outcome


def _corrected_instead(changes: TeacherChanges, lagging: Collection[int]) -> dict[str, int]:
    """By semester, the sections that would follow a changed value if it were not corrected."""
    before = TeacherList(old for old, _new in changes.changed)
    after = TeacherList([*changes.added, *(new for _old, new in changes.changed)])
    held = CorrectionRecord.objects.filter(field__in=OF_A_TEACHER).exclude(section=None).exclude(semester__in=lagging)
    rows = held.values_list("semester__name", "section", "section__teacher", "field", "listed")
    sections = {
        (semester, pk)
        for semester, pk, teacher, name, listed in rows
        if follows_teacher(name, listed or {})
        and getattr(after.find(teacher), name, None) not in (None, "", getattr(before.find(teacher), name, None))
    }
    return dict(Counter(semester for semester, _pk in sorted(sections)))


def _history_of(changes: TeacherChanges) -> Iterable[Entry]:
    """A whole list that is added is one event, not thousands."""
    if len(changes.added) <= _MOST_ADDITIONS_NAMED:
        return changes.entries()
    added = Entry(_("Teachers"), _("Added to the teachers' list"), after=format_number(len(changes.added)))
    return [*replace(changes, added=[]).entries(), added]


def _write(changes: TeacherChanges, user: User) -> None:
    ids = defaultdict(list)
    given: dict[str, dict[str, str]] = {}
    for record in TeacherRecord.objects.all():
        ids[record.to_teacher()].append(record.pk)
        given |= record.other_names
    outdated = [*changes.removed, *(old for old, _new in changes.changed)]
    if Counter(outdated) - Counter({teacher: len(found) for teacher, found in ids.items()}):
        raise PlanningError(_("Someone else changed the teachers' list meanwhile. Please check it again."))
    gone = [ids[teacher].pop() for teacher in changes.removed]
    for start in range(0, len(gone), _BATCH):
        TeacherRecord.objects.filter(pk__in=gone[start : start + _BATCH]).delete()
    edited = [TeacherRecord.of(new) for _old, new in changes.changed]
    added, now = list(map(TeacherRecord.of, changes.added)), {"by": str(user), "at": timezone.localtime().isoformat()}
    for record in (*edited, *added):
        record.other_names = {name: given.get(name, now) for name in record.other_names}
    for record, (old, _new) in zip(edited, changes.changed, strict=True):
        record.pk = ids[old].pop()
    TeacherRecord.objects.bulk_create(
        edited,
        _BATCH,
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["name", *TEACHER_VALUES, "other_names", "assumed"],
    )
    TeacherRecord.objects.bulk_create(added, _BATCH)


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
