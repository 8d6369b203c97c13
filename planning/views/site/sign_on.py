"""Logging in through the institute's provider."""

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from planning.domain.common.errors import PlanningError
from planning.services.site import sign_on
from planning.views.site.next_page import next_page

_NEXT = "after_sign_on"


@login_not_required
@never_cache
@require_safe
def start(request: HttpRequest) -> HttpResponse:
    """A link, not a form: the content security policy lets no form lead to another site."""
    request.session[_NEXT] = next_page(request)
    try:
        _require_on()
        from planning.services.site import oidc_client

        return redirect(oidc_client.login_url(request, request.build_absolute_uri(reverse("sign_on_done"))))
    except PlanningError as error:
        return _back_to_login(request, error)


@login_not_required
@never_cache
@require_safe
def done(request: HttpRequest) -> HttpResponse:
    try:
        _require_on()
        from planning.services.site import oidc_client

        person = sign_on.admit(claims=oidc_client.claims_of(request))
    except PlanningError as error:
        return _back_to_login(request, error)
    wanted = request.session.pop(_NEXT, "")
    login(request, person, backend="django.contrib.auth.backends.ModelBackend")
    return redirect(wanted or "dashboard")


def _require_on() -> None:
    if not sign_on.is_on():
        raise PlanningError(_("This site has no single sign-on. Log in with your password."))


def _back_to_login(request: HttpRequest, error: PlanningError) -> HttpResponse:
    messages.error(request, str(error))
    wanted = request.session.pop(_NEXT, "")
    return redirect(reverse("login", query={"next": wanted} if wanted else None))
