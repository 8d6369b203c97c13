"""From the rows of each section to its teacher and its meetings."""

from collections.abc import Mapping, Sequence
from functools import cache

from planning.domain.classes.sections import Meeting
from planning.domain.classes.teachers import is_named
from planning.domain.fields import Field
from planning.domain.limits import MAX_NAME_LENGTH
from planning.importing.allowance import MEETING_BYTES
from planning.importing.cell_values import CellReader, Rows
from planning.importing.headers import with_clue
from planning.importing.shapes import says_no
from planning.tables.cells import Cell

_WORKING_DAYS = 5


def read_meetings(
    reader: CellReader, rows: Mapping[int, list[Cell]], sections: Sequence[Sequence[int]]
) -> tuple[list[str], list[tuple[Meeting, ...]]]:
    """Each section's first named teacher, and its meetings. These name a teacher only if it is another."""
    cells = [rows[number] for numbers in sections for number in numbers]

    def joined(between: str, *fields: Field) -> list[str]:
        texts = reader.joined(list(filter(None, map(reader.mapping.columns.get, fields))), cells, between)
        too_long = max(map(len, texts), default=0) > MAX_NAME_LENGTH
        return [text[:MAX_NAME_LENGTH].strip() for text in texts] if too_long else texts

    days = _ticked_days(reader, cells) or joined("", Field.DAYS)
    places = zip(
        days,
        joined("-", Field.TIME, Field.END),
        joined(" ", Field.BUILDING, Field.ROOM),
        joined(" - ", Field.DATES, Field.LAST_DAY),
        strict=True,
    )
    by_row = iter(zip(places, reader.texts(Field.TEACHER, cells), strict=True))
    teachers: list[str] = []
    meetings: list[tuple[Meeting, ...]] = []

    @cache
    def only(place: tuple[str, str, str, str]) -> tuple[Meeting, ...]:
        reader.allowance.spend(MEETING_BYTES)
        return (Meeting(*place),) if any(place) else ()

    for numbers in sections:
        if len(numbers) == 1:
            place, teacher = next(by_row)
            meetings.append(only(place))
        else:
            reader.allowance.spend(MEETING_BYTES * len(numbers))
            own = [next(by_row) for _number in numbers]
            teacher = next((name for _place, name in own if is_named(name)), own[0][1])
            each = (Meeting(*place, "" if name == teacher else name) for place, name in own)
            meetings.append(tuple(meeting for meeting in dict.fromkeys(each) if any(meeting)))
        teachers.append(teacher)
    return teachers, meetings


def _ticked_days(reader: CellReader, rows: Rows) -> list[str]:
    """Some listings have a column for each day of the week."""
    headers = with_clue(reader.headers, "weekday")
    if Field.DAYS in reader.mapping.columns or Field.TIME not in reader.mapping.columns or len(headers) < _WORKING_DAYS:
        return []
    headers.sort(key=reader.headers.index)

    @cache
    def days(ticks: tuple[str, ...]) -> str:
        return " ".join(header for header, tick in zip(headers, ticks, strict=True) if tick and not says_no(tick))

    return list(map(days, zip(*(reader.joined([header], rows) for header in headers), strict=True)))
