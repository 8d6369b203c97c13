"""A plan as an Excel workbook."""

from decimal import Decimal
from typing import Any

from planning.domain.common.money import currency_name, decimal_places, plain
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import ProfitAndLoss, account_from, accounts_from, group_of
from planning.domain.merging import wording
from planning.domain.model.ledger import Line, LineKind, by_section
from planning.domain.report import Report
from planning.exporting.ledger_files import class_lines, detail_columns, ledger_table
from planning.exporting.merge_sheet import merge_sheets
from planning.exporting.workbook_writer import Book, Column, Value

_EXCEL_DIGITS = 15
_SUMMARY_WIDTHS = (40, 22, 22, 22)


def plan_workbook(report: Report) -> bytes:
    account = report.account
    amounts = account.income, account.overhead, account.wages, account.salaries, account.fixed_cost
    whole = not any(map(decimal_places, amounts))
    book = Book(report.inputs.currency, whole_amounts=whole)
    summary, free_row = _summary(book, report)
    _courses(book, report)
    _sections(book, report)
    _teachers(book, report)
    _groups(book, report)
    merge_sheets(book, report.inputs)
    book.table(_("Ledger"), *ledger_table(report.lines, with_pay=True))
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
    lines = [
        report.institute,
        report.status,
        report.note,
        f"{reading.headline}. {reading.in_all}",
        reading.on_the_chart,
    ]
    lines += [*reading.distance, *reading.broken, reading.exceptions_summary]
    if (applied := inputs.applied).merges:
        lines += [wording.applied_headline(applied, inputs.currency)]
        lines += [wording.measured_at(applied.reference, applied.gain, inputs)]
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
        (_("Wages"), "cash_wages", "money"),
        *[(_("Salaries"), "salaries", "money")] * bool(report.account.salaries),
        (_("Contribution margin"), "contribution", "money"),
        (_("Overhead"), "overhead", "money"),
        *[(_("Cancellation fees"), "fees", "money")] * bool(report.account.fees),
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


def _too_long_for_excel(account: ProfitAndLoss) -> list[str]:
    totals = {_("Income"): account.income, _("Overhead"): account.overhead, _("Wages"): account.cash_wages}
    totals[_("Salaries")] = account.salaries
    return [
        _("Excel keeps only 15 digits. %(label)s is exactly %(amount)s.") % {"label": label, "amount": plain(amount)}
        for label, amount in (totals | {_("Profit"): account.profit}).items()
        if Decimal(f"{float(amount):.{_EXCEL_DIGITS}g}") != amount
    ]


def _account_columns(report: Report) -> list[Column]:
    fees = [_("Cancellation fees")] * bool(report.account.fees)
    wages = report.account.wages_label
    amounts = (_("Income"), wages, _("Contribution margin"), _("Overhead"), *fees, _("Margin after overhead"))
    return [
        *(Column(title, "money", summed=True) for title in amounts),
        Column(_("Break-even enrolment"), "count"),
        Column(_("Break-even fee"), "money"),
        Column(_("Margin of safety"), "percent"),
        Column(_("Sessions it pays for, per course"), "count"),
    ]


def _account_values(account: ProfitAndLoss, report: Report) -> list[Value]:
    fees = [account.fees] * bool(report.account.fees)
    return [
        account.income, account.wages, account.contribution, account.overhead, *fees, account.margin,
        account.break_even_students, account.break_even_fee, account.safety, account.affordable_sessions,
    ]  # fmt: skip


def _courses(book: Book, report: Report) -> None:
    lines = class_lines(report.lines)
    more = detail_columns(lines)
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
        *_account_columns(report),
        *(Column(title, "text") for title in more),
    ]

    def row(line: Line) -> list[Value]:
        course, small = line.course, line.course if line.is_small else None
        account = account_from([line], report.inputs.default_overhead)
        return [
            line.name, line.teacher, small.group.id if small else None, line.students,
            course.units if course else None, _fee(line), course.wage if course else None,
            small.sessions if small else None, line.sessions, *_account_values(account, report),
            *(text_of(line) for text_of in more.values()),
        ]  # fmt: skip

    book.table(_("Courses"), columns, map(row, lines))


def _fee(line: Line) -> Decimal | None:
    """Left empty where students × units × fee would not be the income. The sheet of sections then has the fees."""
    course = line.course
    if course and all((part.units, part.fee) == (course.units, course.fee) for part in course.earners):
        return course.fee
    return None


def _sections(book: Book, report: Report) -> None:
    """Every section, so that the totals equal those of the courses."""
    lines = class_lines(report.lines)
    if not any(line.merge or len(line.earners) > 1 for line in lines):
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
    rows = (row for line in lines for row in _section_rows(line, report.inputs.default_overhead))
    book.table(_("Sections"), columns, rows)


def _section_rows(line: Line, default_share: Decimal) -> list[list[Value]]:
    rows: list[list[Value]] = [
        [line.name, part.name, part.section_id, part.students, _("variable") if part.units is None else part.units,
         part.fee, income, share, overhead]
        for part, income, share, overhead in by_section(line, default_share)
    ]  # fmt: skip
    return rows or [
        [line.name, line.name, line.section_id, line.students, None, None, line.income, None, line.overhead]
    ]


def _teachers(book: Book, report: Report) -> None:
    counts = (Column(title, "count", summed=True) for title in (_("Courses"), _("Students"), _("Planned sessions")))
    if teachers := report.by_teacher():
        book.table(
            _("Teachers"),
            [Column(_("Teacher"), "text"), *counts, Column(report.account.wages_label, "money", summed=True)],
            ([name, pay.courses, pay.students, pay.course_sessions, pay.wages] for name, pay in teachers),
        )


def _groups(book: Book, report: Report) -> None:
    columns = [
        Column(_("Group"), "text", width=42),
        Column(_("Group ID"), "text", width=10),
        *(Column(title, "count", summed=True) for title in (_("Courses"), _("Students"))),
        *(Column(title, "count") for title in (_("Minimum sessions"), _("Maximum sessions"), _("Weight"))),
        Column(_("Planned sessions"), "count", summed=True),
        *_account_columns(report),
    ]
    accounts = accounts_from(report.lines, group_of, report.inputs.default_overhead)
    rows: list[list[Value]] = [
        [totals.label, totals.group.id, totals.courses, accounts[totals.group].students, totals.lower, totals.upper,
         totals.weight, report.plan.by_group.get(totals.group), *_account_values(accounts[totals.group], report)]
        for totals in report.problem.whole_groups
    ]  # fmt: skip
    rows += (
        [kind.label, None, account.courses, account.students, *[None] * 4, *_account_values(account, report)]
        for kind in LineKind
        if (account := accounts.get(kind))
    )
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
