"""The council's report and the workbook."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts import fronts, style
from planning.charts.breakeven import break_even_chart, waterfall_chart
from planning.domain.advice.grid import build_grid
from planning.exporting.plan_workbook import plan_workbook
from planning.forms.common.group_grid import group_grids
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.reports import report_of
from planning.services.plans.runs import Result, run_to_show
from planning.views.common.access import Request
from planning.views.common.helpers import XLSX, download, get_plan, get_semester, result_context
from planning.views.common.plan_shares import partial_download, readable
from planning.views.plans.results import plan_file_name

_COURSES_LISTED = 5
_MERGES_LISTED = 10  # More would put pages of them between the plan and its figures.


@require_safe
def semester_report(request: Request, semester_id: int) -> HttpResponse:
    """The report of the adopted plan, or else of the marked one."""
    semester = get_semester(semester_id)
    if adoption := adoption_in_force(semester):
        return redirect("report", adoption.run_id, adoption.ref)
    if run := run_to_show(semester, finished=True):
        return redirect("report", run.pk, build_grid(Result(run).front).choice.sessions)
    return render(request, "plans/reports/none.html", {"semester": semester})


@require_safe
def report_page(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    report, front, inputs = report_of(result, plan), result.front, result.inputs
    grid = build_grid(front)
    listed = {other.ref: other for other in (*(row.plan for row in grid.rows), plan)}
    # On every page, the star is the crowding-distance choice.
    look = ("star", style.AMBER, 20) if plan.ref == grid.choice.ref else ("circle", style.AMBER, 15)
    mark = fronts.mark(_("This plan"), plan, inputs, *look)
    context = {
        **result_context(result, plan),
        "report": report,
        "assumptions": readable(request, result, report.assumptions()),
        "salaries_apart": bool(report.account.salaries) and request.user.may_see_pay,
        "today": timezone.localdate(),
        "reading": report.reading,
        "verdict": result.verdict(grid.choice),
        "is_choice": plan.ref == grid.choice.ref,
        "better": result.better_plan(plan) if plan.ref == grid.choice.ref else None,
        "others": sorted(listed.values(), key=lambda other: other.sessions),
        "grids": group_grids(inputs.scheme, plan.by_group.get),
        "merges_in_appendix": len(inputs.applied.merges) > _MERGES_LISTED,
        "weakest": report.weakest(_COURSES_LISTED),
        "front_figure": fronts.front_chart(front, inputs, marks=[mark]),
        "break_even_figure": break_even_chart(report.account, inputs.currency),
        "waterfall_figure": waterfall_chart(report.account, inputs.currency),
    }
    return render(request, "plans/reports/council.html", context)


@require_safe
def download_workbook(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    if partial := partial_download(request, result, plan, "xlsx"):
        return partial
    return download(plan_workbook(report_of(result, plan)), XLSX, plan_file_name(result, plan), "xlsx")
