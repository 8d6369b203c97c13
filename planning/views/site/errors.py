import sys
from collections.abc import Callable

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from planning.services.site import disk
from planning.tables.limits import too_many_bytes


def _page(status: int, title: str, advice: str) -> HttpResponse:
    """Rendered without the request, so that it needs neither session nor database."""
    return HttpResponse(
        render_to_string("site/errors/error.html", {"status": status, "title": title, "advice": advice}), status=status
    )


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        advice = _("Check the address. If it is right, whoever runs the server must add it to CVPWEB_ALLOWED_HOSTS.")
        return _page(400, _("The server does not know this address"), advice)
    if isinstance(exception, RequestDataTooBig) and request.content_type == "multipart/form-data":
        # Only the forms that take a file are sent this way, so these are pasted cells.
        return _page(400, _("Too many cells were pasted"), too_many_bytes())
    return _page(400, _("That request cannot be read"), _("What was sent is too large or not valid."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _page(403, _("Your role does not allow this"), str(exception) or _("Ask an administrator if you need it."))


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    if reason.startswith(("Origin checking failed", "Referer checking failed")):
        return _page(403, _("That form came from another address"), _origin_advice(request))
    return _page(403, _("That form has expired"), _("Nothing was saved. Go back, reload the page and try again."))


def _origin_advice(request: HttpRequest) -> str:
    origin = request.headers.get("Origin", "null")
    if origin == "null":
        return _("Nothing was saved. The browser did not confirm that the form is this site's. Open the page again.")
    if origin.startswith("https:") and not request.is_secure():
        advice = _(
            "Nothing was saved. The form came from %(origin)s, but the server sees itself at %(own)s. If you opened it "
            "on this site, whoever runs the server must set CVPWEB_HTTPS=true and have the proxy send "
            "X-Forwarded-Proto."
        )
    else:
        advice = _(
            "Nothing was saved. The form came from %(origin)s, but the server sees itself at %(own)s. If you opened it "
            "on this site, whoever runs the server must have the proxy pass on the Host header, with its port."
        )
    return advice % {"origin": origin, "own": f"{request.scheme}://{request.get_host()}"}


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _page(404, _("There is no such page"), _("The address may be mistyped, or what it showed has been deleted."))


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exc_info()[1]
    if disk.refused_write(error):
        advice = _("Your change was not saved, and nothing was half saved. Ask whoever runs the server to make room.")
        return _page(507, _("The server's disk is full"), advice)
    if isinstance(error, OperationalError | InterfaceError):
        return _page(503, _("The database is not answering"), _("Nothing was half saved. Try again in a moment."))
    return _page(
        500, _("Something went wrong on our side"), _("Nothing was half saved. The server's log has the details.")
    )


def refuse_nul_characters(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """PostgreSQL cannot store or search for them, and no browser sends one by itself."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return bad_request(request)
        return respond(request)

    return middleware
