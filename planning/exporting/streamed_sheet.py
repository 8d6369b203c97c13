"""A worksheet whose rows go straight to a temporary file.

XlsxWriter spends most of its time on the dozen calls that it makes for each cell, even in its constant-memory mode.
This writes the same cells a batch at a time. It relies on the library's internals, so requirements.txt holds it to
one minor version, and a test compares the two ways of writing.
"""

from collections.abc import Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

# In UTF-16 units, of which one character can take two.
_LONGEST_TEXT = 32_767


class StreamedSheet(Worksheet):  # type: ignore[misc]
    def append(
        self, first_row: int, columns: Sequence[Sequence[Any]], formats: Sequence[Any], heights: Mapping[int, float]
    ) -> None:
        """Write equally long columns, below everything that has been written. Heights go by place in a column."""
        numbers = [str(row + 1) for row in range(first_row, first_row + len(columns[0]))]
        self._write_single_row(first_row + len(numbers))
        self._check_dimensions(first_row + len(numbers), len(columns) - 1)
        cells = [
            self._cells(xl_col_to_name(index), numbers, values, look._get_xf_index())
            for index, (values, look) in enumerate(zip(columns, formats, strict=True))
        ]
        starts = [f'<row r="{number}"' for number in numbers]
        for place, height in heights.items():
            starts[place] += f' ht="{height:g}" customHeight="1"'
        self.fh.write("".join(f"{start}>{''.join(line)}</row>" for start, *line in zip(starts, *cells, strict=True)))

    def _cells(self, letter: str, rows: list[str], values: Sequence[Any], style: int) -> list[str]:
        start, look = f'<c r="{letter}', f'" s="{style}"'
        return [
            f"{start}{row}{look}/>" if value is None
            else f"{start}{row}{look}{self._text(value)}" if isinstance(value, str)
            else f"{start}{row}{look}><v>{value:.16G}</v></c>"
            for row, value in zip(rows, values, strict=True)
        ]  # fmt: skip

    def _text(self, text: str) -> str:
        if len(text) > _LONGEST_TEXT // 2:
            text = text.encode("utf-16-le")[: 2 * _LONGEST_TEXT].decode("utf-16-le", errors="ignore")
        if "_x" in text or not text.isprintable():
            text = self._escape_control_characters(text)
        return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'
