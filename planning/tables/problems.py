"""What can be wrong with a file, and what must be asked about it."""

from collections.abc import Sequence
from dataclasses import dataclass

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext

_LISTED_ROWS = 8
_LISTED_PROBLEMS = 200
_SHOWN_CHARACTERS = 60


@dataclass(frozen=True, slots=True)
class CellProblem:
    row: int
    column: str  # The header; empty when the whole row is meant.
    value: str
    message: str

    @property
    def remark(self) -> str:
        """For a place that already names the row."""
        return f"{self.column}: {self.message}" if self.column else self.message

    def __str__(self) -> str:
        if not self.column:
            place = _("Row %(row)s")
        elif self.value:
            place = _("Row %(row)s, column “%(column)s”, value “%(value)s”")
        else:
            place = _("Row %(row)s, column “%(column)s”")
        return f"{place % {'row': self.row, 'column': self.column, 'value': shorten(self.value)}}: {self.message}"


class ProblemsError(PlanningError):
    def __init__(self, problems: Sequence[CellProblem]) -> None:
        self.problems = problems
        lines = [str(problem) for problem in problems[:_LISTED_PROBLEMS]]
        if len(problems) > len(lines):
            lines.append(_("… and %(count)s more.") % {"count": format_number(len(problems) - len(lines))})
        heading = ngettext("%(count)s problem was found:", "%(count)s problems were found:", len(problems))
        super().__init__("\n".join([heading % {"count": format_number(len(problems))}, *lines]))


class AmbiguityError(PlanningError):
    """A reading that only the user can settle, by giving `option` one of `choices` (value to label)."""

    def __init__(self, message: str, option: str, choices: dict[str, str], *, several: bool = False) -> None:
        super().__init__(message)
        self.option, self.choices = option, choices
        self.several = several  # Whether more than one choice may be given, each on a line of its own.


def shorten(text: str, most: int = _SHOWN_CHARACTERS) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def list_rows(rows: Sequence[int]) -> str:
    listed = ", ".join(map(str, rows[:_LISTED_ROWS])) + (", …" if len(rows) > _LISTED_ROWS else "")
    return ngettext("row %(rows)s", "rows %(rows)s", len(rows)) % {"rows": listed}
