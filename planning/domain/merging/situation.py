"""A semester's classes with its accepted, rejected and applied merges."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from planning.domain.classes.forming import TaughtClass
from planning.domain.classes.identity import Found, Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.cached import cached_property
from planning.domain.merging.applying import with_steps
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action, MergeCase, build_case
from planning.domain.merging.decisions import (
    Decision,
    DecisionKind,
    DecisionState,
    actions_of,
    decided,
    decision_states,
    sections_of,
)
from planning.domain.merging.gains import Pricing
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Group
from planning.domain.model.teachers import TeacherList


@dataclass(frozen=True)
class Situation:
    before: Inputs  # As the registrar lists it.
    course_ids: list[int]
    case: MergeCase
    fates: list[DecisionState]
    sections: Mapping[int, Section] = field(default_factory=dict)  # All of them, by id and in their order.
    leads: Mapping[int, int] = field(default_factory=dict)  # The id of each section's class.

    @cached_property
    def _finder(self) -> tuple[SectionFinder, dict[int, int]]:
        return SectionFinder(list(self.sections.values())), {key: at for at, key in enumerate(self.sections)}

    def identity(self, class_id: int) -> Identity:
        finder, positions = self._finder
        return finder.identity(positions[class_id])

    def find(self, identity: Identity) -> Found:
        return self._finder[0].find(identity)

    @property
    def applied(self) -> list[Action]:
        return actions_of(self.fates, DecisionKind.APPLIED)

    @property
    def flagged(self) -> list[DecisionState]:
        """Accepted and applied actions that no longer fit, or that the registrar has made."""
        decided = (fate for fate in self.fates if fate.decision.verdict is not DecisionKind.REJECTED)
        return [fate for fate in decided if fate.action is None or fate.obstacle]

    def after(self, actions: Sequence[Action], reference: Mapping[Group, int]) -> Inputs:
        return with_steps(self.before, self.course_ids, Pricing(self.case, reference).steps(actions), reference)


def situation_of(
    classes: Sequence[TaughtClass],
    ids: Sequence[int],
    inputs_with: Callable[[tuple[PlannedClass, ...]], Inputs],
    *,
    teachers: TeacherList,
    terms: MergeAssumptions,
    decisions: Sequence[Decision],
) -> Situation:
    courses = {ids[taught.lead]: taught.course for taught in classes if taught.course}
    before = inputs_with(tuple(courses.values()))
    case = build_case(classes, before, teachers, terms, ids)
    fates = decision_states(decisions, case, classes, ids) if decisions else []
    sections = dict(zip(ids, sections_of(classes), strict=True))
    leads = {ids[position]: ids[taught.lead] for taught in classes for position in taught.positions}
    return Situation(before, list(courses), decided(case, fates), fates, sections, leads)
