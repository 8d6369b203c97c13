"""Laying actions over a semester's classes, so that profit afterwards is profit before plus their gain."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from planning.domain.common.money import exact
from planning.domain.merging.case import MergingClass
from planning.domain.merging.gains import PricedAction
from planning.domain.model import pricing
from planning.domain.model.applied_merges import Applied, ClassSummary, FilledClass, Merge, ReferencePlan
from planning.domain.model.class_sessions import ClassSessions, group_at
from planning.domain.model.inputs import Inputs
from planning.domain.model.new_minimums import NewMinimums
from planning.domain.model.planned_classes import PlannedClass, PlannedSection
from planning.domain.model.scheme import Group


@exact
def with_steps(
    inputs: Inputs, ids: Sequence[int], steps: Sequence[PricedAction], reference: Mapping[Group, int] | None = None
) -> Inputs:
    """`ids` are those of the inputs' courses, in their order. `reference` is the plan that priced the steps."""
    if not steps:
        return inputs
    courses, minimums = dict(zip(ids, inputs.courses, strict=True)), NewMinimums(inputs)
    merges = tuple(_record(step, courses.pop(step.mover.id), inputs) for step in steps)
    arrivals = defaultdict(list)
    for step, merge in zip(steps, merges, strict=True):
        if step.host and merge.kept:
            arrivals[step.host.id].append(replace(merge.kept, moved_in=True))
    small, filled = [], []
    for course_id, course in courses.items():
        grown = _with_arrivals(course, arrivals[course_id]) if course_id in arrivals else None
        if grown is None:
            small.append(course)
        elif (group := group_at(grown, grown.students, inputs.scheme)) is None:
            filled.append(FilledClass(grown, inputs.full_term_sessions))
        elif group == course.group:
            small.append(grown)
        else:
            small.append(replace(grown, group=group, sessions=minimums.of(group, course.sessions)))
    plan = None if reference is None else ClassSessions(reference, inputs).plan_for(minimums.problem)
    applied = Applied(merges, tuple(filled), ReferencePlan(plan.sessions, plan.profit) if plan else None)
    return replace(inputs, courses=tuple(small), applied=applied)


def _with_arrivals(course: PlannedClass, arrivals: Sequence[PlannedSection]) -> PlannedClass:
    parts = (course.as_section(), *arrivals)
    return replace(course, students=sum(part.students for part in parts), sections=parts)


def _summary(member: MergingClass, students: int) -> ClassSummary:
    return ClassSummary(
        member.name, member.section_id, member.teacher, member.department, member.when, students, member.capacity
    )


def _record(step: PricedAction, course: PlannedClass, inputs: Inputs) -> Merge:
    return Merge(
        mover=_summary(step.mover, step.mover.students),
        host=_summary(step.host, step.host_sizes[0]) if step.host else None,
        loss=step.loss,
        income_lost=step.income_lost,
        lost_overhead=step.income_lost * course.overhead_share(inputs.default_overhead),
        fee=step.fee,
        gain=step.gain,
        ends_course=step.ends_course,
        kept=replace(course.as_section(), fee=course.fee * (1 - step.loss)),
        salary=pricing.salary(course, inputs.full_term_sessions),
        freed_units=step.freed_units,
    )
