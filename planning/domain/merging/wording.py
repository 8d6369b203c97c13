"""Merging in plain words, for the page, the report and the workbook."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Protocol

from planning.domain.inputs import Inputs
from planning.domain.merging.gains import Step, total_gain
from planning.domain.merging.records import Applied
from planning.domain.money import ZERO, exact, format_money, format_number, format_percent
from planning.domain.text import gettext as _
from planning.domain.text import ngettext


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


def party_title(party: Titled) -> str:
    if not (party.name or party.section_id):
        return _("Another section")
    known = party.section_id in party.name
    return party.name if known else f"{party.name} [{party.section_id}]".strip()


def _classes(count: int) -> str:
    return ngettext("%(count)s class", "%(count)s classes", count) % {"count": format_number(count)}


def _students(count: int) -> str:
    return ngettext("%(count)s student", "%(count)s students", count) % {"count": format_number(count)}


def _summary(merged: int, closed: int, students: int, gain: Decimal | None, currency: str) -> str:
    words = {"merged": _classes(merged), "closed": _classes(closed), "students": _students(students)}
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


def headline(steps: Sequence[Step], currency: str, *, with_money: bool = True) -> str:
    closed, students = sum(step.host is None for step in steps), sum(step.mover.students for step in steps)
    return _summary(len(steps) - closed, closed, students, total_gain(steps) if with_money else None, currency)


def applied_headline(applied: Applied, currency: str, *, with_money: bool = True) -> str:
    closed = sum(merge.host is None for merge in applied.merges)
    return _summary(
        len(applied.merges) - closed, closed, applied.students, applied.gain if with_money else None, currency
    )


def pays_for(sessions: int) -> str:
    sentence = ngettext(
        "That pays for %(count)s more session in the classes that stay.",
        "That pays for %(count)s more sessions in the classes that stay.",
        sessions,
    )
    return sentence % {"count": format_number(sessions)} if sessions else ""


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
    if added := applied.fees + applied.lost_overhead:
        sentence = _(
            "Of the fixed cost, %(amount)s is cancellation fees and overhead that the lost income used to pay."
        )
        lines.append(sentence % {"amount": format_money(added, currency)})
    return [*lines, _("Merging and closing never save overhead.")] if lines else []


@exact
def carried_lines(inputs: Inputs) -> list[tuple[str, Decimal]]:
    """What is in the semester's totals but in none of its small classes. Costs are below zero."""
    applied = inputs.applied
    totals = applied.totals(inputs.default_overhead)
    lines = [
        (_("Income kept from students who are no longer in a small class"), totals.income),
        (_("Overhead on that income"), ZERO - totals.overhead),
        (_("Wages of the classes that grew to full size"), ZERO - totals.wages),
        (_("Overhead that stays although its income is lost, counted as fixed cost"), ZERO - applied.lost_overhead),
        (_("Cancellation fees, counted as fixed cost"), ZERO - applied.fees),
    ]
    return [line for line in lines if line[1]]
