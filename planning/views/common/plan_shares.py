"""The part of a plan that a request asks for and may see, and its downloads."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from planning.domain.finance.plan_share import PlanShare, departments_of
from planning.domain.model.plans import Plan
from planning.exporting.share_files import share_csv, share_workbook
from planning.services.plans.adoptions import reasons_to_confirm
from planning.services.plans.reports import report_of
from planning.services.plans.runs import Result
from planning.services.plans.shares import readable_by, share_of
from planning.views.common.access import Request
from planning.views.common.department_filter import DepartmentFilter, department_filter
from planning.views.common.helpers import CSV, XLSX, download


def plan_share(request: Request, result: Result, plan: Plan) -> tuple[PlanShare, DepartmentFilter]:
    chosen = department_filter(request, departments_of(result.inputs), drop=("course", "group", "teacher", "by"))
    return share_of(request.user, result, plan, chosen.chosen), chosen


def readable(request: Request, result: Result, remarks: list[str]) -> list[str]:
    return readable_by(request.user, result, remarks)


def partial_download(request: Request, result: Result, plan: Plan, extension: str) -> HttpResponse | None:
    """None if the request is for the institute's own file, and may have it."""
    share, _chosen = plan_share(request, result, plan)
    if share.scope.is_whole and share.with_pay:
        return None
    name = _("%(semester)s plan %(sessions)d") % {
        "semester": f"{result.run.semester} {result.run.shown_title} {share.label}",
        "sessions": plan.sessions,
    }
    if extension == "csv":
        return download(share_csv(share), CSV, name, extension)
    report = report_of(result, plan)
    content = share_workbook(share, report.title, [report.status, *reasons_to_confirm(result.run)])
    return download(content, XLSX, name, extension)
