"""Reading a file as an earlier one was read, though some of its columns may differ."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from planning.domain.classes.correctable import MONEY
from planning.domain.common.fields import Field
from planning.importing.columns.matching import fit_mapping
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.tables.cells import header_key
from planning.tables.table import ReadOptions, Table

_JOINED = ("name_columns", "section_columns", "code_columns", "partner_columns")


@dataclass(frozen=True)
class EarlierMatching:
    file_name: str
    mapping: ColumnMapping
    headers: Sequence[str]  # All of that file's.

    def lost_in(self, table: Table) -> list[str]:
        """The matched columns that this file lacks."""
        return [
            header for header in dict.fromkeys(fit_mapping(self.mapping, table).headers) if header not in table.headers
        ]

    def new_in(self, table: Table) -> list[str]:
        known = set(map(header_key, self.headers))
        matched = fit_mapping(self.mapping, table).headers
        return [header for header in table.headers if header_key(header) not in known and header not in matched]

    def mostly_fits(self, table: Table) -> bool:
        return len(self.lost_in(table)) * 2 < len(set(self.mapping.headers))

    def worth_a_look(self, table: Table, suggested: ColumnMapping) -> bool:
        """Whether a matched column is gone, or a new one is now matched."""
        return bool(self.lost_in(table) or set(self.new_in(table)) & set(self.carried_to(table, suggested).headers))

    def carried_to(self, table: Table, suggested: ColumnMapping) -> ColumnMapping:
        """The known columns stay matched. Only new ones are matched as `suggested`, and only to what has no column."""
        mapping, new = fit_mapping(self.mapping, table), set(self.new_in(table))
        columns = {field: header for field, header in mapping.columns.items() if header in table.headers}
        found = {
            field: header
            for field, header in suggested.columns.items()
            if header in new and field not in columns and field not in mapping.declined
        }
        for name in _JOINED:
            own, proposed = getattr(mapping, name), getattr(suggested, name)
            if not set(own) <= set(table.headers) or (not own and new.intersection(proposed)):
                mapping = replace(mapping, **{name: proposed})
        leave_out = {header: texts for header, texts in mapping.leave_out.items() if header in table.headers}
        meanings = {field: texts for field, texts in suggested.values.items() if field in found}
        return replace(mapping, columns=columns | found, values=meanings | mapping.values, leave_out=leave_out)


def without_money(mapping: ColumnMapping) -> ColumnMapping:
    """What another semester may borrow."""
    defaults = {field: text for field, text in mapping.defaults.items() if field not in MONEY}
    return replace(mapping, defaults=defaults, options=ReadOptions(), rates={}, teachers=())


def only_money(mapping: ColumnMapping) -> ColumnMapping:
    """The amounts for all, with what they are for."""
    wanted = (*MONEY, *[Field.FEE_BASIS] * (Field.FEE in mapping.defaults))
    defaults = {field: text for field, text in mapping.defaults.items() if field in wanted}
    return ColumnMapping(defaults=defaults, wage_basis=mapping.wage_basis)


def with_money(mapping: ColumnMapping, money: ColumnMapping) -> ColumnMapping:
    """An amount for all is not put beside a column that is counted on another basis."""
    defaults, basis = dict(money.defaults), mapping.wage_basis
    if Field.WAGE in defaults and Field.WAGE not in mapping.columns:
        basis = money.wage_basis
    elif basis is not money.wage_basis:
        defaults.pop(Field.WAGE, None)
    own = dict(mapping.defaults)
    if Field.FEE in defaults and Field.FEE not in mapping.columns:
        own.pop(Field.FEE_BASIS, None)
    elif own.get(Field.FEE_BASIS) != defaults.pop(Field.FEE_BASIS, None):
        defaults.pop(Field.FEE, None)
    from_rates = [field for field in mapping.from_rates if field not in defaults]
    return replace(mapping, defaults=own | defaults, wage_basis=basis, from_rates=from_rates)
