"""Saving, running and promoting what-if scenarios."""

from contextlib import suppress

from django.db import transaction
from django.utils import timezone

from planning.domain.classes.forming import form_classes
from planning.domain.classes.sections import NO_FIELDS, PlannedRow
from planning.domain.common.checks import check_amount
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import exact
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model.problem import build_problem
from planning.domain.pipeline import SemesterData, inputs_of
from planning.domain.what_ifs.making_real import changed_rates, holding_values
from planning.domain.what_ifs.scenarios import ALL
from planning.exporting.csv_files import number_text
from planning.models import Run, Scenario, Semester, User
from planning.services import history
from planning.services.editing.bounds import save_bounds
from planning.services.editing.corrections import correct_sections
from planning.services.editing.listed_teachers import teacher_list
from planning.services.editing.rates import store_rates
from planning.services.editing.sections import ClassChanges, StoredClass
from planning.services.editing.semesters import store_settings
from planning.services.editing.values_for_all import save_values_for_all, values_for_all
from planning.services.locks import begin_edit
from planning.services.permissions import Right
from planning.services.plans.runs import Variant, discard_runs, request_variants
from planning.solver.front import check_solvable
from planning.tables.field_numbers import parse_typed


def _record(scenario: Scenario, user: User, event: str, before: str = "", after: str = "") -> None:
    subject = _("Scenario “%(name)s”") % {"name": scenario.name}
    history.record([history.Entry(subject, event, before, after)], user=user, semester=scenario.semester)


def _summary(scenario: Scenario) -> str:
    return joined("; ", scenario.description)


@transaction.atomic
def save_scenario(*, scenario: Scenario, user: User) -> None:
    begin_edit(scenario.semester, user, Right.PLAN)
    stored = Scenario.objects.filter(pk=scenario.pk).first()
    scenario.save()
    runs = scenario.semester.runs.filter(variant__startswith=scenario.variant_prefix)
    discard_runs(runs.exclude(variant=scenario.variant))
    runs.update(title=scenario.name)
    _record(
        scenario, user, _("Changed") if stored else _("Created"), _summary(stored) if stored else "", _summary(scenario)
    )


@transaction.atomic
def delete_scenario(*, scenario: Scenario, user: User) -> None:
    begin_edit(scenario.semester, user, Right.PLAN)
    _record(scenario, user, _("Deleted"), before=_summary(scenario))
    discard_runs(scenario.semester.runs.filter(variant__startswith=scenario.variant_prefix))
    scenario.delete()


@transaction.atomic
def run_scenarios(*, semester: Semester, user: User) -> list[Run]:
    begin_edit(semester, user, Right.PLAN)
    scenarios = semester.scenarios.filter(promoted_at=None)
    variants = {one.variant: Variant(one.name, scenario=one.changes) for one in scenarios}
    for scenario in scenarios:
        discard_runs(semester.runs.filter(variant__startswith=scenario.variant_prefix).exclude(variant__in=variants))
    return request_variants(semester=semester, variants=variants, user=user)


def _made_real(scenario: Scenario) -> tuple[SemesterData, SemesterData]:
    """The semester before and after. Raises PlanningError if it cannot be done."""
    if scenario.promoted_at:
        raise PlanningError(_("This scenario has been promoted already."))
    before = scenario.semester.load_data()
    after = before.changed_by(scenario.changes)
    check_solvable(build_problem(inputs_of(after)))
    for old, new in zip(before.sections, after.sections, strict=True):
        try:
            for amount in filter(None, (new.fee, new.wage) if new is not old else ()):
                check_amount(amount)
        except PlanningError as error:
            message = _("The new fee or wage of “%(course)s” cannot be stored. %(reason)s")
            raise PlanningError(message % {"course": old.name, "reason": error}) from None
    return before, after


def _small_classes(data: SemesterData) -> dict[int, StoredClass]:
    """By their first section, since another may become the one that is paid for."""
    return {
        taught.positions[0]: StoredClass(data.ids[taught.lead], PlannedRow(taught.course, NO_FIELDS))
        for taught in form_classes(data.sections, data.settings.scheme)
        if taught.course
    }


def course_changes(scenario: Scenario) -> ClassChanges:
    """What making it real would do to the small classes. Raises PlanningError if it cannot be done."""
    before, after = map(_small_classes, _made_real(scenario))
    changes = ClassChanges(added=[new.row for first, new in after.items() if first not in before])
    for first, old in before.items():
        changes.note(old, after[first].row if first in after else None)
    return changes


@exact
def _change_values_for_all(scenario: Scenario, user: User) -> None:
    """So that the sections of later uploads follow too. Where this cannot be done, corrections hold the new values."""
    changes, typed = scenario.changes, values_for_all(scenario.semester)
    percents = (changes.fee_percent, changes.wage_percent)
    for field, percent, factor in zip((Field.FEE, Field.WAGE), percents, changes.factors(None, None), strict=True):
        if field in typed and percent.keys() == {ALL}:
            with suppress(PlanningError):
                text = number_text(parse_typed(typed[field], field) * factor)
                save_values_for_all(semester=scenario.semester, values={field: text}, user=user)


@transaction.atomic
def promote(*, scenario: Scenario, user: User) -> None:
    """Makes the scenario real: in the rates and values for all where they can say it, and else as corrections."""
    begin_edit(scenario.semester, user, Right.PLAN, Right.SEE_PAY)
    scenario.refresh_from_db(fields=["promoted_at"])
    semester, (before, after) = scenario.semester, _made_real(scenario)
    settings, rates = after.settings, changed_rates(semester.rates, semester.scheme, scenario.changes)
    semester.default_overhead, semester.fixed_cost = settings.default_overhead, settings.fixed_cost
    semester.size_rule, semester.degree_rule = settings.rules.size, settings.rules.degree
    semester.degree_gap = settings.rules.degree_gap
    store_settings(semester=semester, user=user)
    store_rates(semester=semester, rates=rates, user=user)
    sections = holding_values(after.sections, semester.scheme, rates, teacher_list())
    _change_values_for_all(scenario, user)
    correct_sections(
        semester=semester, changed=dict(zip(before.ids, sections, strict=True)), user=user, source=scenario.name
    )
    save_bounds(semester=semester, bounds=settings.bounds, user=user)
    scenario.promoted_at = timezone.now()
    scenario.save()
    _record(scenario, user, _("Made real"), after=_summary(scenario))
