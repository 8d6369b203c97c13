"""A cell as a number, in every way that people write one."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from planning.tables.cells import PERCENT, SCALED, Cell, Marked, cell_text, exact_number, latin_digits
from planning.tables.currencies import currency_of

POINT, COMMA = "point", "comma"

_SHAPE = re.compile(
    r"(?P<before>[^\d.,٫]*(?:[^\W\d]/?\.[^\d.,٫]*){0,2})"
    # The point in Rs.1200 ends the abbreviation.
    r"(?P<digits>(?:(?<![^\W\d])(?<!/)[.,٫])?\d[\d.,٫ '/]*(?:[eE][+-]?\d{1,3})?)(?P<after>\D*)"
)
_WHOLE_AMOUNT = re.compile(r"(?<=\d)(?:[.,][-–—]{1,2}| ?/[-=])(?=\D*$)")  # As in 120,- and 1,200/-.
_PLAIN_DECIMAL = re.compile(r"[0-9]{1,30}\.[0-9]{1,2}")  # Three places could be thousands.
_DIGIT = re.compile(r"\d")
_SEPARATORS = str.maketrans({"٬": " ", "،": ",", "’": "'", "٪": "%", "−": "-"})
_STYLES = {
    POINT: re.compile(r"(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:[.٫](\d*))?([eE][+-]?\d+)?"),
    COMMA: re.compile(r"(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:[,٫](\d*))?([eE][+-]?\d+)?"),
}
_COUNT_WORDS = {"unit", "units", "credit", "credits", "cr", "student", "students", "session", "sessions"}
_COUNT_WORDS |= {"واحد", "نفر", "جلسه"}


@dataclass(frozen=True)
class Written:
    """A number's value under each decimal mark that can explain how it was written."""

    readings: Mapping[str, Decimal]
    percent: bool = False
    currency: str = ""
    sign: str = ""  # The currency as it was written, which may stand for several.

    @property
    def ambiguous(self) -> bool:
        return len(set(self.readings.values())) > 1


@lru_cache(maxsize=4096, typed=True)
def read_written(cell: Cell) -> Written | None:
    """None if the cell is not a number."""
    if isinstance(cell, Marked) and cell.mark == PERCENT:
        return Written(dict.fromkeys(_STYLES, exact_number(cell).scaleb(2)), percent=True)
    if isinstance(cell, Marked) and cell.mark != SCALED:
        return Written(dict.fromkeys(_STYLES, exact_number(cell)), currency=currency_of(cell.mark), sign=cell.mark)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return Written(dict.fromkeys(_STYLES, exact_number(cell)))
    if isinstance(cell, str) and _PLAIN_DECIMAL.fullmatch(cell):
        return Written({POINT: Decimal(cell)})
    original = cell_text(cell)
    if original.isascii() and original.isdigit() and len(original) < 100:
        return Written(dict.fromkeys(_STYLES, Decimal(original)))
    text = _WHOLE_AMOUNT.sub("", latin_digits(original).translate(_SEPARATORS)) if len(original) < 100 else ""
    if not (shape := _SHAPE.fullmatch(text)):
        return None
    digits = shape["digits"].strip()
    if digits.startswith("0/") or re.search("[۰-۹]/", original):
        digits = digits.replace("/", "٫")
    if re.fullmatch(r"[1-9]\d{0,2}(٫\d{3})+", digits):
        # The Persian decimal mark and the slash are also typed for thousands, as a point may be.
        digits = digits.replace("٫", ".")
    marks = shape["before"] + " " + shape["after"]
    negative = "-" in marks or ("(" in marks and ")" in marks)
    word = re.sub(r"[-+()%'.]|درصد", "", marks).strip().casefold()
    currency = currency_of(word)
    if word and not currency and word not in _COUNT_WORDS:
        return None
    readings = {}
    for style, pattern in _STYLES.items():
        if match := pattern.fullmatch(digits):
            whole = re.sub(r"\D", "", match[1])
            readings[style] = Decimal(f"{'-' * negative}{whole or 0}.{match[2] or 0}{match[3] or ''}")
    return Written(readings, "%" in marks or "درصد" in marks, currency, word * bool(currency)) if readings else None


def is_numeric(cell: Cell) -> bool:
    """Whether a cell is a number or a date, or starts as a number does: no header or title does."""
    if not isinstance(cell, str):
        return True
    return cell[:1].isdigit() or (bool(_DIGIT.search(cell)) and len(cell) < 30 and read_written(cell) is not None)
