"""Moving SQLite's write-ahead log into the database file. Also run as a script, so it imports nothing of ours."""

import os
import sqlite3
import sys
from contextlib import closing

_PATIENCE_SECONDS = 3


def make_whole(path: str) -> None:
    """The last connection to close also removes the -wal and -shm files."""
    if not os.path.exists(path):
        return
    try:
        with closing(sqlite3.connect(path, timeout=_PATIENCE_SECONDS)) as database:
            database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    except sqlite3.Error as error:
        print(f"The latest changes are still in {path}-wal, so keep that file ({error}).", file=sys.stderr)


if __name__ == "__main__":
    make_whole(sys.argv[1])
