"""Merging in plain words, for the page, the report and the workbook."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Protocol

from planning.domain.classes.wording import students_text
from planning.domain.common.money import exact, format_money, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import ngettext
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import PricedAction, total_gain
from planning.domain.model.applied_merges import Applied, FilledClass, ReferencePlan
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, LineKind


class Titled(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def section_id(self) -> str: ...


def usual_reasons() -> list[str]:
    return [
        _("Needed to graduate"),
        _("Only section"),
        _("Part of a sequence"),
        _("New programme"),
        _("First offering"),
        _("Accreditation limit"),
        _("Laboratory limit"),
        _("Unpaid overload"),
    ]


def class_title(party: Titled) -> str:
    if not (party.name or party.section_id):
        return _("Another section")
    known = party.section_id in party.name
    return party.name if known else f"{party.name} [{party.section_id}]".strip()


def _classes(count: int) -> str:
    return ngettext("%(count)s class", "%(count)s classes", count) % {"count": format_number(count)}


def _summary(merged: int, closed: int, students: int, gain: Decimal | None, currency: str) -> str:
    words = {"merged": _classes(merged), "closed": _classes(closed), "students": students_text(students)}
    if not closed:
        without_money = _("Merging %(merged)s moves %(students)s.")
        frees = _("Merging %(merged)s moves %(students)s and frees %(amount)s.")
        costs = _("Merging %(merged)s moves %(students)s and costs %(amount)s.")
    elif not merged:
        without_money = _("Closing %(closed)s affects %(students)s.")
        frees = _("Closing %(closed)s affects %(students)s and frees %(amount)s.")
        costs = _("Closing %(closed)s affects %(students)s and costs %(amount)s.")
    else:
        without_money = _("Merging %(merged)s and closing %(closed)s affects %(students)s.")
        frees = _("Merging %(merged)s and closing %(closed)s affects %(students)s and frees %(amount)s.")
        costs = _("Merging %(merged)s and closing %(closed)s affects %(students)s and costs %(amount)s.")
    if gain is None:
        return without_money % words
    return (costs if gain < 0 else frees) % (words | {"amount": format_money(gain.copy_abs(), currency)})


def headline(steps: Sequence[PricedAction], currency: str, *, with_money: bool = True) -> str:
    closed, students = sum(step.host is None for step in steps), sum(step.mover.students for step in steps)
    return _summary(len(steps) - closed, closed, students, total_gain(steps) if with_money else None, currency)


def applied_headline(applied: Applied, currency: str, *, with_money: bool = True) -> str:
    closed = sum(merge.host is None for merge in applied.merges)
    return _summary(
        len(applied.merges) - closed, closed, applied.students, applied.gain if with_money else None, currency
    )


def frees_units(units: Decimal) -> str:
    """Empty if there are none."""
    sentence = _("Units freed for salaried teachers: %(units)s. Their salaries are still paid, so that is not cash.")
    return sentence % {"units": format_number(units)} if units else ""


def pays_for(sessions: int) -> str:
    sentence = ngettext(
        "That pays for %(count)s more session in the classes that stay.",
        "That pays for %(count)s more sessions in the classes that stay.",
        sessions,
    )
    return sentence % {"count": format_number(sessions)} if sessions else ""


def cut_short(front: MergeFront) -> str:
    """Empty for a complete front."""
    if front.complete:
        return ""
    if front.index_within(front.proven_up_to) == 0:
        return _(
            "This result is partial: time ran out. Each set of actions keeps the rules, but better ones may exist."
        )
    sentence = _(
        "This result is partial: time ran out. With up to %(students)s affected, it is the best possible. "
        "Beyond that, each set of actions keeps the rules, but better ones may exist."
    )
    return sentence % {"students": students_text(front.proven_up_to)}


def timetables_unknown() -> str:
    return _("We do not know the students' timetables. Check that they can attend at the new time.")


@exact
def assumptions(applied: Applied, currency: str) -> list[str]:
    """The same for every action of a kind, so the first of each speaks for all."""
    moved = next((merge for merge in applied.merges if merge.host), None)
    closed = next((merge for merge in applied.merges if not merge.host), None)
    lines = []
    if moved:
        sentence = _("A class that merges is assumed to lose %(share)s of its income. That share is not measured.")
        lines += [sentence % {"share": format_percent(moved.loss, 4)}, timetables_unknown()]
    if closed:
        sentence = _("A class that closes is assumed to lose %(share)s of its income. That share is not measured.")
        lines.append(sentence % {"share": format_percent(closed.loss, 4)})
    if applied.fees:
        fee = format_money(applied.merges[0].fee, currency)
        lines.append(_("Each class that goes costs a cancellation fee of %(fee)s.") % {"fee": fee})
    return [*lines, _("Merging and closing never save overhead.")] if lines else []


@exact
def measured_at(reference: ReferencePlan | None, gain: Decimal, inputs: Inputs) -> str:
    """Empty if the plan is not known."""
    if reference is None:
        return ""
    profits = {
        "before": format_money(reference.profit, inputs.currency),
        "after": format_money(reference.profit + gain, inputs.currency),
    }
    if reference.sessions is None:
        return (
            _("That is measured at the plan whose profit goes from %(before)s before merging to %(after)s.") % profits
        )
    sentence = _(
        "That is measured at the plan with %(sessions)s %(unit)s before merging, "
        "whose profit goes from %(before)s to %(after)s."
    )
    return sentence % {
        "sessions": format_number(reference.sessions),
        "unit": inputs.weighting.unit(reference.sessions),
        **profits,
    }


def filled_remark(filled: FilledClass) -> str:
    words = {"name": class_title(filled.course), "students": format_number(filled.course.students)}
    words["sessions"] = format_number(filled.sessions)
    if filled.course.own_sessions is None:
        return _("“%(name)s” fills, with %(students)s students, and gets a full term of %(sessions)s sessions.") % words
    sentence = _(
        "“%(name)s” fills, with %(students)s students, and gets a full term of %(sessions)s sessions. "
        "That ends its exception."
    )
    return sentence % words


def line_remark(line: Line) -> str:
    """Why a line of the ledger is not that of an ordinary small class."""
    if line.salary:
        if line.salary.freed_units:
            sentence = _("The class is not taught, but its salary is still paid. Units freed: %(units)s.")
            return sentence % {"units": format_number(line.salary.freed_units)}
        return _("A salary is paid for a full term, whatever the plan.")
    if line.kind is LineKind.TOP_UP:
        return _("The pay is kept at an earlier notice.")
    if line.merge:
        words = {"share": format_percent(line.merge.loss, 4)}
        if line.merge.host is None:
            return _("It closes, and is assumed to lose %(share)s of its income.") % words
        words["host"] = class_title(line.merge.host)
        return _("It merges into %(host)s, and is assumed to lose %(share)s of its income.") % words
    if line.course and line.kind is LineKind.FILLED:
        if line.course.own_sessions is None:
            return _("It has filled, and gets a full term.")
        return _("It has filled, and gets a full term. That ends its exception.")
    if line.course and line.kind is LineKind.EXCEPTION:
        reason = line.course.own_reason
        return _("Exception: %(reason)s") % {"reason": reason} if reason else _("Exception")
    return _("Its teacher is salaried, so its sessions cost nothing more.") if line.course and not line.is_paid else ""
