"""A plan in what a timetable shows: classes, students and sessions actually taught."""

from dataclasses import dataclass

from planning.domain.inputs import Inputs
from planning.domain.money import format_number
from planning.domain.plans import Plan
from planning.domain.text import ngettext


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
    teaching = Teaching()
    for course in inputs.courses:
        teaching.add(course.students, plan.sessions_of(course))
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
    return _words(ngettext("%(count)s student", "%(count)s students", count), count)


def sessions(count: int) -> str:
    return _words(ngettext("%(count)s session", "%(count)s sessions", count), count)


def more_sessions(count: int) -> str:
    return _words(ngettext("%(count)s more session", "%(count)s more sessions", count), count)


def fewer_sessions(count: int) -> str:
    return _words(ngettext("%(count)s session fewer", "%(count)s sessions fewer", count), count)
