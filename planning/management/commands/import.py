from argparse import ArgumentParser
from pathlib import PurePath
from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.management.base import PlainCommand, naming, read_bytes, text_table
from planning.models import Semester
from planning.services.upload.unattended import refresh_semester


class Command(PlainCommand):
    help = _("Refresh a semester from a file, read as its last upload was. If that needs a person, nothing changes.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("semester", help=_("its name, or the number in its address"))
        parser.add_argument("file", help=_("the registrar's latest export"))
        parser.add_argument("--dry-run", action="store_true", help=_("list what would change, and save nothing"))

    def handle(self, *args: Any, **options: Any) -> None:
        semester, path, dry_run = _find_semester(options["semester"]), options["file"], options["dry_run"]
        with naming(path):
            content, name = read_bytes(path), PurePath(path).name[:255]
            refresh = refresh_semester(semester=semester, file_name=name, content=content, dry_run=dry_run)
        words = {"semester": semester.name, "outcome": refresh.outcome.rstrip(".")}
        self.notify(refresh.warnings)
        if not refresh.outcome:
            self.say(_("“%(semester)s” is up to date. Nothing was changed.") % words)
        elif dry_run:
            if rows := [(entry.subject, entry.field, entry.before, entry.after) for entry in refresh.entries]:
                self.say(*text_table([(_("Course"), _("Change"), _("From"), _("To")), *rows], 4), "")
            self.say(_("“%(semester)s” would be refreshed. %(outcome)s. Nothing was saved.") % words)
        else:
            self.say(_("“%(semester)s” was refreshed. %(outcome)s.") % words)


def _find_semester(name: str) -> Semester:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise PlanningError(
            _("The database is empty or from an earlier version. Check CVPWEB_DATA_DIR, or start the server once.")
        )
    semesters = list(Semester.objects.all())
    for is_it in (lambda semester: semester.name == name, lambda semester: str(semester.pk) == name):
        if found := next(filter(is_it, semesters), None):
            return found
    known = ", ".join(f"“{semester.name}”" for semester in semesters) or _("none")
    raise PlanningError(
        _("There is no semester called “%(name)s”. The semesters are: %(known)s.") % {"name": name, "known": known}
    )
