"""From the rows of each section to its values, and the faults that would matter if its class were planned."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from planning.domain.classes.sections import PlannedRow, Section
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.limits import MAX_NAME_LENGTH
from planning.domain.common.money import rounded
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Group, Scheme
from planning.importing.sections.cell_values import CellReader, Fault, Rows, names_of
from planning.importing.sections.classes import settle_classes
from planning.importing.sections.conventions import Conventions
from planning.importing.sections.drafts import SectionDraft
from planning.importing.sections.meetings import read_meetings
from planning.importing.sections.row_sorting import SortedRows
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.listing_columns import without_section
from planning.importing.vocabulary.mapping import ColumnMapping, FeeBasis, WageBasis
from planning.importing.vocabulary.memory_limit import FAULT_BYTES, SECTION_BYTES, WORDED_BYTES, MemoryLimit
from planning.importing.vocabulary.reading import LeftOut, ListingReading, Rounding
from planning.importing.vocabulary.shapes import says_no, seat_pair
from planning.tables.cells import Cell, cell_text
from planning.tables.numbers import read_written
from planning.tables.problems import CellProblem

CONVERSION_PLACES = 6

# In the order in which their problems are listed.
_READ = (Field.STUDENTS, Field.UNITS, Field.ID, Field.BAND, Field.DEGREE, Field.CATEGORY, Field.SESSIONS, Field.FEE,
         Field.WAGE, Field.OVERHEAD, Field.FEE_BASIS, Field.CAPACITY, Field.LEVEL, Field.CONTRACT)  # fmt: skip
_UNRESTRICTED = {"all", "any", "open", "allstudents", "opentoall", "norestriction", "norestrictions", "بیاثر"}
_set_of = cache(frozenset[str])


class RowReader:
    def __init__(
        self,
        headers: list[str],
        mapping: ColumnMapping,
        conventions: Conventions,
        scheme: Scheme,
        full_term: int,
        allowance: MemoryLimit | None = None,
    ) -> None:
        self.mapping, self.conventions, self.scheme, self.full_term = mapping, conventions, scheme, full_term
        self.problems: list[CellProblem] = []
        self.roundings: list[Rounding] = []
        self._cells = CellReader(headers, mapping, conventions, scheme, allowance or MemoryLimit())

    def read(self, row: int, cells: list[Cell]) -> PlannedRow | LeftOut | None:
        """One row as a class of its own. None if it has problems, which are added to `problems`."""
        reading = ListingReading(problems=self.problems, roundings=self.roundings)
        self._cells.allowance = MemoryLimit()
        settle_classes(self.drafts({row: cells}, SortedRows([[row]], [])), self.mapping, self.scheme, reading)
        return reading.planned.get(row) or reading.left_out.get(row)

    def drafts(self, rows: Mapping[int, list[Cell]], sorted_rows: SortedRows) -> list[SectionDraft]:
        self._cells.allowance.spend(SECTION_BYTES * len(sorted_rows.sections))
        firsts = [rows[numbers[0]] for numbers in sorted_rows.sections]
        drafts = [
            SectionDraft(numbers, cells, self._cells.headers, self.mapping.columns)
            for numbers, cells in zip(sorted_rows.sections, firsts, strict=True)
        ]
        values = {field: self._column(field, drafts, firsts) for field in _READ}
        self._check_further_rows(rows, drafts, values)
        self._settle_unit_ranges(firsts, values[Field.UNITS])
        self._settle_seats(drafts, firsts, values)
        self._settle_groups(drafts, values)
        self._convert(drafts, values)
        teachers, meetings = read_meetings(self._cells, rows, sorted_rows.sections)
        names = self._cells.joined(self.mapping.name_columns, firsts)
        texts = [self._cells.texts(field, firsts) for field in (Field.DEPARTMENT, Field.KIND, Field.KEEP)]
        keeps = {text: "" if says_no(text) else text for text in set(texts[2])}
        columns: list[Sequence[Any]] = [
            self._truncated(names, drafts, self.mapping.name_columns),
            *(values[field] for field in (Field.STUDENTS, Field.UNITS, Field.DEGREE, Field.CATEGORY, Field.SESSIONS)),
            *(values[field] for field in (Field.FEE, Field.WAGE, Field.OVERHEAD)),
            self._truncated(teachers, drafts, [self.mapping.columns.get(Field.TEACHER, "")]),
            self._truncated(self._cells.joined(sorted_rows.id_columns, firsts)),
            self._truncated(self._codes(firsts)),
            values[Field.CAPACITY],
            self._truncated(texts[0]),
            self._truncated(texts[1]),
            self._truncated([keeps[text] for text in texts[2]]),
            meetings,
        ]
        make: Callable[..., Section] = Section  # The columns above are in the order of its fields.
        lacks = zip(self._from_rates(drafts, values), self._from_teachers(firsts, values), strict=True)
        # Not truncated: two long restrictions often differ only at their ends.
        restrictions = map(cache(_restriction), self._cells.texts(Field.RESTRICTION, firsts))
        policy = zip(values[Field.LEVEL], values[Field.CONTRACT], restrictions, strict=True)
        for draft, found, follows, own in zip(drafts, zip(*columns, strict=True), lacks, policy, strict=True):
            level, contract, restriction = own
            draft.section = make(
                *found, from_rates=follows[0], from_teachers=follows[1],
                level=level or "", contract=contract or "", restriction=restriction,
            )  # fmt: skip
        return drafts

    def _column(self, field: Field, drafts: list[SectionDraft], rows: Rows) -> list[Any]:
        values = self._cells.values(field, rows)
        faulty = [position for position, value in enumerate(values) if value.__class__ is Fault]
        self._cells.allowance.spend(FAULT_BYTES * len(faulty))
        for position in faulty:
            drafts[position].report(field, values[position].message)
            values[position] = 0 if field is Field.STUDENTS else None
        return values

    def _check_further_rows(
        self, rows: Mapping[int, list[Cell]], drafts: list[SectionDraft], values: dict[Field, list[Any]]
    ) -> None:
        further = [(position, number) for position, draft in enumerate(drafts) for number in draft.rows[1:]]
        cells = [rows[number] for _position, number in further]
        message = _("This differs from row %(row)s, which has the same section ID and says “%(value)s”.")
        for field in (Field.STUDENTS, Field.UNITS):
            found = zip(further, self._cells.cells(field, cells), self._cells.values(field, cells), strict=True)
            for (position, number), cell, value in found:
                draft = drafts[position]
                if value != values[field][position] and cell_text(cell) and field not in draft.faults:
                    self._cells.allowance.spend(2 * WORDED_BYTES)
                    own = {"row": number, "value": cell_text(cell)}
                    draft.report(field, message % own)
                    words = {"row": draft.rows[0], "value": draft.text(field)}
                    draft.disagreements.append(
                        CellProblem(number, self.mapping.columns[field], cell_text(cell), message % words)
                    )

    def _settle_unit_ranges(self, rows: Rows, units: list[Any]) -> None:
        """Units are variable where a column of the most differs from that of the fewest."""
        header, most = self.mapping.columns.get(Field.UNITS, ""), with_clue(self._cells.headers, "most_units")
        if most and with_clue([header], "fewest_units"):
            for position, text in enumerate(self._cells.joined(most[:1], rows)):
                if (written := read_written(text)) and min(written.readings.values()) > (units[position] or 0):
                    units[position] = None

    def _settle_seats(self, drafts: list[SectionDraft], rows: Rows, values: dict[Field, list[Any]]) -> None:
        students, capacities = values[Field.STUDENTS], values[Field.CAPACITY]
        cells = self._cells.cells(Field.STUDENTS, rows) if self.conventions.seats else []
        if Field.CAPACITY not in self.mapping.columns:
            for position, cell in enumerate(cells):
                if pair := seat_pair(cell):
                    capacities[position] = pair[1]
        for position, draft in enumerate(drafts if self.conventions.seats_left else ()):
            if Field.STUDENTS in draft.faults or (cells and seat_pair(cells[position])):
                continue
            if capacities[position] is None or capacities[position] < students[position]:
                draft.report(
                    Field.STUDENTS, _("The students cannot be worked out from these free seats and the capacity.")
                )
                students[position] = 0
            else:
                students[position] = capacities[position] - students[position]

    def _settle_groups(self, drafts: list[SectionDraft], values: dict[Field, list[Any]]) -> None:
        """A group ID gives the degree and the category, and must agree with their own columns."""
        if Field.ID not in self.mapping.columns and Field.BAND not in self.mapping.columns:
            return
        for position, draft in enumerate(drafts):
            stated: Group | None = values[Field.ID][position]
            draft.stated_bands = (values[Field.BAND][position], stated.band if stated else None)
            for field in (Field.DEGREE, Field.CATEGORY):
                own, by_id = values[field][position], stated and getattr(stated, field)
                if by_id and own and own != by_id and field in self.mapping.columns:
                    self._cells.allowance.spend(FAULT_BYTES)
                    names = names_of(field, self.scheme)
                    words = {
                        "by_id": names[by_id - 1],
                        "column": self.mapping.columns[field],
                        "by_column": names[own - 1],
                    }
                    draft.report(
                        Field.ID, _("The ID says %(by_id)s, but column “%(column)s” says %(by_column)s.") % words
                    )
                values[field][position] = by_id or own

    def _convert(self, drafts: list[SectionDraft], values: dict[Field, list[Any]]) -> None:
        """Fees become those of one unit, and wages those of one unit in one session."""
        wage_basis = self.mapping.wage_basis
        for position, draft in enumerate(drafts):
            units = values[Field.UNITS][position]
            if values[Field.FEE][position] is None:
                draft.faults.pop(Field.FEE_BASIS, None)
            elif Field.FEE_BASIS in draft.faults:
                values[Field.FEE][position] = None
            elif values[Field.FEE_BASIS][position] == FeeBasis.COURSE:
                values[Field.FEE][position] = _divided(draft, Field.FEE, values[Field.FEE][position], units)
            if wage_basis is not WageBasis.UNIT_SESSION and values[Field.WAGE][position] is not None:
                divisor = units if wage_basis is WageBasis.SESSION else Decimal(self.full_term)
                values[Field.WAGE][position] = _divided(draft, Field.WAGE, values[Field.WAGE][position], divisor)

    def _codes(self, rows: Rows) -> list[str]:
        headers = self.mapping.code_columns
        if not headers or headers[:1] != self.mapping.section_columns:
            return self._cells.joined(headers, rows)
        # The section ID, such as KIT-101-A, holds the code.
        parts = zip(self._cells.joined(headers[:1], rows), self._cells.joined(headers[1:], rows), strict=True)
        return [f"{without_section(first)} {rest}".strip() for first, rest in parts]

    def _truncated(
        self, texts: list[str], drafts: Sequence[SectionDraft] = (), headers: Sequence[str] = ()
    ) -> list[str]:
        if max(map(len, texts), default=0) <= MAX_NAME_LENGTH:
            return texts
        message = _("A name has at most %(most)d characters.") % {"most": MAX_NAME_LENGTH}
        for draft, text in zip(drafts, texts, strict=False):
            if len(text) > MAX_NAME_LENGTH:
                draft.faults[Field.NAME] = CellProblem(draft.rows[0], headers[-1], text, message)
        return [text[:MAX_NAME_LENGTH].strip() for text in texts]

    def _from_rates(self, drafts: list[SectionDraft], values: dict[Field, list[Any]]) -> list[frozenset[str]]:
        rated = self.mapping.from_rates
        return [
            _set_of(tuple(kind.value for kind in rated if values[kind][position] is None and kind not in draft.faults))
            for position, draft in enumerate(drafts)
        ] if rated else [_set_of(())] * len(drafts)  # fmt: skip

    def _from_teachers(self, rows: Rows, values: dict[Field, list[Any]]) -> list[frozenset[str]]:
        if Field.TEACHER not in self.mapping.columns:
            return [_set_of(())] * len(rows)
        found = zip(
            self._cells.texts(Field.DEGREE, rows), self._cells.texts(Field.WAGE, rows), values[Field.ID], strict=True
        )
        return [
            _set_of(("degree",) * (not degree and not stated) + ("wage",) * (not wage))
            for degree, wage, stated in found
        ]


def _restriction(text: str) -> str:
    return "" if says_no(text) or fold(text) in _UNRESTRICTED else text


def _divided(draft: SectionDraft, field: Field, amount: Decimal, divisor: Decimal | None) -> Decimal | None:
    if not divisor:
        return None
    quotient = amount / divisor
    result = rounded(quotient, CONVERSION_PLACES)
    if result != quotient:
        draft.roundings += (Rounding(draft.rows[0], field.label, amount, divisor, result),)
    return result
