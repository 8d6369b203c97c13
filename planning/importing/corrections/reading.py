"""A listing, read with a semester's corrections and the edits of its review."""

from collections.abc import Sequence
from typing import NamedTuple

from planning.domain.classes.corrections import REPAIRS, Correction
from planning.domain.common.errors import PlanningError
from planning.domain.model.scheme import Scheme
from planning.importing.corrections.outcome import Answers, CorrectionOutcome
from planning.importing.corrections.overlay import NotOfASectionError, Overlay
from planning.importing.corrections.rows import FileRows, as_row_edits, value_columns
from planning.importing.listing import RowEdits, settle_listing
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import ListingReading
from planning.tables.table import Table


class CorrectedReading(NamedTuple):
    reading: ListingReading
    outcome: CorrectionOutcome


def read_corrected(
    table: Table,
    mapping: ColumnMapping,
    scheme: Scheme,
    *,
    full_term_sessions: int,
    typed: RowEdits,
    stored: Sequence[Correction],
    answers: Answers,
) -> CorrectedReading:
    """An edit becomes a correction of its section where it can. The others repair the rows before they are read."""
    # Rows are known by the settled columns, which are those that a later upload starts from.
    listing = settle_listing(table, mapping, scheme, full_term_sessions, typed)
    table, mapping = listing.table, listing.mapping
    rows, plain = FileRows(table, mapping), {"", *value_columns(mapping)}
    repairs, others = ([one for one in stored if (one.kind in REPAIRS) is wanted] for wanted in (True, False))
    beforehand: set[tuple[int, str]] = set()
    while True:
        outcome = CorrectionOutcome(scheme, answers)
        edits = rows.edits(typed, repairs, outcome)
        beforehand |= {(edit.row, edit.header) for edit in edits if edit.header not in plain}
        early, late = ([one for one in edits if ((one.row, one.header) in beforehand) is it] for it in (True, False))
        repaired = as_row_edits(early)
        overlay = Overlay(repaired.applied_to(table) if late else table, mapping, others, late, outcome)
        try:
            reading = listing.read(repaired, overlay)
        except NotOfASectionError as error:
            late = error.edits
        except PlanningError:
            # The fault may lie in the very rows that were edited.
            if not late:
                raise
        else:
            for row, repair in rows.repairs(early):
                outcome.by_row[row].append(repair)
            return CorrectedReading(reading, outcome)
        beforehand |= {(edit.row, edit.header) for edit in late}
