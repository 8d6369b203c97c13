"""A table of courses, read whole: the upload page and `manage.py plan` both come through here."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from planning.domain.bulk import collector_paused
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.inputs import FULL_TERM_SESSIONS
from planning.domain.money import exact
from planning.domain.scheme import Scheme
from planning.domain.text import gettext as _
from planning.importing.allowance import SORTED_ROW_BYTES, Allowance
from planning.importing.classes import settle_classes
from planning.importing.conventions import settle_conventions
from planning.importing.course_rows import RowReader
from planning.importing.headers import Match, match_header
from planning.importing.individual_study import find_individual_study
from planning.importing.joining import join_sections
from planning.importing.listing_columns import unread_listing
from planning.importing.mapping import ColumnMapping
from planning.importing.outcome import CourseReading, LeftOut, Reason
from planning.importing.plausibility import find_warnings
from planning.importing.row_sorting import sort_rows
from planning.importing.shapes import can_hold
from planning.tables.assembly import check_accounts
from planning.tables.problems import shorten
from planning.tables.table import Table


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


@exact
@collector_paused()
def read_courses(
    table: Table,
    mapping: ColumnMapping,
    scheme: Scheme,
    *,
    full_term_sessions: int = FULL_TERM_SESSIONS,
    edits: RowEdits | None = None,
) -> CourseReading:
    """Rows, then sections, then classes."""
    check_mapping(table, mapping)
    Allowance(table.held_bytes).spend(len(table.rows) * (SORTED_ROW_BYTES + 8 * len(table.headers)))
    edits = edits or RowEdits()
    table = edits.applied_to(table)
    reading = CourseReading(notices=[*table.notices, *_unmatched_overhead(table, mapping)])
    sorted_rows = sort_rows(table, mapping, edits.left_out, reading)
    records = replace(table, rows={rows[0]: table.rows[rows[0]] for rows in sorted_rows.sections})
    conventions = settle_conventions(records, mapping, scheme, reading)
    allowance = Allowance(table.held_bytes)
    reader = RowReader(table.headers, mapping, conventions, scheme, full_term_sessions, allowance)
    drafts = reader.drafts(table.rows, sorted_rows)
    del records, sorted_rows
    join_sections(drafts, table, mapping, reading, allowance)
    settle_classes(drafts, mapping, scheme, reading)
    reading.problems.sort(key=lambda problem: problem.row)
    reading.left_out |= {number: LeftOut(Reason(row.why)) for number, row in table.outside.items()}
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
