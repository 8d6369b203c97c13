"""What kind of values a column holds: times, days, dates, numbers, codes, short labels or text."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from itertools import islice

from babel.dates import get_day_names

from planning.domain.common.folding import fold, words
from planning.domain.model.teachers import is_named
from planning.tables.cells import Cell, cell_text, latin_digits

_PROFILED_VALUES = 120
_LONGEST_VALUE = 200
_MOSTLY = 0.8
CLOCK = re.compile(r"(?<![\d:])[012]?\d[:h][0-5]\d(?!\d)|\d ?[ap]\.?m\b|\b[012]\d[0-5][05] ?- ?[012]\d[0-5]\d\b", re.I)
DATE = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?(/\d\d\b| ?- ?\d\d?/)"
    r"|\b\d\d?[- ][^\W\d]{3,9}[- ]\d{2,4}\b|[^\W\d]{3,9}\.? \d\d?, \d{4}"
)
_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)*")
# Such as KIT 101, KIT-101-A, 6.0001A and 1211011_01, perhaps before a title.
_CODE = re.compile(
    r"(([A-Z]{2,8}|[^\W\d_]{2,4})[-*_. ]{0,2}\d{2,}|[^\W\d_]\d{4,}|\d+[^\W\d_]+\d{2,}|\d{3,}[-_.]\w|[A-Z]{2,5}-\d)"
    r"\S*( \w{1,4})?( ?[-–:] .*)?"
)
_ROOM = re.compile(r"(room|rm|hall|aula|sala|salle|salon|raum|lab|کلاس|اتاق|قاعة) ?\w{1,5}", re.IGNORECASE)
_DAY_LETTERS = re.compile(r"(mo?|tu?|we?|th|r|h|fr?|sa?|su|u){1,7}")
_DAY_LOCALES = ("en", "es", "pt", "fr", "de", "it", "tr", "ru", "ar", "fa", "zh", "ko", "ja")


class Shape(Enum):
    EMPTY = auto()
    DATE = auto()
    TIME = auto()
    DAYS = auto()
    NUMBER = auto()
    CODE = auto()
    LABEL = auto()  # At most four characters.
    TEXT = auto()


@dataclass(frozen=True)
class Profile:
    shape: Shape
    values: Counter[str]  # The first different values, with how many rows have each. No “TBA” is among them.
    distinct: int
    filled: float  # The share of rows that are not empty.

    def mostly(self, fits: Callable[[str], object]) -> bool:
        return bool(self.values) and sum(bool(fits(text)) for text in self.values) >= _MOSTLY * len(self.values)


def profile_of(cells: Sequence[Cell]) -> Profile:
    counts = Counter(cells)
    empty = counts.pop("", 0)
    values: Counter[str] = Counter()
    for cell, count in islice(counts.items(), _PROFILED_VALUES):
        if is_named(text := latin_digits(cell_text(cell)[:_LONGEST_VALUE])):
            values[text] += count
        elif not text:
            empty += count
    return Profile(_shape_of(values), values, len(counts), 1 - empty / (len(cells) or 1))


def _shape_of(values: Counter[str]) -> Shape:
    if not values:
        return Shape.EMPTY
    tests: dict[Shape, Callable[[str], object]] = {
        Shape.DATE: DATE.search,
        Shape.TIME: CLOCK.search,
        Shape.NUMBER: _NUMBER.fullmatch,
        Shape.DAYS: _names_days,
        Shape.CODE: lambda text: _CODE.fullmatch(text) and not _ROOM.fullmatch(text),
        Shape.LABEL: lambda text: len(text) <= 4,
    }
    # M and F alone are more often the sexes, and one value shows nothing.
    if len(values) < 2 or set(values) <= {"M", "F", "U"}:
        del tests[Shape.DAYS]
    for shape, fits in tests.items():
        misses = (text for text in values if not fits(text))
        if not any(islice(misses, int(len(values) * (1 - _MOSTLY) + 0.01), None)):
            return shape
    return Shape.TEXT


@cache
def _day_names() -> frozenset[str]:
    names = (get_day_names(width, locale=locale) for locale in _DAY_LOCALES for width in ("wide", "abbreviated"))
    return frozenset(part for days in names for name in days.values() for part in (fold(name), *words(name)))


def _names_days(text: str) -> bool:
    parts = words(text)
    return len(text) < 60 and (bool(_DAY_LETTERS.fullmatch("".join(parts))) or _day_names().issuperset(parts))
