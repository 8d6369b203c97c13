"""From a file's bytes to its table, whose header is found by the fields that it names."""

from planning.domain.common.fields import Field
from planning.importing.vocabulary.headers import meaning_of
from planning.tables.structure.assembly import table_in
from planning.tables.table import ReadOptions, Table


def read_table(data: bytes, options: ReadOptions) -> Table:
    return table_in(data, options, meaning_of, Field.DEPARTMENT.header)
