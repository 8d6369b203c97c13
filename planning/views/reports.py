"""The council's report and the workbook."""

from heapq import nsmallest

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from planning.charts import fronts, style
from planning.charts.breakeven import break_even_chart, waterfall_chart
from planning.domain.grid import build_grid
from planning.exporting.plan_workbook import plan_workbook
from planning.forms.group_grid import group_grids
from planning.services.adoptions import adoption_in_force
from planning.services.reports import report_of
from planning.services.runs import Result, run_to_show
from planning.views.access import Request
from planning.views.plan_shares import partial_download, readable
from planning.views.results import plan_file_name
from planning.views.shared import XLSX, download, get_plan, get_semester, result_context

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
    return render(request, "reports/none.html", {"semester": semester})


@require_safe
def report_page(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    report, front, inputs = report_of(result, plan), result.front, result.inputs
    grid = build_grid(front)
    by_course = (course.money(plan.sessions_of(course), inputs.default_overhead) for course in inputs.courses)
    listed = {other.ref: other for other in (*(row.plan for row in grid.rows), plan)}
    mark = fronts.mark(_("This plan"), plan, inputs, "star", style.AMBER, 20)
    context = {
        **result_context(result, plan),
        "report": report,
        "assumptions": readable(request, result, report.assumptions()),
        "today": timezone.localdate(),
        "reading": report.reading,
        "verdict": result.verdict(grid.choice),
        "is_choice": plan.ref == grid.choice.ref,
        "offer": result.student_offer(plan),
        "others": [result.reading(other) for other in sorted(listed.values(), key=lambda other: other.sessions)],
        "grids": group_grids(inputs.scheme, plan.by_group.get),
        "merges_in_appendix": len(inputs.applied.merges) > _MERGES_LISTED,
        "weakest": nsmallest(_COURSES_LISTED, by_course, key=lambda money: money.profit),
        "front_figure": fronts.front_chart(front, inputs, marks=[mark]),
        "break_even_figure": break_even_chart(report.account, inputs.currency),
        "waterfall_figure": waterfall_chart(report.account, inputs.currency),
    }
    return render(request, "reports/council.html", context)


@require_safe
def download_workbook(request: Request, run_id: int, sessions: int | str) -> HttpResponse:
    result, plan = get_plan(run_id, sessions)
    if partial := partial_download(request, result, plan, "xlsx"):
        return partial
    return download(plan_workbook(report_of(result, plan)), XLSX, plan_file_name(result, plan), "xlsx")
