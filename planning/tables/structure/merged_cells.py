"""Merged cells among the records."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Sequence

from planning.tables.numbers import read_written
from planning.tables.sheet import Sheet


def fill_merged(sheet: Sheet, numbers: Sequence[int], headed: Collection[int]) -> dict[int, list[int]]:
    """Give a merged value to each of these rows that it spans, and a merged number to each headed column.

    Returns the columns in which each row took a value from another cell.
    """
    copied = defaultdict(list)
    for top, left, bottom, right in sheet.merged_between(numbers[0], numbers[-1]) if numbers else ():
        source = sheet.rows.get(top, ())
        if left >= len(source) or source[left] == "":
            continue
        value = source[left]
        beside = [column for column in range(left + 1, right + 1) if column in headed] if read_written(value) else []
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            for column in beside if number == top else [left, *beside]:
                sheet.put(number, column, value)
                copied[number].append(column)
                sheet.budget.held_bytes += 8
        sheet.budget.check()
    return copied
