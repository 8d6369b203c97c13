"""A cache of recent results, within one process. Django's would pickle them, which costs as much as making them.

A key must name everything that its value depends on. Nothing is then ever stale, and it does not matter which of a
server's processes gets the next request.
"""

from collections.abc import Callable
from threading import Lock
from typing import Generic, NamedTuple, TypeVar

from planning.domain.common.translation import current_locale

_SMALL_ONES_KEPT = 32
_SMALL_BYTES = 2 * 1024**2  # Of one small result. All of them together have at most _ALL_SMALL_BYTES.
_ALL_SMALL_BYTES = 16 * 1024**2

Kept = TypeVar("Kept")


class _Entry(NamedTuple, Generic[Kept]):
    key: object
    locale: str  # Notices and problems are in the reader's language.
    value: Kept
    size: int
    small: bool


class Recent(Generic[Kept]):
    """Enough small results for everyone at work, and one large one, since two could fill memory."""

    def __init__(self, bytes_of: Callable[[Kept], int] = lambda _value: 0) -> None:
        self._bytes_of, self._lock = bytes_of, Lock()
        self._entries: list[_Entry[Kept]] = []  # The newest first. Replaced whole, so that reading needs no lock.

    def get(self, key: object, make: Callable[[], Kept], *, small: bool = True) -> Kept:
        """A result is large if the caller says so, or if its size does."""
        locale = current_locale()
        if found := [entry.value for entry in self._entries if entry.locale == locale and entry.key == key]:
            return found[0]
        self.forget_large()
        value = make()
        size = self._bytes_of(value)
        with self._lock:
            entries = [_Entry(key, locale, value, size, small and size <= _SMALL_BYTES), *self._entries]
            small_ones = [entry for entry in entries if entry.small][:_SMALL_ONES_KEPT]
            while sum(entry.size for entry in small_ones) > _ALL_SMALL_BYTES:
                small_ones.pop()
            self._entries = [entry for entry in entries if not entry.small][:1] + small_ones
        return value

    def forget_large(self) -> None:
        with self._lock:
            self._entries = [entry for entry in self._entries if entry.small]

    def forget(self, owner: object) -> None:
        """Drops the results whose key is a tuple that starts with `owner`."""
        with self._lock:
            self._entries = [
                entry for entry in self._entries if not (isinstance(entry.key, tuple) and entry.key[0] == owner)
            ]
