"""Finding students, free seats and capacity by their sum: a + b = c in most rows."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from planning.importing.vocabulary.shapes import sampled, whole_number
from planning.tables.table import Table

_MOST_COLUMNS = 20
_MOST_ROWS = 100
_LARGEST_ROOM = 2000

Numbers = Sequence[int | None]


class SeatSum(NamedTuple):
    """Which of the two parts holds the students, the values cannot tell."""

    parts: tuple[str, str]
    capacity: str


def find_seat_sums(table: Table, headers: Sequence[str]) -> list[SeatSum]:
    rows = sampled(table)
    rows = rows[:: len(rows) // _MOST_ROWS + 1]
    columns: dict[str, Numbers] = {}
    for header in headers:
        index = table.headers.index(header)
        parsed = {cell: whole_number(cell) for cell in {cells[index] for cells in rows}}
        known = set(parsed.values()) - {None}
        if len(columns) < _MOST_COLUMNS and any(known) and all(abs(number or 0) < _LARGEST_ROOM for number in known):
            columns[header] = [parsed[cells[index]] for cells in rows]
    return [
        SeatSum((one, other), whole)
        for one, other in combinations(columns, 2)
        for whole in columns
        if whole not in (one, other) and _adds_up(columns[one], columns[other], columns[whole])
    ]


def _adds_up(ones: Numbers, others: Numbers, wholes: Numbers) -> bool:
    exact, misses = [], 0
    for one, other, whole in zip(ones, others, wholes, strict=True):
        if one is None or other is None or whole is None:
            continue  # A masked count says nothing either way.
        if one + other == whole:
            exact.append((one, other, whole))
        # An overfull class may show no free seats, and not fewer than none.
        elif (min(one, other) or max(one, other) < whole) and (misses := misses + 1) > _MOST_ROWS / 10:
            return False
    telling = {row for row in exact if all(row)}
    if len(telling) < 3 or misses > len(exact) / 9:
        return False
    # Women and men add up too, and so do hours. Only a capacity varies less than its parts, and is large.
    first, second, total = (len(set(column)) for column in zip(*exact, strict=True))
    return total < max(first, second) + (len(exact) < 5) and max(row[2] for row in exact) >= 10
