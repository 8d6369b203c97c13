"""What the same money buys when sessions are counted once per student."""

from dataclasses import dataclass, replace

from planning.domain.advice.taught import teaching_of
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem


def counted_by_students(problem: Problem) -> Problem:
    return replace(problem, groups=tuple(replace(totals, weight=totals.students) for totals in problem.groups))


def same_money_table(front: Front, by_students: Front) -> bytes:
    """Laid out as the front's table: for each of its plans, the one with most student-sessions that costs no more."""
    plans = (by_students.with_at_least_profit(profit) or by_students[0] for profit in front.profits)
    return b"".join(bytes(plan.by_group.values()) for plan in plans)


@dataclass(frozen=True)
class StudentOffer:
    plan: Plan  # Valued as its run counts sessions.
    added: int  # Student-sessions over the most profitable plan: by the plan that was asked about,
    could_add: int  # and by this one.

    @property
    def sentence(self) -> str:
        return _(
            "Counting by students buys more. This plan adds %(added)s student-sessions (one student at one session) "
            "to the most profitable one, and the same money could add %(could_add)s."
        ) % {"added": format_number(self.added), "could_add": format_number(self.could_add)}


def student_offer(plan: Plan, table: bytes, front: Front, problem: Problem, inputs: Inputs) -> StudentOffer | None:
    """For a plan of the front. None if no plan gives students more for its money."""
    sessions = replace(front, table=table)[front.sessions.index(plan.sessions)].by_group
    rival = front.place(problem.value(sessions))
    least, own, most = (teaching_of(each, inputs).student_sessions for each in (front[0], plan, rival))
    return StudentOffer(rival, own - least, most - least) if most > own else None
