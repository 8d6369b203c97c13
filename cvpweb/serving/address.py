"""Where the server listens, and the address under which people find it."""

import socket

from django.conf import settings

_EVERYWHERE = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def listen(port: int) -> socket.socket:
    host = settings.LISTEN_HOST
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    address = socket.getaddrinfo(host, port, family, socket.SOCK_STREAM)[0][4]
    return socket.create_server(address, family=family, dualstack_ipv6=host == "::" and socket.has_dualstack_ipv6())


def public_address(port: int) -> str:
    named = [name.lstrip(".") for name in settings.PUBLIC_HOSTS if name != "*"]
    if settings.BEHIND_HTTPS_PROXY and named:
        return f"https://{named[0]}"
    host = _EVERYWHERE.get(settings.LISTEN_HOST, settings.LISTEN_HOST)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
