"""Cost-volume-profit of a plan, for the semester, a department, one group or one course."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts.breakeven import break_even_chart, waterfall_chart
from planning.domain.breakeven import account_under, accounts_by, beside_alternatives
from planning.domain.courses import Course
from planning.domain.departments import department_label
from planning.domain.money import format_number
from planning.domain.plan_share import PlanShare
from planning.domain.problem import build_problem
from planning.domain.sentences import overhead_reading
from planning.domain.workings import workings
from planning.views.access import NO_PAY, Request
from planning.views.departments import department_query
from planning.views.plan_shares import plan_share
from planning.views.shared import get_plan, page_of, result_context, whole_number

_ROWS_ON_A_PAGE = 30


def _scope(request: Request, share: PlanShare, numbered: dict[int, Course]) -> tuple[str, dict[int, Course]] | None:
    """The name and the numbered courses of the group or course that was asked for."""
    if not share.with_pay and ("course" in request.GET or "group" in request.GET):
        raise PermissionDenied(NO_PAY)
    if "course" in request.GET:
        number = whole_number(request.GET["course"])
        if number is None or number not in numbered:
            raise Http404
        return numbered[number].name or _("Unnamed course"), {number: numbered[number]}
    if "group" in request.GET:
        for totals in build_problem(share.inputs).whole_groups:
            if (group := totals.group).id == request.GET["group"]:
                return totals.label, {number: course for number, course in numbered.items() if course.group == group}
        raise Http404
    return None


def _department_rows(request: Request, share: PlanShare) -> dict[str, Any]:
    page = page_of(request, list(share.by_department().items()), _ROWS_ON_A_PAGE)
    rows = [
        {
            "name": department_label(name),
            "query": department_query(name),
            "sessions": format_number(each.account.course_sessions),
            "account": each.account,
            "withheld": not each.shows_wages,
        }
        for name, each in page
    ]
    return {"page": page, "rows": rows}


def _group_rows(request: Request, share: PlanShare) -> dict[str, Any]:
    plan = share.plan
    accounts = accounts_by(lambda course: course.group, plan, share.inputs)
    page = page_of(request, build_problem(share.inputs).whole_groups, _ROWS_ON_A_PAGE)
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


def _course_rows(request: Request, share: PlanShare, numbered: dict[int, Course]) -> dict[str, Any]:
    plan = share.plan
    page = page_of(request, list(numbered.items()), _ROWS_ON_A_PAGE)
    rows = [
        {
            "name": course.name or _("Unnamed course"),
            "group": course.group,
            "query": f"course={number}",
            "sessions": plan.sessions_of(course),
            "account": account_under(plan, share.inputs, [course]),
            "course": course,
            "share": course.overhead_share(share.inputs.default_overhead),
            "parts": [(part, *part.money(share.inputs.default_overhead)) for part in course.sections],
        }
        for number, course in page
    ]
    return {"page": page, "rows": rows}


@require_safe
def break_even(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    share, chosen = plan_share(request, result, plan)
    inputs = share.inputs
    # A course keeps its number whichever department is chosen.
    numbered = {n: course for n, course in enumerate(result.inputs.courses, 1) if course.department in chosen.scope}
    scope = _scope(request, share, numbered)
    name, numbered = scope or ("", numbered)
    context = {**result_context(result, plan), "department_filter": chosen}
    if not (numbered and share.shows_wages):
        return render(request, "breakeven/withheld.html", context | {"has_courses": bool(numbered)})
    alternatives = beside_alternatives(plan, inputs, numbered.values() if scope else None)
    _approved, account, _full_term = alternatives.values()
    offered = {
        "group": (_("By group"), share.with_pay and not scope),
        "department": (_("By department"), chosen.has_choice and chosen.chosen is None and not scope),
        "course": (_("By course"), share.with_pay and len(numbered) > 1),
        "source": (_("Source rows"), share.with_pay),
    }
    views = {key: label for key, (label, is_offered) in offered.items() if is_offered}
    shown = request.GET["by"] if request.GET.get("by") in views else next(iter(views), "")
    if shown == "department":
        context |= _department_rows(request, share)
    elif shown:
        context |= _group_rows(request, share) if shown == "group" else _course_rows(request, share, numbered)
    context |= {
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
