"""What a column's values look like, whatever its header says."""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from itertools import islice

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.importing.vocabulary.headers import match_header
from planning.importing.vocabulary.labels import looks_like_group, recognise_contract
from planning.importing.vocabulary.mapping import NUMBER_FIELDS
from planning.tables.cells import Cell, cell_text, latin_digits, value_key
from planning.tables.numbers import read_written
from planning.tables.table import Table

_SAMPLED_ROWS = 600
_NUMBER = r"\d*[.,]?\d+"
_VARIABLE_UNITS = re.compile(
    rf"(var\w*|v|arr\w*|tba|متغ[یي]ر)\.?( ?\(?{_NUMBER} ?[-–] ?{_NUMBER}\)?)?"
    rf"|{_NUMBER}(( ?([-–—/]|to|or|تا|یا) ?|, (or )?){_NUMBER})+( ?(credits?|units?|cr|hrs?|hours))?",
    re.IGNORECASE,
)
_SEAT_PAIR = re.compile(r"(-?\d{1,5}) ?(?:/|of|از) ?(\d{1,5})", re.IGNORECASE)
_MASK = re.compile(r"[-–—_*.=~·•… ]+|[<≤]=? ?\d{1,2}")
_FLAGS = {
    "y",
    "n",
    "yes",
    "no",
    "true",
    "false",
    "x",
    "0",
    "-",
    "–",
    "none",
    "n/a",
    "na",
    "null",
    "بله",
    "خیر",
    "ندارد",
}


def is_variable_units(cell: Cell) -> bool:
    """Such as “Vari.”, “1 to 4”, “1 or 2” and “3.000/6.000”. The Persian ۱/۵ is one and a half."""
    return read_written(cell) is None and bool(_VARIABLE_UNITS.fullmatch(latin_digits(cell_text(cell))))


@lru_cache(maxsize=4096)
def seat_pair(cell: Cell) -> tuple[int, int] | None:
    match = _SEAT_PAIR.fullmatch(latin_digits(cell_text(cell)).replace("−", "-"))
    return (int(match[1]), int(match[2])) if match else None


def is_mask(text: str) -> bool:
    """Whether a mark such as “--”, “*” or “<5” stands in place of a number."""
    return bool(_MASK.fullmatch(text))


def is_flag(text: str) -> bool:
    """Whether the text is a yes, a no or a mark for none."""
    return value_key(text) in _FLAGS


def says_no(text: str) -> bool:
    return is_flag(text) and value_key(text) not in ("y", "yes", "true", "x", "بله")


def sampled(table: Table) -> list[list[Cell]]:
    """Rows from all over the table, enough to tell what a column holds."""
    return list(islice(table.rows.values(), 0, None, len(table.rows) // _SAMPLED_ROWS + 1))


def sample(table: Table, header: str) -> Counter[Cell]:
    index = table.headers.index(header)
    return Counter(cells[index] for cells in sampled(table))


def share(cells: Counter[Cell], fits: Callable[[Cell], object]) -> float:
    """The share of the filled cells that fit."""
    filled = {cell: count for cell, count in cells.items() if cell_text(cell)}
    return sum(count for cell, count in filled.items() if fits(cell)) / (sum(filled.values()) or 1)


def holds_seat_pairs(cells: Counter[Cell]) -> bool:
    return share(cells, seat_pair) > 0.5


def whole_number(cell: Cell) -> int | None:
    written = read_written(cell)
    number = min(written.readings.values()) if written and not written.currency else None
    return int(number) if number is not None and abs(number) < 10**9 and number == int(number) else None


def can_hold(table: Table, header: str, field: Field, *, own_header: bool = False) -> bool:
    if field is Field.ID:
        # A registrar's own ID or group number is not our group ID.
        return any(map(looks_like_group, table.samples(header, 50)))
    if field is Field.CONTRACT:
        return own_header or any(map(recognise_contract, table.samples(header, 10)))
    if field is Field.TOGETHER:
        return own_header or not all(is_flag(text) for text in table.samples(header, 5))
    if field in (Field.TIME, Field.END) and not own_header:
        # “Meetings” may count sessions, and “Start” may be a date.
        return share(sample(table, header), lambda cell: re.search(r"\d:\d\d|\d ?[ap]m|^\d{3,4}\b(?![-/.]\d\d?\b)",
                                                                   cell_text(cell), re.IGNORECASE)) > 0  # fmt: skip
    if field not in (*NUMBER_FIELDS, Field.CAPACITY):
        return True
    cells = sample(table, header)
    filled = sum(count for cell, count in cells.items() if cell_text(cell))
    numbers = share(cells, lambda cell: _is_meant_as_number(cell, field))
    registrars = not any(match_header(other, Field.WAGE) for other in table.headers)
    if registrars and fold(header) in ("fee", "fees") and 2 * filled < cells.total():
        return False  # Extra charges on a few courses, not tuition.
    if registrars and fold(header) == "session":
        return False  # The part of the term.
    if field is Field.STUDENTS and numbers:
        numbers += share(cells, lambda cell: is_mask(cell_text(cell)))
    if own_header:
        return numbers > 0 or filled < 3
    return numbers >= 0.5 or filled < 2


def _is_meant_as_number(cell: Cell, field: Field) -> bool:
    """A formula, an error or “6 (1 audit)” is a number that went wrong, and is reported as such."""
    if read_written(cell) or re.match(r"[=#]|\d[\d.,]* ?(\(|\*|$)", latin_digits(cell_text(cell))):
        return True
    return is_variable_units(cell) if field is Field.UNITS else field is Field.STUDENTS and bool(seat_pair(cell))
