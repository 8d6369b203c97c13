"""A scenario applied to a run's inputs, which know the small classes only."""

from dataclasses import replace

from planning.domain.common.money import exact
from planning.domain.model.applied_merges import Merge
from planning.domain.model.inputs import Inputs
from planning.domain.model.new_minimums import NewMinimums
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.what_ifs.scenarios import ScenarioChanges


def apply(self: ScenarioChanges, inputs: Inputs) -> Inputs:
    """Changes of enrolment do not reach the classes that merging took out of the bands."""
    filled = tuple(one._replace(course=_repriced(self, one.course)) for one in inputs.applied.filled)
    merges = tuple(_repriced_merge(self, merge) for merge in inputs.applied.merges)
    return replace(
        self.settings(inputs),
        courses=tuple(filter(None, changed_courses(self, inputs))),
        applied=replace(inputs.applied, merges=merges, filled=filled) if inputs.applied else inputs.applied,
    )


def size_of(self: ScenarioChanges, course: PlannedClass) -> int:
    for identity, size in self.students_by_class.items():
        if (identity.name, identity.section_id) == (course.name, course.section_id):
            return size
    return self.students_by_course.get(course.name, self.size_from(course.students, *course.group[1:]))


def changed_courses(self: ScenarioChanges, inputs: Inputs) -> list[PlannedClass | None]:
    minimums = NewMinimums(self.settings(inputs))

    def changed(course: PlannedClass) -> PlannedClass | None:
        size = size_of(self, course)
        if (band := inputs.scheme.band_of(size)) is None:
            return None
        group = course.group._replace(band=band)
        sessions = course.sessions if group == course.group else minimums.of(group, course.sessions)
        resized = replace(course, group=group, students=size, sessions=sessions, sections=course.sections_with(size))
        return _repriced(self, resized)

    return list(map(changed, inputs.courses))


@exact
def _repriced(changes: ScenarioChanges, course: PlannedClass) -> PlannedClass:
    (fee, wage), own = changes.factors(*course.group[1:]), changes.overhead is None
    parts = (replace(part, fee=part.fee * fee, overhead=part.overhead if own else None) for part in course.sections)
    overhead = course.overhead if own else None
    return replace(course, fee=course.fee * fee, wage=course.wage * wage, overhead=overhead, sections=tuple(parts))


@exact
def _repriced_merge(changes: ScenarioChanges, merge: Merge) -> Merge:
    """A run does not know the category of a class that went, so only changes for all reach it."""
    fee, _wage = changes.factors(None, None)
    kept: PlannedSection | None = merge.kept and replace(merge.kept, fee=merge.kept.fee * fee)
    lost = merge.income_lost * fee
    if changes.overhead is None:
        return merge._replace(kept=kept, income_lost=lost, lost_overhead=merge.lost_overhead * fee)
    kept = kept and replace(kept, overhead=None)
    return merge._replace(kept=kept, income_lost=lost, lost_overhead=lost * changes.overhead)
