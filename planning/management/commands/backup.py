from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from planning.management.base import PlainCommand
from planning.services.site import backups


class Command(PlainCommand):
    help = _("Write everything that is stored to one file. The server may keep running.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", nargs="?", type=Path, help=_("default: a dated file in the data folder"))

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"] or backups.dated_path("backup")
        backups.write_backup(path)
        self.say(_("The backup is in %(path)s") % {"path": path})
