"""What is settled for a file as a whole, or asked: decimal marks, dates, percentages and seats."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, partial

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import plain
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Group, Scheme
from planning.importing.vocabulary.amounts import settle_scales
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.labels import settle_date_order
from planning.importing.vocabulary.mapping import NUMBER_FIELDS, ColumnMapping
from planning.importing.vocabulary.reading import ListingReading
from planning.importing.vocabulary.shapes import holds_seat_pairs, seat_pair
from planning.tables.cells import Cell, cell_text
from planning.tables.field_numbers import settle_styles
from planning.tables.measures import measure_of
from planning.tables.numbers import POINT, read_written
from planning.tables.problems import AmbiguityError
from planning.tables.table import Table

_PERSIAN_ONLY = re.compile("[پچژگکی]")


class NoCapacityError(PlanningError):
    pass


@dataclass(frozen=True)
class Conventions:
    """What was settled for the file as a whole."""

    styles: dict[Field, str]
    date_order: str
    overhead_in_percent: bool
    persian: bool
    seats: str = ""  # "free" or "taken", where students are written as “3 / 20”.
    seats_left: bool = False  # The students are the capacity less the number in their column.
    scales: Mapping[Field, int] = field(default_factory=dict)  # As the headers give them, such as thousands.


def settle_conventions(records: Table, mapping: ColumnMapping, scheme: Scheme, reading: ListingReading) -> Conventions:
    numbers = {kind: records.column(header) for kind, header in mapping.columns.items() if kind in NUMBER_FIELDS}
    scales, notices = settle_scales(mapping.columns)
    reading.notices += notices
    styles, notices = settle_styles(
        numbers, mapping.columns, given=mapping.options.decimal, delimiter=records.delimiter
    )
    reading.notices += notices
    date_order = "dmy"
    if Field.ID in mapping.columns:
        header = mapping.columns[Field.ID]
        scorer = cache(partial(_scorer, scheme, styles[Field.STUDENTS]))
        pairs = Counter(zip(records.column(header), numbers[Field.STUDENTS], strict=True))
        date_order, notices = settle_date_order(
            ((cell, scorer(students)) for cell, students in pairs), header, mapping.options.date_order
        )
        reading.notices += notices
    texts = [*records.headers]
    for header in [*mapping.name_columns, *filter(None, [mapping.columns.get(Field.TEACHER)])]:
        texts += (cell for cell in set(records.column(header)) if isinstance(cell, str))
    in_percent = _overhead_in_percent(numbers.get(Field.OVERHEAD, []), styles.get(Field.OVERHEAD, POINT), mapping)
    persian = bool(_PERSIAN_ONLY.search(" ".join(texts)))
    seats, header = _seats(numbers[Field.STUDENTS], mapping), mapping.columns[Field.STUDENTS]
    has_capacity = Field.CAPACITY in (*mapping.columns, *mapping.defaults)
    if seats == "free" and not holds_seat_pairs(Counter(numbers[Field.STUDENTS])) and numbers[Field.STUDENTS]:
        if not has_capacity:
            message = _("Column “%(column)s” is read as free seats, so a column of capacities is needed too.")
            raise NoCapacityError(message % {"column": header})
        seats_left = True
    else:
        seats_left = not seats and Field.CAPACITY in mapping.columns and bool(with_clue([header], "seats_left"))
    if seats_left:
        notice = _("The students are the seats in column “%(seats)s” less the free ones in column “%(free)s”.")
        reading.notices.append(
            notice % {"seats": mapping.columns.get(Field.CAPACITY, Field.CAPACITY.label), "free": header}
        )
    return Conventions(styles, date_order, in_percent, persian, seats, seats_left, scales)


def _seats(cells: list[Cell], mapping: ColumnMapping) -> str:
    if mapping.options.seats or not holds_seat_pairs(Counter(cells)):
        return mapping.options.seats
    pairs = {cell: pair for cell in dict.fromkeys(cells) if (pair := seat_pair(cell))}
    example = max(pairs, key=lambda cell: 0 < 2 * pairs[cell][0] < pairs[cell][1])
    first, seats = pairs[example]
    words = {
        "column": mapping.columns[Field.STUDENTS],
        "text": cell_text(example),
        "first": first,
        "rest": seats - first,
    }
    raise AmbiguityError(
        _("Column “%(column)s” has cells such as “%(text)s”. Is the first number the free seats or the taken ones?")
        % words,
        "seats",
        {
            "free": _("Free seats, so the number of students is %(rest)d") % words,
            "taken": _("Taken seats, so the number of students is %(first)d") % words,
        },
    )


def _scorer(scheme: Scheme, style: str, students: Cell) -> Callable[[Group], int]:
    """Scores a group ID by whether its size band fits the row's students."""
    written = read_written(students)
    count = written and written.readings.get(style)
    band = scheme.band_of(int(count)) if count and count.is_finite() else None
    return lambda group: 2 * (group.band == band) + (group in scheme)


def _overhead_in_percent(cells: list[Cell], style: str, mapping: ColumnMapping) -> bool:
    """Whether numbers without a percent sign are percentages. A lone large one is a mistake, not a format."""
    if mapping.options.overhead_in:
        return mapping.options.overhead_in == "percent"
    found = [written for written in map(read_written, cells) if written and written.readings.get(style)]
    bare = [written.readings[style] for written in found if not written.percent and not written.currency]
    above_one, header = [number for number in bare if number > 1], mapping.columns.get(Field.OVERHEAD, "")
    small = [number for number in bare if 0 < number < 1 or (number == 1 and not above_one)]
    if small and (measure_of(header).percent or (1 in small and any(written.percent for written in found))):
        words = {"column": header, "number": plain(small[0]), "hundredfold": plain(small[0] * 100)}
        raise AmbiguityError(
            _("Column “%(column)s” is in percent, but has numbers such as %(number)s. What does that stand for?")
            % words,
            "overhead_in",
            {"percent": _("%(number)s%% of income") % words, "share": _("%(hundredfold)s%% of income") % words},
        )
    if above_one and measure_of(header).percent:
        return True
    if len(above_one) * 2 <= len(bare) or max(above_one) > 100:
        return False
    words = {"column": header, "number": f"{above_one[0].normalize():f}"}
    raise AmbiguityError(
        _("Column “%(column)s” has numbers above 1, such as %(number)s. Overhead is a share of income, such as 0.75. "
          "Are these percentages?") % words,
        "overhead_in",
        {"percent": _("Yes: %(number)s is %(number)s%% of income") % words, "share": _("No: list them as problems")},
    )  # fmt: skip
