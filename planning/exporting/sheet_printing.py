"""Laying a sheet out for A4. Widths are in Excel's unit, the width of a digit."""

import textwrap
from collections.abc import Sequence
from typing import Any

from planning.domain.common.translation import gettext as _
from planning.domain.common.typesetting import is_right_to_left, typeset

LINE_HEIGHT = 15
_PORTRAIT_WIDTH = 100  # What fits between the margins at full size.
_LANDSCAPE_WIDTH = 146
_A4 = 9
_MARGINS = {"left": 0.45, "right": 0.45, "top": 0.55, "bottom": 0.7}
_LONGEST_HEADER = 110  # One line, and within Excel's 255 characters even if each is doubled.
_PADDING = 0.72  # What Excel adds to every column.
# Of 11-point type. A table is turned on its side below the first, and continues on another page below the second.
_SMALLEST_UPRIGHT, _SMALLEST_SCALE = 0.85, 0.64
_TALLEST_ROW = 409


def set_up_page(sheet: Any) -> None:
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(**_MARGINS)
    page = _("Page %(number)s of %(count)s") % {"number": "&P", "count": "&N"}
    if is_right_to_left():
        page = "&P / &N"  # LibreOffice scrambles the order of right-to-left words around these fields.
    sheet.set_footer(f"&L&A&R{page}", {"margin": 0.35, "scale_with_doc": False})


def head_pages(sheet: Any, text: str) -> None:
    """Above every printed page. There, “&” starts a command."""
    shown = textwrap.shorten(text, _LONGEST_HEADER, placeholder="…").replace("&", "&&")
    sheet.set_margins(**_MARGINS | {"top": 0.75})
    sheet.set_header(f"&C{typeset(shown)}", {"margin": 0.4, "scale_with_doc": False})


def fit_table(sheet: Any, widths: Sequence[float]) -> None:
    """Every page repeats the heading and the first column, and the pages of one row follow each other."""
    first, *others = (width + _PADDING for width in widths)
    if (first + sum(others)) * _SMALLEST_UPRIGHT <= _PORTRAIT_WIDTH:
        sheet.set_portrait()
    pages, used = 1, first
    for width in others:
        if (used + width) * _SMALLEST_SCALE > _LANDSCAPE_WIDTH:
            pages, used = pages + 1, first
        used += width
    sheet.fit_to_pages(pages, 0)
    sheet.repeat_rows(0)
    if pages > 1:
        sheet.repeat_columns(0)
        sheet.print_across()


def height_of(text: str, width: float, line_height: float = LINE_HEIGHT) -> float:
    """In points. Excel does not work it out itself for merged cells, nor LibreOffice always for others."""
    lines = sum(_lines_of(line, max(1, int(width))) for line in text.split("\n"))
    return min(_TALLEST_ROW, lines * line_height)


def _lines_of(text: str, letters: int) -> int:
    """Counted without textwrap, which is too slow for every row of a long table."""
    lines, start = 1, 0
    while len(text) - start > letters:
        space = text.rfind(" ", start + 1, start + letters + 1)
        lines, start = lines + 1, start + letters if space < 0 else space + 1
    return lines
