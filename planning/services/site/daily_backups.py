"""A backup a day in the data folder, of which the last few are kept. Other backups there are never removed."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.models import Semester
from planning.services.site import backups, disk

_LABEL = "daily"
_EVERY = timedelta(days=1)
_OVERDUE_AFTER = _EVERY + timedelta(hours=1)


@dataclass(frozen=True, order=True)
class BackupFile:
    made: datetime
    path: Path
    size: int

    @property
    def age(self) -> timedelta:
        """A file from the future, after a clock was put right, does not hold up backups."""
        return abs(timezone.now() - self.made)

    @property
    def is_overdue(self) -> bool:
        return self.age > _OVERDUE_AFTER


def _found(pattern: str) -> list[BackupFile]:
    """The newest first."""
    files = []
    for path in backups.folder().glob(pattern):
        with suppress(FileNotFoundError):
            facts = path.stat()
            files.append(BackupFile(datetime.fromtimestamp(facts.st_mtime, UTC), path, facts.st_size))
    return sorted(files, reverse=True)


def latest_backup() -> BackupFile | None:
    """Of any kind."""
    return next(iter(_found("cvpweb-*.zip")), None)


def back_up_if_due() -> Path | None:
    """An empty site is not backed up, since after a data loss that would replace the good backups."""
    earlier = _found(f"cvpweb-{_LABEL}-*.zip")
    if not settings.DAILY_BACKUPS or any(file.age < _EVERY for file in earlier) or not Semester.objects.exists():
        return None
    for abandoned in _found(f"*{backups.PARTIAL}"):
        if abandoned.age > _EVERY:
            abandoned.path.unlink(missing_ok=True)
    if not disk.has_room(2 * (earlier[0].size if earlier else 0) + 10 * disk.FULL_BELOW_BYTES):
        raise PlanningError(_("The disk has too little room for a backup."))
    path = backups.dated_path(_LABEL)
    backups.write_backup(path)
    for old in earlier[settings.DAILY_BACKUPS - 1 :]:
        old.path.unlink(missing_ok=True)
    return path
