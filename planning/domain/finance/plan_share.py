"""What a plan means for some departments, as far as its reader may see it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from planning.domain.classes.departments import Scope, in_order, is_one_teachers_pay
from planning.domain.common.cached import cached_property
from planning.domain.common.translation import gettext as _
from planning.domain.finance.breakeven import ProfitAndLoss, account_from, accounts_by_teacher
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, SessionsOf, ledger_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan


def departments_of(inputs: Inputs) -> set[str]:
    """Those that have a line in the ledger."""
    taught = {course.department for course in (*inputs.courses, *inputs.applied.grown)}
    gone = {merge.mover.department for merge in inputs.applied.merges}
    return taught | gone | {salary.department for salary in inputs.applied.salaries}


def _foreign_movers(whole: Inputs, scope: Scope) -> set[tuple[str, str]]:
    movers = (merge.mover for merge in whole.applied.merges)
    return {(mover.name, mover.section_id) for mover in movers if mover.department not in scope}


def _unnamed(course: PlannedClass, foreign: set[tuple[str, str]]) -> PlannedClass:
    parts = (
        replace(part, name=_("Another section"), section_id="")
        if part.moved_in and (part.name, part.section_id) in foreign
        else part
        for part in course.sections
    )
    return replace(course, sections=tuple(parts)) if course.sections else course


def lines_within(whole: Inputs, sessions_of: SessionsOf, scope: Scope) -> list[Line]:
    """Some departments' part of a ledger. A class of another that moved into one of these stays unnamed."""
    lines, foreign = ledger_of(scope.inputs(whole), sessions_of), _foreign_movers(whole, scope)
    return [line._replace(course=_unnamed(line.course, foreign)) if foreign and line.course else line for line in lines]


@dataclass(frozen=True)
class PlanShare:
    whole: Inputs
    plan: Plan
    scope: Scope
    with_pay: bool
    teachers_name: Callable[[str], str] = str

    @cached_property
    def inputs(self) -> Inputs:
        """A class of another department that moved into one of these stays unnamed."""
        inputs = self.scope.inputs(self.whole)
        if not (foreign := _foreign_movers(self.whole, self.scope)):
            return inputs
        filled = tuple(one._replace(course=_unnamed(one.course, foreign)) for one in inputs.applied.filled)
        courses = tuple(_unnamed(course, foreign) for course in inputs.courses)
        return replace(inputs, courses=courses, applied=replace(inputs.applied, filled=filled))

    @cached_property
    def lines(self) -> list[Line]:
        return ledger_of(self.inputs, self.plan.sessions_of)

    @cached_property
    def account(self) -> ProfitAndLoss:
        return account_from(self.lines, self.inputs.default_overhead)

    @cached_property
    def shows_wages(self) -> bool:
        """Whether the total may be shown, and with it all that follows from it."""
        return self.with_pay or not is_one_teachers_pay(line for line in self.lines if line.is_paid)

    @property
    def label(self) -> str:
        return self.scope.label

    def by_department(self) -> dict[str, "PlanShare"]:
        names = in_order(departments_of(self.inputs))
        return {name: replace(self, scope=Scope(frozenset({name}))) for name in names}

    def by_teacher(self) -> list[tuple[str, ProfitAndLoss]]:
        """Empty if the listing names no teachers."""
        return accounts_by_teacher(self.plan, self.inputs, self.teachers_name)
