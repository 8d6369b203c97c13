"""Which language a request is answered in."""

from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.http import require_POST

from planning.domain.common.typesetting import is_right_to_left
from planning.models import User
from planning.services.site.accounts import choose_language
from planning.services.site.languages import offered, speaking
from planning.views.site.typeset_pages import typeset_page

_YEAR_IN_SECONDS = 365 * 24 * 60 * 60


def _wanted(request: HttpRequest) -> str:
    """The account's choice, else the one made in this browser, else the browser's own."""
    codes = [request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")]
    codes += (code for code, weight in parse_accept_lang_header(request.headers.get("Accept-Language", "")) if weight)
    # The page that says that the database is away needs a language too.
    with suppress(DatabaseError):
        if settings.SESSION_COOKIE_NAME in request.COOKIES and isinstance(request.user, User):
            codes.insert(0, request.user.language)
    return next(filter(None, map(offered, codes)), "")


def in_readers_language(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        with speaking(_wanted(request)):
            response = respond(request)
            if not response.streaming and response.get("Content-Type", "").startswith("text/html"):
                response.headers["Content-Language"] = translation.get_language() or settings.LANGUAGE_CODE
                patch_vary_headers(response, ["Accept-Language", "Cookie"])
                if is_right_to_left():
                    response.content = typeset_page(response.content.decode())
        return response

    return middleware


@login_not_required
@require_POST
def set_language(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    response = redirect(back if is_ours else "dashboard")
    if code := offered(request.POST.get("language", "")):
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            code,
            max_age=_YEAR_IN_SECONDS,
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        if isinstance(request.user, User):
            choose_language(user=request.user, code=code)
    return response
