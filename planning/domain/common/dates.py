"""Jalali dates, shown and typed. What is stored is always Gregorian."""

import re
from datetime import date

from persiantools.jdatetime import JalaliDate

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import current_locale
from planning.domain.common.translation import gettext as _

# Django knows no other calendar, so its Persian formats write this before an ISO date, for `typeset` to convert.
DAY_MARK = "\N{INVISIBLE SEPARATOR}"

_JALALI_YEARS = range(1300, 1500)
_GREGORIAN_YEARS = range(1900, 2200)
_TYPED = re.compile(r"(\d{1,4}) ?[-/.٫] ?(\d\d?) ?[-/.٫] ?(\d{1,4})")


def is_persian() -> bool:
    return current_locale().partition("_")[0] == "fa"


def jalali_text(day: date) -> str:
    """Such as 1403/07/01. A day before that calendar began stays as it is."""
    if not 622 < day.year < 9999:
        return day.isoformat()
    jalali = JalaliDate(date(day.year, day.month, day.day))
    return f"{jalali.year}/{jalali.month:02}/{jalali.day:02}"


def day_in_name(day: date) -> str:
    """In the reader's calendar, with hyphens, since the name of a file can hold no slash."""
    return jalali_text(day).replace("/", "-") if is_persian() else day.isoformat()


def read_day(text: str) -> date:
    """A Jalali date with its year first or last, or a Gregorian one with its year first. The year tells which."""
    if match := _TYPED.fullmatch(text.strip()):
        first, month, last = map(int, match.groups())
        try:
            if first in _GREGORIAN_YEARS:
                return date(first, month, last)
            for year, day in ((first, last), (last, first)):
                if year in _JALALI_YEARS:
                    found: date = JalaliDate(year, month, day).to_gregorian()
                    return found
        except ValueError:
            raise PlanningError(_("The calendar has no such day.")) from None
    raise PlanningError(_("Write the date as year/month/day, with all four digits of the year."))
