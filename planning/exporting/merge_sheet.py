"""The workbook's sheet of applied merges and closings."""

from planning.domain.common.translation import gettext as _
from planning.domain.merging.wording import class_title
from planning.domain.model.applied_merges import Merge
from planning.domain.model.inputs import Inputs
from planning.exporting.workbook_writer import Book, Column, Value


def merge_sheets(book: Book, inputs: Inputs) -> None:
    if inputs.applied.merges:
        columns = [
            Column(_("Class that goes"), "text"),
            Column(_("Its teacher and meetings"), "text", width=24),
            Column(_("Students"), "count", summed=True),
            Column(_("Into"), "text"),
            Column(_("Teacher and meetings there"), "text", width=24),
            *(Column(title, "count") for title in (_("Seats taken before"), _("Seats taken after"), _("Capacity"))),
            Column(_("Share of income assumed lost"), "percent"),
            *(Column(title, "money", summed=True) for title in (_("Income lost"), _("Cancellation fee"), _("Gain"))),
        ]
        book.table(_("Merges"), columns, map(_row, inputs.applied.merges))


def _row(merge: Merge) -> list[Value]:
    mover, host = merge.mover, merge.host
    if host:
        into: list[Value] = [class_title(host), _who_and_when(host.teacher, host.when)]
        into += [host.students, merge.host_after, host.capacity]
    else:
        into = [_("The class closes"), _("The course's only remaining section") if merge.ends_course else None]
        into += [None] * 3
    own: list[Value] = [class_title(mover), _who_and_when(mover.teacher, mover.when), mover.students]
    return [*own, *into, merge.loss, merge.income_lost, merge.fee, merge.gain]


def _who_and_when(teacher: str, when: str) -> str:
    return " · ".join(filter(None, (teacher, when)))
