"""The institute's name."""

from django.db import transaction

from planning.domain.text import gettext as _
from planning.models import Institute, User
from planning.services import history


def institute_name() -> str:
    """Empty until an administrator gives it."""
    return Institute.objects.values_list("name", flat=True).first() or ""


@transaction.atomic
def name_institute(*, name: str, user: User) -> None:
    if (before := institute_name()) != name:
        Institute.objects.update_or_create(pk=1, defaults={"name": name})
        history.record([history.Entry(_("Institute"), _("Name"), before, name)], user=user, semester=None)
