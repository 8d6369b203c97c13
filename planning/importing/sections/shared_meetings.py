"""The ties that a listing suggests: one named teacher has the same days, time and room on overlapping dates.

Sections of one course may also be in different rooms, as a class and its remote half are.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache
from itertools import combinations_with_replacement

from planning.domain.classes.meeting_times import date_ranges, is_day_first, ranges_overlap
from planning.domain.classes.sections import Meeting, Section
from planning.domain.common.fields import Field
from planning.domain.model.teachers import is_named, name_key
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.memory_limit import TIE_BYTES, MemoryLimit
from planning.tables.cells import latin_digits, value_key

_DAY_NAME = re.compile(r"\b(?![ap]\.?m\b|to\b)[^\W\d_]+ .*\d|\d.* (?![ap]\.?m\b)[^\W\d_]+$", re.IGNORECASE)
_MOST_DATES = 40


def has_days(meeting: Meeting) -> bool:
    """Some listings write the days, and even the room, in the cell of the time."""
    return is_named(meeting.days) or (not meeting.days and bool(_DAY_NAME.search(meeting.time)))


def meeting_ties(
    sections: Sequence[Section], mapping: ColumnMapping, allowance: MemoryLimit
) -> list[tuple[int, Hashable]]:
    if not {Field.TEACHER, Field.TIME} <= mapping.columns.keys():
        return []
    has_rooms = not {Field.ROOM, Field.BUILDING}.isdisjoint(mapping.columns)

    @cache
    def place_of(meeting: Meeting) -> tuple[str, ...]:
        filled = has_days(meeting) and is_named(meeting.time) and (is_named(meeting.room) or not has_rooms)
        return tuple(map(value_key, meeting[:3])) if filled else ()

    slots: dict[Hashable, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for position, section in enumerate(sections):
        for meeting in section.meetings:
            if (place := place_of(meeting)) and is_named(teacher := meeting.teacher or section.teacher):
                slots[name_key(teacher), place][meeting.dates].append(position)
                if section.code and has_rooms and mapping.by_values:
                    slots[name_key(teacher), place[:2], section.code][meeting.dates].append(position)
    all_dates = {dates for by_dates in slots.values() for dates in by_dates}
    day_first = is_day_first(all_dates)
    ranges = {dates: date_ranges(latin_digits(dates), day_first) for dates in all_dates}
    ties: list[tuple[int, Hashable]] = []
    for slot, by_dates in slots.items():
        shared = list(by_dates)[:_MOST_DATES] if sum(map(len, by_dates.values())) > 1 else []
        for one, other in combinations_with_replacement(shared, 2):
            if one == other or not (one and other) or ranges_overlap(ranges[one], ranges[other]):
                positions, tie = by_dates[one] + by_dates[other] * (one != other), (slot, one, other)
                allowance.spend(TIE_BYTES * len(positions))
                ties += ((position, tie) for position in positions)
    return ties
