from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from planning.management.base import PlainCommand
from planning.models import Adoption, Semester, User
from planning.services.site import backups


class Command(PlainCommand):
    help = _("Load a backup into an empty SQLite or PostgreSQL database.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        backups.restore_backup(options["file"])
        counts = {
            "semesters": Semester.objects.count(),
            "adoptions": Adoption.objects.count(),
            "people": User.objects.count(),
        }
        self.say(_("Restored. Semesters: %(semesters)d. Adoptions: %(adoptions)d. People: %(people)d.") % counts)
