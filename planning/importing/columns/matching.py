"""Suggesting which column holds what."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.importing.columns import enrolment_column
from planning.importing.columns.categories import propose_category
from planning.importing.columns.meeting_columns import match_meetings
from planning.importing.vocabulary import listing_columns
from planning.importing.vocabulary.amounts import take_stated_basis
from planning.importing.vocabulary.cancellations import says_cancelled, ticked_as_cancelled
from planning.importing.vocabulary.headers import CLASS_FIELDS, LISTING_FIELDS, Match, match_header, with_clue
from planning.importing.vocabulary.labels import recognise
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.shapes import can_hold, sample, share, whole_number
from planning.tables.cells import header_key
from planning.tables.structure.headings import STACKED
from planning.tables.table import ReadOptions, Table

_USUAL_UNITS = 12


@dataclass(frozen=True)
class Suggestion:
    mapping: ColumnMapping
    doubts: dict[Field, list[str]]  # The fields whose match needs the user's word, with the candidate headers.
    proposed: frozenset[Field] = frozenset()  # Those drawn from a column that was made for something else.


def _without_letter(header: str) -> str:
    return re.sub(r" \[[A-Z]+\]$", "", header)


def match_columns(table: Table, fields: Sequence[Field]) -> tuple[dict[Field, str], dict[Field, list[str]]]:
    """The best column for each field, and the candidates wherever the match is not certain."""
    columns: dict[Field, str] = {}
    doubts: dict[Field, list[str]] = {}
    for strength in (Match.OWN, Match.SYNONYM, Match.POSSIBLE):
        for field in fields:
            candidates = [
                header
                for header in table.headers
                if field not in columns
                and header not in columns.values()
                and match_header(_without_letter(header), field) == strength
                and can_hold(table, header, field, own_header=strength is Match.OWN)
            ]
            if candidates:
                columns[field] = candidates[0]
                if strength is Match.POSSIBLE or (len(candidates) > 1 and field is not Field.TEACHER):
                    doubts[field] = candidates
    return columns, doubts


def _match_listing(table: Table, columns: dict[Field, str]) -> None:
    """Match the optional fields. A doubtful one is left unmatched, and not asked about."""
    for field in LISTING_FIELDS:
        # One column of types may give both the kind and the category.
        taken = [header for other, header in columns.items() if (field, other) != (Field.KIND, Field.CATEGORY)]
        candidates = listing_columns.named([header for header in table.headers if header not in taken], field)
        if field is Field.DEPARTMENT and len(candidates) > 1:
            candidates.sort(key=lambda header: _department_rank(table, header))
        for header in candidates:
            own = match_header(header, field) is Match.OWN
            if can_hold(table, header, field, own_header=own) and (own or table.samples(header, 1)):
                columns[field] = header
                break
    if Field.TIME not in columns and Field.DAYS in columns and can_hold(table, columns[Field.DAYS], Field.TIME):
        columns[Field.TIME] = columns.pop(Field.DAYS)  # One cell has both, as in “MoWe 10:00am”.
    if columns.get(Field.KIND) == columns.get(Field.CATEGORY) and _holds_only_categories(table, columns):
        columns.pop(Field.KIND, None)
    if Field.TEACHER not in columns and (names := _faculty_names(table)):
        columns[Field.TEACHER] = names


def _department_rank(table: Table, header: str) -> tuple[bool, bool, bool]:
    """Lower for a column that divides the listing, and for names than for numbers.

    Golestan has both a faculty and a department. At some universities the latter is one office for nearly all.
    """
    cells = sample(table, header)
    lopsided = max(cells.values()) > 0.7 * cells.total()
    return match_header(header, Field.DEPARTMENT) is not Match.OWN, lopsided, share(cells, whole_number) > 0.5


def _holds_only_categories(table: Table, columns: dict[Field, str]) -> bool:
    """Whether the category column holds only categories, and so no kinds of meeting."""
    header = columns.get(Field.CATEGORY)
    return not header or all(recognise(text, Scheme().categories) for text in table.samples(header, 10))


def _faculty_names(table: Table) -> str:
    """“Faculty” is the teacher in America, and a few large departments elsewhere."""
    header = next((header for header in table.headers if fold(header) == "faculty"), "")
    return header if header and len(table.samples(header, 30)) >= min(30, len(table.rows) / 3) else ""


def _match_students(table: Table, columns: dict[Field, str], doubts: dict[Field, list[str]]) -> None:
    found = enrolment_column.by_seats(table, columns)
    if not found and Field.STUDENTS not in columns:
        found = enrolment_column.by_shape(table, columns)
    if found and (found == columns.get(Field.STUDENTS) or found not in columns.values()):
        columns[Field.STUDENTS] = found
        doubts.pop(Field.STUDENTS, None)
    if Field.STUDENTS not in columns and (parts := enrolment_column.by_sum(table, columns)):
        columns[Field.STUDENTS], doubts[Field.STUDENTS] = parts[0], parts
    elif parts := enrolment_column.parts_of_capacity(table, columns):
        doubts[Field.STUDENTS] = [columns[Field.STUDENTS], *parts]


def _match_units(table: Table, columns: dict[Field, str], doubts: dict[Field, list[str]]) -> None:
    """“Hours” are the units if nothing else is, unless they are a whole term's."""
    hours = [header for header in with_clue(table.headers, "hours") if header not in columns.values()]
    hours = [header for header in hours if can_hold(table, header, Field.UNITS)]
    if hours and Field.UNITS not in columns:
        columns[Field.UNITS] = hours[0]
        if (
            len(hours) > 1
            or share(sample(table, hours[0]), lambda cell: (whole_number(cell) or 0) > _USUAL_UNITS) > 0.2
        ):
            doubts[Field.UNITS] = hours


def suggest_mapping(table: Table, options: ReadOptions, scheme: Scheme | None = None) -> Suggestion:
    columns, doubts = match_columns(table, [field for field in CLASS_FIELDS if field is not Field.NAME])
    _match_listing(table, columns)
    _match_students(table, columns, doubts)
    _match_units(table, columns, doubts)
    match_meetings(table, columns)
    spare = [header for header in table.headers if header not in columns.values()]
    section = listing_columns.section_columns(table, columns)
    mapping = ColumnMapping(
        options=options,
        name_columns=listing_columns.name_columns(table, columns, section),
        columns=columns,
        section_columns=section,
        code_columns=listing_columns.code_columns(table, columns, section),
        by_values=True,
    )
    if Field.DEPARTMENT not in columns and with_clue(mapping.code_columns[:1], "subject"):
        columns[Field.DEPARTMENT] = mapping.code_columns[0]
    proposed = set()
    if Field.CATEGORY not in columns and Field.ID not in columns:
        header, meanings = propose_category(table, mapping, scheme or Scheme())
        if header:
            columns[Field.CATEGORY], mapping.values[Field.CATEGORY] = header, meanings
            proposed.add(Field.CATEGORY)
    for header in spare:
        if match_header(header, Field.STATUS) >= Match.SYNONYM and (
            cancelled := [text for text in table.value_counts(header) if says_cancelled(text)]
        ):
            mapping.leave_out[header] = cancelled
        elif ticked := ticked_as_cancelled(table, header):
            mapping.leave_out[header] = ticked
    for field in doubts:
        take_stated_basis(mapping, field)
    return Suggestion(mapping, doubts, frozenset(proposed))


def with_listing(mapping: ColumnMapping, suggested: ColumnMapping) -> ColumnMapping:
    """Add the suggested section, code and listing columns to a mapping that lacks them, such as one of format 1."""
    listing = {field: header for field, header in suggested.columns.items() if field in LISTING_FIELDS}
    return replace(
        mapping,
        columns=listing | mapping.columns,
        section_columns=mapping.section_columns or suggested.section_columns,
        code_columns=mapping.code_columns or suggested.code_columns,
        by_values=True,
    )


def header_signature(headers: Sequence[str]) -> list[str]:
    """Equal for files with the same headers, in any order and case."""
    return sorted(map(header_key, headers))


def fit_mapping(mapping: ColumnMapping, table: Table) -> ColumnMapping:
    """A saved mapping with its headers spelled as this file spells them."""
    by_key = {header_key(header): header for header in table.headers}

    # “Fee” is also the one column that a second row of headers made “Fee (rial)”, or “Rates › Fee”.
    shortened = defaultdict(list)
    for header in table.headers if table.outside else ():
        for part in {header.rpartition(" (")[0], header.rpartition(STACKED)[2]} - {"", header}:
            shortened[header_key(part)].append(header)
    by_key = {key: found[0] for key, found in shortened.items() if len(found) == 1} | by_key

    def spelled(header: str) -> str:
        return header if header in table.headers else by_key.get(header_key(header), header)

    return replace(
        mapping,
        name_columns=[spelled(header) for header in mapping.name_columns],
        section_columns=[spelled(header) for header in mapping.section_columns],
        partner_columns=[found for header in mapping.partner_columns if (found := spelled(header)) in table.headers],
        code_columns=[spelled(header) for header in mapping.code_columns],
        columns={field: spelled(header) for field, header in mapping.columns.items()},
        leave_out={spelled(header): texts for header, texts in mapping.leave_out.items()},
    )


def describe_matches(columns: dict[Field, str]) -> list[str]:
    """A notice of the columns that were recognised by other names than ours."""
    pairs = [
        f"“{header}” → {field.label}" for field, header in columns.items() if match_header(header, field) != Match.OWN
    ]
    return [_("Columns were matched: %(pairs)s.") % {"pairs": "; ".join(pairs)}] if pairs else []
