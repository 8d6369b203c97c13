"""From the rows of each section to its teacher and its meetings."""

from collections.abc import Mapping, Sequence
from functools import cache

from planning.domain.classes.sections import Meeting
from planning.domain.common.fields import Field
from planning.domain.common.folding import tidy
from planning.domain.common.limits import MAX_NAME_LENGTH
from planning.domain.model.teachers import is_named
from planning.importing.sections.cell_values import CellReader, Rows
from planning.importing.sections.evidence.profiles import CLOCK
from planning.importing.vocabulary.headers import MEETING_FIELDS, with_clue
from planning.importing.vocabulary.memory_limit import MEETING_BYTES
from planning.importing.vocabulary.shapes import says_no
from planning.tables.cells import Cell, cell_text

Place = tuple[str, str, str, str]  # Days, time, room and dates.

_WORKING_DAYS = 5
_MOST_MEETINGS = 20
_SEPARATORS = ("\n", "\r", ";", "|", " / ", ",", "،")


def read_meetings(
    reader: CellReader, rows: Mapping[int, list[Cell]], sections: Sequence[Sequence[int]]
) -> tuple[list[str], list[tuple[Meeting, ...]]]:
    """Each section's first named teacher, and its meetings. A meeting names its teacher only if that differs."""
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
    def only(place: Place) -> tuple[Meeting, ...]:
        reader.allowance.spend(MEETING_BYTES)
        return (Meeting(*place),) if any(place) else ()

    several = _several_in_a_cell(reader, rows) if reader.mapping.by_values else {}
    for numbers in sections:
        if len(numbers) == 1 and numbers[0] not in several:
            place, teacher = next(by_row)
            meetings.append(only(place))
        else:
            whole = [(number, *next(by_row)) for number in numbers]
            own = [(part, name) for number, place, name in whole for part in _parts(place, several.get(number))]
            reader.allowance.spend(MEETING_BYTES * len(own))
            teacher = next((name for _place, name in own if is_named(name)), own[0][1])
            each = (Meeting(*place, "" if name == teacher else name) for place, name in own)
            meetings.append(tuple(meeting for meeting in dict.fromkeys(each) if any(meeting)))
        teachers.append(teacher)
    return teachers, meetings


def _several_in_a_cell(reader: CellReader, rows: Mapping[int, list[Cell]]) -> dict[int, list[dict[Field, str]]]:
    """The meetings of each row that has several times in one cell. The other cells list theirs in the same order."""
    columns = reader.mapping.columns
    if Field.TIME not in columns:
        return {}
    indexes = {field: reader.headers.index(columns[field]) for field in MEETING_FIELDS if field in columns}
    times_in = cache(_times_in)
    found = {}
    for number, cells in rows.items():
        if times := times_in(cells[indexes[Field.TIME]]):
            reader.allowance.spend(MEETING_BYTES * len(times))
            parts = {field: _divided(cells[index], len(times), field) for field, index in indexes.items()}
            parts[Field.TIME] = times
            found[number] = [dict(zip(parts, texts, strict=True)) for texts in zip(*parts.values(), strict=True)]
    return found


def _times_in(cell: Cell) -> list[str]:
    """Empty unless the cell has several."""
    for separator in _SEPARATORS if isinstance(cell, str) and len(cell) > 8 else ():
        parts = [tidy(part) for part in str(cell).split(separator) if part.strip()]
        if 1 < len(parts) <= _MOST_MEETINGS and all(CLOCK.search(part) or not is_named(part) for part in parts):
            return parts
    return []


def _divided(cell: Cell, count: int, field: Field) -> list[str]:
    """A cell that does not divide into that many parts holds for every meeting."""
    # A comma also stands in “M, W” and in “Hall 2, Annex”, but then rarely gives the right number of parts.
    for separator in (*_SEPARATORS, *" " * (field is Field.END)) if isinstance(cell, str) else ():
        if len(parts := str(cell).strip().split(separator)) == count:
            return list(map(tidy, parts))
    return [cell_text(cell)] * count


def _parts(place: Place, several: list[dict[Field, str]] | None) -> list[Place]:
    def joined(texts: dict[Field, str], between: str, *fields: Field) -> str:
        return between.join(filter(None, map(texts.get, fields)))[:MAX_NAME_LENGTH].strip()

    return [
        (
            joined(texts, "", Field.DAYS) if Field.DAYS in texts else place[0],
            joined(texts, "-", Field.TIME, Field.END),
            joined(texts, " ", Field.BUILDING, Field.ROOM),
            joined(texts, " - ", Field.DATES, Field.LAST_DAY),
        )
        for texts in several or ()
    ] or [place]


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
