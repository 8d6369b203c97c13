"""Classes gathered for a department's page or a teacher's notice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from planning.domain.breakeven import Account, account_under
from planning.domain.classes.teachers import Teacher, TeacherList, is_named, name_key
from planning.domain.departments import Scope, department_label, in_order, is_one_teachers_pay
from planning.domain.handouts.changes import natural_order
from planning.domain.handouts.outcomes import Outcome, total_pay
from planning.domain.handouts.wording import remarks
from planning.domain.inputs import Inputs
from planning.domain.once import cached_property
from planning.domain.plans import Plan

_ROOMY_LINES = 16


@dataclass(frozen=True)
class Handout:
    name: str  # Of its department or teacher.
    outcomes: Sequence[Outcome]

    @cached_property
    def taught(self) -> list[Outcome]:
        """The classes that the plan gives sessions."""
        return [outcome for outcome in self.outcomes if outcome.course]

    @cached_property
    def others(self) -> list[Outcome]:
        """Those that are cancelled, then the full-size ones that take in students."""
        others = (outcome for outcome in self.outcomes if not outcome.course)
        return sorted(others, key=lambda outcome: not outcome.is_cancelled)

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
    def is_crowded(self) -> bool:
        """Whether it needs smaller type to have a chance of one sheet."""
        lines = sum(1 + bool(outcome.sections) + len(remarks(outcome)) for outcome in self.outcomes)
        return lines > _ROOMY_LINES

    @property
    def names_teachers(self) -> bool:
        return any(outcome.teacher for outcome in self.outcomes)

    @property
    def departments(self) -> list[str]:
        return [name for name in in_order(outcome.department for outcome in self.outcomes) if name]


@dataclass(frozen=True)
class DepartmentPage(Handout):
    account: Account

    @property
    def label(self) -> str:
        return department_label(self.name)

    @property
    def is_one_teachers_pay(self) -> bool:
        return is_one_teachers_pay(outcome.course for outcome in self.outcomes if outcome.course)


def department_pages(outcomes: Iterable[Outcome], inputs: Inputs, plan: Plan) -> list[DepartmentPage]:
    members = defaultdict(list)
    for outcome in _by_name(outcomes):
        members[outcome.department].append(outcome)
    return [
        DepartmentPage(name, members[name], account_under(plan, Scope(frozenset({name})).inputs(inputs)))
        for name in in_order(members)
    ]


def teacher_notices(outcomes: Iterable[Outcome], listed: Iterable[Teacher]) -> list[Handout]:
    """One for each person, however the listing spells them. “Staff” and the like get none."""
    teachers = TeacherList(listed)
    members: dict[Teacher | str, list[Outcome]] = defaultdict(list)
    for outcome in _by_name(outcomes):
        if is_named(outcome.teacher):
            members[teachers.find(outcome.teacher) or name_key(outcome.teacher)].append(outcome)
    notices = (Handout(who.name if isinstance(who, Teacher) else own[0].teacher, own) for who, own in members.items())
    return sorted(notices, key=lambda notice: natural_order(notice.name))


def _by_name(outcomes: Iterable[Outcome]) -> list[Outcome]:
    return sorted(outcomes, key=lambda outcome: (natural_order(outcome.name), natural_order(outcome.section_id)))
