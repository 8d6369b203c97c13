"""The days, hours and dates of meetings, read from a listing's own words, and whether two meetings overlap."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from planning.domain.classes.sections import Meeting, Section
from planning.domain.common.folding import fold, words
from planning.domain.model.teachers import is_named

Day = tuple[int, int]  # Month and day. One term needs no year.

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = "|".join(_MONTHS)
# Ranges may follow each other with no space, as in 01/14-02/2502/26-05/15.
_DATE = re.compile(
    rf"\d{{4}}[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)|(?P<first>\d\d?)[/.](?P<second>\d\d?)(?:[/.](?:\d{{4}}|\d\d))?"
    rf"|(?P<name>{_MONTH})\w*\.? (?P<after>\d\d?)\b|(?P<before>\d\d?)[- ](?P<name_after>{_MONTH})"
)

# From Monday. The Persian names are written without their space.
_DAY_NAMES = (
    "m mo mon monday l lu lun lunes دوشنبه",
    "t tu tue tues tuesday ma mar martes سهشنبه",
    "w we wed wednesday x mi mie miercoles چهارشنبه",
    "r h th thu thur thurs thursday j ju jue jueves پنجشنبه",
    "f fr fri friday v vi vie viernes جمعه",
    "s sa sat saturday sab sabado شنبه",
    "u su sun sunday dom domingo یکشنبه",
)
_WEEKDAYS = {name: number for number, names in enumerate(_DAY_NAMES) for name in names.split()}
# Days that are written as one word, such as MWF and TuTh. The longest name is tried first.
_RUN_ON_DAY = re.compile("mon|tue|wed|thu|fri|sat|sun|mo|tu|we|th|fr|sa|su|[mtwrfsuh]")
_SPACE_IN_PERSIAN_DAY = re.compile("(?<=یک|دو|سه|ار|نج) (?=شنبه)")
_CLOCK = r"(\d\d?)(?:[:.h]?(\d\d))?(?::\d\d)?\s*(?:([ap])\.?m?\b\.?)?"
_HOURS = re.compile(rf"(?<![\d:]){_CLOCK}\s*(?:[-–—]+|to|تا)\s*{_CLOCK}(?!\d)|(?<![\d:])(?=\d\d?:?\d\d){_CLOCK}(?!\d)")
_NOON = 12 * 60


class _Slot(NamedTuple):
    weekday: int | None  # None if the listing gives no day.
    start: int  # In minutes from midnight.
    end: int


def meets(section: Section) -> bool:
    return any(is_named(meeting.days) or is_named(meeting.time) for meeting in section.meetings)


def overlap(one: Meeting, other: Meeting) -> bool:
    """Whether they share a moment. Hours that cannot be read overlap only where they are written alike."""
    if not (is_named(one.time) and is_named(other.time)):
        return False
    own, others = _slots(one.days, one.time), _slots(other.days, other.time)
    if own and others:
        at_once = any(a.weekday == b.weekday and a.start < b.end and b.start < a.end for a, b in product(own, others))
    else:
        at_once = fold(one.when) == fold(other.when)
    if not at_once or one.dates == other.dates:
        return at_once
    day_first = is_day_first([one.dates, other.dates])
    some, more = date_ranges(one.dates, day_first), date_ranges(other.dates, day_first)
    return not (some and more) or ranges_overlap(some, more)


@lru_cache(maxsize=8192)
def _slots(days: str, time: str) -> frozenset[_Slot]:
    """Without a cell of days, each range of hours has the days that are written before it, or else after it."""
    text = time.casefold()
    found = list(_HOURS.finditer(text))
    # A lone number beside a range is a room.
    found = [match for match in found if match[1]] or found[:1]
    given, slots, read_to = _weekdays(days), set[_Slot](), 0
    weekdays: set[int] = set()
    for match in found:
        weekdays = given or _weekdays(text[read_to : match.start()]) or weekdays or _weekdays(text[match.end() :])
        slots.update(_Slot(weekday, *_minutes(match)) for weekday in weekdays or [None])
        read_to = match.end()
    return frozenset(slots if weekdays or not is_named(days) else ())


def _weekdays(text: str) -> set[int]:
    found = set()
    for word in _SPACE_IN_PERSIAN_DAY.sub("", " ".join(words(text))).split():
        names = [word] if word in _WEEKDAYS else _RUN_ON_DAY.findall(word)
        if "".join(names) == word:
            found |= {_WEEKDAYS[name] for name in names}
    return found


def _minutes(match: re.Match[str]) -> tuple[int, int]:
    def clock(hour: str, minute: str | None, half: str | None) -> int:
        return (int(hour) % 12 + 12 * (half == "p") if half else int(hour)) * 60 + int(minute or 0)

    if not match[1]:
        start = clock(*match.groups()[6:])
        return start, start + 1
    start, end = clock(*match.groups()[:3]), clock(*match.groups()[3:6])
    if match[6] and not match[3] and start + _NOON < end:  # As in 1:30-2:45pm.
        start += _NOON
    if not match[6] and end < start:  # As in 11:30-1:00.
        end += _NOON
    return start, max(end, start + 1)


def is_day_first(all_dates: Iterable[str]) -> bool:
    return any(int(match["first"] or 0) > 12 for dates in all_dates for match in _DATE.finditer(dates))


def date_ranges(dates: str, day_first: bool) -> list[tuple[Day, Day]]:
    days = [_day(match, day_first) for match in _DATE.finditer(dates.casefold())]
    ranges = []
    for start, end in zip(days[::2], [*days[1::2], *days[-1:]], strict=False):
        ranges += [(start, end)] if start <= end else [(start, (12, 31)), ((1, 1), end)]
    return ranges


def ranges_overlap(some: list[tuple[Day, Day]], others: list[tuple[Day, Day]]) -> bool:
    return any(start <= other_end and other_start <= end for start, end in some for other_start, other_end in others)


def _day(match: re.Match[str], day_first: bool) -> Day:
    if match["month"]:
        return int(match["month"]), int(match["day"])
    if match["first"]:
        first, second = int(match["first"]), int(match["second"])
        return (second, first) if day_first else (first, second)
    return _MONTHS.index(match["name"] or match["name_after"]) + 1, int(match["after"] or match["before"])
