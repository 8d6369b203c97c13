"""The mail server, from its address."""

from typing import Any, NamedTuple
from urllib.parse import unquote, urlsplit

import django

_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
_PORTS = {"smtp": 25, "smtp+tls": 587, "smtps": 465}


class Mail(NamedTuple):
    scheme: str = ""
    host: str = ""
    port: int = 25
    user: str = ""
    password: str = ""
    sender: str = ""
    site_url: str = ""

    def as_settings(self) -> dict[str, Any]:
        """Django 6.1 replaced the EMAIL_* settings with MAILERS, and refuses both at once."""
        options = {
            "host": self.host,
            "port": self.port,
            "username": self.user,
            "password": self.password,
            "use_tls": self.scheme == "smtp+tls",
            "use_ssl": self.scheme == "smtps",
            "timeout": 30,
        }
        if django.VERSION >= (6, 1):
            return {"MAILERS": {"default": {"BACKEND": _BACKEND, "OPTIONS": options}}}
        names = {"username": "host_user", "password": "host_password"}
        return {"EMAIL_BACKEND": _BACKEND} | {f"EMAIL_{names.get(key, key).upper()}": options[key] for key in options}


def parse_server(value: str) -> Mail:
    url = urlsplit(value)
    if not url.hostname or url.path.strip("/") or url.query or url.fragment:
        raise ValueError
    port = _PORTS[url.scheme]
    return Mail(url.scheme, url.hostname, url.port or port, unquote(url.username or ""), unquote(url.password or ""))
