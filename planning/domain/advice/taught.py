"""A plan in what a timetable shows: classes, students and sessions actually taught."""

from dataclasses import dataclass

from planning.domain.classes.wording import students_text
from planning.domain.common.money import format_number
from planning.domain.common.translation import ngettext
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Plan


@dataclass
class Teaching:
    classes: int = 0
    students: int = 0
    sessions: int = 0
    student_sessions: int = 0

    def add(self, students: int, sessions: int) -> None:
        self.classes += 1
        self.students += students
        self.sessions += sessions
        self.student_sessions += students * sessions


def teaching_of(plan: Plan, inputs: Inputs) -> Teaching:
    """The ledger's counts, without pricing its lines: a report asks for many plans."""
    teaching = Teaching()
    for course in inputs.courses:
        teaching.add(course.students, plan.sessions_of(course))
    for course, full_term in inputs.applied.filled:
        teaching.add(course.students, full_term)
    if applied := inputs.applied:
        own = sum(course.own_students for course in (*inputs.courses, *applied.grown))
        teaching.students = own + applied.students
    return teaching


def gained_and_lost(before: Plan, after: Plan, inputs: Inputs) -> tuple[Teaching, Teaching]:
    """The classes that get more sessions, with those sessions, and the classes that get fewer."""
    gained, lost = Teaching(), Teaching()
    for course in inputs.courses:
        if change := after.sessions_of(course) - before.sessions_of(course):
            (gained if change > 0 else lost).add(course.students, abs(change))
    return gained, lost


def _words(phrase: str, count: int) -> str:
    return phrase % {"count": format_number(count)}


def classes(count: int) -> str:
    return _words(ngettext("%(count)s class", "%(count)s classes", count), count)


def students(count: int) -> str:
    return students_text(count)


def sessions(count: int) -> str:
    return _words(ngettext("%(count)s session", "%(count)s sessions", count), count)


def more_sessions(count: int) -> str:
    return _words(ngettext("%(count)s more session", "%(count)s more sessions", count), count)


def fewer_sessions(count: int) -> str:
    return _words(ngettext("%(count)s session fewer", "%(count)s sessions fewer", count), count)
