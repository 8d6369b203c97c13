"""Template filters for money and numbers, and the tags that place a chart or link to a page of a list."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from django import template
from django.utils.html import format_html, json_script
from django.utils.safestring import SafeString

from planning.domain.common import money as formats
from planning.domain.model.scheme import shown_name
from planning.services.plans.reports import moment

register = template.Library()

Number = Decimal | Fraction | int | None
NOT_DEFINED = "\N{EN DASH}"


@register.filter
def money(value: Number, currency: str) -> str:
    return NOT_DEFINED if value is None else formats.format_money(value, currency)


@register.filter
def amount(value: Number, currency: str) -> str:
    """Money without its currency, for tables whose caption names it."""
    return NOT_DEFINED if value is None else formats.format_amount(value, currency)


@register.filter
def rate(value: Decimal, currency: str) -> str:
    """A fee or wage: padded like money, but never rounded, since totals are worked out from it."""
    return formats.format_number(value, max(formats.display_places(value, currency), formats.decimal_places(value)))


@register.filter
def number(value: Number | float, places: int | None = None) -> str:
    if value is None:
        return NOT_DEFINED
    return formats.format_number(Fraction(value) if isinstance(value, float) else value, places)


@register.filter
def percent(share: Number | float, places: int = 1) -> str:
    return NOT_DEFINED if share is None else formats.format_percent(share, places)


@register.filter
def signed(text: str) -> str:
    """A plus sign before a formatted difference that is above zero."""
    positive = not text.startswith(formats.MINUS) and any(digit in text for digit in "123456789")
    return f"+{text}" if positive else text


register.filter(moment)
register.filter(formats.currency_name)
register.filter(shown_name)


@register.simple_tag
def chart(name: str, figure: dict[str, Any], label: str, size: str = "") -> SafeString:
    return format_html(
        '<div class="chart {3}" id="{0}" data-figure="{0}-figure" role="figure" aria-label="{1}" dir="ltr"></div>{2}',
        name,
        label,
        json_script(figure, f"{name}-figure"),
        size,
    )


@register.simple_tag(takes_context=True)
def page_link(context: template.RequestContext, page_number: int, parameter: str) -> str:
    """Django's `querystring` cannot take the parameter's name from a variable, and a page may have two pagers."""
    query = context.request.GET.copy()
    query[parameter or "page"] = str(page_number)
    return f"?{query.urlencode()}"
