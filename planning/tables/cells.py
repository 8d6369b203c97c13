"""A cell as a file gives it, and as text."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from planning.domain.common.folding import PERSIAN_LETTERS, fold, tidy
from planning.domain.common.money import plain

Cell = str | int | float | date | time | timedelta
# What the caller knows a header to stand for, or "". Synonyms give the same.
Meaning = Callable[[str], str]

# Marks of direction, joiners, the soft hyphen and spaces without width.
_INVISIBLE = "".join(
    map(chr, [0xAD, 0x61C, 0x180E, *range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x2070), 0xFEFF])
)
_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩", "0123456789" * 2, _INVISIBLE)
_UNSEEN = _INVISIBLE + " \t\r\n\xa0\u202f\u3000"
_FORMULA_START = re.compile(r"'*[=+\-@]")
PERCENT, SCALED = "%", ","
BETWEEN_CELLS = " · "


class Marked(float):
    """A workbook's number whose format adds to its meaning: PERCENT, SCALED to thousands, or a currency's sign."""

    __slots__ = ("mark",)
    mark: str

    def __new__(cls, value: float, mark: str) -> "Marked":
        number = super().__new__(cls, value)
        number.mark = mark
        return number

    def __reduce__(self) -> tuple[type["Marked"], tuple[float, str]]:
        return Marked, (float(self), self.mark)

    # Equal cells are read once, and 25% must not pass for a bare 0.25.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Marked) and (float(self), self.mark) == (float(other), other.mark)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((float(self), self.mark))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip(_UNSEEN)


def filled(cells: Sequence[Cell]) -> list[int]:
    """The positions of the cells that show something."""
    return [index for index, cell in enumerate(cells) if cell != "" and not is_blank(cell)]


def exact_number(cell: int | float) -> Decimal:
    """A workbook's number as Excel shows it: 15 digits, which drops the noise of binary fractions."""
    return (
        Decimal(cell)
        if isinstance(cell, int) or (cell.is_integer() and abs(cell) <= 2**53)
        else Decimal(f"{cell:.15g}")
    )


def cell_text(cell: Cell) -> str:
    if isinstance(cell, str):
        if cell.isalnum() and cell.isascii():
            return cell  # Most cells: a number or a code.
        return "" if is_blank(cell) else tidy(cell)
    if isinstance(cell, Marked) and cell.mark == PERCENT:
        return f"{plain(exact_number(cell).scaleb(2))}%"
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


def header_key(header: str) -> str:
    """Equal for spellings of one header. One without letters or digits, such as “#”, stands for itself."""
    return fold(header) or header


def value_key(text: str) -> str:
    """Equal for one value in any case, spacing or letter forms. Signs count: -1 is not 1."""
    return "".join(latin_digits(text).casefold().translate(PERSIAN_LETTERS).split())


def row_text(cells: Sequence[Cell]) -> str:
    """What a row says, in one line."""
    return BETWEEN_CELLS.join(cell_text(cells[index])[:200] for index in filled(cells)[:30])


def count_known(cells: Iterable[Cell], meaning: Meaning) -> int:
    """How many different things a row's cells name as headers."""
    return len({meaning(cell) for cell in cells if isinstance(cell, str) and cell} - {""})


def guard_text(text: str) -> str:
    """Stop a spreadsheet from running text in a CSV file as a formula."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard_text(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text
