"""Saving, running and promoting what-if scenarios."""

from dataclasses import replace

from django.db import transaction
from django.utils import timezone

from planning.domain.errors import PlanningError
from planning.domain.problem import build_problem
from planning.domain.text import gettext as _
from planning.domain.text import joined
from planning.domain.values import check_amount
from planning.models import Run, Scenario, Semester, User
from planning.services import history
from planning.services.bounds import save_bounds
from planning.services.courses import CourseChanges, Stored, apply_changes, keeping_rates, stored_courses
from planning.services.filling import refill
from planning.services.runs import Variant, request_variants
from planning.services.section_rows import SectionChanges, write_sections
from planning.services.semesters import store_settings
from planning.solver.front import check_solvable


def _record(scenario: Scenario, user: User, event: str, before: str = "", after: str = "") -> None:
    subject = _("Scenario “%(name)s”") % {"name": scenario.name}
    history.record([history.Entry(subject, event, before, after)], user=user, semester=scenario.semester)


def _summary(scenario: Scenario) -> str:
    return joined("; ", scenario.description)


@transaction.atomic
def save_scenario(*, scenario: Scenario, user: User) -> None:
    stored = Scenario.objects.filter(pk=scenario.pk).first()
    scenario.save()
    runs = scenario.semester.runs.filter(variant__startswith=scenario.variant_prefix)
    runs.exclude(variant=scenario.variant).delete()
    runs.update(title=scenario.name)
    _record(
        scenario, user, _("Changed") if stored else _("Created"), _summary(stored) if stored else "", _summary(scenario)
    )


@transaction.atomic
def delete_scenario(*, scenario: Scenario, user: User) -> None:
    _record(scenario, user, _("Deleted"), before=_summary(scenario))
    scenario.semester.runs.filter(variant__startswith=scenario.variant_prefix).delete()
    scenario.delete()


def run_scenarios(*, semester: Semester, user: User) -> list[Run]:
    scenarios = semester.scenarios.filter(promoted_at=None)
    variants = {scenario.variant: Variant(scenario.name, scenario.changes.apply) for scenario in scenarios}
    return request_variants(semester=semester, variants=variants, user=user)


def course_changes(scenario: Scenario) -> CourseChanges:
    """What promoting would do to the course records. Raises PlanningError if it cannot be done."""
    semester, stored = scenario.semester, stored_courses(scenario.semester)
    if scenario.promoted_at:
        raise PlanningError(_("This scenario has been promoted already."))
    inputs = semester.inputs_with(tuple(old.row.course for old in stored))
    check_solvable(build_problem(scenario.changes.apply(inputs)))
    changes = CourseChanges()
    for old, course in zip(stored, scenario.changes.changed_courses(inputs), strict=True):
        try:
            for amount in (*(part.fee for part in course.earners), course.wage) if course else ():
                check_amount(amount)
        except PlanningError as error:
            message = _("The new fee or wage of “%(course)s” cannot be stored. %(reason)s")
            raise PlanningError(message % {"course": old.row.course.name, "reason": error}) from None
        changes.note(old, keeping_rates(old.row, course) if course else None)
    return changes


def _resize(semester: Semester, leaving: list[Stored], sizes: dict[int, int], user: User) -> None:
    """Classes that are no longer small stay in the semester, at their new size."""
    classes = semester.records.in_planned_classes().by_class() if leaving else {}
    changed, entries = {}, []
    for pk, row in leaving:
        course, size = row.course, sizes[pk]
        shares = [part.students for part in course.sections_with(size)] or [size]
        for (record_id, section), students in zip(classes[pk].items(), shares, strict=True):
            changed[record_id] = replace(section, students=students)
        entries.append(
            history.Entry(course.name or _("Unnamed course"), _("Students"), str(course.students), str(size))
        )
    history.record(entries, user=user, semester=semester)
    write_sections(semester, SectionChanges(changed=changed))


@transaction.atomic
def promote(*, scenario: Scenario, user: User) -> None:
    """Make the scenario's changes in the semester's own records. Call with the semester locked."""
    semester = scenario.semester
    changes = course_changes(scenario)
    sizes = {old.pk: scenario.changes.size_of(old.row.course) for old in changes.removed}
    _resize(semester, changes.removed, sizes, user)
    apply_changes(semester=semester, changes=replace(changes, removed=[]), user=user)
    refill(
        semester=semester, user=user, edited=[*sizes, *(old.pk for old, new in changes.changed if new.course.sections)]
    )
    settings = scenario.changes.apply(semester.inputs_with(()))
    semester.default_overhead, semester.fixed_cost = settings.default_overhead, settings.fixed_cost
    semester.size_rule, semester.degree_rule = settings.rules.size, settings.rules.degree
    semester.degree_gap = settings.rules.degree_gap
    store_settings(semester=semester, user=user)
    save_bounds(semester=semester, bounds=settings.bounds, user=user)
    scenario.promoted_at = timezone.now()
    scenario.save()
    _record(scenario, user, _("Made real"), after=_summary(scenario))
