"""What the council's report and the workbook say about a plan."""

from dataclasses import dataclass

from planning.domain import sentences
from planning.domain.advice.reading import Reading
from planning.domain.breakeven import Account, accounts_by, accounts_by_teacher, beside_alternatives
from planning.domain.classes.wording import shared_classes
from planning.domain.inputs import Inputs
from planning.domain.merging.wording import assumptions as merging_assumptions
from planning.domain.money import format_money, format_percent
from planning.domain.once import cached_property
from planning.domain.plans import Front, Plan
from planning.domain.problem import GroupTotals, Problem
from planning.domain.text import gettext as _
from planning.domain.uniform import Budget


@dataclass(frozen=True)
class Report:
    title: str
    status: str  # Who adopted the plan and when, or that nobody has.
    note: str
    warnings: list[str]
    inputs: Inputs
    problem: Problem
    front: Front
    plan: Plan
    institute: str = ""

    @cached_property
    def alternatives(self) -> dict[str, Account]:
        return beside_alternatives(self.plan, self.inputs)

    @property
    def account(self) -> Account:
        _approved, planned, _full_term = self.alternatives.values()
        return planned

    @cached_property
    def reading(self) -> Reading:
        return Reading(self.plan, self.front, self.problem, self.inputs)

    @property
    def trade_off(self) -> str:
        return sentences.trade_off(self.plan, self.front, self.inputs)

    @property
    def sessions_taught(self) -> str:
        return sentences.sessions_taught(self.plan, self.front, self.problem, self.inputs)

    @property
    def signatories(self) -> list[str]:
        """In the order in which they sign."""
        return [_("Department chair"), _("Dean"), _("Provost")]

    def by_group(self) -> list[tuple[GroupTotals, Account]]:
        accounts = accounts_by(lambda course: course.group, self.plan, self.inputs)
        return [(totals, accounts[totals.group]) for totals in self.problem.whole_groups]

    def by_teacher(self) -> list[tuple[str, Account]]:
        """Empty if the file names no teachers."""
        return accounts_by_teacher(self.plan, self.inputs)

    def assumptions(self) -> list[str]:
        inputs = self.inputs
        return [
            *sentences.assumptions(inputs),
            *sentences.lifted_minimums(self.problem, inputs.currency),
            _("Overhead comes to %(share)s of all income. The fixed cost is %(fixed)s.")
            % {
                "share": format_percent(Budget.of(self.problem).overhead_share, 2),
                "fixed": format_money(inputs.standing_cost, inputs.currency),
            },
            _("Fees are per student and unit, and wages per unit and session. A full term has %(count)d sessions.")
            % {"count": inputs.full_term_sessions},
            _("Enrolment and fees are taken as they are: neither changes with the number of sessions."),
            *shared_classes(inputs.courses),
            *merging_assumptions(inputs.applied, inputs.currency),
        ]
