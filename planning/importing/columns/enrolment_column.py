"""Finding the students by a listing's numbers, where its headers leave them open."""

from collections.abc import Mapping, Sequence

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.importing.sections.evidence.seat_dates import is_date
from planning.importing.sections.evidence.seat_sums import find_seat_sums
from planning.importing.vocabulary.headers import match_header, with_clue
from planning.importing.vocabulary.shapes import holds_seat_pairs, sample, sampled, seat_pair, share, whole_number
from planning.tables.table import Table

_LARGEST_USUAL_CLASS = 1000


def by_seats(table: Table, columns: Mapping[Field, str]) -> str:
    """The column that, with the seats left, adds up to the capacity."""
    left = with_clue(table.headers, "seats_left")
    if not left or Field.CAPACITY not in columns:
        return ""
    rows = sampled(table)
    numbers = {header: [whole_number(cells[index]) for cells in rows] for index, header in enumerate(table.headers)}
    taken = {
        row: (seats - free, free)
        for row, (seats, free) in enumerate(zip(numbers[columns[Field.CAPACITY]], numbers[left[0]], strict=True))
        if seats is not None and free is not None
    }

    def adds_up(found: Sequence[int | None]) -> bool:
        # Some listings show no seats left, and not fewer than none, for an overfull class.
        exact = sum(found[row] == count for row, (count, _free) in taken.items())
        over = sum(free == 0 and (found[row] or 0) > count for row, (count, free) in taken.items())
        shown = sum(found[row] is not None for row in taken)  # Some counts may be masked.
        telling = shown > 2 or any(found[row] for row in taken)
        return exact > over and exact + over >= 0.9 * shown and telling

    others = [header for header in table.headers if header not in (left[0], columns[Field.CAPACITY])]
    others.sort(key=lambda header: header != columns.get(Field.STUDENTS))
    fitting = next((header for header in others if len(taken) > 2 and adds_up(numbers[header])), "")
    return fitting or ("" if Field.STUDENTS in columns or not taken else left[0])


def by_shape(table: Table, columns: Mapping[Field, str]) -> str:
    """A column of “3 / 20”, or a bare “Total” of plausible class sizes."""
    for header in table.headers:
        if header in columns.values():
            continue
        cells = sample(table, header)
        # Excel turns 4/20 into a date, and leaves 25/30 alone.
        pairs = share(cells, seat_pair)
        dated = (pairs or _is_about_seats(header)) and share(cells, is_date) + pairs > 0.8
        if (holds_seat_pairs(cells) or dated) and not fold(header).startswith(("wait", "wl", "date", "start", "end")):
            return header
        if fold(header) in ("total", "tot") and share(cells, _is_class_size) >= 0.8:
            return header
    return ""


def by_sum(table: Table, columns: Mapping[Field, str]) -> list[str]:
    """The two columns that add up to a third. One is the students and the other the free seats."""
    spare = [
        header for header in table.headers if header not in columns.values() or header == columns.get(Field.CAPACITY)
    ]
    return next((list(found.parts) for found in find_seat_sums(table, spare)), [])


def parts_of_capacity(table: Table, columns: Mapping[Field, str]) -> list[str]:
    """The two columns that add up to the one headed as the students, if that varies as little as a capacity."""
    students = columns.get(Field.STUDENTS)
    spare = [header for header in table.headers if header not in columns.values()]
    if not students or Field.CAPACITY in columns or len(spare) < 2:
        return []
    if 2 * len(cells := sample(table, students)) > cells.total():
        return []
    sums = find_seat_sums(table, [students, *spare])
    return next((list(found.parts) for found in sums if found.capacity == students), [])


def _is_about_seats(header: str) -> bool:
    parts = [header, *header.split("/")]
    return any(match_header(part, Field.STUDENTS) or with_clue([part], "seats_left") for part in parts)


def _is_class_size(cell: object) -> bool:
    number = whole_number(cell) if isinstance(cell, str | int | float) else None
    return number is not None and 0 <= number < _LARGEST_USUAL_CLASS
