"""The lists of what is offered apart from the front, within what their reader may see."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from planning.domain.classes.departments import Scope
from planning.domain.merging.doubts import Doubt
from planning.domain.merging.gains import PricedAction, total_freed, total_gain
from planning.domain.merging.offers import Offers, joins_in, offers_beside
from planning.services.merges.runs import Merging
from planning.views.common.access import Request
from planning.views.common.helpers import page_of
from planning.views.merges.rows import ActionRow, action_keys

_ROWS_ON_A_PAGE = 10


def offered_rows(request: Request, merging: Merging, scope: Scope) -> dict[str, Any]:
    """Beside the point with most gain, so that the lists do not change with the point that is shown."""
    case, user = merging.situation.case, request.user
    offers = offers_beside(merging.pricing, merging.front.actions(-1, case)) if merging.front else Offers([], [])
    doubtful, freeing = ([step for step in steps if step.mover.department in scope] for steps in offers)
    counts = Counter(doubt for step in doubtful for doubt in step.doubts)
    asked = next((doubt for doubt in counts if doubt == request.GET.get("doubt")), None)
    shown = [step for step in doubtful if asked is None or asked in step.doubts]
    every_join = joins_in(case)
    joins = [
        {"join": join, "key": "+".join(str(one.id) for one in join.classes), "merges": action_keys(join.merges)}
        for join in every_join
        if any(one.department in scope for one in join.classes)
        and all(one.department in user.scope for one in join.classes)
    ]
    return {
        "doubt_counts": [(doubt, counts[doubt]) for doubt in Doubt if counts[doubt]],
        "shown_doubt": asked,
        "doubtful_count": len(doubtful),
        "doubtful_gain": total_gain(step for step in doubtful if step.gain > 0),
        "doubtful": _listed(request, shown, "doubtful"),
        # That an action frees units tells who is salaried.
        "freeing": _listed(request, freeing, "freeing") if user.may_see_pay else None,
        "freeing_units": total_freed(freeing),
        "freeing_cost": total_gain(freeing).copy_negate(),
        "joins": page_of(request, joins, _ROWS_ON_A_PAGE, "joins"),
        "all_joins": " ".join(str(row["key"]) for row in joins),
        "joinable": {one.id for join in every_join for one in join.classes},
    }


def _listed(request: Request, steps: Sequence[PricedAction], parameter: str) -> dict[str, Any] | None:
    if not steps:
        return None
    page = page_of(
        request, sorted(steps, key=lambda step: (step.mover.name, step.mover.id)), _ROWS_ON_A_PAGE, parameter
    )
    scope = request.user.scope
    return {
        "page": page,
        "rows": [ActionRow(step, None, bool(step.host and step.host.department not in scope)) for step in page],
        "count": len(steps),
        "keys": action_keys(step.action for step in steps),
    }
