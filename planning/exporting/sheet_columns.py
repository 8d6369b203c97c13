"""The columns of a workbook's tables, with their totals and widths."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

_WIDEST_TEXT = 34


class Column(NamedTuple):
    title: str
    kind: str = "number"  # A key of Book.formats.
    summed: bool = False
    width: int = 0  # Where text starts to wrap. A column of numbers is as wide as they need, and at least this.

    @property
    def heading_letters(self) -> int:
        """How many stand on a line of the heading. A long one takes about three lines."""
        return max([len(self.title) // 3 + 3, *map(len, self.title.split())])

    @property
    def text_letters(self) -> int:
        """How many stand on a line of a text that wraps."""
        return int(((self.width or _WIDEST_TEXT) - 2) / 1.05)

    @property
    def heading_lines(self) -> int:
        return len(textwrap.wrap(self.title, self.heading_letters))


class ColumnTotal:
    """What is remembered of a column while its values pass."""

    def __init__(self, column: Column) -> None:
        self.column = column
        self.total: Any = 0
        self.largest = 0.0
        self.longest_text = 0

    def take(self, values: Sequence[Any]) -> list[str | float | None]:
        """The values as Excel holds them."""
        if self.column.summed:
            self.total += sum(filter(None, values))
        held = [value if value is None or isinstance(value, str) else float(value) for value in values]
        self.largest = max([self.largest, *(abs(value) for value in held if isinstance(value, float))])
        self.longest_text = max([self.longest_text, *(len(value) for value in held if isinstance(value, str))])
        return held

    def width(self, money_places: int) -> float:
        column, largest = self.column, max(self.largest, abs(float(self.total)))
        heading = 1.05 * column.heading_letters + 1.5  # Bold letters are wider than digits.
        text = min(1.05 * self.longest_text + 2, column.width or _WIDEST_TEXT)
        if column.kind == "text":
            return max(heading, text, len(f"{largest:g}") + 2)
        shown = {
            "count": f"{largest:,.0f}",
            "money": f"{largest:,.{money_places}f}",
            "percent": f"{largest:.1%}",
            "decimal": f"{largest:,.3f}",
            "statistic": "999999.9999",
        }.get(column.kind, f"{largest:.9g}")
        # With room for a minus sign: a number that does not fit is shown as ####.
        return max(heading, text, column.width, len(shown) + 2.5, 11 if column.kind == "number" and largest % 1 else 0)
