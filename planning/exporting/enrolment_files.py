"""What each class gets from an adopted plan on today's enrolment. It holds no pay."""

from collections.abc import Iterable

from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.moves import Move
from planning.exporting.csv_files import Value, write_csv


def moves_csv(moves: Iterable[Move]) -> bytes:
    header = [
        *(_("Section ID"), _("Class"), _("Teacher"), _("Department"), _("Change")),
        *(_("Students then"), _("Students now"), _("Sessions then"), _("Sessions now")),
    ]
    return write_csv([header, *map(_row, moves)])


def _row(move: Move) -> list[Value]:
    taught, then = move.taught, move.then
    own = [part.section_id for part in taught.earners] or [taught.section_id]
    ids = "; ".join(filter(None, own))
    students, sessions = move.students_then, then.sessions if then else None
    names = ids, taught.name, taught.teacher, taught.department, move.kind.label
    return [*names, students, move.students, sessions, move.sessions]
