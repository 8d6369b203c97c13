"""The rule that pay is never cut below an earlier notice."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.handouts.editions import EditionContent, ListedSection, TopUp
from planning.domain.handouts.people import People
from planning.domain.handouts.section_states import SectionState, find_again, unlisted


class PayRule(StrEnum):
    NONE = "none"
    TAUGHT = "taught"
    ALL = "all"

    @property
    def label(self) -> str:
        return {
            PayRule.NONE: _("Pay follows the final count, up or down"),
            PayRule.TAUGHT: _("Pay for a class that is taught is never cut below an earlier notice"),
            PayRule.ALL: _("Pay is never cut below an earlier notice, even if the class is gone or has changed hands"),
        }[self]


class Shortfall(NamedTuple):
    top_up: TopUp  # Its position may lie beyond the listing, for a section that has left it.
    section: ListedSection
    department: str
    is_taught: bool  # Its teacher still has the class.

    def is_made_up_by(self, rule: PayRule) -> bool:
        return rule is PayRule.ALL or (rule is PayRule.TAUGHT and self.is_taught)


def _promised(
    earlier: Sequence[SectionState], final: list[SectionState], people: People
) -> dict[tuple[int, str], Decimal]:
    """By the position of the final class's paid section, and teacher. Adds to `final` the sections that it lacks."""
    places = {old: new for new, old in find_again(earlier, final).items()}
    # A class lives on in any of its sections that is still taught.
    taught = {earlier[old].lead: new for old, new in places.items() if final[new].sessions is not None}
    for lead, new in taught.items():
        if lead is not None and (lead not in places or final[places[lead]].sessions is None):
            places[lead] = new
    amounts: dict[tuple[int, str], Decimal] = defaultdict(lambda: ZERO)
    for at, state in enumerate(earlier):
        # A class that named nobody was on no notice.
        for teacher, amount in (one for one in state.pay(people).items() if one[0]):
            if at not in places:
                places[at] = len(final)
                final.append(unlisted(state.section))
            lead = final[places[at]].lead
            amounts[places[at] if lead is None else lead, teacher] += amount
    return amounts


@exact
def shortfalls(
    earlier: Mapping[int, Sequence[SectionState]], final: Sequence[SectionState], people: People
) -> list[Shortfall]:
    """Against the highest notice for each teacher and class. `earlier` has the editions by their numbers."""
    states = list(final)
    highest: dict[tuple[int, str], tuple[Decimal, int]] = {}
    for number in sorted(earlier, reverse=True):
        for key, amount in _promised(earlier[number], states, people).items():
            if key not in highest or amount > highest[key][0]:
                highest[key] = amount, number
    found = []
    for (place, teacher), (amount, number) in sorted(highest.items()):
        state = states[place]
        is_taught = state.sessions is not None and people.paid(state.section.teacher) == teacher
        if is_taught and (state.course is None or state.course.salaried):
            continue  # It is paid for a full term, outside this payroll.
        if (lacking := amount - state.pay(people).get(teacher, ZERO)) > 0:
            found.append(Shortfall(TopUp(place, teacher, lacking, number), state.section, state.department, is_taught))
    return found


def with_top_ups(content: EditionContent, found: Sequence[Shortfall], rule: PayRule) -> EditionContent:
    listing, top_ups = list(content.listing), []
    added: dict[int, int] = {}
    for shortfall in (one for one in found if one.is_made_up_by(rule)):
        place = shortfall.top_up.section
        if place >= len(content.listing) and place not in added:
            added[place] = len(listing)
            listing.append(shortfall.section)
        top_ups.append(shortfall.top_up._replace(section=added.get(place, place)))
    return replace(content, listing=tuple(listing), top_ups=tuple(top_ups))
