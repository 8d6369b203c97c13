"""A plan's downloads for some departments, or for a reader who may not see pay.

They are written apart from the institute's, so that nothing added to those can reach these readers unnoticed.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from planning.domain.classes.departments import department_label
from planning.domain.common.money import currency_name, decimal_places
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import ProfitAndLoss, account_from
from planning.domain.finance.plan_share import PlanShare
from planning.domain.model.ledger import Line
from planning.exporting.csv_files import write_csv
from planning.exporting.ledger_files import class_lines, detail_columns, ledger_table
from planning.exporting.workbook_writer import Book, Column

_SUMMARY_WIDTHS = (44, 30)


def _counts() -> dict[str, Column]:
    return {
        "courses": Column(_("Courses"), "count", summed=True),
        "students": Column(_("Students"), "count", summed=True),
        "course_sessions": Column(_("Planned sessions"), "count", summed=True),
    }


def _amounts(whole: ProfitAndLoss, *, with_wages: bool) -> dict[str, Column]:
    """By the account's attribute."""
    columns = {
        "income": Column(_("Income"), "money", summed=True),
        "overhead": Column(_("Overhead"), "money", summed=True),
    }
    if whole.fees:
        columns["fees"] = Column(_("Cancellation fees"), "money", summed=True)
    from_wages = {
        "wages": Column(_("Wages"), "money", summed=True),
        "margin": Column(_("Margin after overhead"), "money", summed=True),
        "break_even_students": Column(_("Break-even enrolment"), "count"),
    }
    return columns | from_wages if with_wages else columns


def _values(account: ProfitAndLoss, columns: dict[str, Column]) -> list[Any]:
    return [getattr(account, name) for name in columns]


def _classes(share: PlanShare) -> tuple[list[Column], Iterator[Sequence[Any]]]:
    lines, default_share = class_lines(share.lines), share.inputs.default_overhead
    amounts, more = _amounts(share.account, with_wages=share.with_pay), detail_columns(lines)
    columns = [
        Column(_("Course"), "text"),
        Column(_("Teacher"), "text", width=22),
        Column(_("Group ID"), "text", width=10),
        Column(_("Units")),
        *(Column(title, "count", summed=True) for title in (_("Students"), _("Approved sessions"))),
        Column(_("Planned sessions"), "count", summed=True),
        *amounts.values(),
        *(Column(title, "text") for title in more),
    ]

    def row(line: Line) -> list[Any]:
        small = line.course if line.is_small else None
        return [
            line.name, line.teacher, small and small.group.id, line.course and line.course.units, line.students,
            small and small.sessions, line.sessions, *_values(account_from([line], default_share), amounts),
            *(text_of(line) for text_of in more.values()),
        ]  # fmt: skip

    return columns, map(row, lines)


def share_csv(share: PlanShare) -> bytes:
    columns, rows = _classes(share)
    return write_csv([[column.title for column in columns], *rows])


def share_workbook(share: PlanShare, title: str, remarks: Sequence[str]) -> bytes:
    account = share.account
    whole = not any(map(decimal_places, (account.income, account.overhead, account.wages, account.fixed_cost)))
    book = Book(share.inputs.currency, whole_amounts=whole)
    _summary(book, share, title, remarks)
    book.table(_("Courses"), *_classes(share))
    if teachers := share.by_teacher():
        columns = _counts() | ({"wages": Column(_("Wages"), "money", summed=True)} if share.with_pay else {})
        rows = ([name, *_values(each, columns)] for name, each in teachers)
        book.table(_("Teachers"), [Column(_("Teacher"), "text"), *columns.values()], rows)
    if len(departments := share.by_department()) > 1:
        # A column with gaps would have a total that is not the total.
        columns = _counts() | _amounts(account, with_wages=all(each.shows_wages for each in departments.values()))
        rows = ([department_label(name), *_values(each.account, columns)] for name, each in departments.items())
        book.table(_("Departments"), [Column(_("Department"), "text"), *columns.values()], rows)
    book.table(_("Ledger"), *ledger_table(share.lines, with_pay=share.with_pay))
    return book.content()


def _summary(book: Book, share: PlanShare, title: str, remarks: Sequence[str]) -> None:
    sheet, account, currency = book.sheet(_("Summary")), share.account, share.inputs.currency
    sheet.hide_gridlines(2)
    sheet.set_portrait()
    for index, width in enumerate(_SUMMARY_WIDTHS):
        sheet.set_column(index, index, width)
    book.paragraph(sheet, 0, title, _SUMMARY_WIDTHS, "title")
    amounts_in = currency and _("Amounts in %(currency)s.") % {"currency": currency_name(currency)}
    lines = list(filter(None, (share.label, *remarks, amounts_in)))
    for row, line in enumerate(lines, start=1):
        book.paragraph(sheet, row, line, _SUMMARY_WIDTHS)
    figures = _counts() | _amounts(account, with_wages=share.shows_wages)
    if account.fixed_cost and share.shows_wages:
        figures |= {"fixed_cost": Column(_("Fixed cost"), "money"), "profit": Column(_("Profit"), "total money")}
    for row, (name, column) in enumerate(figures.items(), start=len(lines) + 2):
        book.write(sheet, row, 0, column.title, "text")
        book.write(sheet, row, 1, getattr(account, name), column.kind)
