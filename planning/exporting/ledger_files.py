"""A ledger's lines as a sheet, as CSV, and as the last columns of any table of classes."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from planning.domain.classes.wording import sections_line
from planning.domain.common.translation import gettext as _
from planning.domain.merging.wording import line_remark
from planning.domain.model.ledger import Line, LineKind
from planning.exporting.workbook_writer import Column


def class_lines(lines: Sequence[Line]) -> list[Line]:
    return [line for line in lines if line.kind is not LineKind.FIXED]


def detail_columns(lines: Sequence[Line]) -> dict[str, Callable[[Line], str]]:
    """By title. None is added that would stay empty."""
    columns: dict[str, Callable[[Line], str]] = {
        _("Section ID"): lambda line: line.section_id,
        _("Department"): lambda line: line.department,
        _("Sections (students)"): lambda line: sections_line(line.course) if line.course else "",
        _("Remark"): line_remark,
    }
    return {title: text_of for title, text_of in columns.items() if any(map(text_of, lines))}


def ledger_table(
    lines: Sequence[Line], *, with_pay: bool, with_sessions: bool = True
) -> tuple[list[Column], Iterator[list[Any]]]:
    amounts = {"income": _("Income"), "overhead": _("Overhead"), "wages": _("Wages")}
    amounts |= {"other": _("Other costs"), "profit": _("Profit")}
    shown = [name for name in amounts if with_pay or name not in ("wages", "profit")]
    counts = {"students": _("Students")} | ({"sessions": _("Sessions")} if with_sessions else {})
    more = detail_columns(lines)
    columns = [
        Column(_("Class"), "text"),
        Column(_("Kind of line"), "text", width=14),
        *(Column(title, "count", summed=True) for title in counts.values()),
        *(Column(amounts[name], "money", summed=True) for name in shown),
        *(Column(title, "text") for title in more),
    ]
    rows = (
        [line.name, line.kind.label, *(getattr(line, name) for name in (*counts, *shown)),
         *(text_of(line) for text_of in more.values())]
        for line in lines
    )  # fmt: skip
    return columns, rows
