"""The difference between two editions, by section."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto

from planning.domain.classes.departments import Scope, in_order
from planning.domain.common.money import ZERO, exact
from planning.domain.handouts.changes import natural_order
from planning.domain.handouts.editions import ListedSection
from planning.domain.handouts.outcomes import shown_class, shown_outcome, shown_section
from planning.domain.handouts.people import People
from planning.domain.handouts.section_states import SectionState, side_by_side
from planning.domain.model.applied_merges import ClassSummary


class ChangeKind(Enum):
    """The most urgent first."""

    CANCELLED = auto()
    RESTORED = auto()  # Its cancellation is taken back.
    REDIRECTED = auto()  # It stays cancelled, but its students go elsewhere.
    NEW = auto()
    FILLED = auto()
    SESSIONS = auto()
    WITHDRAWN = auto()  # It is no longer taught, though the plan did not cancel it.
    TEACHER = auto()
    ARRIVALS = auto()
    DEPARTMENT = auto()
    PAY = auto()  # Only where nothing else changes.


@dataclass(frozen=True, slots=True)
class AmendedSection:
    before: SectionState
    after: SectionState
    kinds: tuple[ChangeKind, ...]
    joining: tuple[ClassSummary, ...] = ()
    not_joining: tuple[ClassSummary, ...] = ()

    @property
    def section(self) -> ListedSection:
        return self.after.section

    @property
    def students(self) -> int:
        """With those who move in."""
        outcome = self.after.outcome
        return outcome.students if outcome and outcome.arrivals else self.section.students

    @property
    def class_department(self) -> str:
        return (self.after if self.after.outcome else self.before).department

    @property
    def departments(self) -> set[str]:
        """Its own, its class's, and those that it has left. All are told."""
        left = (self.before.section.department, self.before.department) if ChangeKind.DEPARTMENT in self.kinds else ()
        return {self.section.department, self.class_department, *left}

    @property
    def is_pay_only(self) -> bool:
        return self.kinds == (ChangeKind.PAY,)

    def is_on_page_of(self, department: str) -> bool:
        return self.after.outcome is not None and department in (self.section.department, self.class_department)


def _key(one: ClassSummary | ListedSection | None) -> tuple[str, str] | None:
    return one and (one.section_id, "" if one.section_id else one.name)


def _main_change(before: SectionState, after: SectionState) -> ChangeKind | None:
    if after.outcome and after.is_cancelled:
        if not (before.outcome and before.is_cancelled):
            return ChangeKind.CANCELLED
        return ChangeKind.REDIRECTED if _key(before.outcome.into) != _key(after.outcome.into) else None
    if before.is_cancelled:
        # A section that has left the listing was cancelled as asked.
        return None if after.is_gone else ChangeKind.RESTORED
    if after.sessions is None:
        return ChangeKind.WITHDRAWN if before.course else None
    if after.is_small and not before.is_small:
        return ChangeKind.NEW
    if before.sessions == after.sessions or not (before.course or after.course):
        return None
    return ChangeKind.FILLED if before.is_small and not after.is_small else ChangeKind.SESSIONS


def _arrivals(state: SectionState, without: Iterable[object]) -> tuple[ClassSummary, ...]:
    known = set(without)
    return tuple(mover for mover in state.outcome.arrivals if _key(mover) not in known) if state.outcome else ()


def _amended(before: SectionState, after: SectionState, moved: set[object], people: People) -> AmendedSection:
    kinds = list(filter(None, [_main_change(before, after)]))
    is_taught = after.sessions is not None
    teachers = [people.of(state.section.teacher) for state in (before, after)]
    if before.outcome and is_taught and teachers[0] != teachers[1]:
        kinds.append(ChangeKind.TEACHER)
    joining = _arrivals(after, map(_key, _arrivals(before, ())))
    not_joining = _arrivals(before, [*moved, *map(_key, _arrivals(after, ()))]) if is_taught else ()
    if joining or not_joining:
        kinds.append(ChangeKind.ARRIVALS)
    if before.outcome and is_taught and before.section.department != after.section.department:
        kinds.append(ChangeKind.DEPARTMENT)
    if not (kinds or before.is_outside or after.is_outside) and before.pay(people) != after.pay(people):
        kinds.append(ChangeKind.PAY)
    return AmendedSection(before, after, tuple(kinds), joining, not_joining)


def amendment(before: Sequence[SectionState], after: Sequence[SectionState], people: People) -> list[AmendedSection]:
    """By kind, then by section ID or name."""
    pairs = list(side_by_side(before, after))
    moved: set[object] = {_key(old.section) for old, new in pairs if old.is_cancelled and new.is_gone}
    changes = (change for old, new in pairs if (change := _amended(old, new, moved, people)).kinds)
    return sorted(
        changes, key=lambda one: (one.kinds[0].value, natural_order(one.section.section_id or one.section.name))
    )


def shown_to(changes: Iterable[AmendedSection], reader: Scope) -> list[AmendedSection]:
    """Those of the reader's departments, without other departments' classes, teachers and pay."""
    if reader.is_whole:
        return list(changes)

    def state(one: SectionState, *, has_moved: bool) -> SectionState:
        outcome, section = one.outcome and shown_outcome(one.outcome, reader), shown_section(one.section, reader)
        one = replace(one, outcome=outcome, section=section)
        return one if one.department in reader else replace(one, is_paid=False, top_ups=(), is_withheld=has_moved)

    def classes(movers: Sequence[ClassSummary]) -> tuple[ClassSummary, ...]:
        return tuple(shown_class(mover, reader) for mover in movers)

    shown = []
    for one in within(changes, reader):
        kinds = tuple(kind for kind in one.kinds if kind is not ChangeKind.TEACHER or one.section.department in reader)
        if kinds:
            arrivals = classes(one.joining), classes(one.not_joining)
            before, after = (state(each, has_moved=ChangeKind.DEPARTMENT in kinds) for each in (one.before, one.after))
            shown.append(AmendedSection(before, after, kinds, *arrivals))
    return shown


def within(changes: Iterable[AmendedSection], scope: Scope) -> list[AmendedSection]:
    return [one for one in changes if any(name in scope for name in one.departments)]


@dataclass(frozen=True, slots=True)
class AmendmentRow:
    change: AmendedSection
    pay_before: Decimal | None  # None for a full-size class, whose pay is not known here.
    pay_after: Decimal | None
    is_topped_up: bool = False
    is_handed_over: bool = False  # On the page of the teacher who no longer has it.

    @property
    def was_salaried(self) -> bool:
        return self._is_salaried(self.change.before, self.pay_before)

    @property
    def is_salaried(self) -> bool:
        return self._is_salaried(self.change.after, self.pay_after)

    def _is_salaried(self, state: SectionState, pay: Decimal | None) -> bool:
        """Where the class has changed hands, the salary may be someone else's."""
        is_salaried = bool(state.course and state.course.salaried and state.is_paid)
        return is_salaried and not pay and ChangeKind.TEACHER not in self.change.kinds


@dataclass(frozen=True)
class AmendmentPage:
    name: str  # Of its department or teacher.
    rows: Sequence[AmendmentRow]

    @property
    @exact
    def pay_change(self) -> Decimal | None:
        """None if one of its amounts is not known."""
        known = [(row.pay_before, row.pay_after) for row in self.rows if row.pay_before or row.pay_after]
        changes = [after - before for before, after in known if before is not None and after is not None]
        return sum(changes, ZERO) if len(changes) == len(known) else None


def _page(name: str, rows: Sequence[AmendmentRow]) -> AmendmentPage:
    """A section that is not paid for is left out where the paid one's row says the same of the whole class."""

    def news(change: AmendedSection) -> tuple[object, ...]:
        return change.before.lead, change.after.lead, change.before.sessions, change.kinds

    def is_repeated(row: AmendmentRow) -> bool:
        change = row.change
        is_about_itself = change.after.lead is None or change.after.is_paid or ChangeKind.TEACHER in change.kinds
        return not (is_about_itself or row.pay_before or row.pay_after) and news(change) in told

    told = {news(row.change) for row in rows if row.change.after.is_paid}
    return AmendmentPage(name, [row for row in rows if not is_repeated(row)])


def _row(change: AmendedSection, before: Decimal, after: Decimal, *, is_topped_up: bool) -> AmendmentRow:
    known = None if change.before.is_outside else before, None if change.after.is_outside else after
    return AmendmentRow(change, *known, is_topped_up)


@exact
def by_department(changes: Iterable[AmendedSection], people: People, scope: Scope) -> list[AmendmentPage]:
    rows = defaultdict(list)
    for change in changes:
        for name in (name for name in change.departments if name in scope):
            states = change.before, change.after
            before, after = (sum(one.pay(people).values(), ZERO) if one.department == name else ZERO for one in states)
            rows[name].append(_row(change, before, after, is_topped_up=bool(after and change.after.top_ups)))
    return [_page(name, rows[name]) for name in in_order(rows)]


def _teachers_rows(change: AmendedSection, people: People) -> Iterator[tuple[str, AmendmentRow]]:
    if change.before.is_withheld or change.after.is_withheld:
        return  # Half of the pay would mislead, so the institute tells the teacher.
    before, after = change.before.pay(people), change.after.pay(people)
    # Whoever had a section of which no edition told is not told that they lost it.
    told = people.of(change.before.section.teacher) if change.before.outcome else ()
    for name in filter(None, dict.fromkeys([*told, *people.of(change.section.teacher), *before, *after])):
        amounts = before.get(name, ZERO), after.get(name, ZERO)
        if not {ChangeKind.PAY, ChangeKind.DEPARTMENT}.issuperset(change.kinds) or amounts[0] != amounts[1]:
            is_topped_up = any(people.paid(one.teacher) == name for one in change.after.top_ups)
            row = _row(change, *amounts, is_topped_up=is_topped_up)
            is_theirs = ChangeKind.TEACHER not in change.kinds or name in people.of(change.section.teacher)
            yield name, replace(row, is_handed_over=not is_theirs)


def lost_by(page: AmendmentPage, people: People) -> list[AmendmentRow]:
    """The rows of a teacher's amendment whose section is now someone else's, or is no longer in the plan."""
    return [
        row
        for row in page.rows
        if row.change.after.outcome is None or page.name not in people.of(row.change.section.teacher)
    ]


def by_teacher(changes: Iterable[AmendedSection], people: People) -> list[AmendmentPage]:
    """A class that changed hands is on both teachers' pages."""
    rows = defaultdict(list)
    for change in changes:
        for name, row in _teachers_rows(change, people):
            rows[name].append(row)
    return [_page(name, rows[name]) for name in sorted(rows, key=natural_order)]
