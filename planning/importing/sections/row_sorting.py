"""From a table's rows to the rows of each section, and a reason for every other row."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cache

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.importing.sections.evidence.terms import term_meant
from planning.importing.vocabulary.headers import CLASS_FIELDS, MEETING_FIELDS, with_clue
from planning.importing.vocabulary.listing_columns import agreement, course_code_columns
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.non_data_rows import find_non_data_rows, own_cells
from planning.importing.vocabulary.reading import LeftOut, LeftOutReason, ListingReading
from planning.tables.cells import Cell, cell_text, value_key
from planning.tables.problems import AmbiguityError, CellProblem
from planning.tables.table import Table

ALL_TERMS = "all"
_OF_A_MEETING = (*MEETING_FIELDS, Field.TEACHER)


@dataclass(frozen=True)
class SortedRows:
    sections: list[list[int]]  # The rows of each section that is read.
    id_columns: list[str]


def sort_rows(table: Table, mapping: ColumnMapping, by_hand: Collection[int], reading: ListingReading) -> SortedRows:
    """Rows that are no section's, or whose section is left out, go into `reading`."""
    continued = (_continuations(table, mapping) | _merged_continuations(table, mapping)) - table.kept
    records = _without(table, continued)
    aside = _totals_and_notes(records, mapping)
    uneven = _uneven_rows(records, mapping)
    terms = _terms(_without(records, {*aside, *uneven}), mapping)
    aside |= _by_value(_without(records, aside), mapping)
    aside |= _other_terms(terms, {*aside, *by_hand}, mapping, uneven)
    id_columns = _id_columns(records, mapping)
    ids = _ids(records, id_columns)
    aside |= _repeats(_without(records, {*aside, *ids}), mapping, reading)
    aside |= {number: LeftOut(LeftOutReason.BY_HAND) for number in by_hand if number in table.rows}

    groups: dict[object, list[int]] = {}
    rows: list[int] = []
    for number in table.rows:
        if number not in continued:
            alone = number not in ids or number in uneven or number not in terms
            rows = groups.setdefault(number if alone else (terms[number], ids[number]), [])
        rows.append(number)
    sections = []
    for rows in groups.values():
        kept = [number for number in rows if number not in aside]
        if rows[0] in by_hand or not kept or kept[0] in continued:
            kept = []
        first = (kept or rows)[0]
        for number in rows:
            if number != first:
                reading.further_rows[number] = first
                reading.left_out[number] = aside[number] if kept and number in aside else _FURTHER
        if not kept:
            reading.left_out[first] = aside[first]
        elif first in uneven:
            reading.problems.append(uneven[first])
            reading.blocked.append(0)
        else:
            sections.append(kept)
    several_terms = mapping.options.term == ALL_TERMS and len(set(terms.values())) > 1
    return SortedRows(sections, [*mapping.term_columns, *id_columns] if several_terms and id_columns else id_columns)


_FURTHER = LeftOut(LeftOutReason.FURTHER_ROW)


def _without(table: Table, numbers: Collection[int]) -> Table:
    if not numbers:
        return table
    return replace(table, rows={number: cells for number, cells in table.rows.items() if number not in numbers})


def _texts(table: Table, header: str | None) -> dict[int, str]:
    if not header:
        return dict.fromkeys(table.rows, "")
    cells = table.column(header)
    texts = {cell: cell_text(cell) for cell in set(cells)}
    return {number: texts[cell] for number, cell in zip(table.rows, cells, strict=True)}


def _terms(table: Table, mapping: ColumnMapping) -> dict[int, str]:
    terms = _texts(table, mapping.columns.get(Field.TERM))
    if Field.YEAR not in mapping.columns:
        return terms
    years, joined = _texts(table, mapping.columns[Field.YEAR]), cache("{} {}".format)
    return {number: term and years[number] and joined(term, years[number]) for number, term in terms.items()}


def _continuations(table: Table, mapping: ColumnMapping) -> set[int]:
    """The rows that have only meeting cells."""
    meeting = {mapping.columns[field] for field in _OF_A_MEETING if field in mapping.columns}
    if meeting <= {mapping.columns.get(Field.TEACHER)} and not mapping.section_columns:
        return set()
    free = (
        meeting | {mapping.columns.get(field) for field in (Field.KIND, Field.TERM, Field.YEAR)} | {table.sheet_column}
    )
    needed, others = (
        [table.headers.index(header) for header in found] for found in (meeting, set(mapping.headers) - free)
    )
    counted, first = table.headers.index(mapping.columns[Field.STUDENTS]), next(iter(table.rows), 0)
    return {
        number
        for number, cells in table.rows.items()
        if number != first
        and not str(cells[counted]).strip()
        and not any(cell_text(cells[index]) for index in others if index not in table.copied.get(number, ()))
        and any(cell_text(cells[index]) for index in needed)
    }


def _merged_continuations(table: Table, mapping: ColumnMapping) -> set[int]:
    """The rows that share their students with the row above by a merge, and have no name or amount of their own."""
    counted, first = table.headers.index(mapping.columns[Field.STUDENTS]), next(iter(table.rows), 0)
    telling = [
        header for field, header in mapping.columns.items() if field in CLASS_FIELDS and field is not Field.TEACHER
    ]
    indexes = set(map(table.headers.index, [*telling, *mapping.name_columns, *mapping.section_columns]))
    return {
        number
        for number, copied in table.copied.items()
        if counted in copied and number != first and indexes.isdisjoint(own_cells(table, number))
    }


def _totals_and_notes(table: Table, mapping: ColumnMapping) -> dict[int, LeftOut]:
    needed = [
        header
        for field, header in mapping.columns.items()
        if field in CLASS_FIELDS and field not in (Field.OVERHEAD, Field.TEACHER)
    ]
    totals, notes = find_non_data_rows(table, needed, mapping.columns[Field.STUDENTS])
    return dict.fromkeys(totals, LeftOut(LeftOutReason.TOTAL)) | dict.fromkeys(notes, LeftOut(LeftOutReason.NOTE))


def _by_value(table: Table, mapping: ColumnMapping) -> dict[int, LeftOut]:
    aside: dict[int, LeftOut] = {}
    for header, texts in mapping.leave_out.items():
        reasons = {value_key(text): LeftOut(LeftOutReason.BY_VALUE, header, text) for text in texts}
        cells = table.column(header)
        by_cell = {cell: reasons.get(value_key(cell_text(cell))) for cell in set(cells)}
        for number, cell in zip(table.rows, cells, strict=True):
            if why := by_cell[cell]:
                aside.setdefault(number, why)
    return aside


def _other_terms(
    terms: dict[int, str], aside: Collection[int], mapping: ColumnMapping, problems: dict[int, CellProblem]
) -> dict[int, LeftOut]:
    wanted, header = mapping.options.term, mapping.columns.get(Field.TERM)
    if wanted == ALL_TERMS or not header:
        return {}
    counts = Counter(term for number, term in terms.items() if term and number not in aside)
    keys = {term: value_key(term) for term in set(terms.values())}
    wanted = term_meant(wanted, keys) if Field.YEAR in mapping.columns else wanted
    if (not wanted and len({keys[term] for term in counts}) > 1) or (wanted and value_key(wanted) not in keys.values()):
        raise _ask_term(" + ".join(mapping.term_columns), wanted, counts)
    if not wanted:
        return {}
    if len(counts) > 1:
        message = _("This is empty, so the row may belong to any of the terms.")
        problems |= {number: CellProblem(number, header, "", message) for number, term in terms.items() if not term}
    other = {term for term, key in keys.items() if term and key != value_key(wanted)}
    return dict.fromkeys((number for number, term in terms.items() if term in other), LeftOut(LeftOutReason.OTHER_TERM))


def _ask_term(header: str, wanted: str, counts: Counter[str]) -> AmbiguityError:
    question = (
        _("Column “%(column)s” has no term “%(term)s”. Which term should be planned?")
        if wanted
        else _("Column “%(column)s” has several terms. Which one should be planned?")
    )
    choices = {
        term: ngettext("%(term)s (%(count)s row)", "%(term)s (%(count)s rows)", count)
        % {"term": term, "count": format_number(count)}
        for term, count in sorted(counts.most_common(60))
    }
    choices[ALL_TERMS] = _("All of them, as one semester")
    return AmbiguityError(question % {"column": header, "term": wanted}, "term", choices)


def _id_columns(table: Table, mapping: ColumnMapping) -> list[str]:
    """A bare section number, such as 01 or A, needs its course's code beside it."""
    headers = mapping.section_columns
    if len(headers) != 1 or any(len(text) > 4 for text in table.samples(headers[0], 50)):
        return headers
    code = [header for header in mapping.code_columns or course_code_columns(table) if header not in headers]
    course = code or [header for header in mapping.name_columns if header not in headers]
    if not with_clue(headers, "section_number") and (not course or agreement(table, headers, course) >= 0.5):
        return headers
    if not course:
        message = _("Column “%(column)s” has bare section numbers, which are no IDs. Add the course's code to them.")
        raise PlanningError(message % {"column": headers[0]})
    return [*course, *headers]


def _ids(table: Table, headers: list[str]) -> dict[int, str]:
    """A row without the last part of its ID is a section of its own."""
    columns = [_texts(table, header) for header in headers]
    if len(columns) < 2:
        return {number: text.casefold() for texts in columns for number, text in texts.items() if text}
    return {
        number: "\n".join(texts[number] for texts in columns).casefold() for number in table.rows if columns[-1][number]
    }


def _repeats(table: Table, mapping: ColumnMapping, reading: ListingReading) -> dict[int, LeftOut]:
    # Without names, two different courses can rightly have equal rows.
    named = [table.headers.index(header) for header in mapping.name_columns]
    first_rows: dict[tuple[Cell, ...], int] = {}
    reading.repeats = [
        number
        for number, cells in table.rows.items()
        if any(cells[index] != "" for index in named) and first_rows.setdefault(tuple(cells), number) != number
    ]
    return dict.fromkeys(reading.repeats if mapping.leave_out_repeats else (), LeftOut(LeftOutReason.REPEAT))


def _uneven_rows(table: Table, mapping: ColumnMapping) -> dict[int, CellProblem]:
    """Rows whose cells may have slipped into the wrong columns. Some programs only omit trailing empty cells."""
    last_used = max(table.headers.index(header) for field, header in mapping.columns.items() if field in CLASS_FIELDS)
    message = _(
        "The row has %(count)d cells, but the header has %(width)d. "
        "A cell may be missing, or a value with “%(delimiter)s” in it may lack quotation marks."
    )
    return {
        number: CellProblem(
            number, "", "", message % {"count": count, "width": len(table.headers), "delimiter": table.delimiter}
        )
        for number, count in table.uneven_rows.items()
        if count > len(table.headers) or count <= last_used
    }
