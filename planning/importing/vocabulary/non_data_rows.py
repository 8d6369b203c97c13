"""The rows of a table that are not records: totals and notes. A row is a record unless shown otherwise."""

import re
from collections.abc import Collection

from planning.importing.vocabulary.headers import meaning_of
from planning.importing.vocabulary.labels import looks_like_group
from planning.importing.vocabulary.listing_columns import COURSE_CODE
from planning.importing.vocabulary.shapes import is_mask
from planning.importing.vocabulary.totals import find_totals
from planning.tables.cells import Cell, cell_text, filled
from planning.tables.numbers import is_numeric, read_written
from planning.tables.table import Table

_FOOTNOTE = re.compile(
    r".*:$|(notes?|source|nb|remarks?|توضیح(ات)?|منبع|تذکر) ?\d*($|[:.-])"
    r"|(page|seite|p[aá]gina|sayfa|صفحه|стр)\.? ?(\d|$)"
    r"|(printed|generated|exported|prepared|approved|signed|run|updated)($|:| (on|by|at|date|from)\b| \d)"
    r"|\W*end of\b|\W*\d+ (rows?|records?)\b"
    r"|(date|signature|تاریخ|امضا)($|:)",
    re.IGNORECASE,
)
_FAILED_FORMULA = re.compile(r"#[A-Z][A-Z/0]+[!?]?$|=[^= ]")


def find_non_data_rows(table: Table, record_headers: Collection[str], count_header: str) -> tuple[set[int], set[int]]:
    """The numbers of the total rows and of the note rows.

    A record fills `record_headers`. `count_header` is a column that a total row would add up.
    """
    needed = {table.headers.index(header) for header in record_headers}
    counted = table.headers.index(count_header)
    notes = {
        number
        for number, cells in table.rows.items()
        if (not read_written(cells[counted]) or cells.count("") > len(cells) - 6)
        and number not in table.kept
        and _is_note(table, number, needed, counted)
    }
    return find_totals(table, notes, sorted(needed), counted), notes


def own_cells(table: Table, number: int) -> dict[int, Cell]:
    """A row's cells by column, without those that a merge or the sheet's name put there."""
    cells, copied = table.rows[number], table.copied.get(number, ())
    return {
        index: cells[index]
        for index in filled(cells)
        if index not in copied and table.headers[index] != table.sheet_column
    }


def _is_filled_out(table: Table, number: int, texts: dict[int, str], needed: set[int], counted: int) -> bool:
    """Whether the row is a ruled line, or a footer with marks such as “_” in its other cells.

    A section whose count is masked has such a mark too, but it has a code or a number beside it.
    """
    if counted not in texts or not is_mask(texts[counted]) or "<" in texts[counted]:
        return False
    said = [text for text in texts.values() if not is_mask(text)]
    if not said:
        return True
    # Sections have an ID or a code, where the table's first row has one.
    first = next(iter(table.rows.values()))
    coded = any(re.search(r"\d{3}", cell_text(first[index])) for index in range(len(first)) if index not in needed)
    if coded and len(texts) - len(said) > 1 and not re.search(r"\d", " ".join(said)):
        return True
    is_last = number == next(reversed(table.rows))
    is_prose = len(said[0].split()) > 1 and not re.match(COURSE_CODE, said[0])
    return len(said) == 1 and len(texts) > 2 and bool(_FOOTNOTE.match(said[0]) or (is_last and is_prose))


def _is_note(table: Table, number: int, needed: set[int], counted: int) -> bool:
    cells = table.rows[number]
    if read_written(cells[counted]) and all(cells[index] != "" for index in needed) and len(needed) > 1:
        return False
    own = own_cells(table, number)
    if not own or counted in table.copied.get(number, ()):
        return False
    texts = {index: cell_text(cell) for index, cell in own.items()}
    if _is_filled_out(table, number, texts, needed, counted):
        return True
    first, *rest = own
    if sum(text == table.headers[index] for index, text in texts.items()) > len(texts) / 2:
        return True
    if all(table.headers[index].startswith("(") for index in own if index not in needed) and needed.isdisjoint(own):
        return True  # All of it stands beside the table.
    if any(_FAILED_FORMULA.match(texts[index]) for index in needed.intersection(own)):
        return False
    if is_numeric(own[first]) and (read_written(own[first]) or looks_like_group(own[first])):
        return False
    if not rest:
        return first != counted or len(texts[first].split()) > 1 or counted == 0
    if len(own) <= 4 and _FOOTNOTE.match(texts[first]):
        return not read_written(cells[counted]) or not texts[first].endswith(":") or len(own) == 2
    # As in “Department | Science”, and in a footnote that its commas cut into cells.
    is_heading = len(own) == 2 and meaning_of(texts[first]) in ("department", "term")
    is_cut = bool(table.delimiter) and len(table.headers) > table.uneven_rows.get(number, len(table.headers))
    is_prose = is_cut and len(own) <= 3 and (texts[first].startswith(("*", "†")) or len(texts[first].split()) > 3)
    return (is_heading or is_prose) and not any(read_written(own[index]) for index in rest if index in needed)
