"""Detecting a full disk, which databases report in several ways."""

import errno
import mmap
import shutil
import sqlite3
import struct
import time

from django.conf import settings

# Below this, the next upload or run may not fit.
FULL_BELOW_BYTES = 1024**2
LOW_BELOW_BYTES = 200 * 1024**2
_REMEMBER_SECONDS = 60
_POSTGRES_DISK_FULL = "53100"

# A quota, the folder for temporary files and PostgreSQL's own disk show only as a failed write. The time of the last
# one is kept in memory that the server's processes share, since it could not be stored.
_TIME = struct.Struct("d")
_last_refusal = mmap.mmap(-1, _TIME.size)


def free_bytes() -> int | None:
    """In the data folder, or None if that has not been made."""
    try:
        return shutil.disk_usage(settings.DATA_DIR).free
    except OSError:
        return None


def has_room(needed_bytes: int) -> bool:
    free = free_bytes()
    return free is None or free >= needed_bytes


def is_full() -> bool:
    return abs(time.time() - _TIME.unpack(_last_refusal)[0]) < _REMEMBER_SECONDS or not has_room(FULL_BELOW_BYTES)


def refused_write(error: BaseException | None) -> bool:
    """Whether a full disk caused this error. If so, `is_full` says so too for a minute."""
    while error and not _says_full(error):
        # A transaction that SQLite has given up fails again when it is rolled back.
        error = error.__cause__ or error.__context__
    if error:
        _TIME.pack_into(_last_refusal, 0, time.time())
    return error is not None


def _says_full(error: BaseException) -> bool:
    if isinstance(error, sqlite3.Error):
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        # With no room for its shared-memory file, SQLite only says that a file failed.
        vague = code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN)
        return code == sqlite3.SQLITE_FULL or (vague and not has_room(FULL_BELOW_BYTES))
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    return getattr(error, "sqlstate", None) == _POSTGRES_DISK_FULL
