"""An SMTP server on loopback."""

import email
import email.policy
from queue import Queue

from aiosmtpd.controller import Controller

from cvpweb.mail import Mail
from scripts.harness.processes import free_port


class Mailbox:
    def __init__(self, **options):
        self.port, self.letters = free_port(), Queue()
        self._server = Controller(self, "127.0.0.1", self.port, server_hostname="localhost", **options)

    def __enter__(self):
        self._server.start()
        return self

    def __exit__(self, *_error):
        self._server.stop()

    async def handle_DATA(self, _server, _session, envelope):
        self.letters.put(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def next_letter(self):
        return self.letters.get(timeout=60)


def send_mail_to(settings, port):
    """Points the site at a mail server on loopback."""
    for name, value in Mail("smtp", "127.0.0.1", port).as_settings().items():
        setattr(settings, name, value)
