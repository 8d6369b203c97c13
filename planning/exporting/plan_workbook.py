"""A plan as an Excel workbook."""

from decimal import Decimal
from typing import Any

from planning.domain.breakeven import Account, account_under
from planning.domain.classes.wording import section_columns
from planning.domain.courses import Course, CourseSection
from planning.domain.money import currency_name, decimal_places, plain
from planning.domain.report import Report
from planning.domain.text import gettext as _
from planning.exporting.merge_sheet import merge_sheets
from planning.exporting.workbook_writer import Book, Column, Value

_EXCEL_DIGITS = 15
_SUMMARY_WIDTHS = (40, 22, 22, 22)


def plan_workbook(report: Report) -> bytes:
    account = report.account
    whole = not any(map(decimal_places, (account.income, account.overhead, account.wages, account.fixed_cost)))
    book = Book(report.inputs.currency, whole_amounts=whole)
    summary, free_row = _summary(book, report)
    _courses(book, report)
    _sections(book, report)
    _teachers(book, report)
    _groups(book, report)
    merge_sheets(book, report.inputs)
    summary.insert_chart(free_row, 0, _front(book, report))
    book.notes(_("Assumptions"), report.assumptions())
    return book.content()


def _summary(book: Book, report: Report) -> tuple[Any, int]:
    sheet, inputs = book.sheet(_("Summary")), report.inputs
    sheet.hide_gridlines(2)
    sheet.set_portrait()
    for index, width in enumerate(_SUMMARY_WIDTHS):
        sheet.set_column(index, index, width)
    book.paragraph(sheet, 0, report.title, _SUMMARY_WIDTHS, "title")
    reading = report.reading
    lines = [report.institute, report.status, report.note, f"{reading.trade}. {reading.in_all}", reading.on_the_chart]
    lines += [*reading.distance, *reading.broken, reading.exceptions_summary]
    lines += [*report.warnings, *_too_long_for_excel(report.account)]
    if inputs.currency:
        lines.append(_("Amounts in %(currency)s.") % {"currency": currency_name(inputs.currency)})
    row = 1
    for line in filter(None, lines):
        book.paragraph(sheet, row, line, _SUMMARY_WIDTHS)
        row += 1
    book.write(sheet, row + 1, 0, inputs.weighting.unit().capitalize(), "total text")
    book.write(sheet, row + 1, 1, report.plan.sessions, "total count")
    row += 3
    book.heading(sheet, row, [Column("", "text"), *map(Column, report.alternatives)])
    for label, name, kind in (
        (_("Courses"), "courses", "count"),
        (_("Students"), "students", "count"),
        (_("Sessions taught, over all courses"), "course_sessions", "count"),
        (_("Income"), "income", "money"),
        (_("Wages"), "wages", "money"),
        (_("Contribution margin"), "contribution", "money"),
        (_("Overhead"), "overhead", "money"),
        (_("Fixed cost"), "fixed_cost", "money"),
        (_("Profit"), "profit", "total money"),
        (_("Break-even enrolment"), "break_even_students", "count"),
        (_("Break-even fee"), "break_even_fee", "money"),
        (_("Margin of safety"), "safety", "percent"),
    ):
        row += 1
        book.write(sheet, row, 0, label, "total text" if name == "profit" else "text")
        for column, account in enumerate(report.alternatives.values(), start=1):
            book.write(sheet, row, column, getattr(account, name), kind)
    return sheet, row + 2


def _too_long_for_excel(account: Account) -> list[str]:
    totals = {_("Income"): account.income, _("Overhead"): account.overhead, _("Wages"): account.wages}
    return [
        _("Excel keeps only 15 digits. %(label)s is exactly %(amount)s.") % {"label": label, "amount": plain(amount)}
        for label, amount in (totals | {_("Profit"): account.profit}).items()
        if Decimal(f"{float(amount):.{_EXCEL_DIGITS}g}") != amount
    ]


def _account_columns() -> list[Column]:
    amounts = (_("Income"), _("Wages"), _("Contribution margin"), _("Overhead"), _("Margin after overhead"))
    return [
        *(Column(title, "money", summed=True) for title in amounts),
        Column(_("Break-even enrolment"), "count"),
        Column(_("Break-even fee"), "money"),
        Column(_("Margin of safety"), "percent"),
        Column(_("Sessions it pays for, per course"), "count"),
    ]


def _account_values(account: Account) -> list[Value]:
    return [
        account.income, account.wages, account.contribution, account.overhead, account.margin,
        account.break_even_students, account.break_even_fee, account.safety, account.affordable_sessions,
    ]  # fmt: skip


def _courses(book: Book, report: Report) -> None:
    inputs, plan, more = report.inputs, report.plan, section_columns(report.inputs.courses)
    columns = [
        Column(_("Course"), "text"),
        Column(_("Teacher"), "text", width=22),
        Column(_("Group ID"), "text", width=10),
        Column(_("Students"), "count", summed=True),
        Column(_("Units")),
        Column(_("Fee"), "money"),
        Column(_("Wage"), "money"),
        Column(_("Approved sessions"), "count", summed=True),
        Column(_("Planned sessions"), "count", summed=True),
        *_account_columns(),
        *(Column(title, "text") for title in more),
    ]
    rows = (
        [course.name, course.teacher, course.group.id, course.students, course.units, _fee(course), course.wage,
         course.sessions, plan.sessions_of(course), *_account_values(account_under(plan, inputs, [course])),
         *(text_of(course) for text_of in more.values())]
        for course in inputs.courses
    )  # fmt: skip
    book.table(_("Courses"), columns, rows)


def _fee(course: Course) -> Decimal | None:
    """Left empty where students × units × fee would not be the income. The sheet of sections then has the fees."""
    return course.fee if all((part.units, part.fee) == (course.units, course.fee) for part in course.earners) else None


def _sections(book: Book, report: Report) -> None:
    """Every section, so that the totals equal those of the courses."""
    inputs = report.inputs
    if not any(course.sections for course in inputs.courses):
        return
    columns = [
        Column(_("Course"), "text"),
        Column(_("Section"), "text"),
        Column(_("Section ID"), "text", width=16),
        Column(_("Students"), "count", summed=True),
        Column(_("Units")),
        Column(_("Fee"), "money"),
        Column(_("Income"), "money", summed=True),
        Column(_("Overhead share"), "percent"),
        Column(_("Overhead"), "money", summed=True),
    ]
    rows = (
        [course.name, part.name, part.section_id, part.students, _("variable") if part.units is None else part.units,
         part.fee, *part.money(inputs.default_overhead)]
        for course in inputs.courses
        for part in course.sections or [
            CourseSection(course.name, course.section_id, course.students, course.units, course.fee, course.overhead)
        ]
    )  # fmt: skip
    book.table(_("Sections"), columns, rows)


def _teachers(book: Book, report: Report) -> None:
    counts = (Column(title, "count", summed=True) for title in (_("Courses"), _("Students"), _("Planned sessions")))
    if teachers := report.by_teacher():
        book.table(
            _("Teachers"),
            [Column(_("Teacher"), "text"), *counts, Column(_("Wages"), "money", summed=True)],
            ([name, pay.courses, pay.students, pay.course_sessions, pay.wages] for name, pay in teachers),
        )


def _groups(book: Book, report: Report) -> None:
    columns = [
        Column(_("Group"), "text", width=42),
        Column(_("Group ID"), "text", width=10),
        *(Column(title, "count", summed=True) for title in (_("Courses"), _("Students"))),
        *(Column(title, "count") for title in (_("Minimum sessions"), _("Maximum sessions"), _("Weight"))),
        Column(_("Planned sessions"), "count", summed=True),
        *_account_columns(),
    ]
    rows = (
        [totals.label, totals.group.id, totals.courses, totals.students, totals.lower, totals.upper, totals.weight,
         report.plan.by_group.get(totals.group), *_account_values(account)]
        for totals, account in report.by_group()
    )  # fmt: skip
    book.table(_("Groups"), columns, rows)


def _front(book: Book, report: Report) -> Any:
    """Writes the sheet, and returns its chart."""
    front, unit = report.front, report.inputs.weighting.unit().capitalize()
    plan = report.plan
    rows = [[sessions, profit, _("This plan") if sessions == plan.ref else None] for sessions, profit in front.points()]
    if plan.typed:
        rows.append([plan.sessions, plan.profit, _("This plan, which is not on the curve")])
    columns = [Column(unit, "count", width=20), Column(_("Profit"), "money"), Column(_("Remark"), "text")]
    name = book.table(_("Best plans"), columns, rows).name
    own_row = len(rows) if plan.typed else front.sessions.index(plan.sessions) + 1
    chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
    marker = {"type": "diamond", "size": 12, "fill": {"color": "#E09A12"}, "border": {"color": "#1C2B33"}}
    for title, first, last, look in (
        (_("Best plans"), 1, len(front), {"line": {"color": "#0F6B74", "width": 2}}),
        (_("This plan"), own_row, own_row, {"line": {"none": True}, "marker": marker}),
    ):
        cells = {"categories": [name, first, 0, last, 0], "values": [name, first, 1, last, 1]}
        chart.add_series({"name": title, **cells, **look})
    chart.set_x_axis({"name": unit, "min": max(0, min(front.sessions[0], plan.sessions) - 1), "label_position": "low"})
    grid = {"visible": True, "line": {"color": "#E7EBEC"}}
    chart.set_y_axis({"name": _("Profit"), "num_format": "#,##0", "major_gridlines": grid})
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 760, "height": 340})
    return chart
