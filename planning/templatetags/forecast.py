"""What other pages say of the forecast. Without one that can be trusted, each tag gives nothing."""

from collections.abc import Sequence
from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html

from planning.domain.forecast import wording
from planning.domain.forecast.merges import PROBABLY, MergeChances
from planning.domain.merging.case import Action
from planning.domain.merging.gains import PricedAction
from planning.domain.model.inputs import Inputs
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan
from planning.models import Run, SectionRecord, SetAside
from planning.services.forecast.ranges import adopted_range, plan_range
from planning.services.plans.reports import adoption_of
from planning.views.forecast.parts import PageForecast, page_forecast

register = template.Library()

register.filter(wording.in_ten)


def _forecast(context: template.RequestContext) -> PageForecast:
    return page_forecast(context.request, context["semester"])


@register.inclusion_tag("forecast/line.html", takes_context=True)
def forecast_line(context: template.RequestContext) -> dict[str, Any]:
    return {"semester": context["semester"], "user": context["user"], "ahead": _forecast(context).ahead}


@register.simple_tag(takes_context=True)
def class_odds(context: template.RequestContext, taught: Any) -> str:
    """A link to a class's like cases, which says how often it fills.

    `taught` is the records of its sections, the id of its lead, or anything with its name, section ID and students.
    """
    page = _forecast(context)
    # The odds are those of a class's own enrolment, so they would mislead beside a count with students who move in.
    if not page.ahead.trusted or (isinstance(taught, PlannedClass) and taught.own_students != taught.students):
        return ""
    if isinstance(taught, list):
        lead, sections = taught[0].lead_id, [record.to_section() for record in taught]
    else:
        lead = taught if isinstance(taught, int) else page.lead_id(taught.name, taught.section_id, taught.students)
        sections = list(page.classes.get(lead or 0, {}).values())
    if not (sections and (found := page.odds(sections))):
        return ""
    return format_html(
        '<a class="odds {}" href="{}#forecast">{}</a>',
        "changing" if (found.odds.fills > PROBABLY) != found.is_full else "",
        reverse("class_page", args=[page.semester.pk, lead]),
        wording.fills(found.odds, is_full=found.is_full),
    )


@register.inclusion_tag("forecast/class.html", takes_context=True)
def class_forecast(context: template.RequestContext, records: Sequence[SectionRecord]) -> dict[str, Any]:
    return {"semester": context["semester"], "user": context["user"], **_forecast(context).of_class(records)}


def _shown_chances(context: template.RequestContext) -> dict[Action, MergeChances]:
    merging = context.get("merging")
    return _forecast(context).chances_of_point(merging, context["point_students"]) if merging else {}


@register.inclusion_tag("forecast/wait.html", takes_context=True)
def merge_wait(context: template.RequestContext, step: PricedAction) -> dict[str, Any]:
    return {"chances": _shown_chances(context).get(step.action) or _forecast(context).chances_alone(step)}


@register.simple_tag(takes_context=True)
def merges_to_wait(context: template.RequestContext) -> dict[str, int]:
    """How many proposed actions should wait, and how many are set aside."""
    chances, accepted = _shown_chances(context), context["merging"].situation.case.accepted
    return {
        "proposed": sum(one.should_wait and action not in accepted for action, one in chances.items()),
        "set_aside": SetAside.objects.filter(decision__semester=context["semester"]).count(),
    }


@register.simple_tag
def profit_range(run: Run, inputs: Inputs, plan: Plan, as_adopted: bool = False) -> dict[str, Any] | None:
    """The report of an adopted plan keeps the range that it had."""
    adoption = adoption_of(run, plan) if as_adopted else None
    if not (found := adopted_range(adoption) if adoption else plan_range(run, inputs, plan)):
        return None
    return {
        **found.profit.roughly()._asdict(),
        "on": found.on,
        "sentences": wording.range_sentences(found.profit, inputs.currency),
        "record": wording.range_record(found.held, found.tried),
        "left_out": wording.left_out_of_range(),
    }
