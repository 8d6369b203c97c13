"""What `manage.py merge` prints."""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from planning.domain.advice import sentences
from planning.domain.common.money import ZERO, format_amount, format_money, format_number, format_percent, plain
from planning.domain.common.translation import gettext as _
from planning.domain.merging import wording
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import PricedAction, Pricing, total_freed
from planning.domain.merging.offers import Offers, joins_in
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Plan
from planning.domain.model.pricing import freed_units
from planning.management.base import text_table


def as_json(pricing: Pricing, front: MergeFront, offers: Offers, heading: dict[str, Any]) -> Iterator[str]:
    """Point by point: thousands of points with thousands of actions each would fill the memory."""
    members = pricing.case.members
    has_salaries = any(member.salaried for member in members.values())

    @cache
    def written(action: Action) -> str:
        return json.dumps(_named(members[action.mover], None if action.host is None else members[action.host]))

    apart = {
        "doubtful": list(map(_offered, offers.doubtful)),
        "frees_units": list(map(_offered, offers.freeing)),
        "joins": [list(map(wording.class_title, join.classes)) for join in joins_in(pricing.case)],
    }
    heading = heading | ({} if front.complete else {"proven_up_to": front.proven_up_to})
    yield json.dumps(heading | {key: found for key, found in apart.items() if found}).removesuffix("}") + ', "front": ['
    for index, (students, gain) in enumerate(zip(front.students, front.gains, strict=True)):
        actions = front.actions(index, pricing.case)
        point = {"students": students, "gain": plain(gain)}
        if has_salaries:
            point["freed_units"] = plain(sum((freed_units(members[action.mover]) for action in actions), ZERO))
        yield f'{", " if index else ""}{json.dumps(point)[:-1]}, "actions": [{", ".join(map(written, actions))}]}}'
    yield "]}\n"


def _named(mover: MergingClass, host: MergingClass | None) -> dict[str, Any]:
    names = {"class": mover.name, "into": host and host.name}
    # A registrar's sections of one course usually share a name, so the IDs tell them apart.
    ids = {"class_id": mover.section_id, "into_id": host and host.section_id}
    return names | ids if mover.section_id not in ("", mover.name) else names


def _offered(step: PricedAction) -> dict[str, Any]:
    found = _named(step.mover, step.host) | {"students": step.mover.students, "gain": plain(step.gain)}
    if step.freed_units:
        found["freed_units"] = plain(step.freed_units)
    return found | {"reasons": step.doubts} if step.doubts else found


def as_text(pricing: Pricing, front: MergeFront, offers: Offers, reference: Plan, inputs: Inputs) -> list[str]:
    terms, currency = pricing.case.terms, inputs.currency
    assumed = _("A class is assumed to lose %(moved)s of its income if it merges, and %(closed)s if it closes.")
    lines = [
        _("Classes are priced at the plan with %(sessions)s.")
        % {"sessions": sentences.counted(reference.sessions, inputs)},
        assumed % {"moved": format_percent(terms.move_loss, 4), "closed": format_percent(terms.close_loss, 4)},
        "",
    ]
    if steps := pricing.steps(front.actions(-1, pricing.case)):
        lines += _front_as_text(front, steps, currency)
    elif not front.complete:
        lines.append(_("Time ran out before any gain was found"))
    else:
        lines.append(_("Only doubtful merges are left") if offers.doubtful else _("No action gains anything."))
    if joins := joins_in(pricing.case):
        heading = _("One teacher has these at one hour, so they are probably one class already (%(count)s)")
        lines += ["", heading % {"count": format_number(len(joins))}]
        lines += (" + ".join(map(wording.class_title, join.classes)) for join in joins)
    for heading, offered in (
        (_("Doubtful merges, which are not counted (%(count)s)"), offers.doubtful),
        (_("Actions that free units but no cash, which are not counted (%(count)s)"), offers.freeing),
    ):
        if offered:
            lines += ["", heading % {"count": format_number(len(offered))}, *_table(offered, currency)]
    return lines


def _front_as_text(front: MergeFront, steps: Sequence[PricedAction], currency: str) -> list[str]:
    if front.complete:
        most = _("The most gain is %(gain)s. Classes that go: %(classes)s. Students affected: %(students)s.")
        heading = _("All best trade-offs (%(count)s)")
    else:
        most = _("The most gain found is %(gain)s. Classes that go: %(classes)s. Students affected: %(students)s.")
        heading = _("The best trade-offs found (%(count)s)")
    words = {"gain": format_money(front.gains[-1], currency), "classes": format_number(len(steps))}
    points: list[list[object]] = [[_("Students affected"), _("Gain")]]
    points += ([count, format_amount(gain, currency)] for count, gain in zip(front.students, front.gains, strict=True))
    return [
        most % (words | {"students": format_number(front.students[-1])}),
        *filter(None, [wording.frees_units(total_freed(steps))]),
        wording.timetables_unknown(),
        "",
        *_table(steps, currency),
        "",
        heading % {"count": format_number(len(front))},
        *text_table(points, left_columns=0),
    ]


def _table(steps: Sequence[PricedAction], currency: str) -> list[str]:
    """Each action with its working. Doubts and freed units get a column only if there are any."""
    doubts, units = any(step.doubts for step in steps), any(step.freed_units for step in steps)
    working = (_("Wages saved"), _("Extra wages"), _("Income lost"), _("Cancellation fee"), _("Gain"))
    rows: list[list[object]] = [
        [
            _("Class"),
            _("Into"),
            *[_("Reasons for doubt")] * doubts,
            _("Students"),
            *working,
            *[_("Units freed")] * units,
        ]
    ]
    for step in steps:
        closes = _("closes, the last section") if step.ends_course else _("closes")
        amounts = (step.wages_saved, step.extra_wages, step.income_lost, step.fee, step.gain)
        rows.append([
            wording.class_title(step.mover),
            wording.class_title(step.host) if step.host else closes,
            *["; ".join(doubt.label for doubt in step.doubts)] * doubts,
            step.mover.students,
            *(format_amount(amount, currency) for amount in amounts),
            *[format_number(step.freed_units)] * units,
        ])  # fmt: skip
    return list(text_table(rows, left_columns=2 + doubts))
