"""A table of courses, read whole: the upload page and `manage.py plan` both come through here."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.gc_pause import collector_paused
from planning.domain.common.money import exact
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import FULL_TERM_SESSIONS
from planning.domain.model.scheme import Scheme
from planning.importing.review.plausibility import find_warnings
from planning.importing.sections.classes import settle_classes
from planning.importing.sections.conventions import settle_conventions
from planning.importing.sections.drafts import SectionDraft
from planning.importing.sections.evidence.questions import PlanSize, settle_structure
from planning.importing.sections.evidence.seat_dates import with_seat_pairs
from planning.importing.sections.individual_study import find_individual_study
from planning.importing.sections.joining import join_sections
from planning.importing.sections.row_sorting import sort_rows
from planning.importing.sections.section_rows import RowReader
from planning.importing.vocabulary.findings import Finding
from planning.importing.vocabulary.headers import Match, match_header
from planning.importing.vocabulary.listing_columns import unread_listing
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.memory_limit import SORTED_ROW_BYTES, MemoryLimit
from planning.importing.vocabulary.reading import LeftOut, LeftOutReason, ListingReading
from planning.importing.vocabulary.shapes import can_hold
from planning.tables.cells import Cell
from planning.tables.problems import shorten
from planning.tables.structure.assembly import check_accounts
from planning.tables.table import Table

# Reads some sections, each given as its row numbers, from other cells but by the file's conventions.
ReadAgain = Callable[[Mapping[int, list[Cell]], list[list[int]]], list[SectionDraft]]
# Changes the sections as listed, before their classes are formed and checked.
Correct = Callable[[list[SectionDraft], ReadAgain, ListingReading], None]


@dataclass(frozen=True)
class RowEdits:
    """What the user did to single rows in the review."""

    mended: Mapping[int, Mapping[str, str]] = field(default_factory=dict)  # Row, then header.
    left_out: Collection[int] = frozenset()

    def applied_to(self, table: Table) -> Table:
        rows, uneven = dict(table.rows), dict(table.uneven_rows)
        for number, texts in self.mended.items():
            if number in rows:
                rows[number] = [
                    texts.get(header, cell) for header, cell in zip(table.headers, rows[number], strict=False)
                ]
                uneven.pop(number, None)
        return replace(table, rows=rows, uneven_rows=uneven)


def check_mapping(table: Table, mapping: ColumnMapping) -> None:
    found = ", ".join(f"“{header}”" for header in table.headers)
    if absent := [header for header in mapping.headers if header not in table.headers]:
        raise PlanningError(
            _("The file has no column “%(column)s”. Its columns are: %(found)s.")
            % {"column": absent[0], "found": found}
        )
    if missing := mapping.missing() or [field for field in [Field.STUDENTS] if field not in mapping.columns]:
        names = [field.label if field.header.lower() in field.label.lower() else f"{field.label} ({field.header})"
                 for field in missing]  # fmt: skip
        raise MissingColumnsError(
            _("No column was found for: %(missing)s. The headers in row %(row)s are: %(found)s.")
            % {"missing": ", ".join(names), "row": table.header_row, "found": found}
            + "".join(f" {sentence}" for sentence in _passed_over(table, missing))
        )


def _passed_over(table: Table, missing: list[Field]) -> Iterator[str]:
    """Why a column with the right header was not taken."""
    message = _("Column “%(column)s” was not taken for %(field)s, because it has cells such as “%(text)s”.")
    for lacking in [*missing, *[Field.ID] * (Field.DEGREE in missing or Field.CATEGORY in missing)]:
        for header in table.headers:
            own = match_header(header, lacking) >= (Match.OWN if lacking is Field.ID else Match.SYNONYM)
            if own and not can_hold(table, header, lacking) and (samples := table.samples(header, 1)):
                yield message % {"column": header, "field": lacking.label, "text": shorten(samples[0])}


class MissingColumnsError(PlanningError):
    pass


@dataclass(frozen=True)
class SettledListing:
    """A table with a mapping to which its values have nothing more to add."""

    table: Table
    mapping: ColumnMapping
    findings: list[Finding]
    scheme: Scheme
    full_term_sessions: int

    @exact
    @collector_paused()
    def read(self, edits: RowEdits, correct: Correct | None = None) -> ListingReading:
        reading = _read(self.table, self.mapping, self.scheme, self.full_term_sessions, edits, correct)
        reading.mapping, reading.findings = self.mapping, self.findings
        return reading


@exact
@collector_paused()
def settle_listing(
    table: Table, mapping: ColumnMapping, scheme: Scheme, full_term_sessions: int, edits: RowEdits
) -> SettledListing:
    """`edits` only enter the counts of classes, so that mending a cell never changes how other rows are read."""
    check_mapping(table, mapping)
    MemoryLimit(table.held_bytes).spend(len(table.rows) * (SORTED_ROW_BYTES + 8 * len(table.headers)))
    if not mapping.by_values:
        return SettledListing(table, mapping, [], scheme, full_term_sessions)
    table = with_seat_pairs(table, mapping.columns[Field.STUDENTS], mapping.options.date_order)

    def size_with(trial: ColumnMapping) -> PlanSize:
        # How joined sections are counted is asked only once they are joined.
        trial = replace(trial, options=replace(trial.options, counts=trial.options.counts or "each"))
        found = _read(table, trial, scheme, full_term_sessions, edits, None)
        return PlanSize(len(found.planned), sum(course.students for course in found.courses), len(found.problems))

    settled, findings = settle_structure(table, mapping, size_with)
    if Field.CAPACITY in settled.columns.keys() - mapping.columns.keys():
        message = _("Column “%(column)s” is read as the capacity, since the students and another column add up to it.")
        table = replace(table, notices=[*table.notices, message % {"column": settled.columns[Field.CAPACITY]}])
    return SettledListing(table, settled, findings, scheme, full_term_sessions)


def read_listing(
    table: Table,
    mapping: ColumnMapping,
    scheme: Scheme,
    *,
    full_term_sessions: int = FULL_TERM_SESSIONS,
    edits: RowEdits | None = None,
) -> ListingReading:
    """Settles what the values show, and reads the rows as sections and the sections as classes."""
    edits = edits or RowEdits()
    return settle_listing(table, mapping, scheme, full_term_sessions, edits).read(edits)


def _read(
    table: Table,
    mapping: ColumnMapping,
    scheme: Scheme,
    full_term_sessions: int,
    edits: RowEdits,
    correct: Correct | None,
) -> ListingReading:
    table = edits.applied_to(table)
    reading = ListingReading(notices=[*table.notices, *_unmatched_overhead(table, mapping)])
    sorted_rows = sort_rows(table, mapping, edits.left_out, reading)
    records = replace(table, rows={rows[0]: table.rows[rows[0]] for rows in sorted_rows.sections})
    conventions = settle_conventions(records, mapping, scheme, reading)
    allowance = MemoryLimit(table.held_bytes)
    reader = RowReader(table.headers, mapping, conventions, scheme, full_term_sessions, allowance)
    drafts = reader.drafts(table.rows, sorted_rows)
    sorted_rows = replace(sorted_rows, sections=[])
    del records
    join_sections(drafts, table, mapping, reading, allowance)
    if correct:
        correct(drafts, lambda rows, numbers: reader.drafts(rows, replace(sorted_rows, sections=numbers)), reading)
    settle_classes(drafts, mapping, scheme, reading)
    reading.problems.sort(key=lambda problem: problem.row)
    reading.left_out |= {number: LeftOut(LeftOutReason(row.why)) for number, row in table.outside.items()}
    reading.left_out = dict(sorted(reading.left_out.items()))
    check_accounts(len(table.rows) + len(table.outside), reading.rows_read)
    reading.individual_study = find_individual_study(table, mapping, reading)
    reading.warnings = [*unread_listing(table, mapping), *reading.warnings, *find_warnings(table, mapping, reading)]
    return reading


def _unmatched_overhead(table: Table, mapping: ColumnMapping) -> list[str]:
    """Overhead is the only amount that may be absent, so a header that was not recognised could pass unseen."""
    unread = [f"“{header}”" for header in table.headers if header not in (*mapping.headers, table.sheet_column)]
    if Field.OVERHEAD in mapping.columns or Field.OVERHEAD in mapping.defaults or not unread:
        return []
    message = _("No column is read as overhead, so the default is used. These columns are not read: %(columns)s.")
    return [message % {"columns": ", ".join(unread)}]
