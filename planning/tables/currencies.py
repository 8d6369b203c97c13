"""Currencies by their codes, signs and names. One sign may stand for several."""

import unicodedata
from functools import lru_cache

from babel.numbers import list_currencies

from planning.domain.common.money import standard_currency

# The first currency is taken where nothing says otherwise.
_SIGNS = {
    sign: codes.split()
    for signs, codes in {
        "$ dollar dollars دلار": "USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP BRL UYU DOP JMD TTD BBD BSD FJD NAD XCD",
        "us$ $us u$s": "USD", "a$ au$ $a": "AUD", "c$ ca$ can$ $ca cdn$": "CAD", "nz$": "NZD", "s$ sg$": "SGD",
        "hk$": "HKD", "nt$": "TWD", "mx$ mex$": "MXN", "r$ reais": "BRL", "peso pesos": "MXN ARS CLP COP PHP UYU DOP",
        "€ euro euros یورو": "EUR", "£ pound pounds": "GBP EGP LBP SYP SDG", "e£": "EGP",
        "¥ ￥": "JPY CNY", "円 yen jp¥": "JPY", "元 yuan rmb cn¥": "CNY", "₩ 원": "KRW",
        "₹": "INR", "rs ₨ rupee rupees": "Rs INR PKR LKR NPR MUR", "৳ tk taka": "BDT", "rm ringgit": "MYR",
        "rp rupiah": "IDR", "฿ baht": "THB", "₫ đ": "VND", "₱": "PHP", "₺ tl lira": "TRY", "zł zl złoty": "PLN",
        "kč": "CZK", "ft": "HUF", "lei": "RON", "лв": "BGN", "₽ руб рублей р": "RUB", "₴ грн": "UAH", "₸ тг": "KZT",
        "kr": "kr SEK NOK DKK ISK", "fr sfr": "CHF XOF XAF", "₪ nis": "ILS", "₦ naira": "NGN", "r rand": "ZAR",
        "ksh": "KES", "tsh": "TZS", "ush": "UGX", "so'm som сум": "UZS KGS", "kd": "KWD", "bs": "BOB VES",
        "₵ gh₵": "GHS", "s/": "PEN", "dh dhs dirham dirhams درهم": "AED MAD", "دإ": "AED",
        "sr رس": "SAR", "؋ افغانی": "AFN", "dinar dinars دینار": "IQD JOD KWD BHD DZD TND RSD",
        "rial rials riyal riyals rls ریال ريال ﷼": "IRR SAR QAR OMR YER", "toman tomans تومان تومن irt": "Toman",
    }.items()
    for sign in signs.split()
}  # fmt: skip
_CODES = {code.casefold(): code for code in list_currencies()}


@lru_cache(maxsize=1024)
def currencies_of(sign: str) -> tuple[str, ...]:
    """Every currency that a code, sign or name may stand for, the likeliest first."""
    key = sign.casefold().replace(".", "").strip()
    if key in _SIGNS:
        return tuple(_SIGNS[key])
    # As in “CAD $” and “$1,200 CAD”.
    bare = "".join(letter for letter in key if letter.isalpha())
    if bare in _CODES and all(unicodedata.category(mark) in ("Sc", "Zs") for mark in key.replace(bare, "")):
        return (_CODES[bare],)
    return (key,) if len(key) == 1 and unicodedata.category(key) == "Sc" else ()


def currency_of(sign: str) -> str:
    return next(iter(currencies_of(sign)), "")


def may_be_same(sign: str, other: str) -> bool:
    return not set(currencies_of(sign)).isdisjoint(currencies_of(other))


def is_same_currency(first: str, second: str) -> bool:
    return standard_currency(first).casefold() == standard_currency(second).casefold()


def may_mean(sign: str, currency: str) -> bool:
    """Whether a sign or name that was written may stand for a semester's currency."""
    return may_be_same(sign, currency) or is_same_currency(currency_of(sign), currency)
