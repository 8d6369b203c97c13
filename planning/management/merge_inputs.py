"""From the files and flags of `manage.py merge` to a case and its reference plan."""

from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from typing import Any

from planning.domain.classes.forming import form_classes
from planning.domain.common.checks import check_amount
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.merging.assumptions import MergeAssumptions, check_loss
from planning.domain.merging.case import MergeCase, build_case
from planning.domain.model.plans import Front, Plan
from planning.management.plan_inputs import Listing, number_flag


def add_merging_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(_("merging and closing")).add_argument
    add("--at", metavar="SESSIONS", help=_("the plan whose sessions price a class (default the recommended one)"))
    add("--allow-closing", action="store_true", help=_("let classes close as well as merge"))
    add("--allow-doubtful", action="store_true", help=_("count doubtful merges too, such as those between two titles"))
    add_loss_flags(add)


def add_loss_flags(add: Callable[..., object]) -> None:
    add("--move-loss", metavar="PCT", help=_("the percentage of its income that a merged class loses (default 10)"))
    add("--close-loss", metavar="PCT", help=_("the percentage of its income that a closed class loses (default 100)"))
    add("--cancel-fee", metavar="N", help=_("the cost of each class that goes (default 0)"))


def terms_from_flags(options: dict[str, Any]) -> MergeAssumptions:
    checks = {"move_loss": check_loss, "close_loss": check_loss, "cancel_fee": check_amount}
    given = {name: number_flag(options, name, check) for name, check in checks.items()}
    return MergeAssumptions(
        options.get("allow_closing", True),
        allow_doubtful=options.get("allow_doubtful", False),
        **{name: value for name, value in given.items() if value is not None},
    )


def case_of(listing: Listing, terms: MergeAssumptions) -> MergeCase:
    classes = form_classes(listing.sections, listing.inputs.scheme)
    return build_case(classes, listing.inputs, listing.teachers, terms)


def plan_at(sessions: int, front: Front) -> Plan:
    if plan := front.with_sessions(sessions):
        return plan
    fewer, more = [one for one in front.sessions if one < sessions], [one for one in front.sessions if one > sessions]
    message = _("No best plan has that many sessions. The front runs from %(first)d to %(last)d. Nearest: %(nearest)s.")
    nearest = ", ".join(map(str, fewer[-1:] + more[:1]))
    words = {"first": front.sessions[0], "last": front.sessions[-1], "nearest": nearest}
    raise PlanningError(f"--at {sessions}: {message % words}")


def case_notices(case: MergeCase, options: dict[str, Any]) -> Iterator[str]:
    if not case.by_code:
        yield _("No class has a code, so none can merge. Name the column with --column code=HEADER.")
    elif all(member.capacity is None for member in case.members.values()):
        yield _("No class has a capacity, so none takes in students. Name the column with --column capacity=HEADER.")
    elif not case.has_seats:
        yield _("No small class fits into the free seats of another section of its course.")
    if options["close_loss"] is not None and not case.terms.allow_closing:
        yield _("--close-loss changes nothing without --allow-closing.")
