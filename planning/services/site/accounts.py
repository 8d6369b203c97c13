"""The first administrator, and forgotten passwords."""

from axes.utils import reset
from django.db import connection, transaction
from django.utils.crypto import constant_time_compare, salted_hmac

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.models import Classification, User


def setup_token() -> str | None:
    """The secret part of the link that creates the administrator. It works only while nobody has an account."""
    return None if User.objects.exists() else salted_hmac("cvpweb.setup", "", algorithm="sha256").hexdigest()[:32]


def is_setup_token(token: str) -> bool:
    expected = setup_token()
    return expected is not None and constant_time_compare(token, expected)


@transaction.atomic
def create_first_administrator(*, user: User) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {User._meta.db_table} IN EXCLUSIVE MODE")
    if User.objects.exists():
        raise PlanningError(_("The administrator has already been created."))
    user.is_superuser = True
    user.save()
    Classification.objects.get_or_create(name=_("Standard"))


def reset_password(*, user: User, password: str) -> None:
    user.set_password(password)
    user.save()
    reset(username=user.username)


def choose_language(*, user: User, code: str) -> None:
    User.objects.filter(pk=user.pk).update(language=code)
