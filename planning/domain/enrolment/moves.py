"""What became of each class of an adopted plan, and which classes are new to it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.courses import Course, CourseMoney
from planning.domain.enrolment.allotment import Allotment
from planning.domain.inputs import Inputs
from planning.domain.money import ZERO, exact
from planning.domain.text import gettext as _


class Unplanned(NamedTuple):
    """One of today's classes that is not among the courses. If it stands as planned, a merge took it out."""

    name: str
    section_id: str
    teacher: str
    department: str
    students: int
    standing: str
    degree: int | None
    category: int | None
    units: Decimal | None


class Kind(StrEnum):
    BAND = "band"
    FILLED = "filled"
    EMPTIED = "emptied"
    NEW = "new"
    REMOVED = "removed"
    JOINED = "joined"
    MERGED = "merged"
    UNPLANNED = "unplanned"
    SESSIONS = "sessions"
    RESIZED = "resized"
    SAME = "same"

    @property
    def label(self) -> str:
        return {
            Kind.BAND: _("Changed band"),
            Kind.FILLED: _("Filled"),
            Kind.EMPTIED: _("Emptied"),
            Kind.NEW: _("New to the plan"),
            Kind.REMOVED: _("No longer listed"),
            Kind.JOINED: _("Now part of another class"),
            Kind.MERGED: _("Merged or closed"),
            Kind.UNPLANNED: _("No longer planned"),
            Kind.SESSIONS: _("Other sessions in the same band"),
            Kind.RESIZED: _("Other size in the same band"),
            Kind.SAME: _("Unchanged"),
        }[self]

    @property
    def tone(self) -> str:
        tones = {Kind.BAND: "warning", Kind.SESSIONS: "warning", Kind.FILLED: "success", Kind.EMPTIED: "error"}
        return (tones | {Kind.NEW: "info"}).get(self, "neutral")


_LEAVING: dict[str, Kind] = {Standing.FULL_SIZE: Kind.FILLED, Standing.EMPTY: Kind.EMPTIED}


@dataclass(frozen=True, slots=True)
class Move:
    kind: Kind
    taught: Course  # As it is today, or as it last was in the plan.
    then: CourseMoney | None = None
    now: CourseMoney | None = None  # Only while it is a planned class.
    students: int | None = None
    sessions: int | None = None
    assumed: bool = False
    host: str = ""

    @property
    @exact
    def effect(self) -> Decimal:
        """On the small classes' profit."""
        return (self.now.profit if self.now else ZERO) - (self.then.profit if self.then else ZERO)

    @property
    def is_short(self) -> bool:
        """It gets fewer than its approved sessions, and that was not part of the decision."""
        return _is_short(self.now) and not _is_short(self.then)


def _is_short(money: CourseMoney | None) -> bool:
    return money is not None and money.course.own_sessions is None and money.sessions < money.course.sessions


def moves_of(then: Inputs, allotment: Allotment, found: Mapping[int, int | Unplanned]) -> list[Move]:
    """By kind. `found` leads from positions in the adopted courses to those in today's, or to a class outside them."""
    order = {kind: position for position, kind in enumerate(Kind)}
    return sorted(_moves(then, allotment, found), key=lambda move: (order[move.kind], move.taught.name))


def _moves(then: Inputs, allotment: Allotment, found: Mapping[int, int | Unplanned]) -> Iterator[Move]:
    today = allotment.today
    # Of several classes that became one, the one that names it lives on.
    heirs: dict[int, int] = {}
    for position, place in found.items():
        if isinstance(place, int) and (place not in heirs or then.courses[position].key == today.courses[place].key):
            heirs[place] = position

    def adopted(position: int) -> CourseMoney:
        course = then.courses[position]
        return course.money(allotment.plan.sessions_of(course), then.default_overhead)

    for place, course in enumerate(today.courses):
        sessions, assumed = allotment.of(course)
        before, now = adopted(heirs[place]) if place in heirs else None, course.money(sessions, today.default_overhead)
        yield Move(_kind(before, now, then), course, before, now, course.students, sessions, assumed)
    for position, course in enumerate(then.courses):
        match found.get(position):
            case None:
                yield Move(Kind.REMOVED, course, adopted(position))
            case Unplanned(standing=Standing.PLANNED) as left:
                yield _after_merging(adopted(position), left, today)
            case Unplanned() as left:
                kind = _LEAVING.get(left.standing, Kind.UNPLANNED)
                gets = {Kind.FILLED: today.full_term_sessions, Kind.EMPTIED: 0}.get(kind)
                yield Move(kind, course, adopted(position), None, left.students, gets)
            case int(place) if heirs[place] != position:
                host = today.courses[place]
                if any(part.moved_in and (part.section_id or part.name) == course.key for part in host.sections):
                    yield Move(Kind.MERGED, course, adopted(position), None, 0, 0, host=host.name)
                else:
                    gets = allotment.of(host).sessions
                    yield Move(Kind.JOINED, course, adopted(position), None, host.students, gets, host=host.name)


def _after_merging(before: CourseMoney, left: Unplanned, today: Inputs) -> Move:
    """The listing still has it as a small class, but it outgrew the bands, moved into a larger class or closed."""
    name = left.name, left.section_id
    for grown in today.applied.carried:
        if grown.own_sessions and (grown.name, grown.section_id) == name:
            return Move(Kind.FILLED, before.course, before, None, grown.students, grown.own_sessions)
    hosts = (merge.host for merge in today.applied.merges if (merge.mover.name, merge.mover.section_id) == name)
    host = next(hosts, None)
    return Move(Kind.MERGED, before.course, before, None, 0, 0, host=host.name if host else "")


def _kind(before: CourseMoney | None, now: CourseMoney, then: Inputs) -> Kind:
    if before is None:
        return Kind.NEW
    if then.scheme.band_of(now.course.students) != before.course.group.band:
        return Kind.BAND
    if before.sessions != now.sessions or (_is_short(now) and not _is_short(before)):
        return Kind.SESSIONS
    return Kind.RESIZED if before.course.students != now.course.students else Kind.SAME
