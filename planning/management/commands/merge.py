import json
from argparse import ArgumentParser
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from django.utils.translation import gettext as _

from planning.domain import sentences
from planning.domain.grid import build_grid
from planning.domain.inputs import Inputs
from planning.domain.merging.case import Action, Member
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import Pricing, Step
from planning.domain.money import format_amount, format_money, format_number, format_percent, plain
from planning.domain.plans import Plan
from planning.domain.problem import bounds_notices, build_problem
from planning.domain.values import check_whole
from planning.management.base import PlainCommand, text_table
from planning.management.merge_inputs import add_merging_flags, case_notices, case_of, plan_at, terms_from_flags
from planning.management.plan_inputs import load_listing, number_flag
from planning.management.semester_flags import add_semester_flags, solving_flags
from planning.solver.front import solve_front
from planning.solver.merging.front import solve_merges


class Command(PlainCommand):
    help = _("Print every best trade-off between students affected and money gained by merging or closing classes.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_semester_flags(parser)
        add_merging_flags(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        step, floors, time_limit = solving_flags(options)
        terms, at = terms_from_flags(options), number_flag(options, "at", check_whole)
        listing = load_listing(options, self.notify)
        problem = build_problem(listing.inputs)
        self.notify(bounds_notices(listing.inputs, problem))
        plans = solve_front(problem, time_limit=time_limit)
        reference = build_grid(plans, step=step, floors=floors).choice if at is None else plan_at(at, plans)
        pricing = Pricing(case_of(listing, terms), reference.by_group)
        self.notify(list(case_notices(pricing.case, options)))
        front = solve_merges(pricing, time_limit=time_limit)
        if not (complete := plans.complete and front.complete):
            self.notify([_("Time ran out. Every point keeps the rules, but better ones may exist.")])
        steps = pricing.steps(front.actions(-1, pricing.case))
        if last := [one.mover.name for one in steps if one.ends_course]:
            notice = _("Closing these leaves their courses without a section (%(count)d): %(names)s.")
            self.notify([notice % {"count": len(last), "names": "; ".join([*last[:20], *["…"] * (len(last) > 20)])}])
        if options["json"]:
            for piece in _as_json(pricing, front, {"at": reference.sessions, "complete": complete}):
                self.stdout.write(piece, ending="")
        else:
            self.say(*_as_text(pricing, front, steps, reference, listing.inputs))


def _as_json(pricing: Pricing, front: MergeFront, heading: dict[str, Any]) -> Iterator[str]:
    """Point by point: thousands of points with thousands of actions each would fill the memory."""
    members = pricing.case.members

    @cache
    def written(action: Action) -> str:
        mover, host = members[action.mover], None if action.host is None else members[action.host]
        names = {"class": mover.name, "into": host and host.name}
        # A registrar's sections of one course usually share a name, so the IDs tell them apart.
        ids = {"class_id": mover.section_id, "into_id": host and host.section_id}
        return json.dumps(names | ids if mover.section_id not in ("", mover.name) else names)

    yield json.dumps(heading).removesuffix("}") + ', "front": ['
    for index, (students, gain) in enumerate(zip(front.students, front.gains, strict=True)):
        actions = ", ".join(map(written, front.actions(index, pricing.case)))
        yield f'{", " if index else ""}{{"students": {students}, "gain": "{plain(gain)}", "actions": [{actions}]}}'
    yield "]}\n"


def _as_text(pricing: Pricing, front: MergeFront, steps: list[Step], reference: Plan, inputs: Inputs) -> list[str]:
    terms, currency = pricing.case.terms, inputs.currency
    amount = partial(format_amount, currency=currency)
    assumed = _("A class is assumed to lose %(moved)s of its income if it merges, and %(closed)s if it closes.")
    lines = [
        _("Classes are priced at the plan with %(sessions)s.")
        % {"sessions": sentences.counted(reference.sessions, inputs)},
        assumed % {"moved": format_percent(terms.move_loss, 4), "closed": format_percent(terms.close_loss, 4)},
        "",
    ]
    if not steps:
        return [*lines, _("No action gains anything.")]
    working = (_("Wages saved"), _("Extra wages"), _("Income lost"), _("Cancellation fee"), _("Gain"))
    actions: list[list[object]] = [[_("Class"), _("Into"), _("Students"), *working]]
    for step in steps:
        closes = _("closes, the last section") if step.ends_course else _("closes")
        amounts = (step.wages_saved, step.extra_wages, step.income_lost, step.fee, step.gain)
        into = _title(step.host) if step.host else closes
        actions.append([_title(step.mover), into, step.mover.students, *map(amount, amounts)])
    points: list[list[object]] = [[_("Students affected"), _("Gain")]]
    points += ([count, amount(gain)] for count, gain in zip(front.students, front.gains, strict=True))
    return [
        *lines,
        _("The most gain is %(gain)s. Classes that go: %(classes)s. Students affected: %(students)s.")
        % {
            "gain": format_money(front.gains[-1], currency),
            "classes": format_number(len(steps)),
            "students": format_number(front.students[-1]),
        },
        _("We do not know the students' timetables. Check that they can attend at the new time."),
        "",
        *text_table(actions, left_columns=2),
        "",
        _("All best trade-offs (%(count)s)") % {"count": format_number(len(front))},
        *text_table(points, left_columns=0),
    ]


def _title(member: Member) -> str:
    return member.name if member.section_id in member.name else f"{member.name} [{member.section_id}]"
