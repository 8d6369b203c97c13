"""The outcome of reading a file of courses. Every row is planned, left out, or has a problem."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from planning.domain.classes.sections import PlannedRow, Section
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.planned_classes import PlannedClass
from planning.importing.vocabulary.findings import Finding
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.tables.problems import CellProblem, list_rows


class LeftOutReason(StrEnum):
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
JUDGED = (LeftOutReason.TOTAL, LeftOutReason.NOTE, LeftOutReason.TITLE, LeftOutReason.HEADER, LeftOutReason.HIDDEN)


@dataclass(frozen=True)
class LeftOut:
    reason: LeftOutReason
    column: str = ""
    value: str = ""

    def __str__(self) -> str:
        if self.reason is LeftOutReason.FULL_SIZE and not self.value:
            return _("Full-size class (it reaches its minimum size)")
        return {
            LeftOutReason.BY_VALUE: _("%(column)s is “%(value)s”"),
            LeftOutReason.FULL_SIZE: _("Full-size class (%(value)s or more students)"),
            LeftOutReason.EMPTY: _("Empty class (no students)"),
            LeftOutReason.NO_BAND: _("The class size is in no size band"),
            LeftOutReason.VARIABLE_UNITS: _("Variable units"),
            LeftOutReason.ZERO_UNITS: _("Zero units"),
            LeftOutReason.REPEAT: _("Repeats an earlier row"),
            LeftOutReason.BY_HAND: _("Left out by you"),
            LeftOutReason.TOTAL: _("A total, not a course"),
            LeftOutReason.NOTE: _("A note or heading, not a course"),
            LeftOutReason.TITLE: _("A title, not a course"),
            LeftOutReason.HEADER: _("A further row of headers"),
            LeftOutReason.HIDDEN: _("Hidden in the file"),
            LeftOutReason.OTHER_TERM: _("Another term"),
            LeftOutReason.FURTHER_ROW: _("A further meeting or teacher of a section"),
            LeftOutReason.JOINED: _("Taught together with another section"),
        }[self.reason] % {"column": self.column, "value": self.value}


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
class ListingReading:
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
    findings: list[Finding] = field(default_factory=list)  # What the values showed plainly, and was applied.
    mapping: ColumnMapping = field(default_factory=ColumnMapping)  # The one that was given, with those findings.
    nothing_to_join: str = ""  # Why joining by meetings, which was asked for, cannot work.

    @property
    def courses(self) -> tuple[PlannedClass, ...]:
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
            if why.reason not in (LeftOutReason.FURTHER_ROW, LeftOutReason.JOINED)
        ]
