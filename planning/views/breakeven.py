"""Cost-volume-profit of a plan, for the semester, one group or one course."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts.breakeven import break_even_chart, waterfall_chart
from planning.domain.breakeven import account_under, accounts_by, beside_alternatives
from planning.domain.courses import Course
from planning.domain.plans import Plan
from planning.domain.sentences import overhead_reading
from planning.domain.workings import workings
from planning.services.runs import Result
from planning.views.access import Request
from planning.views.shared import get_plan, page_of, result_context, whole_number

_ROWS_ON_A_PAGE = 30


def _scope(request: Request, result: Result) -> tuple[str, dict[int, Course]] | None:
    """The name and the numbered courses of the group or course that was asked for."""
    numbered = dict(enumerate(result.inputs.courses, start=1))
    if "course" in request.GET:
        number = whole_number(request.GET["course"])
        if number is None or number not in numbered:
            raise Http404
        return numbered[number].name or _("Unnamed course"), {number: numbered[number]}
    if "group" in request.GET:
        for totals in result.problem.whole_groups:
            if (group := totals.group).id == request.GET["group"]:
                return totals.label, {number: course for number, course in numbered.items() if course.group == group}
        raise Http404
    return None


def _group_rows(request: Request, result: Result, plan: Plan) -> dict[str, Any]:
    accounts = accounts_by(lambda course: course.group, plan, result.inputs)
    page = page_of(request, result.problem.whole_groups, _ROWS_ON_A_PAGE)
    rows = [
        {
            "name": totals.label,
            "group": totals.group,
            "query": f"group={totals.group.id}",
            "sessions": plan.by_group.get(totals.group, ""),
            "account": accounts[totals.group],
        }
        for totals in page
    ]
    return {"page": page, "rows": rows}


def _course_rows(request: Request, result: Result, plan: Plan, numbered: dict[int, Course]) -> dict[str, Any]:
    page = page_of(request, list(numbered.items()), _ROWS_ON_A_PAGE)
    rows = [
        {
            "name": course.name or _("Unnamed course"),
            "group": course.group,
            "query": f"course={number}",
            "sessions": plan.sessions_of(course),
            "account": account_under(plan, result.inputs, [course]),
            "course": course,
            "share": course.overhead_share(result.inputs.default_overhead),
            "parts": [(part, *part.money(result.inputs.default_overhead)) for part in course.sections],
        }
        for number, course in page
    ]
    return {"page": page, "rows": rows}


@require_safe
def break_even(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    inputs, scope = result.inputs, _scope(request, result)
    name, numbered = scope or ("", dict(enumerate(inputs.courses, start=1)))
    alternatives = beside_alternatives(plan, inputs, numbered.values() if scope else None)
    _approved, account, _full_term = alternatives.values()
    views = {"group": _("By group"), "course": _("By course"), "source": _("Source rows")}
    if scope:
        del views["group"]
    if len(numbered) == 1:
        del views["course"]
    shown = request.GET["by"] if request.GET.get("by") in views else next(iter(views))
    context = {
        **result_context(result, plan),
        **(_group_rows(request, result, plan) if shown == "group" else _course_rows(request, result, plan, numbered)),
        "scope": name,
        "scope_course": next(iter(numbered.values())) if "course" in request.GET else None,
        "account": account,
        "workings": workings(account, inputs.currency),
        "alternatives": alternatives,
        "overhead_reading": overhead_reading(),
        "break_even_figure": break_even_chart(account, inputs.currency),
        "waterfall_figure": waterfall_chart(account, inputs.currency),
        "views": views,
        "shown": shown,
    }
    return render(request, "breakeven/page.html", context)
