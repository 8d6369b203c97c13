"""The routes that limited accounts may open. Any other, and so any new one, is closed to them."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from planning.models import User
from planning.services.permissions import INSTITUTE_WIDE, NO_PAY
from planning.views.home import department_pages

# They show nothing of any class.
_WITHOUT_CLASSES = {
    *("login", "logout", "setup", "healthz", "admin_login", "download_template", "progress"),
    *("password_change", "password_reset", "password_reset_confirm", "email_change", "sign_on", "sign_on_done"),
}
_HANDOUTS = {
    *("handouts", "download_changes", "download_changes_workbook", "department_handouts", "teacher_handouts"),
    *("registrar_amendment", "edition_ledger", "census"),
}
_REVIEW = {"review", "review_request", "review_queue", "review_decisions", "review_departments"}
# A limited account is shown its departments' page at these addresses, and never reaches the institute's view.
_DEPARTMENT_VIEWS: dict[str, Callable[..., HttpResponse]] = {
    "dashboard": department_pages.home,
    "plans": department_pages.plan_of_semester,
    "adoptions": department_pages.plan_of_semester,
    "semester_report": department_pages.plan_of_semester,
    "run": department_pages.plan_of_run,
    "plan": department_pages.plan_of_run,
    "report": department_pages.plan_of_run,
}
# Their views show and change only what lies in `user.scope`.
FOR_DEPARTMENTS = {
    *_WITHOUT_CLASSES,
    *_HANDOUTS,
    *_REVIEW,
    *("today", "today_ledger", "ledger", "download_payroll", "download_payroll_workbook"),
    *("semester", "courses_ledger", "download_courses", "class_page", "new_course", "edit_course", "delete_course"),
    *("teachers", "history", "break_even", "download_plan", "download_workbook"),
    *("merging", "merge_class"),
    *("corrections", "download_corrections"),
    *_DEPARTMENT_VIEWS,
}
# Their views show no pay, or ask `user.may_see_pay` first.
WITHOUT_PAY = {
    *_WITHOUT_CLASSES,
    *_HANDOUTS,
    *_REVIEW,
    *("today", "today_ledger", "ledger", "keep_plan", "plan_again", "close_count", "reopen_count"),
    *("dashboard", "semester", "courses_ledger", "download_courses"),
    *("class_page", "new_course", "edit_course", "delete_course"),
    *("history", "rates", "new_semester", "semester_settings", "delete_semester", "add_example", "remove_example"),
    *("teachers", "bounds", "upload_bounds", "download_bounds", "weights", "start_run", "cancel_run", "runs"),
    *("plans", "run", "recount", "plan", "ways_to_choose", "break_even", "download_plan", "download_workbook"),
    *("merging", "merge_decide", "merge_class"),
    *("corrections", "download_corrections"),
    *("classification", "adopt", "adoptions", "semester_report", "report"),
    *("forecast", "upload_past_term", "merge_wait"),
    *("what_if", "sliders", "run_scenarios", "new_scenario", "edit_scenario", "delete_scenario"),
    *("cost_of_rules", "download_cost_of_rules", "across_semesters", "download_across_semesters"),
}


def refusal(user: User, route: str) -> str | None:
    """Why this account's limits close the route, if they do. Roles are checked by the view."""
    if user.is_limited and route not in FOR_DEPARTMENTS:
        return str(INSTITUTE_WIDE)
    if not user.may_see_pay and route not in WITHOUT_PAY:
        return str(NO_PAY)
    return None


class KeepToLimits(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], arguments: Any, parameters: dict[str, Any]
    ) -> HttpResponse | None:
        route = request.resolver_match.view_name if request.resolver_match else ""
        # Asking for the user needs the database, without which the health check must still answer.
        if route in _WITHOUT_CLASSES or not isinstance(request.user, User):
            return None
        if reason := refusal(request.user, route):
            raise PermissionDenied(reason)
        if request.user.is_limited and route in _DEPARTMENT_VIEWS:
            return _DEPARTMENT_VIEWS[route](request, **parameters)
        return None
