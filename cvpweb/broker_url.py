"""One spelling of a Redis address, which Celery and redis-py read alike.

Left to themselves, only redis-py verifies certificates, and each accepts words that the other refuses.
"""

import os
from urllib.parse import parse_qsl, urlencode, urlsplit

_VERIFYING = {"required": True, "optional": True, "none": False}
_FILES = ("ssl_ca_certs", "ssl_ca_path", "ssl_certfile", "ssl_keyfile")
_TLS_OPTIONS = {"ssl_cert_reqs", "ssl_check_hostname", "ssl_password", *_FILES}


def spell_for_both(url: str, switch: dict[str, bool]) -> str:
    """Raises ValueError or KeyError for an address that makes no sense, and FileNotFoundError with an option's name."""
    parts = urlsplit(url)
    options = dict(parse_qsl(parts.query))
    database = int(options.pop("db", None) or parts.path.strip("/") or 0)
    # Of all other options, Celery refuses some and redis-py the rest, and only once a run is started.
    allowed = {"redis": set(), "rediss": _TLS_OPTIONS}[parts.scheme]
    if parts.port == 0 or options.keys() - allowed:
        raise ValueError
    if parts.scheme == "rediss":
        verify = _VERIFYING[options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")]
        check_name = verify and switch[options.get("ssl_check_hostname", "true").lower()]
        options |= {"ssl_cert_reqs": "required" if verify else "none", "ssl_check_hostname": str(check_name).lower()}
        for name in _FILES:
            if name in options and not os.access(options[name], os.R_OK):
                raise FileNotFoundError(name)
    return f"{parts.scheme}://{parts.netloc}/{database}?{urlencode(options)}".removesuffix("?")
