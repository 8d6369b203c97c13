"""The largest files that are read."""

from planning.domain.errors import PlanningError
from planning.domain.money import format_number
from planning.domain.text import gettext as _

MEGABYTE = 1024 * 1024
MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 200_000
MAX_COLUMNS = 200
MAX_CELLS = 6_000_000
# Titles, the header and footnotes do not count towards MAX_ROWS.
SPARE_ROWS = 100


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise PlanningError(
            _("The file is larger than %(most)d MB. Remove the sheets and columns that are not needed.")
            % {"most": MAX_BYTES // MEGABYTE}
        )


def check_shape(rows: int, columns: int, spare_rows: int = SPARE_ROWS) -> None:
    if rows > MAX_ROWS + spare_rows:
        message, most = _("The table has more than %(most)s rows. Upload one semester at a time."), MAX_ROWS
    elif columns > MAX_COLUMNS:
        message, most = _("The table has more than %(most)s columns. Remove those that are not needed."), MAX_COLUMNS
    elif rows * columns > MAX_CELLS:
        message, most = _("The table has more than %(most)s cells. Remove the columns that are not needed."), MAX_CELLS
    else:
        return
    raise PlanningError(message % {"most": format_number(most)})
