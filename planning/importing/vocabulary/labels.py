"""Size bands, degrees, categories, contracts and group IDs as people, and Excel, write them."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from functools import lru_cache

from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import originals
from planning.domain.model.scheme import Band, Group, Scheme, shown_name
from planning.domain.model.teachers import Contract
from planning.tables.cells import Cell, cell_text, latin_digits
from planning.tables.problems import AmbiguityError

_SAME_MEANING = [
    {fold(name) for name in names.split("|")}
    for names in (
        "BSc|BS|BA|Bachelor|Bachelors|Bachelor's degree|کارشناسی|لیسانس",
        "MSc|MS|MA|MEng|MBA|Master|Masters|Master's degree|Master of Science|کارشناسی ارشد|ارشد|فوق لیسانس",
        "PhD|DPhil|Dr|Doctor|Doctorate|Doctoral|Doctor of Philosophy|دکتری|دکترا|دکتر|دکتری تخصصی",
        "basic|general|foundation|پایه|عمومی",
        "specialised|specialized|special|specialist|main|major|تخصصی|اصلی",
        "laboratory|lab|labs|workshop|practical|آزمایشگاه|آزمایشگاهی|کارگاه|کارگاهی|عملی",
    )
]
_CONTRACTS = {
    contract: {fold(name) for name in names.split("|")}
    for contract, names in (
        (Contract.SALARIED, "salaried|salary|on salary|حقوق بگیر|حقوق ثابت|موظف"),
        (Contract.PER_SESSION, "per session|by session|sessional|overload|جلسه ای|حق التدریس|حق التدریسی"),
    )
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH_NAMES = {name: number for number, name in enumerate(_MONTHS, start=1)} | {"ene": 1, "fév": 2, "mär": 3, "mrz": 3}
_NAMED_MONTH = re.compile(
    r"(?:(?P<day>\d\d?)[-./ ]+(?P<name>[^\W\d]{3,9})|(?P<first>[^\W\d]{3,9})[-./ ]+(?P<second>\d\d?))"
    r"[-./, ]+(?:20)?(?P<year>\d\d)"
)
DATE_ORDERS = ("dmy", "mdy", "ymd")


@lru_cache(maxsize=1024)
def _meanings(name: str) -> frozenset[int]:
    parts = {fold(part) for part in [name, *re.split(r"[/,&]| or | and | و ", name)]}
    return frozenset(index for index, names in enumerate(_SAME_MEANING) if parts & names)


def _as_position(text: str) -> int | None:
    match = re.fullmatch(r"(\d{1,3})(?:[.,]0+)?", latin_digits(text))
    return int(match[1]) if match else None


def recognise(text: str, names: Sequence[str], *, by_number: bool = True) -> int | None:
    """The position among `names` that a number, a name or a synonym stands for, if there is exactly one."""
    position = _as_position(text)
    if by_number and position and position <= len(names):
        return position
    key, meanings = fold(text), _meanings(text)
    tests: list[Callable[[str], object]] = [
        lambda name: name == text,
        lambda name: key and fold(name) == key,
        lambda name: key and key in map(fold, name.split("/")),
        lambda name: meanings & _meanings(name),
        lambda name: name in originals(text),
    ]
    for fits in tests:
        if found := [position for position, name in enumerate(names, start=1) if fits(name)]:
            return found[0] if len(found) == 1 else None
    return None


def read_position(text: str, names: Sequence[str], *, by_number: bool = True) -> int:
    position = recognise(text, names, by_number=by_number)
    if position is None:
        known = ", ".join(f"{position} ({shown_name(name)})" for position, name in enumerate(names, start=1))
        sentence = _("This is not one of: %(known)s.") if text else _("This is empty, but needs one of: %(known)s.")
        raise PlanningError(sentence % {"known": known})
    return position


def recognise_contract(text: str) -> Contract | None:
    return next((contract for contract, names in _CONTRACTS.items() if fold(text) in names), None)


def read_contract(text: str) -> str:
    """A Contract's value, or nothing for an empty cell."""
    if text and not (contract := recognise_contract(text)):
        raise PlanningError(_("A contract is “Salaried” or “Per session”."))
    return contract.value if text and contract else ""


def read_band(cell: Cell, scheme: Scheme) -> int:
    """A band's number or its range. A range that Excel made a date is certain, because ranges run upwards."""
    text = latin_digits(cell_text(cell)).casefold()
    position = _as_position(text)
    if position and position <= len(scheme.bands):
        return position
    numbers = [int(number) for number in re.findall(r"\d{1,5}", text)]
    if month := next((number for number, name in enumerate(_MONTHS, start=1) if name in text), None):
        numbers = [month, *numbers[:1]]
    elif len(numbers) == 3:
        numbers = numbers[1:] if numbers[0] > 31 else numbers[:2]
    if 1 <= len(numbers) <= 2 and (band := Band(min(numbers), max(numbers))) in scheme.bands:
        return scheme.bands.index(band) + 1
    known = ", ".join(f"{position} ({band.span})" for position, band in enumerate(scheme.bands, start=1))
    raise PlanningError(_("This is not one of the size bands: %(known)s.") % {"known": known})


def _date_parts(cell: Cell) -> tuple[int, int, int] | None:
    """Day, month and short year, if Excel made a date of an ID. In text the first two may be either way round."""
    if isinstance(cell, date):
        return cell.day, cell.month, cell.year % 100
    text = latin_digits(cell_text(cell))
    if match := re.fullmatch(r"20(\d\d)[-./](\d\d?)[-./](\d\d?)(?:[ T]0?0:00(?::00)?)?", text):
        return int(match[3]), int(match[2]), int(match[1])
    if match := re.fullmatch(r"(\d\d?)[-./](\d\d?)[-./]20(\d\d)|(\d\d?)/(\d\d?)/(0\d)", text):
        day, month, year = (int(part) for part in match.groups() if part)
        return day, month, year
    named = _NAMED_MONTH.fullmatch(text.casefold())
    if named and (name := named["name"] or named["first"])[:3] in _MONTH_NAMES:
        return int(named["day"] or named["second"]), _MONTH_NAMES[name[:3]], int(named["year"])
    return None


def read_group(cell: Cell, date_order: str = "dmy") -> Group:
    if parts := _date_parts(cell):
        return Group(*(parts["dmy".index(letter)] for letter in date_order))
    text = latin_digits(cell_text(cell))
    if not text:
        raise PlanningError(_("This is empty, but a group ID such as 2.1.3 is needed."))
    return Group.parse(re.sub(r"(?<=\d) ?[-_/,٫.] ?(?=\d)", ".", text.lstrip("'")))


def read_known_group(cell: Cell, scheme: Scheme, date_order: str) -> Group:
    group = read_group(cell, date_order)
    if group not in scheme:
        raise PlanningError(
            _("The classification has no group %(id)s: it has %(bands)d size bands, %(degrees)d degrees and "
              "%(categories)d categories.")
            % {"id": group.id, "bands": len(scheme.bands), "degrees": len(scheme.degrees),
               "categories": len(scheme.categories)}
        )  # fmt: skip
    return group


def looks_like_group(cell: Cell) -> bool:
    try:
        read_group(cell)
    except PlanningError:
        return False
    return True


def settle_date_order(
    cells: Iterable[tuple[Cell, Callable[[Group], int]]], header: str, given: str
) -> tuple[str, list[str]]:
    """The order in which Excel read IDs as dates. Each cell comes with a score of how well a group fits its row."""
    dates = [(cell, score) for cell, score in cells if _date_parts(cell)]
    if not dates:
        return "dmy", []
    order = given
    if not order:
        groups = {order: [read_group(cell, order) for cell, _score in dates] for order in DATE_ORDERS}
        scores = {
            order: sum(score(group) for group, (_cell, score) in zip(found, dates, strict=True))
            for order, found in groups.items()
        }
        order, *rivals = (order for order in DATE_ORDERS if scores[order] == max(scores.values()))
        for index, (cell, _score) in enumerate(dates):
            if any(groups[rival][index] != groups[order][index] for rival in rivals):
                raise AmbiguityError(
                    _("Excel turned the IDs in column “%(column)s” into dates. Which ID was “%(text)s”?")
                    % {"column": header, "text": cell_text(cell)},
                    "date_order",
                    {choice: groups[choice][index].id for choice in (order, *rivals)},
                )
    notice = _("Excel turned the IDs in column “%(column)s” into dates. They were recovered: “%(text)s” is %(id)s.")
    first = dates[0][0]
    return order, [notice % {"column": header, "text": cell_text(first), "id": read_group(first, order).id}]
