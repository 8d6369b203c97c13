"""Edits to a file's rows: those of the review, and the stored repairs, found again among this file's rows."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from planning.domain.classes.correctable import CORRECTABLE
from planning.domain.classes.corrections import TEXT, Correction, CorrectionKind
from planning.domain.classes.identity import SectionFinder
from planning.domain.classes.sections import Meeting, Section
from planning.domain.common.cached import cached_property
from planning.domain.common.fields import Field
from planning.importing.corrections.outcome import CorrectionOutcome
from planning.importing.listing import RowEdits
from planning.importing.vocabulary.headers import MEETING_FIELDS
from planning.importing.vocabulary.mapping import ColumnMapping, FeeBasis, WageBasis
from planning.tables.cells import cell_text, header_key
from planning.tables.table import Table


@dataclass(frozen=True)
class RowEdit:
    """A correction of kind CELL or ROW, at its place in this file."""

    row: int
    correction: Correction

    @property
    def header(self) -> str:
        """Empty for a row that is left out."""
        return self.correction.field

    @property
    def text(self) -> str:
        return str((self.correction.value or {})[TEXT])


def as_row_edits(edits: Iterable[RowEdit]) -> RowEdits:
    mended: dict[int, dict[str, str]] = {}
    left_out = set()
    for edit in edits:
        if edit.header:
            mended.setdefault(edit.row, {})[edit.header] = edit.text
        else:
            left_out.add(edit.row)
    return RowEdits(mended, left_out)


def value_columns(mapping: ColumnMapping) -> set[str]:
    """The columns whose cells give a section's values, and decide nothing else."""
    deciding = {field for field in mapping.columns if field not in CORRECTABLE and field not in MEETING_FIELDS}
    per_course = Field.FEE_BASIS in mapping.columns or mapping.defaults.get(Field.FEE_BASIS) == FeeBasis.COURSE
    if per_course or mapping.wage_basis is WageBasis.SESSION:
        deciding.add(Field.UNITS)
    if mapping.options.counts == "whole":
        deciding.add(Field.STUDENTS)
    if mapping.options.seats == "free":
        deciding.add(Field.CAPACITY)
    others = {
        *(mapping.columns.get(field) for field in deciding),
        *mapping.leave_out,
        *mapping.section_columns,
        *mapping.partner_columns,
    }
    return {header for header in mapping.headers if header not in others}


class FileRows:
    def __init__(self, table: Table, mapping: ColumnMapping) -> None:
        self.table, self.mapping = table, mapping

    @cached_property
    def numbers(self) -> list[int]:
        return list(self.table.rows)

    @cached_property
    def finder(self) -> SectionFinder:
        """Each row stands for a section, as far as its cells tell without being read."""
        mapping, headers = self.mapping, self.table.headers

        def joined(wanted: Iterable[str | None]) -> Callable[[list[str]], str]:
            indexes = [headers.index(header) for header in wanted if header in headers]
            return lambda texts: " ".join(filter(None, (texts[index] for index in indexes)))

        name, section_id = joined(mapping.name_columns), joined(mapping.section_columns)
        teacher = joined([mapping.columns.get(Field.TEACHER)])
        meeting = joined(map(mapping.columns.get, (Field.DAYS, Field.TIME, Field.ROOM)))
        whole = joined(sorted(set(mapping.headers)))
        sections = [
            Section(
                name(texts),
                0,
                Decimal(0),
                teacher=teacher(texts),
                section_id=section_id(texts),
                code=whole(texts),
                meetings=(Meeting(room=meeting(texts)),),
            )
            for texts in (list(map(cell_text, cells)) for cells in self.table.rows.values())
        ]
        return SectionFinder(sections)

    def text(self, row: int, header: str) -> str:
        return cell_text(self.table.rows[row][self.table.headers.index(header)])

    def edits(self, typed: RowEdits, stored: Sequence[Correction], outcome: CorrectionOutcome) -> list[RowEdit]:
        """What was typed in this review replaces a stored repair of the same cell."""
        edits = {(edit.row, edit.header): edit for edit in self._carried(stored, outcome)} if stored else {}
        for row, texts in typed.mended.items():
            for header, text in texts.items():
                if row in self.table.rows and header in self.table.headers:
                    mend = Correction(CorrectionKind.CELL, header, {TEXT: self.text(row, header)}, {TEXT: text})
                    edits[row, header] = RowEdit(row, mend)
        for row in typed.left_out:
            if row in self.table.rows:
                edits.setdefault((row, ""), RowEdit(row, Correction(CorrectionKind.ROW)))
        return list(edits.values())

    def _carried(self, stored: Sequence[Correction], outcome: CorrectionOutcome) -> Iterable[RowEdit]:
        spelled = {header_key(header): header for header in self.table.headers}
        for one, position in outcome.locate(stored, self.finder, self.numbers):
            row = self.numbers[position]
            if one.kind is CorrectionKind.ROW:
                yield RowEdit(row, one)
            elif not (header := spelled.get(header_key(one.field))):
                outcome.asleep.append(replace(one, asleep=True))
            elif settled := outcome.settle(
                replace(one, field=header),
                {TEXT: self.text(row, header)},
                has_column=True,
                counts=header == self.mapping.columns.get(Field.STUDENTS),
            ):
                yield RowEdit(row, settled)

    def repairs(self, edits: Sequence[RowEdit]) -> Iterable[tuple[int, Correction]]:
        """As they are stored."""
        positions = {row: position for position, row in enumerate(self.numbers)} if edits else {}
        for edit in edits:
            position = positions[edit.row]
            identity, title = self.finder.identity(position), self.finder.sections[position].title
            yield edit.row, replace(edit.correction, identity=identity, title=title)
