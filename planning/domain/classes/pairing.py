"""Finding the items of an earlier list again in a later one."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from typing import Protocol, TypeVar


class Listed(Hashable, Protocol):
    @property
    def name(self) -> str: ...

    @property
    def section_id(self) -> str: ...

    @property
    def teacher(self) -> str: ...


Item = TypeVar("Item", bound=Listed)


def pair_up(old: Sequence[Item], new: Sequence[Item], content: Callable[[Item], Hashable]) -> dict[int, int]:
    """From positions in `new` to those in `old`: by section ID, equal content, name and teacher, and then name."""
    pairs: dict[int, int] = {}

    def pair_by(key: Callable[[Item], Hashable | None]) -> None:
        taken = set(pairs.values())
        queues: dict[Hashable, deque[int]] = defaultdict(deque)
        for position, item in enumerate(old):
            if position not in taken and (found := key(item)) is not None:
                queues[found].append(position)
        for position, item in enumerate(new if queues else ()):
            if position not in pairs and (queue := queues.get(key(item))):
                pairs[position] = queue.popleft()

    pair_by(lambda item: item.section_id or None)
    # Where both lists use the same IDs, another ID is another section, whatever its name.
    same_ids = bool(pairs)
    pair_by(content)
    pair_by(lambda item: None if same_ids and item.section_id else (item.name, item.teacher))
    if same_ids:
        _pair_without_id(old, new, pairs)
    else:
        pair_by(lambda item: item.name)
    return pairs


def _pair_without_id(old: Sequence[Listed], new: Sequence[Listed], pairs: dict[int, int]) -> None:
    """By name, where at least one of the two has no ID."""
    taken = set(pairs.values())
    queues: dict[tuple[str, bool], deque[int]] = defaultdict(deque)
    for position, item in enumerate(old):
        if position not in taken:
            queues[item.name, bool(item.section_id)].append(position)
    for position, item in enumerate(new):
        if position not in pairs:
            queue = queues.get((item.name, False)) or (not item.section_id and queues.get((item.name, True)))
            if queue:
                pairs[position] = queue.popleft()
