"""`--merges`: a file of actions as `merge --json` prints them, laid over the listing."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

from planning.domain.advice.grid import build_grid
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.gains import Pricing
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.situation import Situation
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from planning.domain.pipeline import SemesterData
from planning.management.base import naming, read_json
from planning.management.merge_inputs import add_loss_flags, terms_from_flags
from planning.management.plan_inputs import Listing, Notify
from planning.management.semester_flags import solving_flags
from planning.solver.front import solve_front


def add_merges_flags(add: Callable[..., object]) -> None:
    add("--merges", metavar="FILE", help=_("a JSON list of actions to apply, as merge --json prints them"))
    add_loss_flags(add)


def inputs_after_merges(options: dict[str, Any], listing: Listing, notify: Notify) -> Inputs:
    terms = terms_from_flags(options)
    if options["merges"] is None:
        if any(options[name] is not None for name in ("move_loss", "close_loss", "cancel_fee")):
            notify([_("--move-loss, --close-loss and --cancel-fee change nothing without --merges.")])
        return listing.inputs
    step, floors, time_limit = solving_flags(options)
    before = solve_front(build_problem(listing.inputs), time_limit=time_limit)
    return with_merges(options["merges"], listing, terms, build_grid(before, step=step, floors=floors).choice.by_group)


def situation_of_listing(listing: Listing, terms: MergeAssumptions) -> Situation:
    return SemesterData(listing.sections, listing.inputs, terms=terms).situation(listing.teachers)


def with_merges(path: str, listing: Listing, terms: MergeAssumptions, reference: Mapping[Group, int]) -> Inputs:
    if not path:
        raise PlanningError(_("%(flag)s was given an empty file name.") % {"flag": "--merges"})
    situation = situation_of_listing(listing, terms)
    with naming(path):
        return situation.after(_actions(read_json(path), situation, reference), reference)


def _actions(content: object, situation: Situation, reference: Mapping[Group, int]) -> list[Action]:
    """Raises PlanningError, with the class's name, for the first action that does not fit."""
    listed = content.get("actions") if isinstance(content, dict) else content
    if not isinstance(listed, list):
        raise PlanningError(_("This must be a JSON list of actions, such as one point's from merge --json."))
    by_name = defaultdict(list)
    for section_key, section in situation.sections.items():
        by_name[section.name].append(section_key)
    pricing, so_far, actions = Pricing(situation.case, reference), Arrangement(situation.case), []
    for number, entry in enumerate(listed, start=1):
        if not (isinstance(entry, dict) and isinstance(entry.get("class"), str) and _has_host(entry)):
            message = _("Action %(number)d needs a name as “class”, and a name or null as “into”.")
            raise PlanningError(message % {"number": number})
        mover = _section(entry, "class", by_name, situation)
        action = Action(mover, None if entry["into"] is None else _section(entry, "into", by_name, situation))
        _refuse(entry, so_far.obstacle(action))
        so_far.take(action)
        actions.append(action)
    for entry, action in zip(listed, actions, strict=True):
        if action.host is not None:
            host = situation.case.members[action.host]
            _refuse(entry, pricing.size_obstacle(host, so_far.size(host)))
    return actions


def _refuse(entry: dict[str, Any], obstacle: Obstacle | None) -> None:
    if obstacle:
        words = {"name": entry["class"], "host": entry["into"], "reason": obstacle_text(obstacle)}
        if entry["into"] is None:
            raise PlanningError(_("“%(name)s” cannot close. %(reason)s") % words)
        raise PlanningError(_("“%(name)s” cannot merge into “%(host)s”. %(reason)s") % words)


def _has_host(entry: dict[str, Any]) -> bool:
    return "into" in entry and isinstance(entry["into"], str | None)


def _section(entry: dict[str, Any], key: str, by_name: Mapping[str, list[int]], situation: Situation) -> int:
    name, section_id = entry[key], entry.get(f"{key}_id")
    fitting = [one for one in by_name.get(name, ()) if section_id in (None, "", situation.sections[one].section_id)]
    if len(fitting) > 1:
        message = _("Several sections are called “%(name)s”. Say which is meant by its section ID, as “%(key)s”.")
        raise PlanningError(message % {"name": name, "key": f"{key}_id"})
    if not fitting:
        shown = f"{name} [{section_id}]" if section_id else name
        raise PlanningError(_("No course is called “%(name)s”.") % {"name": shown})
    return fitting[0]
