"""The routes that limited accounts may open. Any other, and so any new one, is closed to them."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from planning.models import User
from planning.views.access import INSTITUTE_WIDE

# They show nothing of any class.
_HARMLESS = {
    *("login", "logout", "setup", "healthz", "admin_login", "download_template", "progress"),
    *("password_change", "password_reset", "password_reset_confirm", "email_change"),
}
# Their views show and change only what lies in `user.scope`.
FOR_DEPARTMENTS = {
    *_HARMLESS,
    *("semester", "download_courses", "class_page", "new_course", "edit_course", "delete_course"),
    *("teachers", "history"),
}
# Their views show no pay, or ask `user.may_see_pay` first.
WITHOUT_PAY = {
    *_HARMLESS,
    *("dashboard", "semester", "download_courses", "class_page", "new_course", "edit_course", "delete_course"),
    *("history", "rates", "new_semester", "semester_settings", "delete_semester", "add_example", "remove_example"),
}


def refusal(user: User, route: str) -> str | None:
    """Why this account's limits close the route, if they do. Roles are checked by the view."""
    if user.is_limited and route not in FOR_DEPARTMENTS:
        return str(INSTITUTE_WIDE)
    if not user.may_see_pay and route not in WITHOUT_PAY:
        return _("This shows what single teachers are paid. An administrator can give you that permission.")
    return None


class KeepToLimits(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Callable[..., Any], *arguments: Any) -> None:
        route = request.resolver_match.view_name if request.resolver_match else ""
        # Asking for the user needs the database, without which the health check must still answer.
        if route not in _HARMLESS and isinstance(request.user, User) and (reason := refusal(request.user, route)):
            raise PermissionDenied(reason)
