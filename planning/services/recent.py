"""Keeping what was lately worked out, within one process. `shared_memory` reaches the others.

A key must name everything that its value depends on. Nothing is then ever stale, and it does not matter which of a
server's processes gets the next request.
"""

from collections import deque
from collections.abc import Callable
from typing import Generic, TypeVar

from planning.domain.text import current_locale

_SMALL_ONES_KEPT = 32

Kept = TypeVar("Kept")


class Recent(Generic[Kept]):
    """Enough small results for everyone at work, and one large one, since two could fill memory."""

    def __init__(self) -> None:
        self._small: deque[tuple[object, Kept]] = deque(maxlen=_SMALL_ONES_KEPT)
        self._large: deque[tuple[object, Kept]] = deque(maxlen=1)

    def get(self, key: object, make: Callable[[], Kept], *, small: bool) -> Kept:
        key = (key, current_locale())  # Notices and problems are in the reader's language.
        kept = self._small if small else self._large
        # A copy, because other threads add to it.
        if found := [value for known, value in kept.copy() if known == key]:
            return found[0]
        self.forget_large()
        value = make()
        kept.append((key, value))
        return value

    def forget_large(self) -> None:
        self._large.clear()
