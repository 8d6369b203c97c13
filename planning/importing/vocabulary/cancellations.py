"""Cells that say that a class does not run."""

import re
from collections.abc import Iterator

from planning.domain.common.folding import words
from planning.domain.common.translation import gettext as _
from planning.importing.vocabulary.reading import ListingReading
from planning.tables.cells import Cell, cell_text, value_key
from planning.tables.problems import list_rows, shorten
from planning.tables.table import Table

_CANCELLED = set(
    words(
        "cancelled canceled cancel cancld canc cxl cxld withdrawn deleted cancelado cancelada anulado annulé annullato "
        "abgesagt storniert entfällt iptal отменен отменена отменено لغو حذف منحل ملغی ملغاة "
        "anulada annulée annullata ausgefallen vervallen geannuleerd inställd aflyst avlyst peruttu odwołany odwołane "
        "zrušeno 停开 停開 取消 已取消 休講 폐강 폐강여부"
    )
)
_UNDECIDED = set(words("not never may might maybe if unless risk pending possibly reinstated nicht non نشده احتمال"))
# These are less sure, or stand outside a column of statuses, so they only get a warning.
_MAY_NOT_RUN = re.compile(
    r"^(inactive|suspended|discontinued|dropped|postponed|cancellation|(will )?not (run|running|offered))\b(?! \w)"
    r"|\bcancell?ed\b|لغو شد",
    re.IGNORECASE,
)
# Headers of yes/no columns in which “no” means cancelled.
_RUNS = set(words("active running runs offered فعال"))
_FILLERS = set(words("is class course section flag y n yes no درس شده"))
_YES = {"yes", "y", "true", "x", "✓", "✔", "ja", "oui", "sí", "si", "evet", "да", "بله", "بلی"}
_NO = {"no", "n", "false", "nein", "non", "hayır", "нет", "خیر"}


def says_cancelled(status: str) -> bool:
    """True for “Cancelled - low enrolment”, and false for “Not cancelled”."""
    parts = words(re.sub(r"(?i)fällt aus", "entfällt", status))
    first = next((position for position, word in enumerate(parts) if word in _CANCELLED), None)
    # What follows a dash or a bracket is the reason, as in “Cancelled (not approved)”.
    before_reason = words(re.split(r" [-–—]|[(:,;]", status)[0])
    return first is not None and _UNDECIDED.isdisjoint([*parts[:first], *before_reason])


def _header_is_one_of(header: str, header_words: set[str]) -> bool:
    named = set(words(header)) - _FILLERS
    return bool(named) and named <= header_words


def ticked_as_cancelled(table: Table, header: str) -> list[str]:
    """The values that say yes under a header such as “Cancelled?”."""
    texts = table.value_counts(header) if _header_is_one_of(header, _CANCELLED) else ()
    return [text for text in texts if value_key(text) in _YES or says_cancelled(text)]


def _doubtful_cells(header: str, cells: set[Cell]) -> set[Cell]:
    for header_words, cancelling, digit in ((_CANCELLED, _YES, "1"), (_RUNS, _NO, "0")):
        if _header_is_one_of(header, header_words):
            keys = {cell: value_key(cell_text(cell)) for cell in cells}
            # Other numbers would make it a count of students.
            digits = {digit} if set(keys.values()) <= {"", "0", "1"} else set()
            if found := {cell for cell, key in keys.items() if key in cancelling or key in digits}:
                return found
    texts = (cell for cell in cells if isinstance(cell, str))
    return {text for text in texts if (match := _MAY_NOT_RUN.search(text[:100])) and _is_affirmed(text, match)}


def planned_though_cancelled(table: Table, reading: ListingReading) -> Iterator[str]:
    message = _("Some planned classes may not run: column “%(column)s” says “%(text)s” (%(rows)s). "
                "Leave them out if so.")  # fmt: skip
    planned = [table.rows[number] for number in reading.planned]
    for index, header in enumerate(table.headers):
        found = _doubtful_cells(header, {cells[index] for cells in planned})
        if rows := [number for number in reading.planned if table.rows[number][index] in found] if found else []:
            yield message % {
                "column": header,
                "text": shorten(cell_text(table.rows[rows[0]][index])),
                "rows": list_rows(rows),
            }


def _is_affirmed(text: str, match: re.Match[str]) -> bool:
    return bool(match[1]) or says_cancelled(text)
