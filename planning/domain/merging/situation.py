"""A semester's classes together with what was decided about them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from planning.domain.classes.forming import TaughtClass
from planning.domain.classes.teachers import TeacherList
from planning.domain.courses import Course
from planning.domain.inputs import Inputs
from planning.domain.merging.applying import with_steps
from planning.domain.merging.case import Action, Case, build_case
from planning.domain.merging.decisions import Decision, Fate, Verdict, actions_of, decided, fates_of
from planning.domain.merging.gains import Pricing
from planning.domain.merging.terms import Terms
from planning.domain.scheme import Group


@dataclass(frozen=True)
class Situation:
    before: Inputs  # As the registrar lists it.
    course_ids: list[int]
    case: Case
    fates: list[Fate]

    @property
    def applied(self) -> list[Action]:
        return actions_of(self.fates, Verdict.APPLIED)

    @property
    def flagged(self) -> list[Fate]:
        """Accepted and applied actions that no longer fit, or that the registrar has made."""
        decided = (fate for fate in self.fates if fate.decision.verdict is not Verdict.REJECTED)
        return [fate for fate in decided if fate.action is None or fate.obstacle]

    def after(self, actions: Sequence[Action], reference: Mapping[Group, int]) -> Inputs:
        return with_steps(self.before, self.course_ids, Pricing(self.case, reference).steps(actions))


def situation_of(
    classes: Sequence[TaughtClass],
    ids: Sequence[int],
    inputs_with: Callable[[tuple[Course, ...]], Inputs],
    *,
    teachers: TeacherList,
    terms: Terms,
    decisions: Sequence[Decision],
) -> Situation:
    courses = {ids[taught.lead]: taught.course for taught in classes if taught.course}
    before = inputs_with(tuple(courses.values()))
    case = build_case(classes, before, teachers, terms, ids)
    fates = fates_of(decisions, case, classes, ids) if decisions else []
    return Situation(before, list(courses), decided(case, fates), fates)
