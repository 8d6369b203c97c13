"""What one process of the server does by itself: it keeps the SQLite file whole, and takes the daily backup."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import close_old_connections, connection

from planning.services import daily_backups, disk

_CHECKPOINT_EVERY_SECONDS = 2
_LOOK_FOR_BACKUP_EVERY_SECONDS = 600

logger = logging.getLogger(__name__)


def start() -> None:
    _repeat(daily_backups.back_up_if_due, _LOOK_FOR_BACKUP_EVERY_SECONDS, "The daily backup failed: %s")
    if connection.vendor == "sqlite":
        _repeat(_checkpoint, _CHECKPOINT_EVERY_SECONDS, "The latest changes are only in the -wal file for now: %s")


def _checkpoint() -> None:
    """SQLite itself waits for 4 MB of changes, which can be all that a site has. This holds up nobody."""
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA wal_checkpoint(PASSIVE)")


def _repeat(chore: Callable[[], object], every_seconds: float, complaint: str) -> None:
    def keep_doing() -> None:
        failing = False
        while True:
            try:
                close_old_connections()
                chore()
                failing = False
            except Exception as error:
                disk.refused_write(error)
                if not failing:
                    logger.warning(complaint, error)
                failing = True
            time.sleep(every_seconds)

    threading.Thread(target=keep_doing, name=chore.__name__, daemon=True).start()
