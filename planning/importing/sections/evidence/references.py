"""Finding the names of sections inside a cell, as in “Also MOS 520-001, MOS 620-001”."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from planning.tables.cells import latin_digits

Key = tuple[str, ...]

_PART = re.compile(r"\d+|[^\W\d_]+")
_BEFORE_TITLE = re.compile(r"(.*?\d\w*)(?: [-–—] |: | \()")
BANNER_LABEL = re.compile(r"XL: ?(\S+)", re.IGNORECASE)


def key_of(text: str) -> Key:
    """Equal for “MOS 520-001”, “MOS520.1” and “mos-520-01”."""
    return tuple(part.lstrip("0") or "0" for part in _PART.findall(latin_digits(text).casefold()))


def without_title(text: str) -> str:
    """“KIT 410-A01” for “KIT 410-A01 - Box Kites”."""
    return found[1] if (found := _BEFORE_TITLE.match(text)) else text


class KeyFinder:
    """Finds known keys in a text, the longest first."""

    def __init__(self, keys: Iterable[Key]) -> None:
        self._keys = set(keys) - {()}
        lengths = defaultdict(set)
        for key in self._keys:
            lengths[key[0]].add(len(key))
        self._lengths = {first: sorted(found, reverse=True) for first, found in lengths.items()}

    def keys_in(self, text: str) -> Iterator[Key]:
        parts, start = key_of(text), 0
        while start < len(parts):
            candidates = (parts[start : start + length] for length in self._lengths.get(parts[start], ()))
            key = next((key for key in candidates if key in self._keys), ())
            if key:
                yield key
            start += len(key) or 1
