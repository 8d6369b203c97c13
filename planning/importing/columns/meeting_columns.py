"""Finding the teacher, days, time and room under headers that are not known as they stand."""

from planning.domain.common.fields import Field
from planning.domain.common.folding import words
from planning.importing.sections.evidence.profiles import CLOCK, Shape, profile_of
from planning.importing.vocabulary.shapes import sampled
from planning.tables.cells import cell_text, latin_digits
from planning.tables.table import Table

_KEYWORDS = {
    Field.TEACHER: set(words("teacher instructor lecturer professor profesor docente enseignant dozent استاد مدرس")),
    Field.ROOM: set(words("room classroom venue aula sala salon salle raum derslik")),
}
# These make a column about the teacher or the room, or about another occasion than the class's meetings.
_OTHER_THINGS = set(
    words(
        "id email mail phone degree rank load pay wage type role cap capacity size exam final examen prova prüfung "
        "office updated created duration length hours hrs امتحان مدرک کد"
    )
)


def match_meetings(table: Table, columns: dict[Field, str]) -> None:
    """Times and days are known by their values. Names and rooms have no such shape, so a word of the header decides."""
    if {Field.TEACHER, Field.TIME, Field.DAYS, Field.ROOM} <= columns.keys():
        return
    rows = sampled(table)
    shapes = {
        header: profile_of([cells[index] for cells in rows]).shape
        for index, header in enumerate(table.headers)
        if header not in columns.values() and _OTHER_THINGS.isdisjoint(words(header))
    }
    times = [header for header, shape in shapes.items() if shape is Shape.TIME]
    if times and Field.TIME not in columns:
        times = sorted(times[:2], key=lambda header: _minutes(table, header)) if len(times) == 2 else times[:1]
        columns[Field.TIME] = times[0]
        if len(times) > 1 and Field.END not in columns:
            columns[Field.END] = times[1]
    if Field.TIME not in columns:
        return
    for header, shape in shapes.items():
        if shape is Shape.DAYS:
            columns.setdefault(Field.DAYS, header)
        for field, keywords in _KEYWORDS.items():
            fits = shape is Shape.TEXT if field is Field.TEACHER else shape not in (Shape.EMPTY, Shape.TIME, Shape.DATE)
            if fits and keywords.intersection(words(header)) and header not in columns.values():
                columns.setdefault(field, header)


def _minutes(table: Table, header: str) -> int:
    """The sum of a column's times, which is less for the start than for the end."""
    total, index = 0, table.headers.index(header)
    for text in (latin_digits(cell_text(cells[index])).lower() for cells in sampled(table)):
        if clock := CLOCK.search(text):
            hour, _colon, minute = clock[0].replace("h", ":").partition(":")
            if hour.isdigit() and minute.isdigit():
                total += 60 * (int(hour) % 12 + 12 if "p" in text else int(hour)) + int(minute)
    return total
