"""One row of a file, as a course."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import Any

from planning.domain import values
from planning.domain.courses import Course
from planning.domain.errors import PlanningError
from planning.domain.fields import Field
from planning.domain.limits import MAX_NAME_LENGTH
from planning.domain.money import rounded
from planning.domain.names import PERSIAN_LETTERS, fold
from planning.domain.rates import rate_key, rate_label
from planning.domain.scheme import Group, Scheme
from planning.domain.text import gettext as _
from planning.importing.headers import Match, match_header
from planning.importing.labels import read_band, read_known_group, read_position, recognise
from planning.importing.mapping import CHOICE_FIELDS, NUMBER_FIELDS, ColumnMapping, FeeBasis, WageBasis
from planning.importing.matching import recognise_fee_basis
from planning.importing.numbers import as_share, parse_typed, read_number
from planning.importing.outcome import LeftOut, PlannedRow, Reason, Rounding
from planning.tables.cells import Cell, cell_text, latin_digits, unguard_text
from planning.tables.numbers import read_written
from planning.tables.problems import CellProblem

CONVERSION_PLACES = 6

_VARIABLE_UNITS = re.compile(r"(var\w*|v|arr\w*|متغ[یي]ر)\.?|\d+(\.\d+)? ?(-|–|to|تا) ?\d+(\.\d+)?", re.IGNORECASE)
NUMBER_CHECKS: dict[Field, Callable[[Decimal], Any]] = {
    Field.UNITS: values.check_units,
    Field.STUDENTS: values.check_whole,
    Field.SESSIONS: values.check_sessions,
    Field.FEE: values.check_amount,
    Field.WAGE: values.check_amount,
    Field.OVERHEAD: values.check_share,
}
_OPTIONAL = (Field.BAND, Field.OVERHEAD)
_NOT_RATED: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Conventions:
    """What was settled for the file as a whole."""

    styles: dict[Field, str]
    date_order: str
    overhead_in_percent: bool
    persian: bool


@dataclass(frozen=True)
class _Fault:
    message: str


class RowReader:
    """Most cells repeat, so each distinct one is parsed once."""

    def __init__(
        self, headers: list[str], mapping: ColumnMapping, conventions: Conventions, scheme: Scheme, full_term: int
    ) -> None:
        self.mapping, self.conventions, self.scheme, self.full_term = mapping, conventions, scheme, full_term
        self.problems: list[CellProblem] = []
        self.roundings: list[Rounding] = []
        self._indexes = {field: headers.index(header) for field, header in mapping.columns.items()}
        self._name_indexes = [headers.index(header) for header in mapping.name_columns]
        self._parse = cache(self._parse_cell)
        self._defaults = {field: self._read_default(field, text) for field, text in mapping.defaults.items()}
        self._row = 0
        self._cells: list[Cell] = []

    def read(self, row: int, cells: list[Cell]) -> PlannedRow | LeftOut | None:
        """None if the row has problems, which are added to `problems`."""
        self._row, self._cells = row, cells
        known_problems = len(self.problems)
        students = self._value(Field.STUDENTS)
        band = None if students is None else self.scheme.band_of(students)
        if students is not None and band is None:
            return self._not_intensive(students)
        units = self._value(Field.UNITS)
        if band and isinstance(units, LeftOut):
            return units
        group = self._group(band)
        found = {field: self._value(field) for field in (Field.SESSIONS, Field.FEE, Field.WAGE, Field.OVERHEAD)}
        fee_basis = self._value(Field.FEE_BASIS) if found[Field.FEE] is not None else None
        name, teacher = self._text(Field.NAME), self._text(Field.TEACHER)
        if len(self.problems) > known_problems or group is None:
            return None
        if found[Field.FEE] is not None and fee_basis == FeeBasis.COURSE:
            found[Field.FEE] = self._divide(Field.FEE, found[Field.FEE], units)
        if found[Field.WAGE] is not None and self.mapping.wage_basis is not WageBasis.UNIT_SESSION:
            divisor = units if self.mapping.wage_basis is WageBasis.SESSION else Decimal(self.full_term)
            found[Field.WAGE] = self._divide(Field.WAGE, found[Field.WAGE], divisor)
        rated = [field for field in self.mapping.from_rates if found[field] is None]
        found.update({field: self._rate(field, group) for field in rated})
        if len(self.problems) > known_problems:
            return None
        sessions, fee, wage, overhead = found.values()
        course = Course(name, group, units, students, sessions, fee, wage, overhead, teacher)
        return PlannedRow(course, frozenset(map(str, rated)) if rated else _NOT_RATED)

    def _not_intensive(self, students: int) -> LeftOut:
        full_size = self.scheme.bands[-1].most + 1
        if students >= full_size:
            return LeftOut(Reason.FULL_SIZE, value=str(full_size))
        return LeftOut(Reason.NO_BAND if students else Reason.EMPTY)

    def _report(self, field: Field, message: str) -> None:
        index = self._indexes.get(field)
        value = "" if index is None else cell_text(self._cells[index])
        self.problems.append(CellProblem(self._row, self.mapping.columns.get(field, field.label), value, message))

    def _value(self, field: Field) -> Any:
        """None if the field is absent, left to the rate table, or faulty."""
        index = self._indexes.get(field)
        if index is None:
            return self._defaults.get(field)
        cell = self._cells[index]
        # True equals 1, and must not share its place in the cache.
        value = self._parse(field, str(cell) if isinstance(cell, bool) else cell)
        if isinstance(value, _Fault):
            self._report(field, value.message)
            return None
        return value

    def _parse_cell(self, field: Field, cell: Cell) -> Any:
        text = cell_text(cell)
        try:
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
            return _Fault(str(error))

    def _may_be_empty(self, field: Field) -> bool:
        if field is Field.ID:
            return all(other in self._indexes or other in self._defaults for other in (Field.DEGREE, Field.CATEGORY))
        return field in _OPTIONAL

    def _parse_number(self, field: Field, cell: Cell) -> Any:
        if field is Field.UNITS and _VARIABLE_UNITS.fullmatch(latin_digits(cell_text(cell))):
            return LeftOut(Reason.VARIABLE_UNITS)
        number = read_number(cell, self.conventions.styles[field], field)
        if field is Field.OVERHEAD and self.conventions.overhead_in_percent:
            written = read_written(cell)
            number = number if written and written.percent else as_share(number)
        return self._checked(field, number)

    @staticmethod
    def _checked(field: Field, number: Decimal) -> Any:
        return LeftOut(Reason.ZERO_UNITS) if field is Field.UNITS and not number else NUMBER_CHECKS[field](number)

    def _parse_choice(self, field: Field, text: str) -> Any:
        chosen = {fold(key) or key: value for key, value in self.mapping.values.get(field, {}).items()}
        if meaning := self.mapping.values.get(field, {}).get(text) or chosen.get(fold(text) or text):
            return self._read_choice(field, meaning)
        known = recognise_choice(field, text, self.mapping.columns[field], self.scheme)
        if known or field in self._defaults:
            return known or self._defaults[field]
        if field is Field.FEE_BASIS:
            raise PlanningError(_("This says neither “unit” nor “course”."))
        if not text and Field.ID in self._indexes:
            return None
        return read_position(text, _names(field, self.scheme), by_number=False)

    def _read_choice(self, field: Field, text: str) -> int | FeeBasis:
        if field is not Field.FEE_BASIS:
            names = _names(field, self.scheme)
            return names.index(text) + 1 if text in names else read_position(text, names)
        if basis := recognise_fee_basis(text):
            return basis
        raise PlanningError(_("This says neither “unit” nor “course”."))

    def _read_default(self, field: Field, text: str) -> Any:
        try:
            if field in NUMBER_FIELDS:
                return self._checked(field, parse_typed(text, field))
            if field in CHOICE_FIELDS:
                return self._read_choice(field, text)
            raise PlanningError(_("This cannot have one value for all."))
        except PlanningError as error:
            words = {"text": text, "field": field.label, "error": error}
            raise PlanningError(_("%(field)s, the value for all, “%(text)s”: %(error)s") % words) from None

    def _group(self, band: int | None) -> Group | None:
        known_problems = len(self.problems)
        stated, stated_band = self._value(Field.ID), self._value(Field.BAND)
        if band and stated_band and stated_band != band:
            self._report(Field.BAND, self._wrong_band(stated_band, band))
        if stated and band and stated.band != band:
            self._report(Field.ID, self._wrong_band(stated.band, band))
        positions = []
        for field in (Field.DEGREE, Field.CATEGORY):
            by_id = stated and getattr(stated, field)
            position = self._value(field) if field in self._indexes or not stated else None
            if position and by_id and position != by_id:
                names = _names(field, self.scheme)
                self._report(
                    Field.ID,
                    _("The ID says %(by_id)s, but column “%(column)s” says %(by_column)s.")
                    % {
                        "by_id": names[by_id - 1],
                        "column": self.mapping.columns[field],
                        "by_column": names[position - 1],
                    },
                )
            if not (position or by_id) and len(self.problems) == known_problems:
                self._report(field, _("This is empty, and so is the row's group ID."))
            positions.append(position or by_id)
        return Group(band, *positions) if band and all(positions) else None

    def _wrong_band(self, stated: int, actual: int) -> str:
        return _("This says %(stated)s, but the number of students puts the class in band %(band)d (%(actual)s).") % {
            "stated": self.scheme.bands[stated - 1].label,
            "band": actual,
            "actual": self.scheme.bands[actual - 1].label,
        }

    def _text(self, field: Field) -> str:
        indexes = (
            self._name_indexes if field is Field.NAME else [self._indexes[field]] if field in self._indexes else []
        )
        text = " ".join(filter(None, (unguard_text(cell_text(self._cells[index])) for index in indexes)))
        if len(text) > MAX_NAME_LENGTH:
            header = self.mapping.name_columns[-1] if field is Field.NAME else self.mapping.columns[field]
            message = _("A name has at most %(most)d characters.") % {"most": MAX_NAME_LENGTH}
            self.problems.append(CellProblem(self._row, header, text, message))
        return text.translate(PERSIAN_LETTERS) if self.conventions.persian else text

    def _divide(self, field: Field, amount: Decimal, divisor: Decimal) -> Decimal:
        quotient = amount / divisor
        result = rounded(quotient, CONVERSION_PLACES)
        if result != quotient:
            self.roundings.append(Rounding(self._row, field.label, amount, divisor, result))
        return result

    def _rate(self, field: Field, group: Group) -> Any:
        rate = self.mapping.rates.get(rate_key(field, group))
        try:
            if rate is None:
                label = rate_label(field, group, self.scheme)
                raise PlanningError(_("The rate table has no “%(rate)s”.") % {"rate": label})
            return NUMBER_CHECKS[field](rate)
        except PlanningError as error:
            self._report(field, str(error))
            return None


def _names(field: Field, scheme: Scheme) -> tuple[str, ...]:
    return scheme.degrees if field is Field.DEGREE else scheme.categories


def recognise_choice(field: Field, text: str, header: str, scheme: Scheme) -> int | FeeBasis | None:
    """What a cell means by itself. In a column made for something else, 1 is not the first category."""
    if field is Field.FEE_BASIS:
        return recognise_fee_basis(text)
    return recognise(text, _names(field, scheme), by_number=match_header(header, field) > Match.NONE)
