"""How a file's columns become courses. It is saved, downloaded, and passed to `plan --mapping`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self, TypeVar

from planning.domain.common.checks import check_amount
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.money import plain
from planning.domain.common.translation import gettext as _
from planning.domain.model.rates import RATED
from planning.domain.model.scheme import shown_name
from planning.domain.model.teachers import Teacher
from planning.importing.vocabulary.labels import DATE_ORDERS, read_contract
from planning.tables.cells import header_key, value_key
from planning.tables.field_numbers import parse_typed
from planning.tables.numbers import COMMA, POINT
from planning.tables.table import ReadOptions

FORMAT = 3
OPTION_CHOICES = {
    "decimal": (POINT, COMMA),
    "date_order": DATE_ORDERS,
    "overhead_in": ("share", "percent"),
    "seats": ("free", "taken"),
    "counts": ("each", "whole"),
    "hidden_rows": ("read", "skip"),
    "hidden_columns": ("read", "skip"),
    "rows_above": ("read", "skip"),
}
NUMBER_FIELDS = (Field.UNITS, Field.STUDENTS, Field.SESSIONS, Field.FEE, Field.WAGE, Field.OVERHEAD)
CHOICE_FIELDS = (Field.DEGREE, Field.CATEGORY, Field.FEE_BASIS)

Value = TypeVar("Value")


class FeeBasis(StrEnum):
    UNIT = "unit"
    COURSE = "course"


_FEE_BASES = {
    FeeBasis.UNIT: {fold(word) for word in ("unit", "credit", "per unit", "per credit", "واحد", "هر واحد")},
    FeeBasis.COURSE: {fold(word) for word in ("course", "per course", "class", "درس", "هر درس")},
}


def recognise_fee_basis(text: str) -> FeeBasis | None:
    return next((basis for basis, names in _FEE_BASES.items() if fold(text) in names), None)


class WageBasis(StrEnum):
    UNIT_SESSION = "unit_session"
    SESSION = "session"
    UNIT_TERM = "unit_term"


class Joining(StrEnum):
    """Which sections become one class."""

    DECLARED = "declared"
    MEETINGS = "meetings"  # Also those that share a teacher, a time and a room.
    NONE = "none"


@dataclass
class ColumnMapping:
    options: ReadOptions = field(default_factory=ReadOptions)
    name_columns: list[str] = field(default_factory=list)  # Joined with spaces.
    columns: dict[Field, str] = field(default_factory=dict)
    # For CHOICE_FIELDS: a cell's text to a degree's or category's name, or to a FeeBasis.
    values: dict[Field, dict[str, str]] = field(default_factory=dict)
    # Used where there is no column, the cell is empty, or its text is not in `values`.
    defaults: dict[Field, str] = field(default_factory=dict)
    from_rates: list[Field] = field(default_factory=list)
    rates: dict[str, Decimal] = field(default_factory=dict)
    wage_basis: WageBasis = WageBasis.UNIT_SESSION
    leave_out: dict[str, list[str]] = field(default_factory=dict)  # A header to the texts that leave a row out.
    leave_out_repeats: bool = False
    # Format 1 has none of these, and no column for a field of a listing.
    section_columns: list[str] = field(default_factory=list)  # Joined, they are the section ID.
    code_columns: list[str] = field(default_factory=list)
    join: Joining = Joining.DECLARED
    teachers: tuple[Teacher, ...] = ()
    # Formats 1 and 2 have none of these, and so read a file as they always did.
    by_values: bool = False  # Whether the values are searched for terms, sections, classes and statuses.
    declined: list[str] = field(default_factory=list)  # Fields that the user said no column holds, and `kept_in`s.
    partner_columns: list[str] = field(default_factory=list)  # Joined, they are what “together” cells call a row.

    @property
    def term_columns(self) -> list[str]:
        return [self.columns[part] for part in (Field.TERM, Field.YEAR) if part in self.columns]

    @property
    def headers(self) -> list[str]:
        return [*self.name_columns, *self.columns.values(), *self.leave_out, *self.section_columns, *self.code_columns]

    @property
    def from_teachers(self) -> set[Field]:
        """What the teachers' list can supply."""
        teachers = self.teachers if Field.TEACHER in self.columns else ()
        degrees = {Field.DEGREE for teacher in teachers if teacher.degree}
        return degrees | {Field.WAGE for teacher in teachers if teacher.wage is not None}

    def missing(self) -> list[Field]:
        """What a course needs and nothing here supplies."""
        supplied = {*self.columns, *self.defaults, *self.from_rates, *self.from_teachers}
        if Field.ID in supplied:
            supplied |= {Field.DEGREE, Field.CATEGORY}
        needed = (Field.UNITS, Field.STUDENTS, Field.DEGREE, Field.CATEGORY, Field.SESSIONS, Field.FEE, Field.WAGE)
        return [field for field in needed if field not in supplied]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            **asdict(replace(self, teachers=())),
            "rates": {key: plain(rate) for key, rate in self.rates.items()},
            "teachers": list(map(_teacher_row, self.teachers)),
        }

    @classmethod
    def from_json(cls, data: object) -> Self:
        if not isinstance(data, dict) or type(data.get("format")) is not int:
            raise PlanningError(_("This is not a column mapping. Download one from the review step of an upload."))
        if data["format"] > FORMAT:
            raise PlanningError(_("This column mapping was saved by a newer version of cvpweb."))
        readers: dict[str, Callable[[Any], Any]] = {
            "options": options_from,
            "name_columns": _texts,
            "columns": lambda value: _by_field(value, _text),
            "values": lambda value: _by_field(value, lambda pairs: {key: _text(to) for key, to in pairs.items()}),
            "defaults": lambda value: _by_field(value, _text),
            "from_rates": lambda value: [Field(RATED[RATED.index(name)]) for name in _texts(value)],
            "rates": lambda value: {key: check_amount(parse_typed(_text(rate))) for key, rate in value.items()},
            "wage_basis": WageBasis,
            "leave_out": lambda value: {header: _texts(texts) for header, texts in value.items()},
            "leave_out_repeats": lambda value: {True: True, False: False}[value],
            "section_columns": _texts,
            "code_columns": _texts,
            "join": Joining,
            "by_values": lambda value: {True: True, False: False}[value],
            "declined": _texts,
            "partner_columns": _texts,
            "teachers": lambda value: tuple(_teacher(*_texts(entry)) for entry in value),
        }
        parts = {}
        for key in data.keys() - {"format"}:
            try:
                parts[key] = readers[key](data[key])
            except (AttributeError, KeyError, TypeError, ValueError, PlanningError):
                raise PlanningError(
                    _("The entry “%(key)s” of the column mapping is not valid.") % {"key": key}
                ) from None
        return cls(**parts)


def kept_in(header: str, value: str) -> str:
    """The entry of `ColumnMapping.declined` for a value that does not mean cancelled."""
    return f"{header_key(header)}={value_key(value)}"


def describe_mapping(mapping: ColumnMapping, described: Iterable[Field] = Field) -> list[tuple[str, str]]:
    """Each field that is supplied, and where its values come from."""
    bases: dict[str, str] = {
        FeeBasis.UNIT: _("one unit"),
        FeeBasis.COURSE: _("the whole course"),
        WageBasis.UNIT_SESSION: _("per unit and session"),
        WageBasis.SESSION: _("per session of the course"),
        WageBasis.UNIT_TERM: _("per unit for a full term"),
    }
    joined = {
        Field.NAME: mapping.name_columns,
        Field.SECTION: mapping.section_columns,
        Field.CODE: mapping.code_columns,
    }
    lines = []
    for supplied in described:
        headers = joined.get(supplied) or [header for key, header in mapping.columns.items() if key is supplied]
        sources = [" + ".join(f"“{header}”" for header in headers)] if headers else []
        if supplied in mapping.from_teachers:
            sources.append(_("the teachers' list"))
        if default := mapping.defaults.get(supplied):
            sources.append(bases.get(default, default) if supplied is Field.FEE_BASIS else shown_name(default))
        if supplied is Field.WAGE and sources:
            sources[-1] += f" ({bases[mapping.wage_basis]})"
        if supplied in mapping.from_rates:
            sources.append(_("the rate table"))
        if sources:
            lines.append((supplied.label, _(", else ").join(sources)))
    return lines


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError
    return value


def _texts(value: object) -> list[str]:
    if not isinstance(value, list):
        raise TypeError
    return [_text(item) for item in value]


def _teacher_row(teacher: Teacher) -> list[str]:
    amounts = ("" if part is None else plain(part) for part in (teacher.wage, teacher.least_units))
    return [teacher.name, teacher.degree, *amounts, *filter(None, [teacher.contract])]


def _teacher(name: str, degree: str, wage: str, least_units: str, contract: str = "") -> Teacher:
    pay, units = (check_amount(parse_typed(text)) if text else None for text in (wage, least_units))
    return Teacher(name, degree, pay, units, contract=read_contract(contract))


def _by_field(pairs: dict[str, Any], read: Callable[[Any], Value]) -> dict[Field, Value]:
    return {Field(name): read(value) for name, value in pairs.items()}


def options_from(answers: Mapping[str, Any]) -> ReadOptions:
    """The reading options among some answers. Other keys are ignored."""
    given = {option.name: _text(answers[option.name]) for option in fields(ReadOptions) if option.name in answers}
    if "sheet" in given and hasattr(answers, "getlist"):  # A form's ticked boxes.
        given["sheet"] = "\n".join(answers.getlist("sheet"))
    for name, value in given.items():
        if value and (value not in OPTION_CHOICES.get(name, (value,)) or "\0" in value):
            raise PlanningError(_("“%(value)s” is not one of the possible answers.") % {"value": value})
    return ReadOptions(**given)
