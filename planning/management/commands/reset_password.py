import getpass
import sys
from argparse import ArgumentParser
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import connection
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.management.base import PlainCommand
from planning.models import User
from planning.services.site import accounts


class Command(PlainCommand):
    help = _("Set a new password for someone and lift their lock-out. It is asked for, or read from standard input.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, **options: Any) -> None:
        if User._meta.db_table not in connection.introspection.table_names():
            raise PlanningError(_("The database is empty, so there are no accounts. Is CVPWEB_DATA_DIR right?"))
        user = User.objects.filter(username=options["username"]).first()
        if user is None:
            known = ", ".join(User.objects.order_by("username").values_list("username", flat=True))
            raise PlanningError(
                _("Nobody has the user name “%(name)s”. The user names are: %(known)s.")
                % {"name": options["username"], "known": known}
            )
        if sys.stdin.isatty():
            password = getpass.getpass(_("New password: "))
            if getpass.getpass(_("Once more: ")) != password:
                raise PlanningError(_("The two passwords differ. Nothing was changed."))
        else:
            password = sys.stdin.readline().rstrip("\r\n")
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise PlanningError(" ".join(error.messages)) from None
        accounts.reset_password(user=user, password=password)
        self.say(_("The password of %(name)s was changed.") % {"name": user.username})
