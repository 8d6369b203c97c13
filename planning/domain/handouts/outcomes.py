"""For each class under a plan: its sessions, or the merge or closing that it is part of."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto
from typing import Protocol

from planning.domain.classes.departments import WHOLE, Scope
from planning.domain.common.money import ZERO, exact
from planning.domain.handouts.editions import ListedSection
from planning.domain.model import pricing
from planning.domain.model.applied_merges import ClassSummary, Merge
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import ledger_of
from planning.domain.model.planned_classes import PlannedClass, PlannedSection


class GivesSessions(Protocol):
    """A plan, or an edition."""

    def sessions_of(self, course: PlannedClass) -> int: ...


class OutcomeKind(Enum):
    SMALL = auto()
    GROWN = auto()  # To full size, by enrolment or by taking in students. Its wages are still the plan's.
    HOST = auto()  # It was full-size already, so the plan knows neither its sessions nor its wages.
    MERGED = auto()
    CLOSED = auto()
    SHARED = auto()  # A taught class, as told to a department or teacher that is not the one paid for it.


@dataclass(frozen=True, slots=True)
class ClassOutcome:
    kind: OutcomeKind
    name: str
    section_id: str
    teacher: str
    department: str
    students: int  # With those who move in.
    course: PlannedClass | None = None  # Only if the plan gives it sessions.
    sessions: int = 0
    arrivals: tuple[ClassSummary, ...] = ()
    into: ClassSummary | None = None
    ends_course: bool = False
    listed: tuple[ListedSection, ...] = ()  # Of an edition: each of `sections`, with its own teacher and department.
    paid_section: int = 0  # A position in `listed`.
    paid_under: ClassSummary | None = None  # Of a shared class.
    is_amended: bool = False  # Since the edition before.

    @property
    def is_salaried(self) -> bool:
        return bool(self.course and self.course.salaried)

    @property
    def is_cancelled(self) -> bool:
        return self.kind in (OutcomeKind.MERGED, OutcomeKind.CLOSED)

    @property
    def sections(self) -> list[PlannedSection]:
        """Those that are taught together in it. Empty if it is one section, whoever moves in."""
        own = [part for part in self.course.sections if not part.moved_in] if self.course else []
        return own if len(own) > 1 else []

    @property
    @exact
    def pay(self) -> Decimal:
        return pricing.wages(self.course, self.sessions) if self.course else ZERO


@exact
def total_pay(outcomes: Iterable[ClassOutcome]) -> Decimal:
    return sum((outcome.pay for outcome in outcomes), ZERO)


def outcomes_of(inputs: Inputs, plan: GivesSessions, reader: Scope = WHOLE) -> list[ClassOutcome]:
    """Of the reader's departments. Where students move to or from another, its class stays unnamed."""
    unclaimed = [merge for merge in inputs.applied.merges if merge.host]
    outcomes = []
    for line in ledger_of(inputs, plan.sessions_of):
        if course := line.course:
            kind = OutcomeKind.SMALL if line.is_small else OutcomeKind.GROWN
            names = course.name or course.group.id, course.section_id, course.teacher, course.department
            arrivals = tuple(merge.mover for merge in claim_merges(course, unclaimed))
            outcomes.append(ClassOutcome(kind, *names, course.students, course, line.sessions, arrivals))
    outcomes += _full_size_hosts(unclaimed)
    outcomes += map(_cancelled, inputs.applied.merges)
    return [shown_outcome(outcome, reader) for outcome in outcomes if outcome.department in reader]


def _names(one: PlannedClass | ClassSummary | ClassOutcome | ListedSection) -> tuple[str, str, str, str]:
    return one.name, one.section_id, one.teacher, one.department


def claim_merges(course: PlannedClass, unclaimed: list[Merge]) -> Iterator[Merge]:
    """Takes its merges off the list. Sizes are compared too: without IDs, nothing else may tell two classes apart."""
    size = 0
    for part in course.sections:
        if part.moved_in:
            merge = next(
                merge
                for merge in unclaimed
                if merge.host
                and (_names(merge.host), merge.host.students) == (_names(course), size)
                and (merge.mover.name, merge.mover.students) == (part.name, part.students)
            )
            unclaimed.remove(merge)
            yield merge
        size += part.students


def _full_size_hosts(merges: Iterable[Merge]) -> Iterator[ClassOutcome]:
    """Each merge has its host at the size that the one before left it."""
    arrivals: dict[ClassSummary, list[tuple[ClassSummary, ...]]] = defaultdict(list)
    for merge in merges:
        if host := merge.host:
            earlier = arrivals[host].pop() if arrivals[host] else ()
            arrivals[host._replace(students=merge.host_after)].append((*earlier, merge.mover))
    for host, each in arrivals.items():
        yield from (ClassOutcome(OutcomeKind.HOST, *_names(host), host.students, arrivals=movers) for movers in each)


def _cancelled(merge: Merge) -> ClassOutcome:
    kind, mover = OutcomeKind.MERGED if merge.host else OutcomeKind.CLOSED, merge.mover
    return ClassOutcome(kind, *_names(mover), mover.students, into=merge.host, ends_course=merge.ends_course)


def shared(outcome: ClassOutcome, section: ListedSection | None = None) -> ClassOutcome:
    """A taught class without its pay, for its other teachers, or as one of the sections that are not paid for."""
    paid = ClassSummary(*_names(outcome), "", outcome.students, None)
    own, students = _names(section or outcome), (section or outcome).students
    return ClassOutcome(
        OutcomeKind.SHARED, *own, students, None, outcome.sessions, paid_under=paid, is_amended=outcome.is_amended
    )


def shared_sections(outcome: ClassOutcome) -> list[ClassOutcome]:
    return [shared(outcome, section) for at, section in enumerate(outcome.listed) if at != outcome.paid_section]


def shown_class(party: ClassSummary, reader: Scope) -> ClassSummary:
    return party if party.department in reader else ClassSummary("", "", "", "", "", party.students, None)


def shown_section(section: ListedSection, reader: Scope) -> ListedSection:
    """If another department lists it, its teacher is that department's."""
    return section if section.department in reader else section._replace(teacher="")


def shown_outcome(outcome: ClassOutcome, reader: Scope) -> ClassOutcome:
    if reader.is_whole:
        return outcome
    return replace(
        outcome,
        arrivals=tuple(shown_class(mover, reader) for mover in outcome.arrivals),
        into=outcome.into and shown_class(outcome.into, reader),
        listed=tuple(shown_section(section, reader) for section in outcome.listed),
        paid_under=outcome.paid_under and shown_class(outcome.paid_under, reader),
    )
