"""A scenario's changes, made in a copy of a semester's sections and settings."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from planning.domain.classes.forming import TaughtClass, band_of_class, form_classes, planned_courses
from planning.domain.classes.identity import SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.money import exact
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.new_minimums import NewMinimums
from planning.domain.model.planned_classes import shared_out
from planning.domain.model.scheme import Group
from planning.domain.what_ifs.scenarios import ScenarioChanges


@exact
def with_scenario(
    sections: Sequence[Section], settings: Inputs, scenario: ScenarioChanges
) -> tuple[list[Section], Inputs]:
    """The sections keep their order. The degree and category of a whole class decide which changes reach it."""
    settings, changed = scenario.settings(settings), list(sections)
    classes = form_classes(sections, settings.scheme)
    sizes, resized = _single_sizes(classes, sections, scenario), []
    for taught in classes:
        lead = taught.lead_section
        fee, wage = scenario.factors(lead.degree, lead.category)
        for position in taught.positions:
            changed[position] = _repriced(sections[position], fee, wage, own_overhead=scenario.overhead is None)
        size = sizes.get(taught.lead, scenario.size_from(taught.size, lead.degree, lead.category))
        if size != taught.size:
            resized.append(taught)
            shares = shared_out([section.students for section in taught.sections], size)
            for position, students in zip(taught.positions, shares, strict=True):
                changed[position] = replace(changed[position], students=students)
    if not resized:
        return changed, settings
    minimums = NewMinimums(replace(settings, courses=tuple(taught.course for taught in classes if taught.course)))
    for taught in resized:
        _set_approved_sessions(taught, changed, minimums, settings)
    return changed, _lifting_nothing(changed, settings, minimums)


def _single_sizes(
    classes: Sequence[TaughtClass], sections: Sequence[Section], scenario: ScenarioChanges
) -> dict[int, int]:
    """By the position of each class's lead."""
    by_name = scenario.students_by_course
    sizes = {one.lead: by_name[one.course.name] for one in classes if one.course and one.course.name in by_name}
    if scenario.students_by_class:
        finder = SectionFinder(sections)
        leads = {position: taught.lead for taught in classes for position in taught.positions}
        found = ((finder.find(identity).position, size) for identity, size in scenario.students_by_class.items())
        sizes |= {leads[position]: size for position, size in found if position is not None}
    return sizes


def _repriced(section: Section, fee: Decimal, wage: Decimal, *, own_overhead: bool) -> Section:
    if fee == wage == 1 and (own_overhead or section.overhead is None):
        return section
    return replace(
        section,
        fee=section.fee and section.fee * fee,
        wage=section.wage and section.wage * wage,
        overhead=section.overhead if own_overhead else None,
    )


def _set_approved_sessions(
    before: TaughtClass, sections: list[Section], minimums: NewMinimums, settings: Inputs
) -> None:
    """In the sections of a class that is now in another band. Each may be the one that is paid for."""
    band = band_of_class([sections[position] for position in before.positions], settings.scheme)
    if band is None or (before.course and before.course.group.band == band):
        return
    for position in before.positions:
        section = sections[position]
        if section.degree and section.category:
            group = Group(band, section.degree, section.category)
            sessions = minimums.of(group, settings.full_term_sessions if section.sessions is None else section.sessions)
            following = section.from_rates - ({"sessions"} if sessions != settings.minimums.get(group) else set())
            sections[position] = replace(section, sessions=sessions, from_rates=following)


def _lifting_nothing(sections: Sequence[Section], settings: Inputs, minimums: NewMinimums) -> Inputs:
    """A class of several sections takes its approved sessions from its neighbours, so only a bound can hold it down."""
    bounds = dict(settings.bounds)
    for course in planned_courses(sections, settings.scheme):
        group, ends = course.group, bounds.get(course.group, Bounds())
        is_first = group not in minimums.problem.by_group and course.own_sessions is None
        if is_first and ends.lower is None and course.sessions > minimums.at_most(group):
            bounds[group] = ends._replace(lower=minimums.at_most(group))
    return replace(settings, bounds=bounds)
