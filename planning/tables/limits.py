"""The largest files that are read."""

import time

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _

MEGABYTE = 1024 * 1024
MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 6_000_000
# Titles, the header and footnotes do not count towards MAX_ROWS.
SPARE_ROWS = 100
MAX_SHEETS = 1000
# A small compressed file can unpack to any amount of text, and take any time to read.
MAX_CHARACTERS = 50_000_000
MAX_HELD_BYTES = 200 * MEGABYTE
MAX_SECONDS = 20


class TooLargeError(PlanningError):
    pass


class ReadLimits:
    """What reading one file has used so far. Readers add to it, and call `check` between pieces of work."""

    def __init__(self) -> None:
        self.rows = self.cells = self.characters = self.held_bytes = 0
        # The processor's time, so that a busy server refuses no file that an idle one reads.
        self._deadline = time.thread_time() + MAX_SECONDS

    @property
    def memory(self) -> int:
        return self.held_bytes + 8 * self.cells

    def check(self) -> None:
        check_shape(self.rows, 0)
        check_cells(self.cells)
        if self.characters > MAX_CHARACTERS or self.memory > MAX_HELD_BYTES:
            raise TooLargeError(_("The file holds too much text. Remove the sheets and columns that are not needed."))
        if time.thread_time() > self._deadline:
            raise TooLargeError(_("The file takes too long to read. Save the sheet of courses alone, as CSV."))


def too_many_bytes() -> str:
    message = _("The file is larger than %(most)d MB. Remove the sheets and columns that are not needed.")
    return message % {"most": MAX_BYTES // MEGABYTE}


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLargeError(too_many_bytes())


def check_shape(rows: int, columns: int, spare_rows: int = SPARE_ROWS) -> None:
    if rows > MAX_ROWS + spare_rows:
        message = _("The table has more than %(most)s rows. Upload one semester at a time.")
        raise TooLargeError(message % {"most": format_number(MAX_ROWS)})
    if columns > MAX_COLUMNS:
        message = _("The table has more than %(most)s columns. Remove those that are not needed.")
        raise TooLargeError(message % {"most": format_number(MAX_COLUMNS)})
    check_cells(rows * columns)


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        message = _("The table has more than %(most)s cells. Remove the columns that are not needed.")
        raise TooLargeError(message % {"most": format_number(MAX_CELLS)})
