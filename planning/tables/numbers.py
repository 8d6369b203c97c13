"""A cell as a number, in every way that people write one."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from babel.numbers import list_currencies

from planning.tables.cells import Cell, cell_text, exact_number, latin_digits

POINT, COMMA = "point", "comma"

_SHAPE = re.compile(
    r"(?P<before>[^\d.,٫]*(?:[^\W\d]\. ?)?)(?P<digits>[.,٫]?\d[\d.,٫ '/]*(?:[eE][+-]?\d{1,3})?)(?P<after>\D*)"
)
_SEPARATORS = str.maketrans({"٬": " ", "،": ",", "’": "'", "٪": "%", "−": "-"})
_STYLES = {
    POINT: re.compile(r"(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:[.٫](\d*))?([eE][+-]?\d+)?"),
    COMMA: re.compile(r"(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:[,٫](\d*))?([eE][+-]?\d+)?"),
}
_CURRENCIES = {code.casefold(): code for code in list_currencies()} | {
    "$": "USD", "us$": "USD", "dollar": "USD", "dollars": "USD", "€": "EUR", "euro": "EUR", "euros": "EUR",
    "£": "GBP", "₹": "INR", "rs": "Rs", "kr": "kr", "rial": "IRR", "rials": "IRR", "rls": "IRR", "ریال": "IRR",
    "ريال": "IRR", "toman": "Toman", "tomans": "Toman", "تومان": "Toman",
}  # fmt: skip
_COUNT_WORDS = {"unit", "units", "credit", "credits", "cr", "student", "students", "session", "sessions"}
_COUNT_WORDS |= {"واحد", "نفر", "جلسه"}


@dataclass(frozen=True)
class Written:
    """A number's value under each decimal mark that can explain how it was written."""

    readings: Mapping[str, Decimal]
    percent: bool = False
    currency: str = ""

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


@lru_cache(maxsize=4096, typed=True)
def read_written(cell: Cell) -> Written | None:
    """None if the cell is not a number."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Written(dict.fromkeys(_STYLES, exact_number(cell)))
    original = cell_text(cell)
    if original.isascii() and original.isdigit() and len(original) < 100:
        return Written(dict.fromkeys(_STYLES, Decimal(original)))
    shape = len(original) < 100 and _SHAPE.fullmatch(latin_digits(original).translate(_SEPARATORS))
    if not shape:
        return None
    digits = shape["digits"].strip()
    if digits.startswith("0/") or re.search("[۰-۹]/", original):
        # In Persian typing a slash marks decimals, but before three digits it may mark thousands, as a point may.
        digits = digits.replace("/", "." if re.fullmatch(r"[1-9]\d{0,2}(/\d{3})+", digits) else "٫")
    marks = shape["before"] + " " + shape["after"]
    if digits[-1] in ".," and shape["after"].startswith("-"):
        marks = marks.replace(" -", " ")  # 120,- is a whole amount.
    negative = "-" in marks or ("(" in marks and ")" in marks)
    word = re.sub(r"[-+()%'.]|درصد", "", marks).strip().casefold()
    currency = _CURRENCIES.get(word, word if len(word) == 1 and unicodedata.category(word) == "Sc" else "")
    if word and not currency and word not in _COUNT_WORDS:
        return None
    readings = {}
    for style, pattern in _STYLES.items():
        if match := pattern.fullmatch(digits):
            whole = re.sub(r"\D", "", match[1])
            readings[style] = Decimal(f"{'-' * negative}{whole or 0}.{match[2] or 0}{match[3] or ''}")
    return Written(readings, "%" in marks or "درصد" in marks, currency) if readings else None


def currency_in_header(header: str) -> str:
    """As in “Fee (rial)”. Many codes are also words, such as ALL and TRY, so a code counts only in brackets."""
    for word in re.findall(r"[^\W\d_]+|[$€£₹]", header):
        currency = _CURRENCIES.get(word.casefold(), "")
        if currency and (currency.casefold() != word.casefold() or currency == "Toman" or f"({currency})" in header):
            return currency
    return ""
