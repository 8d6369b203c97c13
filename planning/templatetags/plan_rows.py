"""The table of every best plan. A page has a hundred rows, which a template loop is slow to write."""

from collections.abc import Iterable
from decimal import Decimal
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from planning.domain.common.money import format_money, format_number

register = template.Library()


@register.simple_tag
def plan_rows(
    plans: Iterable[tuple[int, Decimal]], currency: str, starred: int, star_label: str, adopted: int | str
) -> SafeString:
    rows = []
    for sessions, profit in plans:
        remarks = []
        if sessions == starred:
            remarks.append(f"★ {star_label}")
        if sessions == adopted:
            remarks.append("✓ " + _("Adopted"))
        if profit < 0:
            remarks.append(_("Makes a loss"))
        link = f'<a href="?plan={sessions:d}#plan" data-plan="{sessions:d}">{escape(format_number(sessions))}</a>'
        rows.append(
            f'<tr> <th scope="row">{link}</th> '
            f'<td class="num{" loss" * (profit < 0)}">{escape(format_money(profit, currency))}</td> '
            f"<td>{escape(' '.join(remarks))}</td> </tr>"
        )
    return mark_safe("\n".join(rows))
