"""A cell as a file gives it, and as text."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from planning.domain.money import plain
from planning.domain.names import PERSIAN_LETTERS, tidy

Cell = str | int | float | date | time | timedelta
# How many cells of a row the caller knows as headers.
CountHeaders = Callable[[Sequence[Cell]], int]

_DIGITS = str.maketrans(
    "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2, "\u200c\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e"
)
_FORMULA_START = re.compile(r"'*[=+\-@]")


def exact_number(cell: int | float) -> Decimal:
    """A workbook's number as Excel shows it: 15 digits, which drops the noise of binary fractions."""
    return (
        Decimal(cell)
        if isinstance(cell, int) or (cell.is_integer() and abs(cell) <= 2**53)
        else Decimal(f"{cell:.15g}")
    )


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return tidy(cell)
    if isinstance(cell, bool):
        return str(cell)
    if isinstance(cell, int | float):
        return plain(exact_number(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date().isoformat()
    return str(cell)


def latin_digits(text: str) -> str:
    """Persian, Arabic and full-width digits as 0 to 9, without the invisible marks that come with them."""
    if text.isascii():
        return text
    return "".join(
        character if unicodedata.category(character) == "No" else unicodedata.normalize("NFKC", character)
        for character in text.translate(_DIGITS)
    ).strip()


def value_key(text: str) -> str:
    """Equal for one value in any case, spacing or letter forms. Signs count: -1 is not 1."""
    return "".join(latin_digits(text).casefold().translate(PERSIAN_LETTERS).split())


def guard_text(text: str) -> str:
    """Stop a spreadsheet from running text in a CSV file as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard_text(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text
