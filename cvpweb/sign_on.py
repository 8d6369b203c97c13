"""The provider of single sign-on, from its variables."""

from typing import NamedTuple
from urllib.parse import urlsplit


class SignOn(NamedTuple):
    issuer: str = ""
    client_id: str = ""
    client_secret: str = ""
    name: str = ""


def parse_issuer(value: str) -> str:
    """The client's secret is sent there, so plain HTTP is accepted only on this computer."""
    url = urlsplit(value)
    local = url.scheme == "http" and url.hostname in ("127.0.0.1", "localhost", "::1")
    if not (url.scheme == "https" or local) or not url.hostname or url.query or url.fragment or url.port == 0:
        raise ValueError
    return value.removesuffix("/.well-known/openid-configuration")
