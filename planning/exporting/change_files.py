"""The registrar's change list and its amendments. They hold no money."""

from collections.abc import Sequence

from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.handouts import amendment_wording
from planning.domain.handouts.amendments import AmendedSection
from planning.domain.handouts.changes import SectionChange
from planning.domain.handouts.outcomes import ClassOutcome
from planning.exporting.row_tables import Columns, add_sheet, rows_csv
from planning.exporting.workbook_writer import Book, Column


def _columns() -> Columns[SectionChange]:
    return {
        Column(_("Section ID"), "text", width=24): lambda change: change.section_id,
        Column(_("Course"), "text"): lambda change: change.name,
        Column(_("Action"), "text", width=28): lambda change: change.action,
        Column(_("Sessions"), "count"): lambda change: change.sessions,
        Column(_("Students"), "count"): lambda change: change.students,
        Column(_("Move students to"), "text", width=24): lambda change: _destination(change.outcome),
        Column(_("Teacher"), "text", width=28): lambda change: change.teacher,
        Column(_("Department"), "text", width=28): lambda change: change.department,
        Column(_("Note"), "text", width=46): lambda change: change.note,
    }


def _amendment_columns() -> Columns[AmendedSection]:
    return {
        Column(_("Section ID"), "text", width=24): lambda change: change.section.section_id,
        Column(_("Course"), "text"): lambda change: change.section.name,
        Column(_("Change"), "text", width=28): amendment_wording.heading,
        Column(_("Sessions before"), "count"): lambda change: change.before.sessions,
        Column(_("Sessions"), "count"): lambda change: change.after.sessions,
        Column(_("Students"), "count"): lambda change: change.students,
        Column(_("Move students to"), "text", width=24): lambda change: _destination(change.after.outcome),
        Column(_("Teacher"), "text", width=28): lambda change: change.section.teacher,
        Column(_("Department"), "text", width=28): lambda change: change.section.department,
        Column(_("Note"), "text", width=46): lambda change: joined(" ", amendment_wording.sentences(change)),
    }


def _destination(outcome: ClassOutcome | None) -> str:
    host = outcome and outcome.into
    return (host.section_id or host.name or _("Another section")) if host else ""


def changes_csv(changes: Sequence[SectionChange]) -> bytes:
    return rows_csv(_columns(), changes)


def changes_workbook(changes: Sequence[SectionChange], heading: str, remarks: Sequence[str]) -> bytes:
    book = Book("")
    add_sheet(book, _("All sections"), _columns(), changes, heading)
    if cancelled := [change for change in changes if change.outcome.is_cancelled]:
        add_sheet(book, _("Sections to cancel"), _columns(), cancelled, heading)
    book.notes(_("About this list"), [heading, *remarks])
    return book.content()


def amendment_csv(changes: Sequence[AmendedSection]) -> bytes:
    return rows_csv(_amendment_columns(), changes)


def amendment_workbook(changes: Sequence[AmendedSection], heading: str, remarks: Sequence[str]) -> bytes:
    book = Book("")
    add_sheet(book, _("Amendment"), _amendment_columns(), changes, heading)
    book.notes(_("About this list"), [heading, *remarks])
    return book.content()
