"""Backing up and restoring, after which database ids are used again."""

from pathlib import Path
from tempfile import TemporaryDirectory

from django.core.management import call_command
from hypothesis.stateful import precondition, rule

from planning.services.site.backups import restore_backup, write_backup
from tests.stateful.term import Term


class Steps(Term):
    restored = False

    @precondition(lambda self: self.commits and not self.restored)
    @rule()
    def back_up_and_restore(self):
        before = self.semester.load_inputs()
        with TemporaryDirectory() as folder:
            write_backup(Path(folder) / "backup.zip")
            call_command("flush", interactive=False, inhibit_post_migrate=True)
            restore_backup(Path(folder) / "backup.zip")
        self.restored = True
        assert self.semester.load_inputs() == before
