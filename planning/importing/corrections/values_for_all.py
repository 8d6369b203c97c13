"""The values that a mapping gives to all sections, changed without reading the file again."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from planning.domain.classes.correctable import FOLLOWS, FOR_ALL, parts_of, value_of, with_value
from planning.domain.classes.sections import Section
from planning.domain.common.fields import Field
from planning.domain.common.money import exact, plain, rounded
from planning.domain.model.scheme import Scheme
from planning.importing.corrections.overlay import AMOUNTS_FOR_ALL, given_values
from planning.importing.sections.cell_values import CellReader
from planning.importing.sections.conventions import Conventions
from planning.importing.sections.section_rows import CONVERSION_PLACES
from planning.importing.vocabulary.mapping import ColumnMapping, FeeBasis, WageBasis, recognise_fee_basis
from planning.importing.vocabulary.memory_limit import MemoryLimit


def changeable(mapping: ColumnMapping) -> dict[Field, str]:
    """Beside a column, a degree or a category for all also stands for its unknown texts, which are not stored."""
    choices = (field for field in (Field.DEGREE, Field.CATEGORY) if field not in given_values(mapping))
    return {field: mapping.defaults[field] for field in (*AMOUNTS_FOR_ALL, *choices) if field in mapping.defaults}


def parsed(values: Mapping[Field, str], scheme: Scheme) -> dict[Field, Any]:
    """Raises PlanningError."""
    reader = CellReader(
        [],
        ColumnMapping(defaults=dict(values)),
        Conventions({}, "", overhead_in_percent=False, persian=False),
        scheme,
        MemoryLimit(),
    )
    return {field: reader.values(field, [[]])[0] for field in values}


class ValuesForAll:
    def __init__(self, mapping: ColumnMapping, values: Mapping[Field, str], scheme: Scheme, full_term: int) -> None:
        self.mapping, self.full_term, self.given = mapping, full_term, given_values(mapping)
        self.old, self.new = (
            parsed({field: mapping.defaults[field] for field in values}, scheme),
            parsed(values, scheme),
        )

    @exact
    def applied_to(self, section: Section) -> Section:
        """The same object if it took none of the old values."""
        for field, new in self.new.items():
            value = value_of(section, field.value)
            if field in self.given and FOR_ALL not in value.get(FOLLOWS, ()):
                continue
            own = parts_of(value, field.value)[field.value]
            for divisor in self._divisors(field, section.units):
                if own == _per(self.old[field], divisor):
                    amount = _per(new, divisor)
                    section = with_value(
                        section,
                        field.value,
                        value | {field.value: plain(amount) if isinstance(amount, Decimal) else amount},
                    )
                    break
        return section

    def _divisors(self, field: Field, units: Decimal | None) -> list[Decimal | None]:
        """What a typed amount may have been divided by when it was read."""
        mapping, per_unit = self.mapping, [units] if units else []
        if field is Field.FEE and Field.FEE_BASIS in mapping.columns:
            return [None, *per_unit]
        if field is Field.FEE and recognise_fee_basis(mapping.defaults.get(Field.FEE_BASIS, "")) is FeeBasis.COURSE:
            return [*per_unit]
        if field is Field.WAGE and mapping.wage_basis is not WageBasis.UNIT_SESSION:
            return [*per_unit] if mapping.wage_basis is WageBasis.SESSION else [Decimal(self.full_term)]
        return [None]


def _per(amount: Any, divisor: Decimal | None) -> Any:
    return rounded(amount / divisor, CONVERSION_PLACES) if divisor else amount
