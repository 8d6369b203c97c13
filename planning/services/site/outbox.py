"""Mail that must not be lost. It is stored with the change that causes it, and sent once that is committed."""

import logging
import threading
from collections.abc import Callable, Iterable
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

from django.core.mail import send_mail
from django.db import connection, transaction
from django.utils import timezone

from planning.domain.common.folding import tidy
from planning.models import Letter, User
from planning.services.site.languages import speaking
from planning.services.site.password_links import can_send_mail

_RETRY_AFTER = timedelta(minutes=5)
_GIVE_UP_AFTER = timedelta(days=7)

logger = logging.getLogger(__name__)


def post(people: Iterable[User], write: Callable[[User], tuple[str, str]]) -> int:
    """`write` gives a subject and a body, and is called in each person's language. Returns how many are told."""
    if not can_send_mail():
        return 0
    letters = []
    for person in people:
        if person.email and person.is_active:
            with speaking(person.language):
                subject, body = write(person)
            letters.append(Letter(to=person, subject=tidy(subject), body=body))
    if letters:
        Letter.objects.bulk_create(letters)
        transaction.on_commit(_send_in_background)
    return len(letters)


def _send_in_background() -> None:
    def send() -> None:
        try:
            send_due()
        finally:
            connection.close()

    threading.Thread(target=send, name="outbox", daemon=True).start()


def send_due() -> None:
    """Stops at the first sign that the server is down. The server's upkeep calls this again."""
    if not can_send_mail():
        return
    now = timezone.now()
    for letter in Letter.objects.filter(due_at__lte=now).select_related("to").order_by("due_at", "pk"):
        stored = Letter.objects.filter(pk=letter.pk)
        # Whichever thread or process moves the time on sends the letter, so none is sent twice.
        if not stored.filter(due_at__lte=now).update(due_at=timezone.now() + _RETRY_AFTER):
            continue
        try:
            if letter.to.is_active:
                send_mail(letter.subject, letter.body, None, [letter.to.email])
        except (OSError, ValueError) as error:
            logger.warning("Mail for %s could not be sent: %r", letter.to.username, error)
            if now - letter.created_at > _GIVE_UP_AFTER:
                stored.delete()
            stored.update(error=str(error) or type(error).__name__)
            if not isinstance(error, SMTPRecipientsRefused | ValueError):
                return
        else:
            stored.delete()


def trouble() -> tuple[int, str] | None:
    """How many letters wait, and why, once sending has failed."""
    failed = Letter.objects.exclude(error="").order_by("-due_at").first() if can_send_mail() else None
    return (Letter.objects.count(), failed.error) if failed else None
