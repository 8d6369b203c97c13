"""Proposing a category from what a listing does have, and finding the values that nobody has explained."""

from collections import Counter

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.model.scheme import Scheme
from planning.importing.sections.cell_values import recognise_choice
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.labels import recognise
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.tables.cells import Cell, cell_text, value_key
from planning.tables.numbers import read_written
from planning.tables.table import Table

# Under our own headers an unknown value is a typing error, so it is a problem and not a question.
_OUR_HEADERS = ("cc", "td", "category", "degree")


def propose_category(table: Table, mapping: ColumnMapping, scheme: Scheme) -> tuple[str, dict[str, str]]:
    """A column that tells laboratories from the rest, and what its values mean as far as that is known."""
    laboratory, main = (recognise(name, scheme.categories) for name in ("laboratory", "specialised"))
    if not laboratory:
        return "", {}
    kind = mapping.columns.get(Field.KIND)
    if kind and any(recognise_choice(Field.CATEGORY, text, kind, scheme) for text in table.samples(kind, 80)):
        return kind, {}
    practical = with_clue(table.headers, "practical_units")
    if not (practical and main and Field.UNITS in mapping.columns):
        return "", {}
    votes: Counter[str] = Counter()
    pairs = Counter(zip(table.column(practical[0]), table.column(mapping.columns[Field.UNITS]), strict=True))
    for (part, whole), count in pairs.items():
        votes[cell_text(part)] += count if _size(part) and 2 * _size(part) >= _size(whole) else -count
    if max(votes.values()) <= 0:
        return "", {}
    return practical[0], {
        text: scheme.categories[(laboratory if vote > 0 else main) - 1] for text, vote in votes.items()
    }


def _size(cell: Cell) -> float:
    written = read_written(cell)
    return float(min(written.readings.values())) if written else 0


def unexplained(table: Table, mapping: ColumnMapping, scheme: Scheme) -> dict[Field, list[str]]:
    """The values of another vocabulary that stand for no degree or category yet, the commonest first."""
    found = {}
    for field in (Field.DEGREE, Field.CATEGORY):
        header = mapping.columns.get(field)
        if not header or header not in table.headers or field in mapping.defaults or fold(header) in _OUR_HEADERS:
            continue
        settled = set(map(value_key, [*mapping.values.get(field, {}), *mapping.leave_out.get(header, ()), header, ""]))
        found[field] = [
            text
            for text, _count in table.value_counts(header).most_common()
            if value_key(text) not in settled and not recognise_choice(field, text, header, scheme)
        ]
    return {field: texts for field, texts in found.items() if texts}
