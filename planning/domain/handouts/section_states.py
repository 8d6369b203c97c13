"""An edition by section: what the listing said of each, and what the plan does with it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from planning.domain.classes.forming import Standing
from planning.domain.classes.pairing import pair_up
from planning.domain.common.money import ZERO, exact
from planning.domain.handouts.editions import UNLISTED, EditionContent, ListedSection, TopUp
from planning.domain.handouts.outcomes import ClassOutcome, OutcomeKind, outcomes_of
from planning.domain.handouts.people import People
from planning.domain.model.planned_classes import PlannedClass

_NAMES = ("section_id", "name", "teacher", "department")


@dataclass(frozen=True, slots=True)
class SectionState:
    section: ListedSection
    outcome: ClassOutcome | None = None  # Of its class. None if the plan says nothing of it.
    sessions: int | None = None  # None unless it is taught.
    lead: int | None = None  # Where its class has a line: the position of the section that is paid for.
    is_paid: bool = False  # It is that section, and its class is taught.
    top_ups: tuple[TopUp, ...] = ()
    is_withheld: bool = False  # It has changed department, and this pay is not the reader's to see.

    @property
    def course(self) -> PlannedClass | None:
        return self.outcome.course if self.outcome else None

    @property
    def is_cancelled(self) -> bool:
        return bool(self.outcome and self.outcome.is_cancelled)

    @property
    def is_small(self) -> bool:
        return bool(self.outcome and self.outcome.kind is OutcomeKind.SMALL)

    @property
    def is_outside(self) -> bool:
        """It is a full-size class with no line in the ledger, so its pay is not known here."""
        return self.sessions is not None and self.course is None

    @property
    def is_gone(self) -> bool:
        return self.outcome is None and self.section.standing in (UNLISTED, Standing.EMPTY)

    @property
    def department(self) -> str:
        """That of its class, which bears the pay."""
        return (self.outcome or self.section).department

    @exact
    def pay(self, people: People) -> dict[str, Decimal]:
        """By teacher, with top-ups."""
        amounts: dict[str, Decimal] = defaultdict(lambda: ZERO)
        if self.outcome and self.is_paid:
            amounts[people.paid(self.section.teacher)] = self.outcome.pay
        for top_up in self.top_ups:
            amounts[people.paid(top_up.teacher)] += top_up.amount
        return {teacher: amount for teacher, amount in amounts.items() if amount}


def unlisted(section: ListedSection) -> SectionState:
    return SectionState(section._replace(students=0, standing=UNLISTED, class_size=None))


def _own_sections(outcome: ClassOutcome) -> Iterator[ListedSection]:
    """As the ledger knows them: before any students move in, and with their class's teacher and department."""
    students = outcome.students - sum(mover.students for mover in outcome.arrivals)
    whose = outcome.teacher, outcome.department
    for part in outcome.sections:
        yield ListedSection(part.name, part.section_id, *whose, part.students, "", students)
    if not outcome.sections:
        name = outcome.course.name if outcome.course else outcome.name
        yield ListedSection(name, outcome.section_id, *whose, students, "")


def _marks(section: ListedSection) -> Hashable:
    return section.name, section.section_id, section.students, section.class_size or section.teacher


def _paid_for(outcome: ClassOutcome, sections: Sequence[ListedSection]) -> int:
    def likeness(at: int) -> list[bool]:
        return [getattr(sections[at], name) == getattr(outcome, name) for name in _NAMES]

    return max(range(len(sections)), key=likeness)


def states_of(content: EditionContent) -> list[SectionState]:
    """In the order of the listing. A plan that was adopted out of date may have more sections, which follow."""
    full_term, listing = content.inputs.full_term_sessions, content.listing
    states = [SectionState(one, None, full_term if one.standing == Standing.FULL_SIZE else None) for one in listing]
    classes = [(outcome, list(_own_sections(outcome))) for outcome in outcomes_of(content.inputs, content)]
    planned = [section for _outcome, sections in classes for section in sections]
    found = pair_up(listing, planned, _marks)
    for at in (at for at in range(len(planned)) if at not in found):
        found[at] = len(states)
        states.append(SectionState(planned[at]))
    start = 0
    for outcome, sections in classes:
        places = [found[start + at] for at in range(len(sections))]
        start += len(sections)
        _lay_over(states, outcome, sections, places, full_term)
    for top_up in content.top_ups:
        state = states[top_up.section]
        states[top_up.section] = replace(state, top_ups=(*state.top_ups, top_up))
    return states


def _lay_over(
    states: list[SectionState], outcome: ClassOutcome, sections: list[ListedSection], places: list[int], full_term: int
) -> None:
    paid = 0
    if len(sections) > 1:
        listed = [states[place].section for place in places]
        paid = _paid_for(outcome, listed)
        sections = [
            own if at == paid else own._replace(teacher=one.teacher, department=one.department)
            for at, (own, one) in enumerate(zip(sections, listed, strict=True))
        ]
        outcome = replace(outcome, listed=tuple(sections), paid_section=paid)
    sessions = None if outcome.is_cancelled else outcome.sessions if outcome.course else full_term
    for at, (section, place) in enumerate(zip(sections, places, strict=True)):
        states[place] = SectionState(section, outcome, sessions, places[paid], at == paid and bool(outcome.course))


def find_again(before: Sequence[SectionState], after: Sequence[SectionState]) -> dict[int, int]:
    """From positions in `after` to those in `before`, paired as in an upload."""
    old, new = ([state.section for state in states] for states in (before, after))
    return pair_up(old, new, lambda section: section[:5])


def side_by_side(
    before: Sequence[SectionState], after: Sequence[SectionState]
) -> Iterator[tuple[SectionState, SectionState]]:
    """Each section that either edition says something of. One that an edition lacks is unlisted there."""
    found = find_again(before, after)
    pairs = [(before[found[at]] if at in found else None, state) for at, state in enumerate(after)]
    for old, new in pairs:
        if new.outcome or new.top_ups or (old and (old.outcome or old.top_ups)):
            yield old or unlisted(new.section), new
    taken = set(found.values())
    for at, old in enumerate(before):
        if at not in taken and (old.outcome or old.top_ups):
            yield old, unlisted(old.section)
