"""Finding a visitor's own address behind proxies. Wrong passwords are counted by it."""

import ipaddress
import re
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

_WITH_PORT = re.compile(r"\[(?P<six>.+)](:\d+)?|(?P<four>[^:]+):\d+")


def _plain_address(text: str) -> str | None:
    """Proxies also write ports, zones, quotes and words such as `unknown`, none of which PostgreSQL stores."""
    text = text.strip().strip('"')
    if match := _WITH_PORT.fullmatch(text):
        text = match["six"] or match["four"]
    try:
        address = ipaddress.ip_address(text.partition("%")[0])
    except ValueError:
        return None
    return str(getattr(address, "ipv4_mapped", None) or address)


def visitor_address(peer: str, forwarded_for: str, proxies: int) -> str | None:
    """Each proxy adds whoever called it. Entries before those of our own proxies can be forged by the visitor."""
    believed = [*forwarded_for.split(","), peer][-proxies - 1 :]
    return next(filter(None, map(_plain_address, believed)), None)


def find_visitor(respond: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        peer, forwarded_for = (request.META.get(name, "") for name in ("REMOTE_ADDR", "HTTP_X_FORWARDED_FOR"))
        request.META["REMOTE_ADDR"] = visitor_address(peer, forwarded_for, settings.PROXY_COUNT)
        return respond(request)

    return middleware
