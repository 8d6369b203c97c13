"""What the header of a column of amounts says about them: a scale, a basis, or that they are no money at all."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import islice

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import words
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.importing.vocabulary.mapping import ColumnMapping, FeeBasis, WageBasis
from planning.tables.cells import SCALED, Cell, Marked, row_text
from planning.tables.field_numbers import MONEY_FIELDS
from planning.tables.measures import measure_of
from planning.tables.table import Outside, Table

_MOST_NOTES = 500
_UNIT = set(words("unit units credit credits cr ects crédito واحد واحدی"))
_COURSE = set(words("course class module subject curso kurs درس"))
_SESSION = set(words("session meeting lesson sesión séance sitzung جلسه"))
_TERM = set(words("term semester ترم نیمسال"))
_TIME = set(words("hour hr week month monthly year annual hourly ساعت ساعتی ماه ماهانه"))
_WHOLE = set(words("total annum جمع"))
_OTHER_THAN_FEE = _SESSION | _TERM | _TIME | _WHOLE
_COINS = set(words("cent cents centavos pence paise kuruş"))


def settle_scales(columns: Mapping[Field, str]) -> tuple[dict[Field, int], list[str]]:
    """What each column's numbers are multiplied by, and notices. Refuses a header that contradicts its field."""
    scales, notices = {}, []
    for field, header in columns.items():
        measure = measure_of(header)
        if field in MONEY_FIELDS and measure.percent:
            message = _("Column “%(column)s” holds percentages, but an amount of money is needed. "
                        "Give the amounts in a column of their own, or one value for all.")  # fmt: skip
            raise PlanningError(message % {"column": header})
        if field in MONEY_FIELDS and _COINS.intersection(words(measure.rest)):
            message = _("Column “%(column)s” is in hundredths of a currency. Give its amounts in the currency itself.")
            raise PlanningError(message % {"column": header})
        if field is Field.OVERHEAD and (measure.sign or measure.scale > 1) and not measure.percent:
            message = _("Column “%(column)s” holds money, but overhead is a share of income, such as 0.75 or 75%%.")
            raise PlanningError(message % {"column": header})
        if field in MONEY_FIELDS and measure.scale > 1:
            scales[field] = measure.scale
            message = _("The amounts in column “%(column)s” were multiplied by %(factor)s, as its header says.")
            notices.append(message % {"column": header, "factor": format_number(measure.scale)})
    return scales, notices


def scaled(amount: Decimal, cell: Cell, scale: int) -> Decimal:
    """Apply the header's scale, unless the cell's number format only displays it in thousands."""
    return amount if scale == 1 or (isinstance(cell, Marked) and cell.mark == SCALED) else amount * scale


def stated_fee_basis(header: str) -> FeeBasis | None:
    parts = words(header)
    if _UNIT.intersection(parts):
        return FeeBasis.UNIT
    return FeeBasis.COURSE if _COURSE.intersection(parts) else None


def stated_wage_basis(header: str) -> WageBasis | None:
    parts = set(words(header))
    if parts & _TERM:
        return WageBasis.UNIT_TERM
    if parts & _SESSION:
        return WageBasis.UNIT_SESSION if parts & _UNIT else WageBasis.SESSION
    return None


def take_stated_basis(mapping: ColumnMapping, field: Field) -> None:
    header = mapping.columns.get(field, "")
    if field is Field.FEE and stated_fee_basis(header) is FeeBasis.COURSE:
        mapping.defaults[Field.FEE_BASIS] = FeeBasis.COURSE
    if field is Field.WAGE:
        mapping.wage_basis = stated_wage_basis(header) or mapping.wage_basis


def forget_stated_basis(mapping: ColumnMapping, field: Field, header: str) -> None:
    """Undo `take_stated_basis`, for a column that is no longer matched."""
    if field is Field.FEE and stated_fee_basis(header) is FeeBasis.COURSE:
        mapping.defaults.pop(Field.FEE_BASIS, None)
    if field is Field.WAGE and stated_wage_basis(header) is mapping.wage_basis:
        mapping.wage_basis = WageBasis.UNIT_SESSION


def unapplied_measures(table: Table, mapping: ColumnMapping, notes: Iterable[int]) -> Iterator[str]:
    """Warnings of what a header, a title or one of the `notes` says about the amounts, and is not applied."""
    fee, wage = (mapping.columns.get(field, "") for field in MONEY_FIELDS)
    message = _("The header “%(column)s” says what its amounts are for, but they are read on another basis.")
    fee_basis, fee_words = stated_fee_basis(fee), set(words(fee))
    other_fee = fee_basis not in (None, mapping.defaults.get(Field.FEE_BASIS, FeeBasis.UNIT))
    if Field.FEE_BASIS not in mapping.columns and (other_fee or (not fee_basis and fee_words & _OTHER_THAN_FEE)):
        yield message % {"column": fee}
    wage_basis, wage_words = stated_wage_basis(wage), set(words(wage))
    unknown = not wage_basis and (wage_words & (_TIME | _WHOLE) or (wage_words & _COURSE and not wage_words & _UNIT))
    if wage_basis not in (None, mapping.wage_basis) or unknown:
        yield message % {"column": wage}
    if (fee or wage) and measure_of(fee).scale == measure_of(wage).scale == 1:
        titles = [row.text for row in table.outside.values() if row.why is Outside.TITLE]
        titles += (row_text(table.rows[number]) for number in islice(notes, _MOST_NOTES))
        if title := next((text for text in titles if measure_of(text).scale > 1), ""):
            message = _("The line “%(title)s” may give a scale for the amounts, but they are read as they stand. "
                        "Put the scale in their headers, as in “Fee (thousands)”.")  # fmt: skip
            yield message % {"title": title}
