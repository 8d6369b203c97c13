"""The part of a plan that a request asks for and may see, and its downloads."""

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.utils.translation import gettext as _

from planning.domain.plan_share import PlanShare
from planning.domain.plans import Plan
from planning.domain.sentences import lifted_minimums
from planning.exporting.share_files import share_csv, share_workbook
from planning.services.adoptions import reasons_to_confirm
from planning.services.reports import report_of
from planning.services.runs import Result
from planning.views.access import INSTITUTE_WIDE, Request
from planning.views.departments import DepartmentFilter, department_filter
from planning.views.shared import CSV, XLSX, download


def plan_share(request: Request, result: Result, plan: Plan) -> tuple[PlanShare, DepartmentFilter]:
    if result.run.variant and request.user.is_limited:
        raise PermissionDenied(INSTITUTE_WIDE)
    departments = (course.department for course in result.inputs.courses)
    chosen = department_filter(request, departments, drop=("course", "group", "by"))
    return PlanShare(result.inputs, plan, chosen.scope, request.user.may_see_pay), chosen


def readable(request: Request, result: Result, remarks: list[str]) -> list[str]:
    """What the rules cost is said of named groups, and a group may be one teacher's class."""
    withheld = [] if request.user.may_see_pay else lifted_minimums(result.problem, result.inputs.currency)
    return [remark for remark in remarks if remark not in withheld]


def partial_download(request: Request, result: Result, plan: Plan, extension: str) -> HttpResponse | None:
    """None if the request is for the institute's own file, and may have it."""
    share, _chosen = plan_share(request, result, plan)
    if share.scope.is_whole and share.with_pay:
        return None
    name = _("%(semester)s plan %(sessions)d") % {
        "semester": f"{result.run.semester} {result.run.title} {share.label}",
        "sessions": plan.sessions,
    }
    if extension == "csv":
        return download(share_csv(share), CSV, name, extension)
    report = report_of(result, plan)
    content = share_workbook(share, report.title, [report.status, *reasons_to_confirm(result.run)])
    return download(content, XLSX, name, extension)
