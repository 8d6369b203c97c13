"""A finished run: the recommendation, the chart, the grid, and any one plan."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts import fronts, style
from planning.domain import sentences
from planning.domain.plans import TYPED, Plan
from planning.exporting import csv_files
from planning.forms.budget import BudgetForm
from planning.forms.results import GridForm
from planning.services.adoptions import adoption_in_force
from planning.services.runs import Result
from planning.views.access import Request
from planning.views.advice import advice_context
from planning.views.plan_shares import partial_download, readable
from planning.views.shared import CSV, download, get_plan, page_of, result_context, whole_number

_PLANS_ON_A_PAGE = 100


def _panel_context(request: Request, result: Result, plan: Plan) -> dict[str, Any]:
    inputs, top = result.inputs, result.front[0]
    adoption = adoption_in_force(result.run.semester)
    context = {
        **result_context(result, plan),
        "in_force": adoption,
        "adoption": adoption if adoption and adoption.run == result.run else None,
        "reading": result.reading(plan),
        "offer": result.student_offer(plan),
        "wages": result.problem.wages(plan.by_group),
        "plan_profit": float(plan.profit),
        "by_course": request.GET.get("by") == "course",
    }
    if context["by_course"]:
        page = page_of(request, inputs.courses, parameter="courses")
        context["course_page"] = page
        context["course_rows"] = [course.money(plan.sessions_of(course), inputs.default_overhead) for course in page]
    else:
        context["group_rows"] = [
            {
                "totals": totals,
                "sessions": (sessions := plan.by_group[totals.group]),
                "more": sessions - top.by_group[totals.group],
            }
            for totals in result.problem.groups
        ]
    return context


def _asked_for(request: Request, result: Result) -> Plan | None:
    text = request.GET.get("plan", "")
    ref = text if text.startswith(TYPED) else whole_number(text)
    return None if ref is None else result.plan(ref)


def result_page(request: Request, result: Result) -> HttpResponse:
    front, inputs = result.front, result.inputs
    form = GridForm(request.GET, front=front)
    grid = form.grid()
    budget_form = BudgetForm(request.GET, front=front, problem=result.problem, currency=inputs.currency)
    within_budget = budget_form.plan()
    plan = _asked_for(request, result) or within_budget or grid.choice
    context = _panel_context(request, result, plan) | advice_context(result, grid)
    marks = [fronts.selected_mark(plan, inputs)]
    if context["adoption"]:
        marks.append(fronts.mark(_("Adopted"), context["adoption"].to_plan(), inputs, "square-open", style.GREEN, 18))
    listed = page_of(request, range(len(front)), _PLANS_ON_A_PAGE)
    context |= {
        "grid": grid,
        "grid_form": form,
        "budget_form": budget_form,
        "within_budget": within_budget and result.reading(within_budget),
        "notices": readable(request, result, sentences.result_notices(front, grid, result.problem, inputs)),
        "assumptions": sentences.assumptions(inputs),
        "figure": fronts.front_chart(front, inputs, grid, marks, context["verdict"].label),
        "grid_groups": [
            (totals, _count_cells([row.plan.by_group[totals.group] for row in grid.rows]))
            for totals in result.problem.groups
        ],
        "page": listed,
        "listed": [(front.sessions[index], front.profits[index]) for index in listed],
    }
    return render(request, "results/result.html", context)


def _count_cells(counts: list[int]) -> SafeString:
    """A grid can have tens of thousands of cells, which a template loop would take seconds to write."""
    changed = (count != previous for count, previous in zip(counts, [counts[0], *counts], strict=False))
    return mark_safe(
        "".join(
            f'<td class="num{" changed" * mark}">{count:d}</td>' for count, mark in zip(counts, changed, strict=True)
        )
    )


@require_safe
def plan_panel(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    if "HX-Request" not in request.headers:
        query = request.GET.copy()
        query["plan"] = str(sessions)
        return redirect(f"{result.run.get_absolute_url()}?{query.urlencode()}#plan")
    return render(request, "results/panel.html", _panel_context(request, result, plan))


def plan_file_name(result: Result, plan: Plan) -> str:
    return _("%(semester)s plan %(sessions)d") % {
        "semester": f"{result.run.semester} {result.run.title}",
        "sessions": plan.sessions,
    }


@require_safe
def download_plan(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    if partial := partial_download(request, result, plan, "csv"):
        return partial
    return download(csv_files.plan_csv(result.inputs, plan), CSV, plan_file_name(result, plan), "csv")
