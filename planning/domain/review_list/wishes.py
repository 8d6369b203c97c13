"""What a department can request for a class."""

from enum import StrEnum
from typing import NamedTuple

from planning.domain.merging.case import Action

MAX_REASON_LENGTH = 300
MAX_NOTE_LENGTH = 1000


class WishKind(StrEnum):
    KEEP = "keep"
    SESSIONS = "sessions"
    MERGE = "merge"
    CLOSE = "close"


class Wish(NamedTuple):
    """A request on today's listing. Classes go by the ids of their lead sections."""

    class_id: int
    kind: WishKind
    sessions: int | None = None
    host: int | None = None

    @property
    def action(self) -> Action | None:
        """None if the class is to stay, which undoes a merge or closing."""
        if self.kind is WishKind.CLOSE:
            return Action(self.class_id, None)
        return Action(self.class_id, self.host) if self.kind is WishKind.MERGE else None
