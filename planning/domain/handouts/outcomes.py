"""What becomes of each class that a plan touches."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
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
    intakes = _intakes(inputs.applied.merges)
    taught = [(Kind.SMALL, course) for course in inputs.courses]
    taught += ((Kind.GROWN, course) for course in inputs.applied.carried if course.sections)
    outcomes = []
    for kind, course in taught:
        took_in = any(part.moved_in for part in course.sections)
        merges = intakes[_key(course, course.students)].pop(0) if took_in else []
        names = course.name or course.group.id, course.section_id, course.teacher, course.department
        outcomes.append(Outcome(kind, *names, course.students, course, plan.sessions_of(course), _movers(merges)))
    outcomes += (_host(merges) for remaining in intakes.values() for merges in remaining)
    outcomes += map(_cancelled, inputs.applied.merges)
    return [_shown(outcome, reader) for outcome in outcomes if outcome.department in reader]


_Key = tuple[str, str, str, str, int]


def _key(host: Course | Party, students: int) -> _Key:
    return host.name, host.section_id, host.teacher, host.department, students


def _intakes(merges: Sequence[Merge]) -> dict[_Key, list[list[Merge]]]:
    """The merges into each class, by its final size too: without IDs, nothing else may tell two classes apart."""
    intakes: dict[_Key, list[list[Merge]]] = defaultdict(list)
    for merge in merges:
        if merge.host:
            earlier = intakes[_key(merge.host, merge.host.students)]
            intakes[_key(merge.host, merge.host_after)].append([*(earlier.pop() if earlier else ()), merge])
    return intakes


def _movers(merges: Iterable[Merge]) -> tuple[Party, ...]:
    return tuple(merge.mover for merge in merges)


def _host(merges: Sequence[Merge]) -> Outcome:
    last = merges[-1]
    assert last.host
    return Outcome(Kind.HOST, *_key(last.host, last.host_after), arrivals=_movers(merges))


def _cancelled(merge: Merge) -> Outcome:
    kind = Kind.MERGED if merge.host else Kind.CLOSED
    return Outcome(kind, *_key(merge.mover, merge.mover.students), into=merge.host, ends_course=merge.ends_course)


def _shown(outcome: Outcome, reader: Scope) -> Outcome:
    def shown(party: Party) -> Party:
        return party if party.department in reader else Party("", "", "", "", "", party.students, None)

    if not (outcome.arrivals or outcome.into):
        return outcome
    return replace(outcome, arrivals=tuple(map(shown, outcome.arrivals)), into=outcome.into and shown(outcome.into))
