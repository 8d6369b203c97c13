"""What becomes of each class that a plan touches."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto

from planning.domain.courses import Course, CourseSection
from planning.domain.departments import WHOLE, Scope
from planning.domain.inputs import Inputs
from planning.domain.merging.records import Merge, Party
from planning.domain.money import ZERO, exact
from planning.domain.plans import Plan


class Kind(Enum):
    SMALL = auto()
    GROWN = auto()  # To full size, by taking in students. Its wages are still the plan's.
    HOST = auto()  # It was full-size already, so the plan knows neither its sessions nor its wages.
    MERGED = auto()
    CLOSED = auto()


@dataclass(frozen=True, slots=True)
class Outcome:
    kind: Kind
    name: str
    section_id: str
    teacher: str
    department: str
    students: int  # With those who move in.
    course: Course | None = None  # Only if the plan gives it sessions.
    sessions: int = 0
    arrivals: tuple[Party, ...] = ()
    into: Party | None = None
    ends_course: bool = False

    @property
    def is_cancelled(self) -> bool:
        return self.kind in (Kind.MERGED, Kind.CLOSED)

    @property
    def sections(self) -> list[CourseSection]:
        """Those that are taught together in it. Empty if it is one section, whoever moves in."""
        own = [part for part in self.course.sections if not part.moved_in] if self.course else []
        return own if len(own) > 1 else []

    @property
    @exact
    def pay(self) -> Decimal:
        return self.course.session_cost * self.sessions if self.course else ZERO


@exact
def total_pay(outcomes: Iterable[Outcome]) -> Decimal:
    return sum((outcome.pay for outcome in outcomes), ZERO)


def outcomes_of(inputs: Inputs, plan: Plan, reader: Scope = WHOLE) -> list[Outcome]:
    """Of the reader's departments. Where students move to or from another, its class stays unnamed."""
    unclaimed = [merge for merge in inputs.applied.merges if merge.host]
    taught = [(Kind.SMALL, course) for course in inputs.courses]
    taught += ((Kind.GROWN, course) for course in inputs.applied.grown)
    outcomes = []
    for kind, course in taught:
        names = course.name or course.group.id, course.section_id, course.teacher, course.department
        arrivals = tuple(_claim_arrivals(course, unclaimed))
        outcomes.append(Outcome(kind, *names, course.students, course, plan.sessions_of(course), arrivals))
    outcomes += _full_size_hosts(unclaimed)
    outcomes += map(_cancelled, inputs.applied.merges)
    return [_shown(outcome, reader) for outcome in outcomes if outcome.department in reader]


def _names(one: Course | Party) -> tuple[str, str, str, str]:
    return one.name, one.section_id, one.teacher, one.department


def _claim_arrivals(course: Course, unclaimed: list[Merge]) -> Iterator[Party]:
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
            yield merge.mover
        size += part.students


def _full_size_hosts(merges: Iterable[Merge]) -> Iterator[Outcome]:
    """Each merge has its host at the size that the one before left it."""
    arrivals: dict[Party, list[tuple[Party, ...]]] = defaultdict(list)
    for merge in merges:
        if host := merge.host:
            earlier = arrivals[host].pop() if arrivals[host] else ()
            arrivals[host._replace(students=merge.host_after)].append((*earlier, merge.mover))
    for host, each in arrivals.items():
        yield from (Outcome(Kind.HOST, *_names(host), host.students, arrivals=movers) for movers in each)


def _cancelled(merge: Merge) -> Outcome:
    kind, mover = Kind.MERGED if merge.host else Kind.CLOSED, merge.mover
    return Outcome(kind, *_names(mover), mover.students, into=merge.host, ends_course=merge.ends_course)


def _shown(outcome: Outcome, reader: Scope) -> Outcome:
    def shown(party: Party) -> Party:
        return party if party.department in reader else Party("", "", "", "", "", party.students, None)

    if not (outcome.arrivals or outcome.into):
        return outcome
    return replace(outcome, arrivals=tuple(map(shown, outcome.arrivals)), into=outcome.into and shown(outcome.into))
