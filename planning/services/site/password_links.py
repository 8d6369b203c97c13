"""Mailing people a link that sets a new password."""

import logging
import threading
from collections.abc import Sequence

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.cache.backends.filebased import FileBasedCache
from django.core.exceptions import PermissionDenied
from django.core.mail import send_mail
from django.db import transaction
from django.urls import reverse
from django.utils import translation
from django.utils.http import urlsafe_base64_encode

from planning.domain.common.translation import gettext as _
from planning.models import User
from planning.services import history
from planning.services.site import sign_on
from planning.services.site.languages import speaking
from planning.services.site.people import account_subject

_SECONDS_BETWEEN_MAILS = 5 * 60

logger = logging.getLogger(__name__)


def can_send_mail() -> bool:
    if mailers := getattr(settings, "MAILERS", None):  # From Django 6.1 on.
        return bool(mailers["default"].get("OPTIONS", {}).get("host"))
    return bool(settings.EMAIL_HOST)


def send_links(*, people: Sequence[User]) -> None:
    """Returns at once, so that neither the wait nor a failure tells the visitor whether anybody was found."""
    threading.Thread(target=_send_all, args=(people, translation.get_language()), daemon=True).start()


@transaction.atomic
def set_address(*, user: User, address: str) -> None:
    """With single sign-on an address admits its owner, so it is not for the person to choose."""
    if sign_on.is_on():
        raise PermissionDenied(_("This site has single sign-on, so an administrator sets your address."))
    entries = history.differences(User, account_subject(user), {"email": user.email}, {"email": address})
    user.email = address
    user.save(update_fields=["email"])
    history.record(entries, user=user, semester=None)


def _send_all(people: Sequence[User], language: str) -> None:
    for person in people:
        try:
            with speaking(person.language or language):
                _send_unless_recent(person)
        except (OSError, ValueError) as error:
            logger.error("The password link for %s could not be sent: %r", person.username, error)


def _send_unless_recent(person: User) -> None:
    # In files, which all of the server's processes share. A new password or address starts afresh.
    recent = FileBasedCache(str(settings.DATA_DIR / "recent-mail"), {})
    key = f"{person.pk}:{person.get_session_auth_hash()}:{person.email}"
    if not recent.add(key, True, _SECONDS_BETWEEN_MAILS):
        return
    try:
        send_mail(_("Set a new password for cvpweb"), _letter(person), None, [person.email])
    except Exception:
        recent.delete(key)
        raise


def _letter(person: User) -> str:
    parts = [urlsafe_base64_encode(str(person.pk).encode()), default_token_generator.make_token(person)]
    return _(
        "Someone asked for a new password for your cvpweb account. Your user name is %(name)s.\n\n"
        "Set the password here. The link works once, and for an hour:\n\n%(link)s\n\n"
        "If you did not ask, do nothing. Your password stays as it is.\n"
    ) % {"name": person.username, "link": settings.SITE_URL + reverse("password_reset_confirm", args=parts)}
