"""Who may do what. Everyone who is logged in may read, within their limits; these decorators guard the rest."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware, get_user
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRedirect

from planning.models import User

View = TypeVar("View", bound=Callable[..., Any])

_REFUSALS = {
    "may_edit_classes": _("Only planners can edit classes. An administrator can give you that role."),
    "may_plan": _("Only planners can upload, edit and run. An administrator can give you that role."),
    "may_adopt": _("Only approvers can adopt a plan. An administrator can give you that role."),
    "may_decide": _("Only planners and approvers can decide to plan again. An administrator can give you a role."),
    "is_superuser": _("Only administrators can open this page."),
}

INSTITUTE_WIDE = _("Your account is limited to some departments, and this concerns the whole institute.")
NO_PAY = _("This shows what single teachers are paid. An administrator can give you that permission.")


class Request(HttpRequest):
    """A request that has passed the login check."""

    user: User


class LoginRequired(LoginRequiredMiddleware):
    def process_view(
        self, request: HttpRequest, view_func: Callable[..., Any], view_args: Any, view_kwargs: Any
    ) -> Any:
        if getattr(view_func, "login_required", True):
            # The account itself: a page asks it hundreds of things, and Django's lazy stand-in is slow.
            request.user = get_user(request)
        return super().process_view(request, view_func, view_args, view_kwargs)

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> HttpResponseRedirect:
        response = super().handle_no_permission(request, view_func)
        # Otherwise the login page would appear inside the part of the page that was being refreshed.
        if "HX-Request" in request.headers:
            return cast(HttpResponseRedirect, HttpResponseClientRedirect(urlsplit(response.url).path))
        return response


def _needs(ability: str, *, open_to_read: bool = False) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> Any:
            if not (getattr(request.user, ability) or (open_to_read and request.method in ("GET", "HEAD"))):
                limited = request.user.is_limited and ability != "may_edit_classes"
                raise PermissionDenied(INSTITUTE_WIDE if limited else _REFUSALS[ability])
            return view(request, *args, **kwargs)

        return cast(View, guarded)

    return decorate


def planners_only(view: View) -> View:
    return _needs("may_plan")(view)


def planners_change(view: View) -> View:
    return _needs("may_plan", open_to_read=True)(view)


def class_editors_only(view: View) -> View:
    """Unlike `planners_only`, it admits the planners of departments. The view must keep them to their classes."""
    return _needs("may_edit_classes")(view)


def class_editors_change(view: View) -> View:
    return _needs("may_edit_classes", open_to_read=True)(view)


def approvers_only(view: View) -> View:
    return _needs("may_adopt")(view)


def deciders_only(view: View) -> View:
    return _needs("may_decide")(view)


def administrators_only(view: View) -> View:
    return _needs("is_superuser")(view)
