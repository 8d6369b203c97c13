"""The institute's rules, each as links that hold one group's sessions to another's."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import permutations
from typing import NamedTuple

from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Rules
from planning.domain.model.scheme import Group


class Rule(Enum):
    SIZE = auto()
    DEGREE = auto()
    SIZE_AND_DEGREE = auto()
    DEGREE_GAP = auto()

    @property
    def label(self) -> str:
        return {
            Rule.SIZE: _("the size rule"),
            Rule.DEGREE: _("the degree rule"),
            Rule.SIZE_AND_DEGREE: _("the size and degree rules"),
            Rule.DEGREE_GAP: _("the fairness rule"),
        }[self]


class Link(NamedTuple):
    """`capped` may have at most `allowance` sessions more than `cap`."""

    capped: Group
    cap: Group
    rule: Rule
    allowance: int = 0


def _size_rule(capped: Group, cap: Group) -> bool:
    return capped.band < cap.band and capped.degree == cap.degree


def _degree_rule(capped: Group, cap: Group) -> bool:
    return capped.band == cap.band and capped.degree > cap.degree


def _both_rules(capped: Group, cap: Group) -> bool:
    """Together the rules reach across groups that have no courses."""
    return capped.band < cap.band and capped.degree > cap.degree


def _fairness_rule(capped: Group, cap: Group) -> bool:
    return capped.band == cap.band


def is_held_below(capped: Group, cap: Group, rules: Rules) -> bool:
    """Whether the size and degree rules that are on give `capped` no more sessions than `cap`. True of itself."""
    by_size = capped.band <= cap.band if rules.size else capped.band == cap.band
    by_degree = capped.degree >= cap.degree if rules.degree else capped.degree == cap.degree
    return capped.category == cap.category and by_size and by_degree


def links_between(groups: Iterable[Group], rules: Rules) -> Iterator[Link]:
    by_category = defaultdict(list)
    for group in groups:
        by_category[group.category].append(group)
    for members in by_category.values():
        for capped, cap in permutations(members, 2):
            if rules.size and _size_rule(capped, cap):
                yield Link(capped, cap, Rule.SIZE)
            elif rules.degree and _degree_rule(capped, cap):
                yield Link(capped, cap, Rule.DEGREE)
            elif rules.size and rules.degree and _both_rules(capped, cap):
                yield Link(capped, cap, Rule.SIZE_AND_DEGREE)
            elif rules.degree_gap is not None and _fairness_rule(capped, cap):
                yield Link(capped, cap, Rule.DEGREE_GAP, rules.degree_gap)


def describe_rules(rules: Rules) -> list[str]:
    """A sentence for each rule, whether it is on or off."""
    sentences = [
        _("Size rule: a smaller class gets no more sessions than a larger one.")
        if rules.size
        else _("The size rule is off."),
        _("Degree rule: a teacher with a higher degree gets no more sessions than one with a lower degree.")
        if rules.degree
        else _("The degree rule is off."),
    ]
    if rules.degree_gap is not None:
        sentences.append(
            _("Fairness rule: in one size band and category, sessions differ between degrees by at most %(gap)d.")
            % {"gap": rules.degree_gap}
        )
    return sentences
