"""The review's editable cells. A page has hundreds, which a template loop is slow to write."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

from django import template
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

register = template.Library()


@register.simple_tag
def cell_inputs(cells: Iterable[Mapping[str, Any]], row: int, row_label: str) -> SafeString:
    label = _("%(header)s in row %(number)s")
    return mark_safe(
        "".join(_input(cell, row, label % {"header": cell["header"], "number": row_label}) for cell in cells)
    )


def _input(cell: Mapping[str, Any], row: int, label: str) -> str:
    text, invalid = cell["text"], 'aria-invalid="true"' if cell["faulty"] else ""
    return (
        f'<td><input type="text" name="cell-{row:d}-{cell["index"]:d}" value="{escape(text)}" size="{len(text) + 1}" '
        f'dir="auto" {invalid} aria-label="{escape(label)}"></td>'
    )
