"""Finished text as a Persian reader expects it: their digits, and signs and codes that keep their order.

Everything else works with the digits 0 to 9. Pages, charts, workbooks and mails call this last.
"""

import re
from datetime import date
from functools import lru_cache

from babel import Locale, UnknownLocaleError

from planning.domain.common.dates import DAY_MARK, is_persian, jalali_text
from planning.domain.common.translation import current_locale

LEFT_TO_RIGHT, RIGHT_TO_LEFT, END = "\u2066", "\u2067", "\u2069"

_DIGITS = str.maketrans("0123456789%", "۰۱۲۳۴۵۶۷۸۹٪")
_SEPARATORS = str.maketrans(",.", "٬٫")
_AMOUNT = re.compile(r"\D{0,2}(?:\d+|\d{1,3}(?:,\d{3})+)(?:\.\d+)?%?")
_LETTER = "A-Za-zÀ-ÖØ-öø-ɏ"
_WORD = rf"[{_LETTER}0-9]+(?:[-_./:@&'’=?!]+[{_LETTER}0-9]+)*[+#]*"
_LATIN = rf"(?=[-0-9_./]{{0,20}}[{_LETTER}]){_WORD}"
_RUN = re.compile(
    # A quoted number is shown as it was written, since the question may be what its point or comma means.
    r"(?P<quoted>(?<=[“«])[-+0-9][ -~]*(?=[”»]))"
    rf"|(?P<latin>{_LATIN}(?:[,;:.]? {_LATIN}| {_WORD}(?![,%]\S))*)"
    # A dash does not join, so that a range such as 4–10 is read from the right, as its two fields are.
    r"|(?:(?<![\w)])[-−+±])?[$€£₹]?[0-9۰-۹]+(?:[-_.,:/٬٫][0-9۰-۹]+)*[%٪]?"
)
# Beside Persian digits, a middle dot would read as a zero.
_MARKS = str.maketrans("·“”", "|«»")
_PAUSES = {",": "،", ";": "؛"}
_PAUSE = re.compile(r"(?<=[\u0600-\u06ff\u2069»])[,;](?= )|[,;](?= [\u0600-\u06ff])")
_MARKED_DAY = re.compile(rf"{DAY_MARK}(\d{{4}}-\d\d-\d\d)")


@lru_cache
def known_locale(code: str) -> Locale:
    """The nearest one that has data: there is none for English in Iran, say."""
    for candidate in (code, code.partition("_")[0]):
        try:
            return Locale.parse(candidate)
        except (UnknownLocaleError, ValueError):
            continue
    return Locale("en")


@lru_cache
def _runs_leftwards(code: str) -> bool:
    return known_locale(code).text_direction == "rtl"


def is_right_to_left() -> bool:
    return _runs_leftwards(current_locale())


def own_digits(number: str) -> str:
    """One number or ID, with no invisible marks, so that it can be read back from a field."""
    if not is_persian():
        return number
    return (number.translate(_SEPARATORS) if _AMOUNT.fullmatch(number) else number).translate(_DIGITS)


def _set_run(match: re.Match[str]) -> str:
    run = match[0]
    if match["latin"] or match["quoted"]:
        keeps_order = run[0].isalpha() and run[-1].isalpha()
    else:
        keeps_order = run[0].isdigit() and run[-1].isdigit() and bool(_AMOUNT.fullmatch(run))
        run = own_digits(run)
    return run if keeps_order else f"{LEFT_TO_RIGHT}{run}{END}"


def typeset(text: str) -> str:
    """Digits that belong to Latin words, as in MAJ-101, stay Latin."""
    if not is_right_to_left():
        return text
    if DAY_MARK in text:
        text = _MARKED_DAY.sub(_as_jalali, text)
    if is_persian():
        text = text.translate(_MARKS)
    return _PAUSE.sub(lambda pause: _PAUSES[pause[0]], _RUN.sub(_set_run, text))


def _as_jalali(match: re.Match[str]) -> str:
    try:
        return jalali_text(date.fromisoformat(match[1]))
    except ValueError:
        return match[1]


def typeset_apart(text: str) -> str:
    """For a place that is laid out from the left in every language, such as a chart."""
    return f"{RIGHT_TO_LEFT}{typeset(text)}{END}" if text and is_right_to_left() else text
