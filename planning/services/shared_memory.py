"""Passing what one of a server's processes has worked out to the others, in memory that only they share.

Records go round a ring, and nobody takes a lock, since a process may be killed at any moment. A record that has been
overwritten or is half written fails its checksum, and its value is simply worked out again.
"""

import logging
import mmap
import pickle
import struct
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from io import BytesIO
from typing import TypeVar, cast

from planning.domain.bulk import collector_paused
from planning.domain.text import current_locale

_RING_BYTES = 16 * 1024**2
_ENTRIES = 4096
_ENTRY = struct.Struct("II32s")  # Where a record starts, where it ends, and its checksum.
_POSITION = struct.Struct("I")

logger = logging.getLogger(__name__)
Value = TypeVar("Value")


class Ring:
    """Make it before forking."""

    def __init__(self, size: int = _RING_BYTES) -> None:
        self._records = mmap.mmap(-1, size)
        self._entries = mmap.mmap(-1, _ENTRIES * _ENTRY.size)
        self._next = mmap.mmap(-1, _POSITION.size)

    def put(self, label: Hashable, record: bytes) -> None:
        if len(record) > len(self._records) // 4:  # It would push everyone else's out.
            return
        (start,) = _POSITION.unpack(self._next)
        if start + len(record) > len(self._records):
            start = 0
        end = start + len(record)
        self._next[:] = _POSITION.pack(end)
        self._records[start:end] = record
        _ENTRY.pack_into(self._entries, _place(label), start, end, sha256(record).digest())

    def get(self, label: Hashable) -> bytes | None:
        """Labels can share a place, so the record may be another's."""
        start, end, checksum = _ENTRY.unpack_from(self._entries, _place(label))
        record = self._records[start:end]
        return record if sha256(record).digest() == checksum else None


def _place(label: Hashable) -> int:
    return hash(label) % _ENTRIES * _ENTRY.size


_rings: list[Ring] = []


def share_among_processes() -> None:
    """Call before forking. A single process shares nothing."""
    _rings[:] = [Ring()]


def shared(label: Hashable, key: object, make: Callable[[], Value]) -> Value:
    """The latest value under this label if it was made for this key, or else a new one, which takes its place."""
    if not _rings:
        return make()
    key = (label, key, current_locale())
    with _as_a_miss():
        if record := _rings[0].get(label):
            stream = BytesIO(record)
            if pickle.load(stream) == key:
                with collector_paused():
                    return cast(Value, pickle.load(stream))
    value = make()
    with _as_a_miss():
        _rings[0].put(label, pickle.dumps(key) + pickle.dumps(value))
    return value


@contextmanager
def _as_a_miss() -> Iterator[None]:
    """A value that cannot be copied is our fault, but no reason to refuse someone's file."""
    try:
        yield
    except Exception:
        logger.exception("A value could not be passed to the other processes")
