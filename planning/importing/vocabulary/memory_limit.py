"""The memory that turning a table into classes may take. It is estimated, so a file fares alike on every server."""

from planning.domain.common.translation import gettext as _
from planning.tables.limits import MEGABYTE, TooLargeError

MAX_READING_BYTES = 300 * MEGABYTE
# Estimated bytes for each object. benchmarks/heavy_files.py checks the sum.
SECTION_BYTES, MEETING_BYTES, FAULT_BYTES, VALUE_BYTES = 1200, 1200, 150, 110
TIE_BYTES, KEY_BYTES = 200, 450  # A link between sections, and an entry in the index of their names.
SORTED_ROW_BYTES = 700  # Beside its cells, and only while rows are sorted into sections.
WORDED_BYTES = 1000  # A problem whose message is not shared with others.


class MemoryLimit:
    def __init__(self, table_bytes: int = 0) -> None:
        self._left = MAX_READING_BYTES - table_bytes

    def spend(self, size: int) -> None:
        self._left -= size
        if self._left < 0:
            raise TooLargeError(
                _("The table holds too much to be read at once. "
                  "Remove the columns that are not needed, and upload one semester at a time.")
            )  # fmt: skip
