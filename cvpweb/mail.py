"""The mail server, from its address."""

from typing import NamedTuple
from urllib.parse import unquote, urlsplit

_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


class Mail(NamedTuple):
    scheme: str = ""
    host: str = ""
    port: int = 25
    user: str = ""
    password: str = ""
    sender: str = ""
    site_url: str = ""


def parse_server(value: str) -> Mail:
    url = urlsplit(value)
    if not url.hostname or url.path.strip("/") or url.query or url.fragment:
        raise ValueError
    port = _PORTS[url.scheme]
    return Mail(url.scheme, url.hostname, url.port or port, unquote(url.username or ""), unquote(url.password or ""))
