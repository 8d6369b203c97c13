"""Exact decimal arithmetic, and the one place where amounts are rounded for display."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal, getcontext, localcontext
from fractions import Fraction
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar

from babel import numbers

from planning.domain.common.folding import fold
from planning.domain.common.translation import current_locale, gettext, gettext_noop, joined
from planning.domain.common.typesetting import known_locale

ZERO = Decimal(0)
MINUS = "\N{MINUS SIGN}"

_IRANIAN = {
    # Translators: the Iranian rial, as a word after an amount.
    gettext_noop("IRR"): {"irr", "rial", "rials", "rls", "ریال"},
    gettext_noop("Toman"): {"irt", "toman", "tomans", "تومان", "تومن"},
}

# Python's default of 28 digits would silently round the products of large amounts.
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def exact(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Run a function with enough digits that sums and products of accepted inputs are never rounded."""

    @wraps(function)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if getcontext().prec == _WIDE.prec:
            return function(*args, **kwargs)
        with localcontext(_WIDE):
            return function(*args, **kwargs)

    return wrapper


def plain(amount: Decimal | int) -> str:
    """The exact value for files and JSON: no exponent, separators or trailing zeros."""
    if not amount:
        return "0"
    text = format(Decimal(amount), "f")
    return text.rstrip("0").rstrip(".") if "." in text else text


def decimal_places(amount: Decimal) -> int:
    return len(plain(amount).partition(".")[2])


def rounded(amount: Decimal | Fraction | int, places: int) -> Decimal:
    """Halves go away from zero, as in Excel."""
    if isinstance(amount, Fraction):
        amount = _WIDE.divide(amount.numerator, amount.denominator)
    return _WIDE.quantize(amount, _last_place(places)) or ZERO


@lru_cache
def _last_place(places: int) -> Decimal:
    return Decimal(1).scaleb(-places)


@lru_cache
def _symbols(locale: str) -> dict[int, str]:
    """Babel's own formatting is too slow for the thousands of amounts in a chart, so only its symbols are used."""
    return {
        ord(","): numbers.get_group_symbol(known_locale(locale)),
        ord("."): numbers.get_decimal_symbol(known_locale(locale)),
        ord("-"): MINUS,
    }


@lru_cache
def _currency_places(currency: str) -> int | None:
    return numbers.get_currency_precision(currency) if numbers.is_currency(currency) else None


def display_places(amount: Decimal | Fraction | int, currency: str) -> int:
    places = _currency_places(currency)
    if places is None:
        return 0 if amount == int(amount) else 2
    return places


def format_number(value: Decimal | Fraction | int, places: int | None = None) -> str:
    """A number with the reader's separators: in full, or rounded to `places`."""
    if type(value) is int and not places:
        return f"{value:,d}".translate(_symbols(current_locale()))
    if places is None:
        places = 2 if isinstance(value, Fraction) else decimal_places(Decimal(value))
    return f"{rounded(value, places):,.{places}f}".translate(_symbols(current_locale()))


def format_amount(amount: Decimal | Fraction | int, currency: str = "") -> str:
    """Money for a table whose caption names the currency."""
    return format_number(amount, display_places(amount, currency))


def format_short(amount: Decimal, currency: str = "") -> str:
    """Such as 2.3B, for a label with little room."""
    if abs(amount) < 10_000:
        return format_amount(amount, currency)
    return numbers.format_compact_decimal(amount, locale=_language(current_locale()), fraction_digits=1).replace(
        "-", MINUS
    )


def _language(locale: str) -> str:
    return known_locale(locale).language


def standard_currency(name: str) -> str:
    """One spelling for each currency, so that a rial is known as a rial, and never taken for a toman."""
    code = name.upper() if numbers.is_currency(name.upper()) else name
    return next((own for own, spellings in _IRANIAN.items() if fold(name) in spellings), code)


def currency_name(currency: str) -> str:
    """For a caption. The rial and the toman have names in the reader's language; others go by their codes."""
    standard = standard_currency(currency)
    return gettext(standard) if standard in _IRANIAN else currency


def currency_affixes(currency: str) -> tuple[str, str]:
    """What stands before and after an amount: a sign such as $ leads, a code or a word follows."""
    return _affixes(currency, current_locale()) if currency else ("", "")


@lru_cache
def _affixes(currency: str, locale: str) -> tuple[str, str]:
    # By language alone: a semester has one currency, so a regional "US$" would only be clutter.
    symbol = (
        currency_name(currency)
        if standard_currency(currency) in _IRANIAN
        else numbers.get_currency_symbol(currency, _language(locale))
    )
    return ("", f"\N{NO-BREAK SPACE}{symbol}") if symbol[-1].isalpha() else (symbol, "")


def format_money(amount: Decimal | Fraction | int, currency: str = "") -> str:
    before, after = currency_affixes(currency)
    digits = format_amount(amount, currency)
    sign = MINUS if digits.startswith(MINUS) else ""
    return f"{sign}{before}{digits.removeprefix(sign)}{after}"


def format_money_in_words(amount: Decimal, currency: str = "") -> str:
    """Such as $16.9 million, for a headline. Below a million it is given in full."""
    if amount < 1_000_000:
        return format_money(amount, currency)
    before, after = currency_affixes(currency)
    language = _language(current_locale())
    places = 2 if amount.adjusted() % 3 == 0 else 1
    words = numbers.format_compact_decimal(amount, format_type="long", locale=language, fraction_digits=places)
    return f"{before}{words}{after}"


def money_to_store(amount: Decimal, currency: str) -> str:
    """As `format_money`, but a later reader gets the currency's name in their own language."""
    if standard_currency(currency) not in _IRANIAN:
        return format_money(amount, currency)
    return joined("\N{NO-BREAK SPACE}", [format_amount(amount, currency), currency_name(currency)])


def format_percent(share: Decimal | Fraction | float, places: int = 1) -> str:
    """A share such as 0.125 as 12.5%, without trailing zeros."""
    percent = _WIDE.multiply(share, 100) if isinstance(share, Decimal) else Fraction(share) * 100
    return format_number(rounded(percent, places)) + "%"
