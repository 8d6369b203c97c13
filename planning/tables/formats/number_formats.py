"""What a workbook's number format makes of a number."""

import math
import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import lru_cache, partial

from planning.tables.cells import PERCENT, SCALED, Cell, Marked
from planning.tables.currencies import currencies_of

Shown = Callable[[float], Cell]

# The formats that Excel knows by number. Its currency formats are left out: their sign depends on the viewer's locale.
BUILT_IN = {9: "0%", 10: "0%", 46: "[h]"} | dict.fromkeys([*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)], "d")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_NUMBER_ERROR = "#NUM!"


def plain_number(value: float) -> Cell:
    return value if math.isfinite(value) else _NUMBER_ERROR


def marked(mark: str, value: float) -> Cell:
    return Marked(value, mark) if math.isfinite(value) else _NUMBER_ERROR


@lru_cache(maxsize=512)
def shown_by(code: str, from_1904: bool = False) -> Shown:
    code = code[:255].partition(";")[0]
    bare = re.sub("general|standard", "0", _LITERAL.sub("", code), flags=re.IGNORECASE)
    literal = "".join("".join(parts) for parts in _LITERAL.findall(code))
    if re.search(r"\[(h+|m+|s+)\]", code, re.IGNORECASE):
        return _duration
    if "%" in bare:
        return partial(marked, PERCENT)
    if re.search("[dmyhs]", bare, re.IGNORECASE) and "#" not in bare:
        return partial(_moment, datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30))
    if literal.strip() in ("%", "٪"):
        return lambda value: marked(PERCENT, value / 100)
    if re.search(r"[0#],+(?![0#,])", bare):
        return partial(marked, SCALED)
    sign = re.sub(r"[-+()\s\u200e\u200f]", "", literal + re.sub(r"[\d#?.,@E/]", "", bare))
    return partial(marked, sign) if currencies_of(sign) else plain_number


def _duration(days: float) -> Cell:
    return timedelta(seconds=round(days * 86400)) if abs(days) < 10**6 else plain_number(days)


def _moment(epoch: datetime, days: float) -> Cell:
    if not 0 <= days < 2_900_000:
        return plain_number(days)
    moment = epoch + timedelta(seconds=round(days * 86400))
    return moment.time() if days < 1 else _day_or_moment(moment)


def _day_or_moment(moment: datetime) -> date:
    return moment.date() if moment.time() == time() else moment


def iso_moment(text: str) -> Cell:
    try:
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        return text
    return moment.time() if moment.year < 1900 else _day_or_moment(moment)
