"""Cells that say that a class does not run."""

import re
from collections.abc import Iterator

from planning.domain.names import words
from planning.domain.text import gettext as _
from planning.importing.outcome import CourseReading
from planning.tables.problems import list_rows, shorten
from planning.tables.table import Table

_CANCELLED = set(
    words(
        "cancelled canceled cancel cancld canc cxl cxld withdrawn deleted cancelado cancelada anulado annulé annullato "
        "abgesagt storniert entfällt iptal отменен отменена отменено لغو حذف منحل ملغی ملغاة"
    )
)
_UNDECIDED = set(words("not never may might maybe if unless risk pending possibly reinstated nicht non نشده احتمال"))
# These are less sure, or stand outside a column of statuses, so they only get a warning.
_MAY_NOT_RUN = re.compile(
    r"^(inactive|suspended|discontinued|cancellation|(will )?not (run|running|offered))\b(?! \w)|\bcancell?ed\b|لغو شد",
    re.IGNORECASE,
)


def says_cancelled(status: str) -> bool:
    """As “Cancelled - low enrolment” does, and “Not cancelled” does not."""
    parts = words(status)
    first = next((position for position, word in enumerate(parts) if word in _CANCELLED), None)
    # What follows a dash or a bracket is the reason, as in “Cancelled (not approved)”.
    verdict = words(re.split(r" [-–—]|[(:,;]", status)[0])
    return first is not None and _UNDECIDED.isdisjoint([*parts[:first], *verdict])


def planned_though_cancelled(table: Table, reading: CourseReading) -> Iterator[str]:
    message = _("Some planned classes may not run: column “%(column)s” says “%(text)s” (%(rows)s). "
                "Leave them out if so.")  # fmt: skip
    planned = [table.rows[number] for number in reading.planned]
    for index, header in enumerate(table.headers):
        texts = (cell for cell in {cells[index] for cells in planned} if isinstance(cell, str))
        found = {text for text in texts if (match := _MAY_NOT_RUN.search(text[:100])) and _is_meant(text, match)}
        if rows := [number for number in reading.planned if table.rows[number][index] in found] if found else []:
            yield message % {
                "column": header,
                "text": shorten(str(table.rows[rows[0]][index])),
                "rows": list_rows(rows),
            }


def _is_meant(text: str, match: re.Match[str]) -> bool:
    return bool(match[1]) or says_cancelled(text)
