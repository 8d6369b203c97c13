"""Totals and subtotals, known by their labels and by what they add up."""

import re
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from enum import IntEnum
from functools import lru_cache
from operator import itemgetter

from planning.domain.common.folding import words
from planning.importing.vocabulary.headers import meaning_of
from planning.tables.cells import Cell, cell_text
from planning.tables.numbers import is_numeric, read_written
from planning.tables.table import Table

_WORDS = (
    "total totals subtotal subtotals sum average summe zwischensumme gesamt gesamtsumme insgesamt ergebnis "
    "gesamtergebnis somme totaux totale subtotale totales suma totaal subtotaal toplam toplami toplamı razem celkem "
    "summa jumlah итого итог всего підсумок جمع مجموع میانگین المجموع الاجمالی اجمالی 合计 小计 总计 合計 小計"
)
_TOTAL = set(words(_WORDS))
# For text in lower case: ignoring case makes the search many times slower.
_MAY_BE_TOTAL = re.compile("|".join([*_WORDS.split(), "جمالي"]))
_QUALIFIERS = set(words("grand sub sous ara genel general geral page running overall all общий کل جزء فرعی الکلی"))
_LINKS = set(words("for of de del du des für per по"))
_LEADING = set(words("subtotal zwischensumme summe итого всего جمع مجموع razem"))
_MOST_FOOTERS = 6
_DESCRIBING = ("degree", "category", "id")


class Label(IntEnum):
    NONE = 0
    WEAK = 1  # “Total Science”, but also “Total Quality Management”.
    CLEAR = 2  # “Science Total” and “Total for Science”, but also “Calidad Total”.
    BARE = 3  # “Subtotal”.


@lru_cache(maxsize=8192)
def label_of(cell: Cell) -> Label:
    if not isinstance(cell, str) or len(cell) > 120 or not _MAY_BE_TOTAL.search(cell.lower()):
        return Label.NONE
    parts = [word for word in words(re.sub(r"\(.*\)", "", cell)) if word not in _QUALIFIERS]
    if _TOTAL.isdisjoint(parts):
        return Label.NONE
    if _TOTAL.issuperset(parts):
        return Label.BARE
    leads = parts[0] in _LEADING or (parts[0] in _TOTAL and (parts[1] in _LINKS or re.match(r"\w+ ?[:–-]", cell)))
    return Label.CLEAR if parts[-1] in _TOTAL or leads else Label.WEAK


def _labelled_rows(table: Table) -> dict[int, Label]:
    labels: dict[Cell, Label] = {}
    for index, header in enumerate(table.headers):
        if header != table.sheet_column:
            distinct = set(map(itemgetter(index), table.rows.values()))
            texts = [cell for cell in distinct if isinstance(cell, str) and _MAY_BE_TOTAL.search(cell[:120].lower())]
            labels |= {text: label_of(text) for text in texts if label_of(text)}
    return {
        number: max(labels.get(cell, Label.NONE) for cell in cells)
        for number, cells in (table.rows.items() if labels else ())
        if not labels.keys().isdisjoint(cells)
    }


@lru_cache(maxsize=4096, typed=True)
def _amount(cell: Cell) -> Decimal | None:
    written = read_written(cell)
    amount = min(written.readings.values()) if written else None
    return amount if amount is not None and amount.is_finite() and abs(amount) < 10**12 else None


def find_totals(table: Table, notes: Collection[int], needed: Sequence[int], counted: int) -> set[int]:
    """`needed` are the columns that a record fills, and `counted` the one that a total adds up."""
    meanings = {index: meaning_of(table.headers[index]) for index in needed}
    describing = [index for index in needed if meanings[index] in _DESCRIBING]
    units = next((index for index in needed if meanings[index] == "units" and index != counted), None)
    numbers = list(table.rows)
    labels = _labelled_rows(table)
    runs, totals = _Runs(), set[int]()
    last_record: int | None = None

    def sums_of(number: int) -> tuple[Decimal | None, Decimal | None]:
        cells = table.rows[number]
        return _amount(cells[counted]), None if units is None else _amount(cells[units])

    for position, number in enumerate(numbers):
        if number in notes or (position and numbers[position - 1] + 1 != number):
            runs.mark()
        cells, (count, own_units), label = table.rows[number], sums_of(number), labels.get(number, Label.NONE)
        empty = [index for index in needed if cells[index] == "" or index in table.copied.get(number, ())]
        if number in notes or number in table.kept:
            is_total = False
        elif label:
            length = runs.length_of(count, own_units)
            if not length and label > Label.WEAK:
                below = _group_below(numbers, position, labels, notes)
                length = len(below) * _adds_up(map(sums_of, below), count, own_units)
            described = any(index not in empty for index in describing)
            is_total = _is_total(label, length, described=described, complete=not empty)
        else:
            # Without a label, only a row that adds up several others and says next to nothing else.
            bare = len(empty) >= max(2, len(needed) - 2) or _is_nameless(table, number, numbers[position - 1])
            bare = bare or (own_units is not None and len(describing) > 0 and set(describing) <= set(empty))
            # A label in unknown words: it adds up both columns, or stands under the last total, as an average does.
            footer = last_record is not None and _is_only_a_label(table, number, last_record)
            bare = bare or (footer and own_units is not None)
            is_total = bare and bool(count) and runs.length_of(count, own_units) > 1
            if footer and numbers[position - 1] in totals and len(numbers) - position <= _MOST_FOOTERS:
                is_total = True
        if is_total:
            totals.add(number)
            runs.mark()
        elif number not in notes:
            runs.add(count, own_units)
            last_record = number
    return totals


def _is_only_a_label(table: Table, number: int, record: int) -> bool:
    """Whether the row's one text has no digit, where that record has two texts more."""
    cells, above = table.rows[number], table.rows[record]
    if cells.count("") < above.count("") + 2:
        return False
    own, theirs = (_texts_in(table, row) for row in (cells, above))
    return len(own) == 1 and len(theirs) > 2 and not re.search(r"\d", own[0])


def _texts_in(table: Table, cells: list[Cell]) -> list[str]:
    own = (cell for header, cell in zip(table.headers, cells, strict=False) if header != table.sheet_column)
    return [text for cell in own if (text := cell_text(cell)) and not is_numeric(cell)]


def _is_total(label: Label, length: int, *, described: bool, complete: bool) -> bool:
    """`length` is how many rows it adds up. A total has no degree or category, unless it is grouped by one."""
    if described and complete:
        return label is Label.BARE and length > 2
    if label is Label.BARE or (label is Label.CLEAR and not complete and not described):
        return True
    return length > 1 or (length == 1 and (label is Label.CLEAR or not complete) and not described)


def _is_nameless(table: Table, number: int, previous: int) -> bool:
    """Whether the row lacks its first cell and has numbers alone, under one with text."""
    cells, above = table.rows[number], table.rows[previous]
    return cells[0] == "" != above[0] and bool(_texts_in(table, above)) and not _texts_in(table, cells)


def _group_below(numbers: list[int], position: int, labels: Collection[int], notes: Collection[int]) -> list[int]:
    """Some reports put each total above its rows."""
    end = position + 1
    while end < len(numbers) and numbers[end] not in labels and numbers[end] not in notes:
        end += 1
    return numbers[position + 1 : end]


def _adds_up(
    rows: Iterable[tuple[Decimal | None, Decimal | None]], count: Decimal | None, units: Decimal | None
) -> bool:
    found = list(rows)
    return count == sum(row[0] or 0 for row in found) and units in (None, sum(row[1] or 0 for row in found))


class _Runs:
    """The running sums at each place where a group may start: the top, a total, a heading or a gap."""

    def __init__(self) -> None:
        self._count = self._units = Decimal(0)
        self._rows = 0
        self._starts: dict[Decimal, dict[Decimal, int]] = {}
        self.mark()

    def mark(self) -> None:
        self._starts.setdefault(self._count, {}).setdefault(self._units, self._rows)

    def add(self, count: Decimal | None, units: Decimal | None) -> None:
        self._count += count or 0
        self._units += units or 0
        self._rows += 1

    def length_of(self, count: Decimal | None, units: Decimal | None) -> int:
        """How many rows just above add up to these figures, or 0."""
        starts = {} if count is None else self._starts.get(self._count - count, {})
        first = next(iter(starts.values()), None) if units is None else starts.get(self._units - units)
        return 0 if first is None else self._rows - first
