"""What one process of the server does by itself: it keeps the SQLite file whole, backs up, and sends waiting mail."""

import logging
import threading
import time
from collections.abc import Callable

from django.db import close_old_connections, connection

from planning.services.site import daily_backups, disk, outbox

_CHECKPOINT_EVERY_SECONDS = 2
_LOOK_FOR_BACKUP_EVERY_SECONDS = 600
_LOOK_FOR_MAIL_EVERY_SECONDS = 60

logger = logging.getLogger(__name__)


def start() -> None:
    _repeat(daily_backups.back_up_if_due, _LOOK_FOR_BACKUP_EVERY_SECONDS, "The daily backup failed: %s")
    _repeat(outbox.send_due, _LOOK_FOR_MAIL_EVERY_SECONDS, "Waiting mail could not be sent: %s")
    if connection.vendor == "sqlite":
        _repeat(_checkpoint, _CHECKPOINT_EVERY_SECONDS, "The latest changes are only in the -wal file for now: %s")


def _checkpoint() -> None:
    """SQLite moves its log into the file only after 4 MB, which a small site never reaches. This takes no lock."""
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
