"""How an upload kept what was done by hand, before all of that became corrections."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Self

from planning.domain.classes.pairing import pair_up
from planning.domain.classes.sections import Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.domain.model.rates import Rates
from planning.importing.last_upload import AcceptedUpload
from planning.importing.listing import RowEdits
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import ListingReading
from planning.models import Semester
from planning.services.upload.replacing import Replacement, listed_values, replace_listing
from planning.tables.cells import cell_text
from planning.tables.table import Table


def replace_sections(semester: Semester, incoming: list[Section], rates: Rates) -> Replacement:
    """Keeps joins, splits, exceptions and reasons to keep."""
    stored, sections = semester.stored_sections(), list(incoming)
    for position, earlier in pair_up(stored.sections, incoming, listed_values).items():
        old, new = stored.sections[earlier], incoming[position]
        if old.own_sessions is not None:
            new = replace(new, own_sessions=old.own_sessions, own_reason=old.own_reason)
        if old.joined or old.apart or old.keep:
            new = replace(new, joined=old.joined, apart=old.apart, keep=new.keep or old.keep)
        sections[position] = new
    return replace_listing(stored, sections, semester.scheme, rates)


@dataclass(frozen=True)
class Precedent(AcceptedUpload):
    edits: list[dict[str, Any]] = field(default_factory=list)  # The rows that were mended or left out, by their cells.

    @classmethod
    def of(  # type: ignore[override]
        cls,
        content: bytes,
        table: Table,
        mapping: ColumnMapping,
        edits: RowEdits,
        reading: ListingReading,
        proposed: Iterable[str],
    ) -> Self:
        return replace(
            super().of(content, table, mapping, reading, proposed), edits=_edited_rows(table, mapping, edits)
        )

    def edits_for(self, table: Table, mapping: ColumnMapping) -> RowEdits:
        """The same edits, on the rows that are still the same but for their students."""
        rows = _rows_by_cells(table, mapping) if self.edits else {}
        spelled = {_key(header): header for header in table.headers}
        mended, left_out = {}, set()
        for edit in self.edits:
            alike = rows.get(tuple(edit["cells"]), [])
            number = alike[edit["position"]] if len(alike) == edit["alike"] else None
            if number is None or any(
                _text(table, number, spelled[key]) != was for key, (was, _to) in edit["mended"].items()
            ):
                message = _("Row %(row)s of the last upload was mended or left out by hand, and has changed or gone.")
                raise PlanningError(message % {"row": edit["row"]})
            mended[number] = {spelled[key]: text for key, (_was, text) in edit["mended"].items()}
            if edit["left_out"]:
                left_out.add(number)
        return RowEdits(mended, frozenset(left_out))


def _key(text: str) -> str:
    return fold(text) or text


def _text(table: Table, number: int, header: str) -> str:
    return cell_text(table.rows[number][table.headers.index(header)])


def _rows_by_cells(table: Table, mapping: ColumnMapping) -> dict[tuple[str, ...], list[int]]:
    headers = sorted(set(mapping.headers) - {mapping.columns.get(Field.STUDENTS)}, key=_key)
    indexes = [table.headers.index(header) for header in headers]
    rows = defaultdict(list)
    for number, cells in table.rows.items():
        rows[tuple(cell_text(cells[index]) for index in indexes)].append(number)
    return rows


def _edited_rows(table: Table, mapping: ColumnMapping, edits: RowEdits) -> list[dict[str, Any]]:
    edited = {*edits.mended, *edits.left_out}
    return [
        {
            "row": number,
            "cells": list(cells),
            "position": position,
            "alike": len(alike),
            "left_out": number in edits.left_out,
            "mended": {
                _key(header): [_text(table, number, header), text]
                for header, text in edits.mended.get(number, {}).items()
            },
        }
        for cells, alike in (_rows_by_cells(table, mapping) if edited else {}).items()
        for position, number in enumerate(alike)
        if number in edited
    ]
