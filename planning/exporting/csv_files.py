"""CSV downloads. Courses and bounds are written so that they import again unchanged."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from planning.domain.common.fields import Field
from planning.domain.common.money import exact, plain
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import in_english
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.ledger import LineKind, ledger_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Group, Scheme, in_table_order
from planning.exporting.ledger_files import detail_columns
from planning.tables.cells import cell_text, guard_text
from planning.tables.problems import CellProblem
from planning.tables.table import Table

Value = str | int | Decimal | None

_COURSE_COLUMNS = (Field.NAME, Field.UNITS, Field.STUDENTS, Field.BAND, Field.DEGREE, Field.CATEGORY, Field.ID)
_COURSE_COLUMNS_AFTER_ID = (Field.SESSIONS, Field.FEE, Field.WAGE, Field.OVERHEAD, Field.TEACHER)


def _written(value: Value) -> str:
    if value is None or isinstance(value, str):
        return guard_text(in_english(value or ""))
    return number_text(value)


def number_text(value: int | Decimal) -> str:
    """Exact, and read back as the same number."""
    text = plain(value)
    # 62.125 could be taken for sixty-two thousand; 62.1250 cannot.
    return text + "0" if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text) else text


def write_csv(rows: Iterable[Sequence[Value]]) -> bytes:
    """With a byte-order mark, without which Excel garbles Persian. Our own words are English in any language."""
    text = io.StringIO()
    csv.writer(text).writerows([_written(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def courses_csv(courses: Iterable[PlannedClass]) -> bytes:
    rows: list[Sequence[Value]] = [[field.header for field in (*_COURSE_COLUMNS, *_COURSE_COLUMNS_AFTER_ID)]]
    rows += (
        [course.name, course.units, course.students, *course.group, course.group.id,
         course.sessions, course.fee, course.wage, course.overhead, course.teacher]
        for course in courses
    )  # fmt: skip
    return write_csv(rows)


def template_csv(scheme: Scheme) -> bytes:
    """Only the columns that must be typed, with a sample row for each size band."""
    fields = (Field.NAME, Field.UNITS, Field.STUDENTS)
    rows: list[Sequence[Value]] = [
        [
            *(field.header for field in fields),
            "Degree",
            "Category",
            *(field.header for field in _COURSE_COLUMNS_AFTER_ID),
        ]
    ]
    for index, band in enumerate(scheme.bands):
        degree, category = (
            scheme.degrees[index % len(scheme.degrees)],
            scheme.categories[index % len(scheme.categories)],
        )
        name = _("Sample course %(number)d") % {"number": index + 1}
        rows.append([name, 3, band.most, degree, category, min(12, 4 * index + 4), 240, 60, "20%", None])
    return write_csv(rows)


def bounds_csv(bounds: Mapping[Group, Bounds]) -> bytes:
    header = [Field.ID.header, Field.LOWER.header, Field.UPPER.header]
    return write_csv([header, *([group.id, *bounds[group]] for group in in_table_order(bounds))])


@exact
def plan_csv(inputs: Inputs, plan: Plan) -> bytes:
    """A row for each line of the ledger. The fixed cost and cancellation fees are in the column of overhead."""
    lines = ledger_of(inputs, plan.sessions_of)
    more = detail_columns(lines)
    rows: list[Sequence[Value]] = [
        [_("Course"), _("Teacher"), _("Group ID"), _("Group"), _("Units"), _("Students"), _("Approved sessions"),
         _("Planned sessions"), _("Income"), _("Overhead"), _("Wages"), _("Profit"), *more]
    ]  # fmt: skip
    for line in lines:
        amounts = line.income, line.overhead + line.other, line.wages, line.profit
        if line.kind is LineKind.FIXED:
            rows.append([_("Fixed cost of the semester"), *[None] * 7, *amounts])
            continue
        small = line.course if line.is_small else None
        group = (small.group.id, inputs.scheme.label(small.group)) if small else (None, line.kind.label)
        rows.append(
            [line.name, line.teacher, *group, line.course.units if line.course else None, line.students,
             small.sessions if small else None, line.sessions, *amounts, *(text_of(line) for text_of in more.values())]
        )  # fmt: skip
    return write_csv(rows)


def problem_rows_csv(table: Table, problems: Iterable[CellProblem]) -> bytes:
    messages = defaultdict(list)
    for problem in problems:
        messages[problem.row].append(problem.remark)
    rows: list[Sequence[Value]] = [[_("Row"), _("Problem"), *table.headers]]
    rows += ([str(row), " ".join(texts), *map(cell_text, table.rows[row])] for row, texts in messages.items())
    return write_csv(rows)
