"""The payroll, as CSV and as a workbook."""

from collections.abc import Callable, Sequence

from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.handouts.payroll import Payroll, PayRow
from planning.domain.model.applied_merges import Salary
from planning.exporting import sheet_printing
from planning.exporting.csv_files import Value
from planning.exporting.row_tables import Columns, add_sheet, rows_csv
from planning.exporting.workbook_writer import Book, Column


def _money(title: str) -> Column:
    return Column(title, "money", summed=True)


def _class_columns(*, compared: bool) -> Columns[PayRow]:
    def if_compared(value_of: Callable[[PayRow], Value]) -> Callable[[PayRow], Value]:
        return value_of if compared else lambda row: None

    return {
        Column(_("Teacher"), "text", width=24): lambda row: row.teacher or _("(not named)"),
        Column(_("Section ID"), "text", width=20): lambda row: row.section.section_id,
        Column(_("Class"), "text", width=28): lambda row: row.section.name,
        Column(_("Department"), "text", width=20): lambda row: row.department,
        Column(_("Students"), "count"): lambda row: row.final.students if row.final else None,
        Column(_("Units")): lambda row: row.final.course.units if row.final and row.final.course else None,
        Column(_("Wage")): lambda row: row.final.course.wage if row.final and row.final.course else None,
        Column(_("Adopted sessions"), "count"): lambda row: row.adopted.sessions if row.adopted else None,
        Column(_("Final sessions"), "count"): lambda row: row.final.sessions if row.final else None,
        _money(_("Adopted pay")): if_compared(lambda row: row.adopted_pay),
        _money(_("Top-up")): lambda row: row.top_up or None,
        _money(_("Final pay")): lambda row: row.pay,
        _money(_("Difference")): if_compared(lambda row: row.difference),
        Column(_("Cause"), "text", width=30): if_compared(lambda row: joined("; ", (c.label for c, _n in row.causes))),
        Column(_("Note"), "text", width=30): lambda row: joined(" ", row.notes),
    }


def payroll_csv(payroll: Payroll, *, compared: bool = True) -> bytes:
    return rows_csv(_class_columns(compared=compared), payroll.rows)


def payroll_workbook(
    payroll: Payroll, salaries: Sequence[Salary], currency: str, about: Sequence[str], *, compared: bool = True
) -> bytes:
    """The first line of `about` heads every printed page."""
    book = Book(currency, whole_amounts=all(row.pay % 1 == row.adopted_pay % 1 == 0 for row in payroll.rows))
    teachers: Columns[Payroll] = {
        Column(_("Teacher"), "text"): lambda own: own.teacher or _("(not named)"),
        Column(_("Classes"), "count", summed=True): lambda own: own.classes,
        _money(_("Adopted pay")): lambda own: own.adopted_pay if compared else None,
        _money(_("Top-up")): lambda own: own.top_up or None,
        _money(_("Final pay")): lambda own: own.pay,
        _money(_("Difference")): lambda own: own.difference if compared else None,
    }
    add_sheet(book, _("By teacher"), teachers, payroll.by_teacher(), about[0])
    add_sheet(book, _("By class"), _class_columns(compared=compared), payroll.rows, about[0])
    if compared and (causes := payroll.by_cause()):
        columns = [Column(_("Cause"), "text", width=40), Column(_("Classes"), "count"), _money(_("Difference"))]
        rows = ((cause.label, classes, amount) for cause, classes, amount in causes)
        sheet_printing.head_pages(book.table(_("By cause"), columns, rows), about[0])
    if salaries:
        salaried: Columns[Salary] = {
            Column(_("Teacher"), "text"): lambda one: one.teacher,
            Column(_("Section ID"), "text"): lambda one: one.section_id,
            Column(_("Class"), "text"): lambda one: one.name,
            Column(_("Department"), "text"): lambda one: one.department,
            _money(_("Salary")): lambda one: one.amount,
            Column(_("Freed units"), summed=True): lambda one: one.freed_units or None,
        }
        add_sheet(book, _("Salaries"), salaried, salaries, about[0])
    book.notes(_("About this payroll"), about)
    return book.content()
