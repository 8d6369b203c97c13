"""A header of one row or several, as one name for each column."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice

from planning.domain.common.folding import fold, words
from planning.tables.cells import Cell, Meaning, cell_text, count_known, filled
from planning.tables.measures import is_only_measure
from planning.tables.numbers import is_numeric
from planning.tables.sheet import Range, Sheet

STACKED = " › "  # Between a spanning header and the one below it.
TOTAL_WORDS = set(words("total totals tot sum all gesamt summe totale totaal toplam razem итого всего 合计"))
TOTAL_WORDS |= set(words("جمع کل مجموع جمعکل"))
_MOST_ROWS = 4
_SAMPLED_ROWS = 30


@dataclass(frozen=True)
class Heading:
    rows: list[int]
    names: list[str]  # Empty for a column without a header.


def number_columns(sheet: Sheet, numbers: Sequence[int]) -> set[int]:
    """The columns that mostly hold numbers in the first of these rows that have any."""
    rows = (sheet.rows[number] for number in numbers[: 4 * _SAMPLED_ROWS])
    counts: Counter[tuple[int, bool]] = Counter()
    for cells in islice((cells for cells in rows if any(map(is_numeric, cells))), _SAMPLED_ROWS):
        counts.update((index, is_numeric(cells[index])) for index in filled(cells))
    return {index for index, numeric in counts if numeric and counts[index, True] >= counts[index, False]}


def is_label(cell: Cell) -> bool:
    """Whether a cell can be part of a header. “000s” and a year can."""
    if not is_numeric(cell):
        return True
    text = cell_text(cell)
    if text[:4].isdecimal() and (1390 < int(text[:4]) < 1420 or 2000 < int(text[:4]) < 2060):
        return len(text) == 4 or text[4] in "/-–"
    return isinstance(cell, str) and bool(re.search(r"(?<![\d,.])000|^[x×]", text)) and is_only_measure(text)


def read_heading(
    sheet: Sheet, numbers: Sequence[int], position: int, meaning: Meaning, barred: Collection[int]
) -> Heading:
    """The header at numbers[position], with the rows next to it that belong to it and are not `barred`."""
    rows = [numbers[position]]
    numeric = number_columns(sheet, _own_rows(sheet, numbers[position + 1 : position + 1 + 4 * _SAMPLED_ROWS], meaning))
    merged = sheet.merged_between(rows[0] - _MOST_ROWS, rows[0] + _MOST_ROWS)

    def may_join(number: int) -> bool:
        return len(rows) < _MOST_ROWS and number in sheet.rows and number not in barred

    while may_join(rows[-1] + 1) and _continues(sheet, rows, merged, numeric, meaning):
        rows.append(rows[-1] + 1)
    while may_join(rows[0] - 1) and _stands_over(sheet, rows, merged, numeric, meaning):
        rows.insert(0, rows[0] - 1)
    return Heading(rows, _names(sheet, rows, merged, numeric))


def _own_rows(sheet: Sheet, below: Sequence[int], meaning: Meaning) -> Sequence[int]:
    """The rows down to the next header, after which the columns may differ."""
    has_records = False
    for position, number in enumerate(below):
        cells = sheet.rows[number]
        if not all(map(is_label, cells)):
            has_records = True
        elif has_records and count_known(cells, meaning) > 2:
            return below[:position]
    return below


def _headed(sheet: Sheet, rows: list[int]) -> set[int]:
    return {index for number in rows for index in filled(sheet.rows[number])}


def _continues(sheet: Sheet, rows: list[int], merged: list[Range], numeric: set[int], meaning: Meaning) -> bool:
    """Whether the next row gives units, or the parts of a spanning header. A record fills the first column."""
    cells, headed = sheet.rows[rows[-1] + 1], _headed(sheet, rows)
    own, above = filled(cells), sheet.rows[rows[-1]]
    if not all(is_label(cells[index]) for index in own) or cells == above:
        return False
    if any(top in rows and bottom > rows[-1] for top, _left, bottom, _right in merged):
        return True
    texts = {index: cell_text(cells[index]) for index in own}
    telling = [index for index, text in texts.items() if meaning(text) or is_only_measure(text)]
    if min(headed) not in own:
        under_gaps = set(own) - headed
        return bool(numeric & {*telling, *under_gaps}) or set(own) <= numeric
    measures = [index for index in telling if is_only_measure(texts[index])]
    is_repeat = sum(cells[index : index + 1] == above[index : index + 1] for index in own) == len(own)
    return len(own) > 1 and not is_repeat and bool(numeric & set(measures) or len(numeric & set(telling)) > 1)


def _stands_over(sheet: Sheet, rows: list[int], merged: list[Range], numeric: set[int], meaning: Meaning) -> bool:
    """Whether the row above names columns that the header leaves open or names twice, or gives their units."""
    number, headed = rows[0] - 1, _headed(sheet, rows)
    cells = sheet.rows[number]
    own = filled(cells)
    if not all(is_label(cells[index]) for index in own):
        return False
    if any(top <= number < bottom and left in own for top, left, bottom, _right in merged):
        return True
    texts = {index: cell_text(cells[index]) for index in own}
    if any(index in numeric and meaning(texts[index]) for index in set(own) - headed):
        return True
    if min(headed) in own and (len(own) == 1 or not meaning(texts[min(headed)])):
        return False  # A title.
    below = [cell_text(cell) for cell in sheet.rows[rows[0]]]
    twice = len(set(filter(None, below))) < len(list(filter(None, below)))
    measured = any(is_only_measure(text) for text in [*texts.values(), *below] if text)
    names_a_total = any(meaning(text) for text in texts.values()) and not TOTAL_WORDS.isdisjoint(map(fold, below))
    return (twice or measured or names_a_total) and not numeric.isdisjoint(own)


def _names(sheet: Sheet, rows: list[int], merged: list[Range], numeric: set[int]) -> list[str]:
    width = max(len(sheet.rows[number]) for number in rows)
    width = max([width, *(index + 1 for index in numeric if len(rows) > 1 or not sheet.delimiter)])
    levels = [[*map(cell_text, sheet.rows[number]), *[""] * width][:width] for number in rows]
    for depth, (number, level) in enumerate(zip(rows, levels, strict=True)):
        spans = [span for span in merged if span.top == number and span.left < width]
        for span in spans:
            for index in range(span.left + 1, min(span.right + 1, width)):
                if index in numeric or any(lower[index] for lower in levels[depth + 1 :]):
                    level[index] = level[span.left]
        for index in range(1, width) if not spans and depth + 1 < len(levels) else ():
            # Without merges, a header spans the empty cells after it for as long as there are headers below.
            lower = levels[depth + 1]
            if not level[index] and lower[index] and lower[index - 1] and not is_only_measure(level[index - 1]):
                level[index] = level[index - 1]
    return [_joined(parts) for parts in zip(*levels, strict=True)]


def _joined(parts: Sequence[str]) -> str:
    texts = list(dict.fromkeys(filter(None, parts)))
    if len(texts) < 2:
        return "".join(texts)
    measures = [text for text in texts if is_only_measure(text)]
    name = STACKED.join(text for text in texts if text not in measures)
    return " ".join([name, *(f"({text.strip('()[]')})" for text in measures)]).strip()
