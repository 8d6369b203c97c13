"""Warnings about values that can be read, but look wrong."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold, words
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.model.teachers import is_named
from planning.importing.sections.evidence.terms import far_apart, reads_as_term
from planning.importing.sections.section_rows import CONVERSION_PLACES
from planning.importing.vocabulary.amounts import unapplied_measures
from planning.importing.vocabulary.cancellations import planned_though_cancelled
from planning.importing.vocabulary.headers import match_header, with_clue
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.reading import LeftOutReason, ListingReading
from planning.importing.vocabulary.totals import Label, label_of
from planning.tables.cells import Cell, cell_text
from planning.tables.field_numbers import MONEY_FIELDS
from planning.tables.problems import list_rows, shorten
from planning.tables.table import Outside, Table

_USUAL_MOST_UNITS = 30
_OUTLIER_FACTOR = 100
_TINY_WAGE_FACTOR = 5000
_SHORTENED = re.compile(r"\d[.,]\d{1,5}E\+\d\d")
_COLUMN_LETTER = re.compile(r" \[[A-Z]+\]$")  # What tells a repeated header from the first.
_WOMEN = set(words("women female females girls f زن دختر خواهران"))
_MEN = set(words("men male males boys m مرد پسر برادران"))


def find_warnings(table: Table, mapping: ColumnMapping, reading: ListingReading) -> list[str]:
    return [
        *unapplied_measures(
            table, mapping, (row for row, why in reading.left_out.items() if why.reason is LeftOutReason.NOTE)
        ),
        *planned_though_cancelled(table, reading),
        *_possible_totals(table, reading),
        *(_mixed_terms(table, mapping, reading) if mapping.by_values else ()),
        *(_parts_of_a_section(reading) if mapping.by_values else ()),
        *_wage_warnings(reading),
        *_outliers(reading),
        *_repeats(mapping, reading),
        *_column_warnings(table, mapping, reading),
        *_unread_parts(table, mapping),
        *_roundings(reading),
    ]


def _possible_totals(table: Table, reading: ListingReading) -> Iterator[str]:
    named = [number for number, section in reading.sections.items() if label_of(section.name) >= Label.CLEAR]
    if rows := [number for number in named if number not in table.kept]:
        message = _("Some rows are named like totals, but do not add up the rows beside them, so they are read as "
                    "classes (%(rows)s).")  # fmt: skip
        yield message % {"rows": list_rows(rows)}


def _mixed_terms(table: Table, mapping: ColumnMapping, reading: ListingReading) -> Iterator[str]:
    """Signs of several terms that no column tells apart, so that none can be chosen."""
    if Field.TERM in (*mapping.columns, *mapping.declined):
        return
    notes = (row for row, why in reading.left_out.items() if why.reason is LeftOutReason.NOTE)
    headings = [" ".join(filter(None, map(cell_text, table.rows[row]))) for row in notes if row in table.rows]
    headings += (row.text for row in table.outside.values() if row.why is Outside.TITLE)
    terms = list({fold(text): text for text in headings if reads_as_term(text)}.values())
    if len(terms) < 2 and Field.DATES in mapping.columns:
        terms = far_apart(table.value_counts(mapping.columns[Field.DATES]))
    if len(terms) > 1:
        message = _("The file seems to hold several terms (“%(one)s”, “%(other)s”), which are all read as one "
                    "semester. Keep one term in the file, or add a column headed Term.")  # fmt: skip
        yield message % {"one": shorten(terms[0]), "other": shorten(terms[1])}


def _parts_of_a_section(reading: ListingReading) -> Iterator[str]:
    """Some listings give a section a row for each programme, with that programme's students."""
    alike = defaultdict(list)
    for number, one in reading.sections.items():
        if one.name and is_named(one.teacher) and not (one.section_id or one.together or one.joined):
            alike[one.name, one.teacher, one.meetings].append(number)
    # Where all of them are planned, the warning of shared names says it.
    partly = (rows for rows in alike.values() if 0 < sum(row in reading.planned for row in rows) < len(rows))
    if found := sorted(row for rows in partly for row in rows):
        message = _("Some small classes have the name and teacher of a larger one (%(rows)s). If such rows are one "
                    "class, give them one label in a column headed Together, or join them.")  # fmt: skip
        yield message % {"rows": list_rows(found)}


def _wage_warnings(reading: ListingReading) -> Iterator[str]:
    courses = reading.courses
    like_income = [number for number, row in reading.planned.items() if 0 < row.course.wage == row.course.income]
    income = sum(course.income for course in courses)
    session_cost = sum(course.units * course.wage for course in courses)  # Salaries too, which have the same rate.
    if like_income:
        yield _(
            "The wage column looks like income: it equals students × units × fee (%(rows)s). "
            "Wage is read as the pay for one unit in one session."
        ) % {"rows": list_rows(like_income)}
    elif 0 < income < session_cost:
        yield _("One session's wages exceed the whole income. Is the wage for a full term, and not for one session?")
    elif 0 < session_cost * _TINY_WAGE_FACTOR < income:
        yield _("Wages are tiny beside the income. Are they in thousands, or in another currency than the fees?")
    if courses and not income:
        yield _("Every fee is zero, so the courses have no income.")
    if courses and not any(course.wage for course in courses):
        yield _("Every wage is zero, so sessions cost nothing.")


def _outliers(reading: ListingReading) -> Iterator[str]:
    if many_units := [number for number, row in reading.planned.items() if row.course.units > _USUAL_MOST_UNITS]:
        yield _("Some courses have more than %(most)d units (%(rows)s). Is the right column matched to units?") % {
            "most": _USUAL_MOST_UNITS,
            "rows": list_rows(many_units),
        }
    for field in MONEY_FIELDS:
        amounts = {number: amount for number, row in reading.planned.items() if (amount := getattr(row.course, field))}
        if not amounts:
            continue
        usual = sorted(amounts.values())[len(amounts) // 2]
        low, high = usual / _OUTLIER_FACTOR, usual * _OUTLIER_FACTOR
        if odd := [number for number, amount in amounts.items() if not low <= amount <= high]:
            yield _("%(field)s is over %(factor)d times larger or smaller than the usual %(usual)s in %(rows)s.") % {
                "field": field.label,
                "factor": _OUTLIER_FACTOR,
                "usual": format_number(usual),
                "rows": list_rows(odd),
            }


def _repeats(mapping: ColumnMapping, reading: ListingReading) -> Iterator[str]:
    if reading.repeats and not mapping.leave_out_repeats:
        yield ngettext(
            "%(count)d row is an exact duplicate of an earlier one (%(rows)s). Counted as planned courses: %(twice)d.",
            "%(count)d rows are exact duplicates of earlier ones (%(rows)s). Counted as planned courses: %(twice)d.",
            len(reading.repeats),
        ) % {"count": len(reading.repeats), "rows": list_rows(reading.repeats), "twice": len(reading.planned_repeats)}
    repeats = set(reading.repeats)
    rows_by_name = defaultdict(list)
    for number, row in reading.planned.items():
        if row.course.name and not row.course.section_id and number not in repeats:
            rows_by_name[row.course.name].append(number)
    if shared := sorted(number for rows in rows_by_name.values() if len(rows) > 1 for number in rows):
        yield _("Some courses share a name (%(rows)s). Each row is planned as a class of its own.") % {
            "rows": list_rows(shared)
        }


def _column_warnings(table: Table, mapping: ColumnMapping, reading: ListingReading) -> Iterator[str]:
    students = mapping.columns[Field.STUDENTS]
    like_capacity = {"capacity", "cap", "size", "seats", "max", "limit"} & set(words(students))
    explained = mapping.options.seats or match_header(students, Field.STUDENTS) or with_clue([students], "seats_left")
    if (like_capacity or "ظرفیت" in "".join(words(students))) and not explained:
        yield _("Column “%(column)s” looks like capacity, not enrolment.") % {"column": students}
    for field in (*MONEY_FIELDS, Field.OVERHEAD):
        if not (header := mapping.columns.get(field)):
            continue
        cells = {
            number: cell
            for number, cell in zip(table.rows, table.column(header), strict=True)
            if number in reading.planned
        }
        texts: dict[Cell, str] = {cell: cell_text(cell) for cell in set(cells.values()) if isinstance(cell, str)}
        if field is Field.OVERHEAD:
            empty = [number for number, cell in cells.items() if texts.get(cell) == ""]
            if empty and field not in mapping.defaults:
                message = _(
                    "Column “%(column)s” is empty in %(rows)s, so the semester's default overhead is used there."
                )
                yield message % {"column": header, "rows": list_rows(empty)}
        elif shortened := next(filter(_SHORTENED.fullmatch, texts.values()), None):
            message = _("Column “%(column)s” has numbers such as %(text)s, from which Excel may have cut digits.")
            yield message % {"column": header, "text": shortened}


def _unread_parts(table: Table, mapping: ColumnMapping) -> Iterator[str]:
    """Warn where an unread column holds more students: those of the other sex, or of a second table."""
    students = mapping.columns[Field.STUDENTS]
    unread = [header for header in table.headers if header not in mapping.headers]
    for own, other in permutations((_WOMEN, _MEN)):
        if own.intersection(words(students)) and not other.intersection(words(students)):
            message = _("Column “%(column)s” counts only some of the students: “%(other)s” is not added to it. "
                        "Give their sum in a column of its own.")  # fmt: skip
            rest = [header for header in unread if other.intersection(words(header))]
            yield from (message % {"column": students, "other": header} for header in rest[:1])
    twins = {_COLUMN_LETTER.sub("", header): header for header in unread}
    read = [_COLUMN_LETTER.sub("", header) for header in mapping.columns.values()]
    if len(read) > 2 and 2 * sum(name in twins for name in read) > len(read):
        twin = twins.get(_COLUMN_LETTER.sub("", students), "")
        if twin and table.samples(twin, 1):
            message = _("A second table seems to stand beside the first, and is not read (column “%(column)s”). "
                        "Move its rows below the others.")  # fmt: skip
            yield message % {"column": twin}


def _roundings(reading: ListingReading) -> Iterator[str]:
    for column in dict.fromkeys(rounding.column for rounding in reading.roundings):
        roundings = [rounding for rounding in reading.roundings if rounding.column == column]
        yield _(
            "%(column)s was converted and rounded to %(places)d decimal places in %(rows)s. "
            "For example, %(written)s ÷ %(divisor)s became %(result)s."
        ) % {
            "column": column,
            "places": CONVERSION_PLACES,
            "rows": list_rows([rounding.row for rounding in roundings]),
            "written": format_number(roundings[0].written),
            "divisor": format_number(roundings[0].divisor),
            "result": format_number(roundings[0].result),
        }
