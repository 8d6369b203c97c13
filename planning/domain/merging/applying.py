"""Laying actions over a semester's classes, so that profit afterwards is profit before plus their gain."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from planning.domain.approved import ApprovedSessions
from planning.domain.courses import Course, CourseSection
from planning.domain.inputs import Inputs
from planning.domain.merging.case import Member
from planning.domain.merging.gains import Step
from planning.domain.merging.records import Applied, Merge, Party
from planning.domain.money import exact


@exact
def with_steps(inputs: Inputs, ids: Sequence[int], steps: Sequence[Step]) -> Inputs:
    """`ids` are those of the inputs' courses, in their order."""
    if not steps:
        return inputs
    courses = dict(zip(ids, inputs.courses, strict=True))
    merges = tuple(_record(step, courses[step.mover.id], inputs.default_overhead) for step in steps)
    arrivals, carried = defaultdict(list), []
    for step in steps:
        gone = courses.pop(step.mover.id)
        kept = replace(gone, fee=gone.fee * (1 - step.loss), own_sessions=0, own_reason="")
        if step.host and step.host.id in courses:
            arrivals[step.host.id].append(kept)
        elif step.host or step.loss < 1:
            carried.append(kept)
    staying, outgrown = _grown(courses, arrivals, inputs)
    return replace(inputs, courses=staying, applied=Applied(merges, (*carried, *outgrown)))


def _grown(
    courses: Mapping[int, Course], arrivals: Mapping[int, list[Course]], inputs: Inputs
) -> tuple[tuple[Course, ...], list[Course]]:
    approved = ApprovedSessions((course.group, course.sessions) for course in inputs.courses)
    staying, outgrown = [], []
    for course_id, course in courses.items():
        if course_id not in arrivals:
            staying.append(course)
            continue
        parts = (_part(course, moved_in=False), *(_part(one, moved_in=True) for one in arrivals[course_id]))
        grown = replace(course, students=sum(part.students for part in parts), sections=parts)
        if (band := inputs.scheme.band_of(grown.students)) is None:
            sessions = inputs.full_term_sessions if course.own_sessions is None else course.own_sessions
            outgrown.append(replace(grown, own_sessions=sessions, own_reason=""))
        elif (group := course.group._replace(band=band)) == course.group:
            staying.append(grown)
        else:
            staying.append(replace(grown, group=group, sessions=approved.of(group, course.sessions)))
    return tuple(staying), outgrown


def _part(course: Course, *, moved_in: bool) -> CourseSection:
    return CourseSection(
        course.name, course.section_id, course.students, course.units, course.fee, course.overhead, moved_in
    )


def _party(member: Member, students: int) -> Party:
    return Party(
        member.name, member.section_id, member.teacher, member.department, member.when, students, member.capacity
    )


def _record(step: Step, course: Course, default_overhead: Decimal) -> Merge:
    return Merge(
        mover=_party(step.mover, step.mover.students),
        host=_party(step.host, step.host_sizes[0]) if step.host else None,
        loss=step.loss,
        income_lost=step.income_lost,
        lost_overhead=step.income_lost * course.overhead_share(default_overhead),
        fee=step.fee,
        gain=step.gain,
        ends_course=step.ends_course,
    )
