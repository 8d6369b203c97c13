"""The one order of steps from a semester's sections to the inputs of a plan: scenario, classes, merges.

The sections come with their corrections, rates and teachers filled in. A preview is these steps with one of them
changed, so it shows what confirming gives.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from planning.domain.classes.forming import form_classes, planned_courses
from planning.domain.classes.sections import Section
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.decisions import Decision, DecisionKind
from planning.domain.merging.situation import Situation, situation_of
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Group
from planning.domain.model.teachers import Teacher, TeacherList
from planning.domain.what_ifs.applying import with_scenario
from planning.domain.what_ifs.scenarios import ScenarioChanges


@dataclass(frozen=True)
class SemesterData:
    sections: Sequence[Section]  # All of them, full-size ones too.
    settings: Inputs  # Without courses.
    ids: Sequence[int] = ()  # One for each section. Without them, a section goes by its position.
    entries: Mapping[str, Teacher] = field(default_factory=dict)  # By the name that the sections give.
    terms: MergeAssumptions = field(default_factory=MergeAssumptions)
    decisions: Sequence[Decision] = ()
    reference: Mapping[Group, int] = field(default_factory=dict)  # The plan at which applied gains are measured.

    def changed_by(self, scenario: ScenarioChanges) -> "SemesterData":
        """The semester as it would be with the scenario made real."""
        sections, settings = with_scenario(self.sections, self.settings, scenario)
        return replace(self, sections=sections, settings=settings)

    def situation(self, teachers: TeacherList | None = None) -> Situation:
        """Its classes and decisions. Without the teachers' list, nobody has least units."""
        return situation_of(
            form_classes(self.sections, self.settings.scheme),
            self.ids or range(len(self.sections)),
            self.with_courses,
            teachers=teachers or TeacherList(),
            terms=self.terms,
            decisions=self.decisions,
        )

    def with_courses(self, courses: tuple[PlannedClass, ...]) -> Inputs:
        teachers = {self.entries[course.teacher] for course in courses if course.teacher in self.entries}
        in_order = sorted(teachers, key=lambda teacher: (teacher.name, repr(teacher)))
        return replace(self.settings, courses=courses, teachers=tuple(in_order))


def inputs_of(data: SemesterData, scenario: ScenarioChanges | None = None) -> Inputs:
    """Raises IncompleteSectionError if a section that lacks a value is part of a small class."""
    if scenario:
        data = data.changed_by(scenario)
    if not any(decision.verdict is DecisionKind.APPLIED for decision in data.decisions):
        return data.with_courses(planned_courses(data.sections, data.settings.scheme))
    situation = data.situation()
    return situation.after(situation.applied, data.reference)
