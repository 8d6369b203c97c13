"""A finished run: the recommendation, the chart, the grid, and any one plan."""

from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts import fronts, style
from planning.domain.advice import sentences
from planning.domain.model.ledger import ledger_of
from planning.domain.model.plans import TYPED, Plan
from planning.exporting import csv_files
from planning.exporting.ledger_files import class_lines
from planning.forms.plans.budget import BudgetForm
from planning.forms.plans.results import GridForm
from planning.models import Run
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import census_of
from planning.services.plans.runs import Result
from planning.views.common.access import Request
from planning.views.common.helpers import CSV, download, get_plan, page_of, result_context, whole_number
from planning.views.common.plan_shares import partial_download, readable
from planning.views.forecast.parts import forecast_of, with_band
from planning.views.plans.advice import advice_context

_PLANS_ON_A_PAGE = 100


def adoption_context(request: Request, result: Result) -> dict[str, Any]:
    adoption = adoption_in_force(result.run.semester)
    count_is_closed = bool(adoption and census_of(result.run.semester))
    return {
        "count_is_closed": count_is_closed,
        "can_adopt": request.user.may_adopt and not (result.run.is_what_if or count_is_closed),
        "in_force": adoption,
        "adoption": adoption if adoption and adoption.run == result.run else None,
    }


def _panel_context(request: Request, result: Result, plan: Plan) -> dict[str, Any]:
    inputs, top = result.inputs, result.front[0]
    context = {
        **result_context(result, plan),
        **adoption_context(request, result),
        "reading": result.reading(plan),
        "wages": result.problem.wages(plan.by_group),
        "plan_profit": float(plan.profit),
        "by_course": request.GET.get("by") == "course",
    }
    if context["by_course"]:
        page = page_of(request, class_lines(ledger_of(inputs, plan.sessions_of)), parameter="courses")
        context |= {"course_page": page, "course_rows": list(page)}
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


def _merges_were_undone(run: Run) -> bool:
    """Undoing them makes an earlier result current again, which would else look like the one with merges."""
    semester = run.semester
    if run.is_out_of_date or run.is_what_if or semester.merged_count or not semester.merged_at:
        return False
    return semester.runs.filter(kind=Run.Kind.PLANS, pk__gt=run.pk, inputs__frozen__has_key="merges").exists()


def budget_query(request: Request) -> str:
    """For an address that keeps the typed budget."""
    return f"?{urlencode({'budget': typed})}" if (typed := request.GET.get("budget")) else ""


def result_page(request: Request, result: Result) -> HttpResponse:
    front, inputs = result.front, result.inputs
    form = GridForm(request.GET, front=front, currency=result.inputs.currency)
    grid = form.grid()
    budget_form = BudgetForm(request.GET, front=front, problem=result.problem, currency=inputs.currency)
    within_budget = budget_form.plan()
    plan = _asked_for(request, result) or within_budget or grid.choice
    context = _panel_context(request, result, plan) | advice_context(result, grid)
    marks = [fronts.selected_mark(plan, inputs)]
    if knee := context["verdict"].knee:
        marks.append(fronts.mark(_("Knee"), knee, inputs, *fronts.KNEE_LOOK))
    if context["adoption"]:
        marks.append(fronts.mark(_("Adopted"), context["adoption"].to_plan(), inputs, "square-open", style.GREEN, 18))
    figure = fronts.front_chart(front, inputs, grid, marks, context["verdict"].label)
    listed = page_of(request, range(len(front)), _PLANS_ON_A_PAGE)
    context |= {
        "grid": grid,
        "merges_undone": _merges_were_undone(result.run),
        "grid_form": form,
        "choice_offer": result.student_offer(grid.choice),
        "budget_form": budget_form,
        "within_budget": within_budget and result.reading(within_budget),
        "budget_query": budget_query(request),
        "budget_wages": within_budget and result.problem.wages(within_budget.by_group),
        "notices": readable(request, result, sentences.result_notices(front, grid, result.problem, inputs)),
        "assumptions": sentences.assumptions(inputs),
        "figure": with_band(figure, front, forecast_of(result)),
        "grid_groups": [
            (totals, _count_cells([row.plan.by_group[totals.group] for row in grid.rows]))
            for totals in result.problem.groups
        ],
        "page": listed,
        "listed": [(front.sessions[index], front.profits[index]) for index in listed],
    }
    return render(request, "plans/result.html", context)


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
    return render(request, "plans/panel.html", _panel_context(request, result, plan))


def plan_file_name(result: Result, plan: Plan) -> str:
    return _("%(semester)s plan %(sessions)d") % {
        "semester": f"{result.run.semester} {result.run.shown_title}",
        "sessions": plan.sessions,
    }


@require_safe
def download_plan(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    if partial := partial_download(request, result, plan, "csv"):
        return partial
    return download(csv_files.plan_csv(result.inputs, plan), CSV, plan_file_name(result, plan), "csv")
