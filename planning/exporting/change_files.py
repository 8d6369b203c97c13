"""The registrar's change list. It holds no money."""

from collections.abc import Callable, Sequence

from planning.domain.handouts.changes import SectionChange
from planning.domain.text import gettext as _
from planning.exporting import sheet_printing
from planning.exporting.csv_files import write_csv
from planning.exporting.workbook_writer import Book, Column

_Columns = dict[Column, Callable[[SectionChange], str | int | None]]


def _columns() -> _Columns:
    return {
        Column(_("Section ID"), "text", width=24): lambda change: change.section_id,
        Column(_("Course"), "text"): lambda change: change.name,
        Column(_("Action"), "text", width=28): lambda change: change.action,
        Column(_("Sessions"), "count"): lambda change: change.outcome.sessions if change.outcome.course else None,
        Column(_("Students"), "count"): lambda change: change.students,
        Column(_("Move students to"), "text", width=24): _destination,
        Column(_("Teacher"), "text", width=28): lambda change: change.outcome.teacher,
        Column(_("Department"), "text", width=28): lambda change: change.outcome.department,
        Column(_("Note"), "text", width=46): lambda change: change.note,
    }


def _destination(change: SectionChange) -> str:
    host = change.outcome.into
    return (host.section_id or host.name or _("Another section")) if host else ""


def changes_csv(changes: Sequence[SectionChange]) -> bytes:
    """Always with the same columns, so that another system can read it."""
    columns = _columns()
    rows = ([value_of(change) for value_of in columns.values()] for change in changes)
    return write_csv([[column.title for column in columns], *rows])


def changes_workbook(changes: Sequence[SectionChange], heading: str, remarks: Sequence[str]) -> bytes:
    book = Book("")
    _sheet(book, _("All sections"), changes, heading)
    if cancelled := [change for change in changes if change.outcome.is_cancelled]:
        _sheet(book, _("Sections to cancel"), cancelled, heading)
    book.notes(_("About this list"), [heading, *remarks])
    return book.content()


def _sheet(book: Book, name: str, changes: Sequence[SectionChange], heading: str) -> None:
    """Without the columns that would stay empty."""
    columns = {
        column: value_of
        for column, value_of in _columns().items()
        if not changes or any(value_of(change) not in ("", None) for change in changes)
    }
    rows = ([value_of(change) for value_of in columns.values()] for change in changes)
    sheet_printing.head_pages(book.table(name, list(columns), rows), heading)
