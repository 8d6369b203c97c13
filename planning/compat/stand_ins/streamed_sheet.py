from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.worksheet import Worksheet


class StreamedSheet(Worksheet):  # type: ignore[misc]
    def append(
        self, first_row: int, columns: Sequence[Sequence[Any]], formats: Sequence[Any], heights: Mapping[int, float]
    ) -> None:
        for place, values in enumerate(zip(*columns, strict=True)):
            if place in heights:
                self.set_row(first_row + place, heights[place])
            for index, (value, look) in enumerate(zip(values, formats, strict=True)):
                (self.write_string if isinstance(value, str) else self.write)(first_row + place, index, value, look)
