"""Logging in, and decorators that refuse a page before its form is filled in. The rules are `services.permissions`."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponseRedirect
from django_htmx.http import HttpResponseClientRedirect

from planning.models import User
from planning.services.permissions import Right, require

View = TypeVar("View", bound=Callable[..., Any])


class Request(HttpRequest):
    """A request that has passed the login check."""

    user: User


class LoginRequired(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> HttpResponseRedirect:
        response = super().handle_no_permission(request, view_func)
        # Otherwise the login page would appear inside the part of the page that was being refreshed.
        if "HX-Request" in request.headers:
            return cast(HttpResponseRedirect, HttpResponseClientRedirect(urlsplit(response.url).path))
        return response


def _needs(right: Right, *, open_to_read: bool = False) -> Callable[[View], View]:
    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> Any:
            if not (open_to_read and request.method in ("GET", "HEAD")):
                require(request.user, right)
            return view(request, *args, **kwargs)

        return cast(View, guarded)

    return decorate


def planners_only(view: View) -> View:
    return _needs(Right.PLAN)(view)


def planners_change(view: View) -> View:
    return _needs(Right.PLAN, open_to_read=True)(view)


def class_editors_only(view: View) -> View:
    """Unlike `planners_only`, it admits the planners of departments."""
    return _needs(Right.EDIT_CLASSES)(view)


def class_editors_change(view: View) -> View:
    return _needs(Right.EDIT_CLASSES, open_to_read=True)(view)


def approvers_only(view: View) -> View:
    return _needs(Right.ADOPT)(view)


def deciders_only(view: View) -> View:
    return _needs(Right.DECIDE)(view)


def deciders_change(view: View) -> View:
    return _needs(Right.DECIDE, open_to_read=True)(view)


def answerers_only(view: View) -> View:
    return _needs(Right.ANSWER)(view)


def answerers_change(view: View) -> View:
    return _needs(Right.ANSWER, open_to_read=True)(view)


def granters_change(view: View) -> View:
    return _needs(Right.GRANT, open_to_read=True)(view)


def administrators_only(view: View) -> View:
    return _needs(Right.ADMINISTER)(view)
