"""The numbers of a field. The decimal mark is settled for a whole column, never cell by cell."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import PERSIAN_LETTERS
from planning.domain.common.money import ZERO, currency_name, exact, format_number, plain
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, cell_text
from planning.tables.currencies import may_mean
from planning.tables.numbers import POINT, read_written
from planning.tables.problems import AmbiguityError

MONEY_FIELDS = (Field.FEE, Field.WAGE)
_PADDED = re.compile(r"[.,٫/]\d\d[0۰٠](?!\d)")  # Nobody writes 1.2 as 1.200, unless a format pads every number.
# No “m” or “mil”: some accountants mean a thousand by them, and others a million.
_ZEROS = {"thousand": 3, "k": 3, "million": 6, "billion": 9, "bn": 9, "trillion": 12}
_ZEROS |= {"هزار": 3, "میلیون": 6, "ملیون": 6, "میلیارد": 9}
_SCALE_WORD = re.compile("|".join(_ZEROS), re.IGNORECASE | re.ASCII)
_SCALED = re.compile(
    rf"(?P<number>.{{0,60}}?\d)(?P<words>(?:[\s\u200c]?(?a:{_SCALE_WORD.pattern})){{1,2}})s?(?!\w)"
    r"(?:(?: and| و|,)? (?P<more>\d.{0,60})|(?P<rest>\D*))",
    re.IGNORECASE,
)
_IN_WORDS = re.compile(r"[\w.] +[^\W\d]|\d[^\W\d]")


def _shifted(number: Decimal, zeros: int) -> Decimal:
    sign, digits, exponent = number.as_tuple()
    return Decimal((sign, digits + (0,) * max(zeros, 0), int(exponent) + min(zeros, 0)))


def as_share(percentage: Decimal) -> Decimal:
    return _shifted(percentage, -2)


def read_number(cell: Cell, style: str, field: Field) -> Decimal:
    """A cell's value in its column's style. A percentage comes back as a share."""
    written = read_written(cell)
    if written is None:
        if cell_text(cell).startswith("="):
            raise PlanningError(_("This formula has no saved result. Open the file in Excel and save it again."))
        if re.match(r"#[^\W\d]", cell_text(cell)):
            raise PlanningError(_("This is a formula's error, not a number."))
        raise PlanningError(
            _("This is not a number.") if cell_text(cell) else _("This is empty, but a number is needed.")
        )
    if style not in written.readings:
        raise PlanningError(
            _("This column writes decimals with a point, as in 1,234.5, but this number does not.")
            if style == POINT
            else _("This column writes decimals with a comma, as in 1.234,5, but this number does not.")
        )
    if written.percent and field is not Field.OVERHEAD:
        raise PlanningError(_("A percentage cannot be used here."))
    if written.currency and field not in MONEY_FIELDS and isinstance(cell, str):
        raise PlanningError(_("An amount of money cannot be used here."))
    return as_share(written.readings[style]) if written.percent else written.readings[style]


@dataclass
class _Evidence:
    votes: Counter[str]
    doubtful: list[Cell]
    plain_cells: int

    @property
    def style(self) -> str:
        return self.votes.most_common(1)[0][0] if self.votes else ""


def _gather(cells: Sequence[Cell]) -> _Evidence:
    evidence = _Evidence(Counter(), [], 0)
    for cell, count in Counter(cells).items():
        written = read_written(cell) if isinstance(cell, str) else None
        if written is None:
            continue
        if written.ambiguous:
            evidence.doubtful.append(cell)
        elif len(written.readings) == 1:
            evidence.votes[next(iter(written.readings))] += count
        else:
            evidence.plain_cells += count
    return evidence


def _style_by_size(field: Field, evidence: _Evidence) -> str:
    """No course has 3,000 units or sessions, so there `3.000` is three. A class may have 1,000 students, though."""
    if not evidence.doubtful or field in MONEY_FIELDS:
        return ""
    readings = [written.readings for cell in evidence.doubtful if (written := read_written(cell))]
    as_decimal, as_thousands = sorted(readings[0], key=lambda style: abs(readings[0][style]))
    if field is not Field.STUDENTS:
        return as_decimal
    if any(reading[as_decimal] % 1 for reading in readings):
        return as_thousands
    return "" if evidence.plain_cells else as_decimal


def settle_styles(
    columns: Mapping[Field, Sequence[Cell]], headers: Mapping[Field, str], *, given: str, delimiter: str
) -> tuple[dict[Field, str], list[str]]:
    """Each column's decimal mark, from its own cells or else the file's, and notices of what was assumed."""
    evidence = {field: _gather(cells) for field, cells in columns.items()}
    own = {field: found.style or _style_by_size(field, found) for field, found in evidence.items()}
    padded = any(
        isinstance(cell, str) and _PADDED.search(cell)
        for field in columns.keys() - set(MONEY_FIELDS)
        for cell in set(columns[field])
    )
    styles, notices = {}, []
    for field, found in evidence.items():
        in_money = {own[other] for other in MONEY_FIELDS if own.get(other)}
        in_file = in_money or set(own.values()) - {""}
        if own[field] or given or not found.doubtful:
            styles[field] = own[field] or given or POINT
        elif len(in_file) == 1:
            styles[field] = next(iter(in_file))
            # 0.75 in another column is no reason to take 198.000 for 198, unless that column is padded too.
            if field in MONEY_FIELDS and not padded and _reads_as_decimals(found.doubtful[0], styles[field]):
                others = (cell for other in MONEY_FIELDS if own.get(other) for cell in set(columns[other]))
                if not any(isinstance(cell, str) and re.search(r"[.,]\d{3}", cell) for cell in others):
                    notices.append(_assume_or_ask(headers[field], found.doubtful, styles[field]))
        else:
            styles[field] = POINT
            notices.append(_assume_or_ask(headers[field], found.doubtful, POINT * (delimiter == "," and not in_file)))
    return styles, notices


def _reads_as_decimals(doubtful: Cell, style: str) -> bool:
    written = read_written(doubtful)
    return written is not None and abs(written.readings[style]) == min(map(abs, written.readings.values()))


def _assume_or_ask(header: str, doubtful: list[Cell], likely: str) -> str:
    """A notice that the `likely` decimal mark was taken. Asks if there is none, or a cell looks like 198.000."""
    padded = next((cell for cell in doubtful if _PADDED.search(cell_text(cell))), None)
    written = read_written(padded or doubtful[0])
    assert written is not None
    values = written.readings
    words = {"column": header, "text": cell_text(padded or doubtful[0])}
    if likely and not padded:
        message = _("In column “%(column)s”, “%(text)s” was read with decimals, not thousands: as %(number)s.")
        return message % {**words, "number": format_number(values[likely])}
    small = min(values, key=lambda style: abs(values[style]))
    labels = {
        style: _("It has decimals: %(number)s") if style == small else _("It has thousands: %(number)s")
        for style in values
    }
    raise AmbiguityError(
        _("The number format is ambiguous. In column “%(column)s”, does “%(text)s” have decimals or thousands?")
        % words,
        "decimal",
        {style: label % {"number": plain(values[style])} for style, label in labels.items()},
    )


@exact
def parse_typed(text: str, field: Field = Field.FEE, currency: str = "") -> Decimal:
    """A number typed into a form, a flag or a mapping, where the decimal mark is always a point.

    An amount may be in words, as in “1.5 million”. If it names a currency, that must be `currency`, where one is given.
    """
    found = _SCALED.fullmatch(text.translate(PERSIAN_LETTERS)) if field in MONEY_FIELDS else None
    if not found:
        return _in_digits(text, field, currency)
    zeros = sum(_ZEROS[word.lower()] for word in _SCALE_WORD.findall(found["words"]))
    amount = _shifted(_in_digits(f"{found['number']} {found['rest'] or ''}", field, currency), zeros)
    if not found["more"]:
        return amount
    # As in “1 million and 500 thousand”. Without its word, the 500 might mean thousands or not.
    more = parse_typed(found["more"], field, currency) if _SCALED.fullmatch(found["more"]) else ZERO
    if not (0 < more < 10**zeros and amount > 0):
        raise _not_an_amount()
    return amount + more


def _not_an_amount() -> PlanningError:
    return PlanningError(_("This is not a number. Write it like 1,500,000 or 1.5 million."))


def _in_digits(text: str, field: Field, currency: str) -> Decimal:
    written = read_written(text)
    if written is None and field in MONEY_FIELDS and _IN_WORDS.search(text):
        raise _not_an_amount()
    if written and POINT not in written.readings:
        raise PlanningError(_("Write decimals with a point, as in 1,234.5."))
    if written and written.sign and currency and not may_mean(written.sign, currency):
        names = {"typed": currency_name(written.currency), "own": currency_name(currency)}
        raise PlanningError(_("This is in %(typed)s, but the semester is in %(own)s. Nothing is converted.") % names)
    return read_number(text, POINT, field)
