"""What became of each class of an adopted plan, and which classes are new to it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.classes.teacher_names import names_in
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.model.ledger import Line, LineKind, salary_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import name_key


class UnplannedClass(NamedTuple):
    """One of today's classes that has no line in the ledger."""

    name: str
    section_id: str
    teacher: str
    department: str
    students: int
    standing: str
    degree: int | None
    category: int | None
    units: Decimal | None
    minimum: int | None = None  # The minimum size of its level.
    lead_id: int = 0


class MoveKind(StrEnum):
    BAND = "band"
    FILLED = "filled"
    SHRUNK = "shrunk"
    EMPTIED = "emptied"
    NEW = "new"
    REMOVED = "removed"
    TRANSFERRED = "transferred"
    JOINED = "joined"
    MERGED = "merged"
    CARRIED_OUT = "carried_out"
    RETURNED = "returned"
    UNPLANNED = "unplanned"
    SESSIONS = "sessions"
    RESIZED = "resized"
    TEACHER = "teacher"
    AMOUNTS = "amounts"
    SAME = "same"

    @property
    def label(self) -> str:
        return {
            MoveKind.BAND: _("Changed band"),
            MoveKind.FILLED: _("Filled"),
            MoveKind.SHRUNK: _("No longer full-size"),
            MoveKind.EMPTIED: _("Emptied"),
            MoveKind.TRANSFERRED: _("Changed department"),
            MoveKind.TEACHER: _("Another teacher"),
            MoveKind.AMOUNTS: _("Other units or rates"),
            MoveKind.NEW: _("New to the plan"),
            MoveKind.REMOVED: _("No longer listed"),
            MoveKind.JOINED: _("Now part of another class"),
            MoveKind.MERGED: _("Merged or closed"),
            MoveKind.CARRIED_OUT: _("Merge or closing carried out"),
            MoveKind.RETURNED: _("No longer merged or closed"),
            MoveKind.UNPLANNED: _("No longer planned"),
            MoveKind.SESSIONS: _("Other sessions in the same band"),
            MoveKind.RESIZED: _("Other size in the same band"),
            MoveKind.SAME: _("Unchanged"),
        }[self]

    @property
    def tone(self) -> str:
        tones = {
            MoveKind.BAND: "warning",
            MoveKind.SESSIONS: "warning",
            MoveKind.SHRUNK: "warning",
            MoveKind.FILLED: "success",
            MoveKind.EMPTIED: "error",
        }
        return (tones | {MoveKind.NEW: "info"}).get(self, "neutral")


_LEAVING: dict[str, MoveKind] = {Standing.FULL_SIZE: MoveKind.FILLED, Standing.EMPTY: MoveKind.EMPTIED}


@dataclass(frozen=True, slots=True)
class Move:
    kind: MoveKind
    taught: PlannedClass | Line  # As it is today, or as it last was in the ledger.
    then: Line | None = None
    now: Line | None = None
    students: int | None = None  # Today, with those who moved in.
    sessions: int | None = None
    assumed: bool = False
    host: str = ""
    added_salary: Decimal = ZERO  # On the class's `salary` line. That stays when the class goes.
    listed_then: int | None = None  # The students of a class that was full-size, and so had no line.
    leaves_figures: bool = False  # Its merge was carried out into a class that has no line.

    @property
    def students_then(self) -> int | None:
        """Of a class that is no longer merged or closed, those who were to leave it."""
        if self.then is None:
            return self.listed_then
        return self.then.students if self.then.merge and not (self.now and self.now.merge) else _size(self.then)

    @property
    @exact
    def effect(self) -> Decimal:
        """On the profit."""
        return (self.now.profit if self.now else ZERO) - (self.then.profit if self.then else ZERO) - self.added_salary

    @property
    @exact
    def salary_effect(self) -> Decimal:
        return -self.added_salary

    @property
    def has_another_teacher(self) -> bool:
        return bool(self.then and self.now and _has_another_teacher(self.then, self.now))

    @property
    def is_short(self) -> bool:
        """It gets fewer than its approved sessions, and that was not part of the decision."""
        return _is_short(self.now) and not _is_short(self.then)


def _size(line: Line) -> int:
    return line.course.students if line.course else 0


def _band(line: Line, scheme: Scheme) -> int | None:
    return scheme.band_of(line.course.students, line.course.minimum) if line.course else None


def _is_short(line: Line | None) -> bool:
    return bool(line and line.kind is LineKind.PLANNED and line.course and line.sessions < line.course.sessions)


def moves_between(adopted: Allotment, today: Allotment, found: Mapping[int, int | UnplannedClass]) -> list[Move]:
    """By kind. `found` leads from positions among the adopted lines to today's, or to a class that has none."""
    return in_order(_with_merges_carried_out(list(_moves(adopted, today, found))))


def _with_merges_carried_out(moves: Sequence[Move]) -> Iterator[Move]:
    """Once the registrar has moved the students, their income passes from one line to another: that is one change."""

    def is_gone(move: Move) -> bool:
        return bool(move.then and move.then.merge and move.kind in (MoveKind.EMPTIED, MoveKind.REMOVED))

    hosts = {_host_of(move.then) for move in moves if move.then and is_gone(move)}
    with_line = {(line.name, line.section_id) for move in moves for line in (move.then, move.now) if line}
    for move in moves:
        if move.then and is_gone(move):
            host = _host_of(move.then)
            yield replace(move, kind=MoveKind.CARRIED_OUT, leaves_figures=bool(host) and host not in with_line)
        elif move.kind is MoveKind.RESIZED and move.then and (move.then.name, move.then.section_id) in hosts:
            yield replace(move, kind=MoveKind.CARRIED_OUT)
        else:
            yield move


def in_order(moves: Iterable[Move]) -> list[Move]:
    order = {kind: position for position, kind in enumerate(MoveKind)}
    return sorted(moves, key=lambda move: (order[move.kind], move.taught.name))


def heirs_of(then: Sequence[Line], now: Sequence[Line], found: Mapping[int, int | UnplannedClass]) -> dict[int, int]:
    """From positions in `now` to those in `then`. Of classes that became one, the one that names it lives on."""
    heirs: dict[int, int] = {}
    for position, place in found.items():
        if isinstance(place, int) and (place not in heirs or then[position].key == now[place].key):
            heirs[place] = position
    return heirs


@exact
def _added_salary(before: Line | None, now: Line, adopted: Allotment, today: Allotment) -> Decimal:
    old = salary_of(before, adopted.today.full_term_sessions) if before else None
    new = salary_of(now, today.today.full_term_sessions)
    return (new.amount if new else ZERO) - (old.amount if old else ZERO)


def _moves(adopted: Allotment, today: Allotment, found: Mapping[int, int | UnplannedClass]) -> Iterator[Move]:
    then, now = adopted.lines, today.lines
    heirs = heirs_of(then, now, found)
    for place, line in enumerate(now):
        if line.course or line.merge:
            before = then[heirs[place]] if place in heirs else None
            assumed = bool(line.course and line.is_small and today.of(line.course).assumed)
            host = line.merge.host.name if line.merge and line.merge.host else ""
            kind = _kind(before, line, adopted.adopted_scheme)
            salary = _added_salary(before, line, adopted, today)
            kind = MoveKind.AMOUNTS if salary and kind is MoveKind.SAME else kind
            yield Move(kind, line.course or line, before, line, _size(line), line.sessions, assumed, host, salary)
    for position, line in enumerate(then):
        taught = line.course or line
        match found.get(position):
            case None if line.course or line.merge:
                yield Move(MoveKind.REMOVED, taught, line)
            case UnplannedClass() as left:
                kind = _LEAVING.get(left.standing, MoveKind.UNPLANNED)
                gets = {MoveKind.FILLED: today.today.full_term_sessions, MoveKind.EMPTIED: 0}.get(kind)
                yield Move(kind, taught, line, None, left.students, gets)
            case int(place) if heirs[place] != position:
                heir = now[place]
                yield Move(MoveKind.JOINED, taught, line, None, _size(heir), heir.sessions, host=heir.name)


def _kind(before: Line | None, now: Line, adopted_scheme: Scheme) -> MoveKind:
    if now.merge:
        was_so = before and before.merge and _host_of(before) == _host_of(now)
        return _lesser_kind(before, now) if before and was_so else MoveKind.MERGED
    if before is None:
        return MoveKind.NEW
    if before.course is None:
        return MoveKind.RETURNED
    if now.kind is LineKind.FILLED:
        if before.kind is not LineKind.FILLED:
            return MoveKind.FILLED
    elif before.kind is LineKind.FILLED:
        return MoveKind.SHRUNK
    elif _band(now, adopted_scheme) != before.course.group.band:
        return MoveKind.BAND
    if before.sessions != now.sessions or (_is_short(now) and not _is_short(before)):
        return MoveKind.SESSIONS
    return _lesser_kind(before, now)


def _lesser_kind(before: Line, now: Line) -> MoveKind:
    """Of a class whose sessions stay."""
    if (_size(before), before.students) != (_size(now), now.students):
        return MoveKind.RESIZED
    if _has_another_teacher(before, now):
        return MoveKind.TEACHER
    if before.department != now.department:
        return MoveKind.TRANSFERRED
    amounts = {(line.income, line.overhead, line.wages, line.other) for line in (before, now)}
    return MoveKind.AMOUNTS if len(amounts) > 1 else MoveKind.SAME


def _has_another_teacher(before: Line, now: Line) -> bool:
    teachers = [list(map(name_key, names_in(line.teacher))) for line in (before, now)]
    return bool(now.course) and teachers[0] != teachers[1]


def _host_of(line: Line) -> tuple[str, str] | None:
    host = line.merge and line.merge.host
    return (host.name, host.section_id) if host else None
