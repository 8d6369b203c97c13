"""Bounds that contradict each other or the rules, and plans that break them, in the user's words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined, ngettext
from planning.domain.model.problem import GroupTotals, Problem
from planning.domain.model.rules import Link, Rule
from planning.domain.model.scheme import Group


class Limit(NamedTuple):
    """How far the rules push one end of a group's range, whose bound does it, and through which rules."""

    sessions: int
    origin: Group
    rules: frozenset[Rule] = frozenset()


def tightest_lowers(problem: Problem) -> dict[Group, Limit]:
    return _propagate({totals.group: Limit(totals.lower, totals.group) for totals in problem.groups}, problem.links)


def tightest_uppers(problem: Problem) -> dict[Group, Limit]:
    # With signs and links reversed, upper bounds spread exactly as lower ones do.
    negated = _propagate(
        {totals.group: Limit(-totals.upper, totals.group) for totals in problem.groups},
        tuple(link._replace(capped=link.cap, cap=link.capped) for link in problem.links),
    )
    return {group: limit._replace(sessions=-limit.sessions) for group, limit in negated.items()}


def _propagate(lowers: dict[Group, Limit], links: tuple[Link, ...]) -> dict[Group, Limit]:
    changed = True
    while changed:
        changed = False
        for capped, cap, rule, allowance in links:
            source = lowers[capped]
            if source.sessions - allowance > lowers[cap].sessions:
                lowers[cap] = Limit(source.sessions - allowance, source.origin, source.rules | {rule})
                changed = True
    return lowers


@dataclass(frozen=True)
class Conflict:
    """The minimum of `needy` cannot be met within the maximum of `limited`, which may be the same group."""

    needy: GroupTotals
    limited: GroupTotals
    rules: frozenset[Rule] = frozenset()
    allowance: int = 0

    def __str__(self) -> str:
        if self.needy is self.limited:
            sentence = _("%(needy)s needs at least %(lower)d sessions, but its own limit is %(upper)d.")
        elif self.allowance:
            sentence = _(
                "%(needy)s needs at least %(lower)d sessions, but under %(rules)s it may have at most "
                "%(allowance)d more than %(limited)s, whose limit is %(upper)d."
            )
        else:
            sentence = _(
                "%(needy)s needs at least %(lower)d sessions, but under %(rules)s it may not have more than "
                "%(limited)s, whose limit is %(upper)d."
            )
        return sentence % {
            "needy": name_with_id(self.needy),
            "limited": name_with_id(self.limited),
            "lower": self.needy.lower,
            "upper": self.limited.upper,
            "allowance": self.allowance,
            "rules": _rule_names(self.rules),
        }


def name_with_id(totals: GroupTotals) -> str:
    return totals.label + f" ({totals.group.id})"


def _rule_names(rules: frozenset[Rule]) -> str:
    if Rule.SIZE_AND_DEGREE in rules or {Rule.SIZE, Rule.DEGREE} <= rules:
        rules = rules - {Rule.SIZE, Rule.DEGREE} | {Rule.SIZE_AND_DEGREE}
    return joined(_(" and "), (rule.label for rule in Rule if rule in rules))


def find_conflicts(problem: Problem) -> list[Conflict]:
    """Empty exactly when some plan keeps every bound and rule."""
    conflicts = []
    lowers = tightest_lowers(problem)
    for totals in problem.groups:
        pushed = lowers[totals.group]
        if totals.lower > totals.upper:
            conflicts.append(Conflict(totals, totals))
        elif pushed.sessions > totals.upper:
            needy = problem.by_group[pushed.origin]
            conflicts.append(Conflict(needy, totals, pushed.rules, needy.lower - pushed.sessions))
    return conflicts


def broken_rules(problem: Problem, sessions: Mapping[Group, int]) -> list[str]:
    """Every bound and rule that a plan breaks."""
    broken = []
    for totals in problem.groups:
        count = sessions[totals.group]
        if not totals.lower <= count <= totals.upper:
            broken.append(
                ngettext(
                    "%(group)s has %(count)d session, outside its bounds of %(lower)d to %(upper)d.",
                    "%(group)s has %(count)d sessions, outside its bounds of %(lower)d to %(upper)d.",
                    count,
                )
                % {"group": name_with_id(totals), "count": count, "lower": totals.lower, "upper": totals.upper}
            )
    for capped, cap, rule, allowance in problem.links:
        if sessions[capped] > sessions[cap] + allowance:
            broken.append(
                _("%(capped)s has %(more)d sessions while %(cap)s has %(fewer)d, which breaks %(rule)s.")
                % {
                    "capped": name_with_id(problem.by_group[capped]),
                    "cap": name_with_id(problem.by_group[cap]),
                    "more": sessions[capped],
                    "fewer": sessions[cap],
                    "rule": rule.label,
                }
            )
    return broken
