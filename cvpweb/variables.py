"""Reading the CVPWEB_* variables. A value that makes no sense ends the program with one line that names it."""

import os
import re
import sys
from collections.abc import Callable
from importlib.resources import files
from typing import Any, TypeVar
from zoneinfo import ZoneInfo

import environ
from django.utils.translation import to_locale

from cvpweb.broker_url import spell_for_both
from cvpweb.mail import Mail, parse_server
from cvpweb.sign_on import SignOn, parse_issuer

Value = TypeVar("Value")

_SWITCH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def text(name: str, default: str = "") -> str:
    return os.environ.get(f"CVPWEB_{name}", "").strip() or default


def _read(name: str, default: str, parse: Callable[[str], Value], expected: str) -> Value:
    try:
        return parse(text(name, default))
    except (LookupError, OSError, ValueError):
        # The value is not repeated, since an address can hold a password.
        sys.exit(f"CVPWEB_{name} must be {expected}.")


def _only_if(acceptable: object, value: Value) -> Value:
    if not acceptable:
        raise ValueError
    return value


def switch(name: str) -> bool:
    return _read(name, "false", lambda value: _SWITCH[value.lower()], "true or false")


def seconds(name: str, default: int) -> float:
    return _read(
        name, str(default), lambda value: _only_if(0 < float(value) < 1e9, float(value)), "a number of seconds"
    )


def count(name: str, default: int) -> int:
    def parse(value: str) -> int:
        return _only_if(0 <= int(value) <= 999, int(value))

    return _read(name, str(default), parse, "a whole number from 0 to 999")


def host_names() -> list[str]:
    def parse(value: str) -> list[str]:
        return _only_if(not re.search(r"/|:\d+ *(,|$)", value), value.replace(",", " ").split())

    return _read("ALLOWED_HOSTS", "", parse, "host names, such as plans.example.edu, without https:// or a port")


def time_zone(default: str) -> str:
    return _read("TIME_ZONE", default, lambda value: ZoneInfo(value).key, "a time zone such as Asia/Tehran")


def language() -> str:
    def parse(value: str) -> str:
        locales = {locale.name for locale in (files("django.conf") / "locale").iterdir()}
        return _only_if(to_locale(value).partition("_")[0] in locales or to_locale(value) in locales, value)

    return _read("LANGUAGE", "en-gb", parse, "a language code such as en-gb or fa")


def broker_url() -> str:
    def parse(value: str) -> str:
        try:
            return value and spell_for_both(value, _SWITCH)
        except FileNotFoundError as option:
            sys.exit(f"CVPWEB_BROKER_URL must be given a file that can be read as {option}.")

    return _read(
        "BROKER_URL", "", parse, "an address such as redis://host:6379/0 or rediss://host:6380/0?ssl_ca_certs=ca.pem"
    )


def database() -> dict[str, Any] | None:
    def parse(value: str) -> dict[str, Any] | None:
        _only_if(re.match(r"$|(postgres|postgresql|psql|pgsql|sqlite)://", value), value)
        return dict(environ.Env.db_url_config(value)) if value else None

    return _read("DATABASE_URL", "", parse, "an address such as postgres://user:password@host/name")


def _matching(name: str, pattern: str, expected: str) -> str:
    return _read(name, "", lambda value: _only_if(re.fullmatch(pattern, value), value), expected)


def mail() -> Mail:
    if not text("EMAIL_URL"):
        return Mail()
    expected = "an address such as smtp+tls://user:password@host:587, or with smtps:// or smtp://"
    address = r"[^\s@<>]+@[^\s@<>]+"
    return _read("EMAIL_URL", "", parse_server, expected)._replace(
        sender=_matching("EMAIL_FROM", rf"{address}|[^<>\n]*<{address}>", "the sender, such as plans@example.edu"),
        # Never taken from a request, whose sender could then choose where the link leads.
        site_url=_matching(
            "SITE_URL", r"https?://[^\s/?#@]+/?", "the address for links in mail, such as https://plans.example.edu"
        ).rstrip("/"),
    )


def sign_on() -> SignOn:
    if not any(text(f"OIDC_{name}") for name in ("ISSUER", "CLIENT_ID", "CLIENT_SECRET")):
        return SignOn()
    return SignOn(
        _read("OIDC_ISSUER", "", parse_issuer, "the provider's address, such as https://login.example.edu"),
        _matching("OIDC_CLIENT_ID", ".+", "the client ID that the provider gave this site"),
        _matching("OIDC_CLIENT_SECRET", ".+", "the client secret that the provider gave this site"),
        text("OIDC_NAME"),
    )
