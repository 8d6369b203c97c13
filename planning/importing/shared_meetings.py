"""The ties that a listing suggests: one named teacher has the same days, time and room on overlapping dates."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache
from itertools import combinations_with_replacement

from planning.domain.classes.sections import Meeting, Section
from planning.domain.classes.teachers import is_named, name_key
from planning.domain.fields import Field
from planning.importing.allowance import TIE_BYTES, Allowance
from planning.importing.mapping import ColumnMapping
from planning.tables.cells import latin_digits, value_key

Day = tuple[int, int]  # Month and day. One term needs no year.

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = "|".join(_MONTHS)
# Ranges may follow each other with no space, as in 01/14-02/2502/26-05/15.
_DATE = re.compile(
    rf"\d{{4}}[-/](?P<month>\d\d?)[-/](?P<day>\d\d?)|(?P<first>\d\d?)[/.](?P<second>\d\d?)(?:[/.](?:\d{{4}}|\d\d))?"
    rf"|(?P<name>{_MONTH})\w*\.? (?P<after>\d\d?)\b|(?P<before>\d\d?)[- ](?P<name_after>{_MONTH})"
)
_DAY_NAME = re.compile(r"\b(?![ap]\.?m\b|to\b)[^\W\d_]+ .*\d|\d.* (?![ap]\.?m\b)[^\W\d_]+$", re.IGNORECASE)
_MOST_DATES = 40


def meeting_ties(
    sections: Sequence[Section], mapping: ColumnMapping, allowance: Allowance
) -> list[tuple[int, Hashable]]:
    if not {Field.TEACHER, Field.TIME} <= mapping.columns.keys():
        return []
    has_rooms = not {Field.ROOM, Field.BUILDING}.isdisjoint(mapping.columns)

    @cache
    def place_of(meeting: Meeting) -> tuple[str, ...]:
        # Some listings write the days, and even the room, in the cell of the time.
        has_days = is_named(meeting.days) or (not meeting.days and _DAY_NAME.search(meeting.time))
        filled = has_days and is_named(meeting.time) and (is_named(meeting.room) or not has_rooms)
        return tuple(map(value_key, meeting[:3])) if filled else ()

    slots: dict[Hashable, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for position, section in enumerate(sections):
        for meeting in section.meetings:
            if (place := place_of(meeting)) and is_named(teacher := meeting.teacher or section.teacher):
                slots[name_key(teacher), place][meeting.dates].append(position)
    all_dates = {dates for by_dates in slots.values() for dates in by_dates}
    day_first = any(int(match["first"] or 0) > 12 for dates in all_dates for match in _DATE.finditer(dates))
    ranges = {dates: _ranges(dates, day_first) for dates in all_dates}
    ties: list[tuple[int, Hashable]] = []
    for slot, by_dates in slots.items():
        shared = list(by_dates)[:_MOST_DATES] if sum(map(len, by_dates.values())) > 1 else []
        for one, other in combinations_with_replacement(shared, 2):
            if one == other or not (one and other) or _overlap(ranges[one], ranges[other]):
                positions, tie = by_dates[one] + by_dates[other] * (one != other), (slot, one, other)
                allowance.spend(TIE_BYTES * len(positions))
                ties += ((position, tie) for position in positions)
    return ties


def _day(match: re.Match[str], day_first: bool) -> Day:
    if match["month"]:
        return int(match["month"]), int(match["day"])
    if match["first"]:
        first, second = int(match["first"]), int(match["second"])
        return (second, first) if day_first else (first, second)
    return _MONTHS.index(match["name"] or match["name_after"]) + 1, int(match["after"] or match["before"])


def _ranges(dates: str, day_first: bool) -> list[tuple[Day, Day]]:
    days = [_day(match, day_first) for match in _DATE.finditer(latin_digits(dates).casefold())]
    ranges = []
    for start, end in zip(days[::2], [*days[1::2], *days[-1:]], strict=False):
        ranges += [(start, end)] if start <= end else [(start, (12, 31)), ((1, 1), end)]
    return ranges


def _overlap(some: list[tuple[Day, Day]], others: list[tuple[Day, Day]]) -> bool:
    return any(start <= other_end and other_start <= end for start, end in some for other_start, other_end in others)
