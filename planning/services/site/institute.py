"""What holds for the whole site: its name, and whether departments review their classes."""

from django.db import transaction

from planning.domain.common.translation import gettext as _
from planning.models import Institute, User
from planning.models.institute import review_is_on
from planning.services import history
from planning.services.locks import all_locked
from planning.services.permissions import Right, require


def institute_name() -> str:
    """Empty until an administrator gives it."""
    return Institute.objects.values_list("name", flat=True).first() or ""


@transaction.atomic
def name_institute(*, name: str, user: User) -> None:
    require(user, Right.ADMINISTER)
    if (before := institute_name()) != name:
        Institute.objects.update_or_create(pk=1, defaults={"name": name})
        history.record([history.Entry(_("Institute"), _("Name"), before, name)], user=user, semester=None)


def switch_review(*, on: bool, user: User) -> None:
    """Answers and requests are kept while it is off."""
    require(user, Right.ADMINISTER)
    with all_locked():
        if review_is_on() != on:
            Institute.objects.update_or_create(pk=1, defaults={"review_on": on})
            was, now = (history.show("review_on", value) for value in (not on, on))
            entry = history.Entry(_("Institute"), _("Review list"), was, now, free_of_pay=True)
            history.record([entry], user=user, semester=None)
