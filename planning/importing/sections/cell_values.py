"""From the cells of a matched column to their values."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from planning.domain.common import checks
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import PERSIAN_LETTERS
from planning.domain.common.limits import MAX_NAME_LENGTH
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme
from planning.importing.sections.conventions import Conventions
from planning.importing.vocabulary.amounts import scaled
from planning.importing.vocabulary.headers import Match, match_header
from planning.importing.vocabulary.labels import read_band, read_contract, read_known_group, read_position, recognise
from planning.importing.vocabulary.mapping import (
    CHOICE_FIELDS,
    NUMBER_FIELDS,
    ColumnMapping,
    FeeBasis,
    recognise_fee_basis,
)
from planning.importing.vocabulary.memory_limit import VALUE_BYTES, MemoryLimit
from planning.importing.vocabulary.shapes import is_variable_units, seat_pair
from planning.tables.cells import Cell, cell_text, unguard_text, value_key
from planning.tables.field_numbers import as_share, parse_typed, read_number
from planning.tables.numbers import POINT, read_written

Rows = Sequence[Sequence[Cell]]

NUMBER_CHECKS: dict[Field, Callable[[Decimal], Any]] = {
    Field.UNITS: checks.check_units,
    Field.STUDENTS: checks.check_whole,
    Field.SESSIONS: checks.check_sessions,
    Field.FEE: checks.check_amount,
    Field.WAGE: checks.check_amount,
    Field.OVERHEAD: checks.check_share,
}
_TEXT_FOR_ALL = (Field.DEPARTMENT, Field.KIND, Field.KEEP, Field.TEACHER, Field.RESTRICTION)
_OPTIONAL = (Field.BAND, Field.OVERHEAD, Field.CAPACITY)
_MOST_SEATS = 1_000_000


def _read_level(text: str) -> str:
    if len(text) > MAX_NAME_LENGTH:
        raise PlanningError(_("A level has at most %(most)d characters.") % {"most": MAX_NAME_LENGTH})
    return text


_TEXT_READERS: dict[Field, Callable[[str], str]] = {Field.LEVEL: _read_level, Field.CONTRACT: read_contract}


@dataclass(frozen=True)
class Fault:
    message: str


class CellReader:
    """Reads whole columns. Most cells repeat, so each distinct one is parsed once."""

    def __init__(
        self,
        headers: list[str],
        mapping: ColumnMapping,
        conventions: Conventions,
        scheme: Scheme,
        allowance: MemoryLimit,
    ) -> None:
        self.allowance = allowance
        self._faults: dict[str, Fault] = {}
        self.headers, self.mapping, self.conventions, self.scheme = headers, mapping, conventions, scheme
        self._defaults = {field: self._read_default(field, text) for field, text in mapping.defaults.items()}

    def cells(self, field: Field, rows: Rows) -> list[Cell]:
        if field not in self.mapping.columns:
            return [""] * len(rows)
        index = self.headers.index(self.mapping.columns[field])
        # True equals 1, and must not be taken for it.
        return [cell if (cell := cells[index]).__class__ is not bool else str(cell) for cells in rows]

    def values(self, field: Field, rows: Rows) -> list[Any]:
        """For each row a value or a Fault. None is absent, variable, or left to the rate table."""
        if field not in self.mapping.columns:
            return [self._defaults.get(field)] * len(rows)
        cells = self.cells(field, rows)
        distinct = set(cells)
        self.allowance.spend(VALUE_BYTES * len(distinct))
        parsed = {cell: self._parse_cell(field, cell) for cell in distinct}
        return [parsed[cell] for cell in cells]

    def texts(self, field: Field, rows: Rows) -> list[str]:
        texts = self.joined([self.mapping.columns[field]] if field in self.mapping.columns else [], rows)
        for_all = self._defaults.get(field) if field in _TEXT_FOR_ALL else None
        return [text or for_all for text in texts] if for_all else texts

    def joined(self, headers: Sequence[str], rows: Rows, between: str = " ") -> list[str]:
        columns = []
        for index in map(self.headers.index, headers):
            cells = [cells[index] for cells in rows]
            texts = {cell: self._text(cell) for cell in set(cells)}
            self.allowance.spend(sum(text.__sizeof__() for cell, text in texts.items() if text is not cell))
            columns.append([texts[cell] for cell in cells])
        if len(columns) < 2:
            return columns[0] if columns else [""] * len(rows)
        whole = {parts: between.join(filter(None, parts)) for parts in set(zip(*columns, strict=True))}
        self.allowance.spend(sum(text.__sizeof__() for text in whole.values()))
        return [whole[parts] for parts in zip(*columns, strict=True)]

    def _text(self, cell: Cell) -> str:
        text = unguard_text(cell_text(cell))
        text = text.translate(PERSIAN_LETTERS) if self.conventions.persian else text
        return cell if isinstance(cell, str) and cell == text else text  # No second copy.

    def _parse_cell(self, field: Field, cell: Cell) -> Any:
        text = cell_text(cell)
        try:
            if field in _TEXT_READERS:
                return _TEXT_READERS[field](self._text(cell)) or self._defaults.get(field)
            if field in CHOICE_FIELDS:
                return self._parse_choice(field, text)
            if not text and (field in self._defaults or field in self.mapping.from_rates or self._may_be_empty(field)):
                return self._defaults.get(field)
            if field is Field.ID:
                return read_known_group(cell, self.scheme, self.conventions.date_order)
            if field is Field.BAND:
                return read_band(cell, self.scheme)
            return self._parse_number(field, cell)
        except PlanningError as error:
            return self._faults.setdefault(str(error), Fault(str(error)))

    def _may_be_empty(self, field: Field) -> bool:
        if field is Field.ID:
            return all(
                other in self.mapping.columns or other in self._defaults for other in (Field.DEGREE, Field.CATEGORY)
            )
        return field in _OPTIONAL

    def _parse_number(self, field: Field, cell: Cell) -> Any:
        if field is Field.UNITS and is_variable_units(cell):
            return None
        if field is Field.STUDENTS and self.conventions.seats and (pair := seat_pair(cell)):
            first, seats = pair
            return self._checked(field, Decimal(seats - first if self.conventions.seats == "free" else first))
        number = read_number(cell, self.conventions.styles.get(field, POINT), field)
        number = scaled(number, cell, self.conventions.scales.get(field, 1))
        if field is Field.STUDENTS and self.conventions.seats_left:
            return checks.check_whole(abs(number)) * (-1 if number < 0 else 1)
        if field is Field.OVERHEAD and self.conventions.overhead_in_percent:
            written = read_written(cell)
            number = number if written and written.percent else as_share(number)
        return self._checked(field, number)

    @staticmethod
    def _checked(field: Field, number: Decimal) -> Any:
        if field in (Field.STUDENTS, Field.CAPACITY) and number > _MOST_SEATS:
            raise PlanningError(_("This number is too large."))
        return checks.check_whole(number) if field is Field.CAPACITY else NUMBER_CHECKS[field](number)

    def _parse_choice(self, field: Field, text: str) -> Any:
        chosen = {value_key(key): value for key, value in self.mapping.values.get(field, {}).items()}
        if meaning := self.mapping.values.get(field, {}).get(text) or chosen.get(value_key(text)):
            return self._read_choice(field, meaning)
        known = recognise_choice(field, text, self.mapping.columns[field], self.scheme)
        if known or field in self._defaults:
            return known or self._defaults[field]
        if field is Field.FEE_BASIS:
            raise PlanningError(_("This says neither “unit” nor “course”."))
        if not text and Field.ID in self.mapping.columns:
            return None
        return read_position(text, names_of(field, self.scheme), by_number=False)

    def _read_choice(self, field: Field, text: str) -> int | FeeBasis:
        if field is not Field.FEE_BASIS:
            return self.scheme.position_of(field, text) or read_position(text, names_of(field, self.scheme))
        if basis := recognise_fee_basis(text):
            return basis
        raise PlanningError(_("This says neither “unit” nor “course”."))

    def _read_default(self, field: Field, text: str) -> Any:
        try:
            if field in _TEXT_FOR_ALL:
                return text
            if field in _TEXT_READERS:
                return _TEXT_READERS[field](text)
            if field in (*NUMBER_FIELDS, Field.CAPACITY):
                return self._checked(field, parse_typed(text, field))
            if field in CHOICE_FIELDS:
                return self._read_choice(field, text)
            raise PlanningError(_("This cannot have one value for all."))
        except PlanningError as error:
            words = {"text": text, "field": field.label, "error": error}
            raise PlanningError(_("%(field)s, the value for all, “%(text)s”: %(error)s") % words) from None


def names_of(field: Field, scheme: Scheme) -> tuple[str, ...]:
    return scheme.names_on(field)


def recognise_choice(field: Field, text: str, header: str, scheme: Scheme) -> int | FeeBasis | None:
    """What a cell means by itself. In a column made for something else, 1 is not the first category."""
    if field is Field.FEE_BASIS:
        return recognise_fee_basis(text)
    found = recognise(text, names_of(field, scheme), by_number=match_header(header, field) > Match.NONE)
    former = [one.name for one in scheme.former_names if one.axis == field]
    if not found and (position := recognise(text, former, by_number=False)):
        return scheme.position_of(field, former[position - 1])
    return found
