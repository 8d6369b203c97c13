"""How corrections are described to users."""

from decimal import Decimal
from typing import NamedTuple

from planning.domain.classes.correctable import FOLLOWS, NEW_TEACHER, RATES, TEACHERS, UNREADABLE, Value, parts_of
from planning.domain.classes.corrections import REMOVALS, TEXT, Correction, CorrectionKind
from planning.domain.common.fields import Field
from planning.domain.common.money import format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Contract, Teacher


class Described(NamedTuple):
    what: str
    registrars: str
    ours: str


def describe(correction: Correction, scheme: Scheme, teacher: Teacher | None = None) -> Described:
    """`teacher` is the list's entry for the section's teacher."""
    kind, name = correction.kind, correction.field
    if kind is CorrectionKind.VALUE:
        values = (correction.registrars, correction.value)
        theirs, ours = (_from_list(name, value, scheme, teacher) or show_value(name, value, scheme) for value in values)
        return Described(label_of(name), theirs, ours)
    if kind in (CorrectionKind.CELL, CorrectionKind.OTHER_NAME):
        theirs, ours = ((value or {}).get(TEXT) or _("empty") for value in (correction.registrars, correction.value))
        return Described(name or Field.TEACHER.label, theirs, ours)
    if kind is CorrectionKind.ADDED:
        return Described(_("Section"), _("Not listed"), _("Added by hand"))
    if kind is CorrectionKind.EDITED:
        return Described(_("Section"), _("Not known"), _("Edited in an earlier version"))
    ours = _("Deleted") if kind is CorrectionKind.DELETED else _("Left out")
    return Described(_("Section") if kind in REMOVALS else _("Row"), _("Listed"), ours)


def _from_list(name: str, value: Value | None, scheme: Scheme, teacher: Teacher | None) -> str:
    """The entry's value, where it stands in for the listing's."""
    if not (teacher and value) or TEACHERS not in value.get(FOLLOWS, ()) or value.keys() & {NEW_TEACHER, UNREADABLE}:
        return ""
    listed = teacher.wage if name == "wage" else teacher.degree_in(scheme)
    if listed is None:
        return ""
    return _("%(value)s (teachers' list)") % {"value": show_value(name, {name: listed}, scheme)}


def label_of(name: str) -> str:
    own = {"meetings": _("Meetings"), "joined": _("Taught together"), "exception": _("Exception")}
    return own.get(name) or Field(name).label


def show_value(name: str, value: Value | None, scheme: Scheme) -> str:
    if value is None:
        return _("Not known")
    if UNREADABLE in value:
        return f"“{value[UNREADABLE]}”" if value[UNREADABLE] else _("empty")
    if NEW_TEACHER in value:
        return _("the teachers' list, for its new teacher %(name)s") % {"name": value[NEW_TEACHER]}
    follows, (first, *rest) = value.get(FOLLOWS, ()), parts_of(value, name).values()
    if RATES in follows and TEACHERS in follows:
        return _("the teachers' list, or else the rate table")
    if RATES in follows or (TEACHERS in follows and first is None):
        return _("the rate table") if RATES in follows else _("the teachers' list")
    if name == "joined":
        return _("Joined by hand") if first else _("Split off by hand") if rest[0] else _("As listed")
    if name == "exception" and first is not None:
        message = ngettext("%(count)s session: %(reason)s", "%(count)s sessions: %(reason)s", first)
        return message % {"count": format_number(first), "reason": rest[0]}
    if name == "contract":
        return Contract(first).label if first else _("the teachers' list")
    if first in (None, "", ()):
        return {"units": _("variable"), "overhead": _("default")}.get(name) or _("none")
    if name in ("degree", "category"):
        return str((scheme.degree_names if name == "degree" else scheme.category_names)[first - 1])
    if name == "meetings":
        return "; ".join(" ".join(filter(None, meeting)) for meeting in first)
    if name == "overhead":
        return format_percent(first, 18)
    return format_number(first) if isinstance(first, Decimal | int) else str(first)


def shows_pay(correction: Correction) -> bool:
    """A repaired cell may be in any column."""
    return correction.field == "wage" or correction.kind is CorrectionKind.CELL
