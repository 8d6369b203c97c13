import time
from argparse import ArgumentParser
from typing import Any

from django.utils.translation import gettext as _

from planning.domain.advice.grid import build_grid
from planning.domain.common.checks import check_whole
from planning.domain.merging import wording
from planning.domain.merging.gains import Pricing
from planning.domain.merging.offers import joins_in, offers_beside
from planning.domain.model.problem import bounds_notices, build_problem
from planning.management.base import PlainCommand
from planning.management.merge_inputs import add_merging_flags, case_notices, case_of, plan_at, terms_from_flags
from planning.management.merge_output import as_json, as_text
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
        deadline = time.monotonic() + time_limit
        terms, at = terms_from_flags(options), number_flag(options, "at", check_whole)
        listing = load_listing(options, self.notify)
        problem = build_problem(listing.inputs)
        self.notify(bounds_notices(listing.inputs, problem))
        plans = solve_front(problem, time_limit=time_limit / 2)
        reference = build_grid(plans, step=step, floors=floors).choice if at is None else plan_at(at, plans)
        pricing = Pricing(case_of(listing, terms), reference.by_group)
        self.notify(list(case_notices(pricing.case, options)))
        front = solve_merges(pricing, time_limit=deadline - time.monotonic(), with_keeping_costs=False)
        complete, actions = plans.complete and front.complete, front.actions(-1, pricing.case)
        if not complete:
            cut_short = wording.cut_short(front) if plans.complete else ""
            self.notify([cut_short or _("Time ran out. Every point keeps the rules, but better ones may exist.")])
        steps, offers = pricing.steps(actions), offers_beside(pricing, actions)
        if last := [one.mover.name for one in steps if one.ends_course]:
            notice = _("Closing these leaves their courses without a section (%(count)d): %(names)s.")
            self.notify([notice % {"count": len(last), "names": "; ".join([*last[:20], *["…"] * (len(last) > 20)])}])
        joinable = {one.id for join in joins_in(pricing.case) for one in join.classes}
        for mover in (one.mover for one in steps if one.mover.id in joinable):
            notice = _("The teacher of “%(name)s” has another section at that hour, and would still be paid for it.")
            self.notify([notice % {"name": wording.class_title(mover)}])
        if offers.doubtful:
            notice = _("Doubtful merges are left out of the front (%(count)d). To count them, add --allow-doubtful.")
            self.notify([notice % {"count": len(offers.doubtful)}])
        if options["json"]:
            for piece in as_json(pricing, front, offers, {"at": reference.sessions, "complete": complete}):
                self.stdout.write(piece, ending="")
        else:
            self.say(*as_text(pricing, front, offers, reference, listing.inputs))
