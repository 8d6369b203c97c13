"""The outcome of reading a file of courses. Every row is planned, left out, or has a problem."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from planning.domain.classes.sections import Section
from planning.domain.courses import Course
from planning.domain.money import format_number
from planning.domain.text import gettext as _
from planning.tables.problems import CellProblem, list_rows


class Reason(StrEnum):
    BY_VALUE = "by_value"
    FULL_SIZE = "full_size"
    EMPTY = "empty"
    NO_BAND = "no_band"
    VARIABLE_UNITS = "variable_units"
    ZERO_UNITS = "zero_units"
    REPEAT = "repeat"
    BY_HAND = "by_hand"
    TOTAL = "total"
    NOTE = "note"
    TITLE = "title"
    HEADER = "header"
    HIDDEN = "hidden"
    OTHER_TERM = "other_term"
    FURTHER_ROW = "further_row"
    JOINED = "joined"


# The reader's own judgements that a row is no record. The user can overrule each.
JUDGED = (Reason.TOTAL, Reason.NOTE, Reason.TITLE, Reason.HEADER, Reason.HIDDEN)


@dataclass(frozen=True)
class LeftOut:
    reason: Reason
    column: str = ""
    value: str = ""

    def __str__(self) -> str:
        return {
            Reason.BY_VALUE: _("%(column)s is “%(value)s”"),
            Reason.FULL_SIZE: _("Full-size class (%(value)s or more students)"),
            Reason.EMPTY: _("Empty class (no students)"),
            Reason.NO_BAND: _("The class size is in no size band"),
            Reason.VARIABLE_UNITS: _("Variable units"),
            Reason.ZERO_UNITS: _("Zero units"),
            Reason.REPEAT: _("Repeats an earlier row"),
            Reason.BY_HAND: _("Left out by you"),
            Reason.TOTAL: _("A total, not a course"),
            Reason.NOTE: _("A note or heading, not a course"),
            Reason.TITLE: _("A title, not a course"),
            Reason.HEADER: _("A further row of headers"),
            Reason.HIDDEN: _("Hidden in the file"),
            Reason.OTHER_TERM: _("Another term"),
            Reason.FURTHER_ROW: _("A further meeting or teacher of a section"),
            Reason.JOINED: _("Taught together with another section"),
        }[self.reason] % {"column": self.column, "value": self.value}


@dataclass(frozen=True, slots=True)
class PlannedRow:
    course: Course
    from_rates: frozenset[str]


@dataclass(frozen=True, slots=True)
class Rounding:
    """A converted fee or wage that had to be rounded."""

    row: int
    column: str
    written: Decimal
    divisor: Decimal
    result: Decimal


@dataclass(frozen=True)
class IndividualStudy:
    """A proposal to leave out the rows that have one of these values in a column."""

    column: str
    classes: dict[str, int]  # Each value, and how many planned classes have it.

    @property
    def values(self) -> list[str]:
        return list(self.classes)


@dataclass
class CourseReading:
    planned: dict[int, PlannedRow] = field(default_factory=dict)
    left_out: dict[int, LeftOut] = field(default_factory=dict)
    problems: list[CellProblem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)  # How the file was read.
    warnings: list[str] = field(default_factory=list)  # What looks wrong in it.
    roundings: list[Rounding] = field(default_factory=list)
    repeats: list[int] = field(default_factory=list)  # Rows equal to an earlier one.
    currency: str = ""
    sections: dict[int, Section] = field(default_factory=dict)  # All that are stored, each under its first row.
    # A later row of a section, or the first row of a section that joins a class, to the row that stands for it.
    further_rows: dict[int, int] = field(default_factory=dict)
    joined_rows: dict[int, int] = field(default_factory=dict)
    # The first rows of each class that shared meetings suggest and the listing does not declare.
    suggested: list[list[int]] = field(default_factory=list)
    individual_study: IndividualStudy | None = None
    # The classes that have problems and may be small, each with its size as far as it is known.
    blocked: list[int] = field(default_factory=list)

    @property
    def courses(self) -> tuple[Course, ...]:
        return tuple(row.course for row in self.planned.values())

    @property
    def planned_repeats(self) -> list[int]:
        return [number for number in self.repeats if number in self.planned]

    @property
    def problem_rows(self) -> list[int]:
        return list(dict.fromkeys(problem.row for problem in self.problems))

    @property
    def rows_read(self) -> int:
        return len(self.planned) + len(self.left_out) + len(self.problem_rows)

    def left_out_by_reason(self) -> dict[LeftOut, list[int]]:
        rows = defaultdict(list)
        for number, why in self.left_out.items():
            rows[why].append(number)
        return dict(sorted(rows.items(), key=lambda pair: -len(pair[1])))

    def describe_left_out(self) -> list[str]:
        return [
            _("Left out: %(count)s × %(reason)s (%(rows)s).")
            % {"count": format_number(len(rows)), "reason": why, "rows": list_rows(rows)}
            for why, rows in self.left_out_by_reason().items()
            if why.reason not in (Reason.FURTHER_ROW, Reason.JOINED)
        ]
