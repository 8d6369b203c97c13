"""Classes gathered for a department's page or a teacher's notice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from planning.domain.classes.departments import department_label, in_order, is_one_teachers_pay
from planning.domain.common.cached import cached_property
from planning.domain.common.money import exact
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import ProfitAndLoss, account_from, accounts_from
from planning.domain.handouts.amendments import AmendmentRow
from planning.domain.handouts.changes import natural_order
from planning.domain.handouts.editions import ListedSection, TopUp
from planning.domain.handouts.outcomes import ClassOutcome, GivesSessions, shared, total_pay
from planning.domain.handouts.people import People
from planning.domain.handouts.wording import remarks
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, ledger_of
from planning.domain.model.teachers import Teacher

_ROOMY_LINES = 16


class Impact(StrEnum):
    """What happens to a class, the most urgent first."""

    AMENDED = "amended"
    MOVED = "moved"
    SHORTENED = "shortened"
    NONE = "none"

    @property
    def label(self) -> str:
        return {
            Impact.AMENDED: _("Changed in this edition"),
            Impact.MOVED: _("Cancelled or taking in students"),
            Impact.SHORTENED: _("Shortened"),
            Impact.NONE: _("A full term, as usual"),
        }[self]


def impact_on(outcomes: Sequence[ClassOutcome], full_term: int) -> Impact:
    if any(outcome.is_cancelled or outcome.arrivals for outcome in outcomes):
        return Impact.MOVED
    return Impact.SHORTENED if any(outcome.sessions < full_term for outcome in outcomes) else Impact.NONE


@dataclass(frozen=True)
class Handout:
    name: str  # Of its department or teacher.
    outcomes: Sequence[ClassOutcome]
    top_ups: Sequence[tuple[ListedSection, TopUp]] = field(default=(), kw_only=True)  # On a teacher's last notice.
    is_amended: bool = field(default=False, kw_only=True)  # Its reader also gets an amendment.
    lost: Sequence[AmendmentRow] = field(default=(), kw_only=True)  # The amendment's classes that it no longer lists.

    @cached_property
    def taught(self) -> list[ClassOutcome]:
        """The classes that the plan gives sessions."""
        return [outcome for outcome in self.outcomes if outcome.course]

    @cached_property
    def others(self) -> list[ClassOutcome]:
        """Those that are cancelled, then the full-size ones that take in students."""
        others = (outcome for outcome in self.outcomes if not (outcome.course or outcome.paid_under))
        return sorted(others, key=lambda outcome: not outcome.is_cancelled)

    @cached_property
    def shared(self) -> list[ClassOutcome]:
        """Those that another department or teacher is paid for."""
        return [outcome for outcome in self.outcomes if outcome.paid_under]

    @property
    def students(self) -> int:
        return sum(outcome.students for outcome in self.taught)

    @property
    def approved(self) -> int:
        return sum(outcome.course.sessions for outcome in self.outcomes if outcome.course)

    @property
    def sessions(self) -> int:
        return sum(outcome.sessions for outcome in self.taught)

    @property
    def pay(self) -> Decimal:
        return total_pay(self.taught)

    @property
    @exact
    def pay_with_top_ups(self) -> Decimal:
        return sum((top_up.amount for _section, top_up in self.top_ups), self.pay)

    @property
    def is_crowded(self) -> bool:
        """Whether it needs smaller type to have a chance of one sheet."""
        lines = sum(1 + bool(outcome.sections) + len(remarks(outcome)) for outcome in self.outcomes)
        return lines + 2 * len(self.lost) > _ROOMY_LINES

    @property
    def names_teachers(self) -> bool:
        return any(outcome.teacher for outcome in self.outcomes)

    @property
    def departments(self) -> list[str]:
        return [name for name in in_order(outcome.department for outcome in self.outcomes) if name]


@dataclass(frozen=True)
class DepartmentPage(Handout):
    account: ProfitAndLoss
    paid: Sequence[Line] = ()  # The lines of the ledger that hold its pay.

    @property
    def label(self) -> str:
        return department_label(self.name)

    @property
    def is_one_teachers_pay(self) -> bool:
        return is_one_teachers_pay(self.paid or [outcome.course for outcome in self.outcomes if outcome.course])


def department_pages(
    outcomes: Iterable[ClassOutcome], inputs: Inputs, plan: GivesSessions, also: Iterable[str] = ()
) -> list[DepartmentPage]:
    """The departments in `also` get a page even with no class."""
    members, paid = defaultdict(list), defaultdict(list)
    for outcome in _in_order(outcomes):
        if not (outcome.paid_under and outcome.paid_under.name and outcome.paid_under.department == outcome.department):
            members[outcome.department].append(outcome)
    lines, share = ledger_of(inputs, plan.sessions_of), inputs.default_overhead
    for line in (line for line in lines if line.is_paid):
        paid[line.department].append(line)
    accounts, empty = accounts_from(lines, lambda line: line.department, share), account_from((), share)
    return [
        DepartmentPage(name, members[name], accounts.get(name, empty), paid[name])
        for name in in_order([*members, *also])
    ]


def teacher_notices(outcomes: Iterable[ClassOutcome], listed: Iterable[Teacher] | People) -> list[Handout]:
    """One for each person, however the listing spells them. “Staff” and the like get none."""
    people = listed if isinstance(listed, People) else People(listed)
    members = defaultdict(list)
    for outcome in _in_order(outcomes):
        told = people.of(outcome.paid_under.teacher) if outcome.paid_under else ()
        for at, name in enumerate(people.of(outcome.teacher)):
            if name not in told:
                members[name].append(shared(outcome) if at and outcome.course else outcome)
    return [Handout(name, members[name]) for name in sorted(members, key=natural_order)]


def _in_order(outcomes: Iterable[ClassOutcome]) -> list[ClassOutcome]:
    """By name, after those that this edition changes."""
    return sorted(
        outcomes, key=lambda one: (not one.is_amended, natural_order(one.name), natural_order(one.section_id))
    )
