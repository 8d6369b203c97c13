"""What the council's report and the workbook say about a plan."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from heapq import nsmallest

from planning.domain.advice import sentences
from planning.domain.advice.plan_summary import PlanSummary
from planning.domain.classes.wording import shared_classes
from planning.domain.common.cached import cached_property
from planning.domain.common.money import exact, format_money, format_number, format_percent
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined, ngettext
from planning.domain.finance.breakeven import ProfitAndLoss, accounts_by_group, accounts_by_teacher, beside_alternatives
from planning.domain.finance.repricing import Budget
from planning.domain.handouts.outcomes import claim_merges
from planning.domain.merging.wording import assumptions as merging_assumptions
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, ledger_of, totals_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import GroupTotals, Problem
from planning.domain.model.scheme import Scheme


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
    teachers_name: Callable[[str], str] = str

    @cached_property
    def lines(self) -> list[Line]:
        return ledger_of(self.inputs, self.plan.sessions_of)

    @cached_property
    def alternatives(self) -> dict[str, ProfitAndLoss]:
        return beside_alternatives(self.plan, self.inputs)

    @property
    def account(self) -> ProfitAndLoss:
        _approved, planned, _full_term = self.alternatives.values()
        return planned

    @property
    def full_term(self) -> ProfitAndLoss:
        """The same classes, if none were shortened."""
        return [*self.alternatives.values()][-1]

    @property
    @exact
    def wages_saved(self) -> Decimal:
        return self.full_term.wages - self.account.wages

    @cached_property
    def classes_by_sessions(self) -> list[tuple[int, int]]:
        """Each number of sessions, with how many classes get it."""
        return sorted(Counter(line.sessions for line in self.lines if line.course).items())

    @exact
    def weakest(self, count: int) -> list[Line]:
        """The classes with the lowest margins. Each counts with the students who move into it."""
        line_of = {line.merge: line for line in self.lines if line.merge}
        unclaimed = list(self.inputs.applied.merges)

        def with_arrivals(line: Line, course: PlannedClass) -> Line:
            if not (moved := [line_of[merge] for merge in claim_merges(course, unclaimed)]):
                return line
            students = line.students + sum(one.students for one in moved)
            income, overhead, wages, other = totals_of([line, *moved])
            return line._replace(students=students, income=income, overhead=overhead, wages=wages, other=other)

        classes = (with_arrivals(line, line.course) for line in self.lines if line.course)
        return nsmallest(count, classes, key=lambda line: line.profit)

    @property
    def decision(self) -> str:
        full_term = self.inputs.full_term_sessions
        every = sum(count for _sessions, count in self.classes_by_sessions)
        short = {sessions: count for sessions, count in self.classes_by_sessions if sessions < full_term}
        if not short:
            return _("No class is shortened")
        count, fewest, most = sum(short.values()), min(short), max(short)
        if fewest == most:
            sentence = ngettext(
                "%(count)s of %(all)s classes is shortened from %(full)s sessions to %(most)s",
                "%(count)s of %(all)s classes are shortened from %(full)s sessions to %(most)s",
                count,
            )
        else:
            sentence = _(
                "%(count)s of %(all)s classes are shortened from %(full)s sessions to between %(fewest)s and %(most)s"
            )
        figures = {"count": count, "all": every, "full": full_term, "fewest": fewest, "most": most}
        return sentence % {name: format_number(figure) for name, figure in figures.items()}

    @cached_property
    def reading(self) -> PlanSummary:
        return PlanSummary(self.plan, self.front, self.problem, self.inputs)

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

    def by_group(self) -> list[tuple[GroupTotals, ProfitAndLoss]]:
        accounts = accounts_by_group(self.plan, self.inputs)
        return [(totals, accounts[totals.group]) for totals in self.problem.whole_groups]

    def by_teacher(self) -> list[tuple[str, ProfitAndLoss]]:
        """Empty if the file names no teachers."""
        return accounts_by_teacher(self.plan, self.inputs, self.teachers_name)

    def assumptions(self) -> list[str]:
        inputs = self.inputs
        return [
            *sentences.assumptions(inputs),
            *_minimum_sizes(inputs.scheme),
            *sentences.lifted_minimums(self.problem, inputs.currency),
            _("Overhead comes to %(share)s of all income. The fixed cost is %(fixed)s.")
            % {
                "share": format_percent(Budget.of(self.problem).overhead_share, 2),
                "fixed": format_money(inputs.fixed_cost, inputs.currency),
            },
            _("Fees are per student and unit, and wages per unit and session. A full term has %(count)d sessions.")
            % {"count": inputs.full_term_sessions},
            _("Enrolment and fees are taken as they are: neither changes with the number of sessions."),
            *shared_classes(inputs.courses),
            *merging_assumptions(inputs.applied, inputs.currency),
        ]


def _minimum_sizes(scheme: Scheme) -> list[str]:
    if not scheme.minimum_sizes:
        return []
    rules = (
        _("%(students)s for “%(level)s”") % {"students": format_number(students), "level": level}
        for level, students in scheme.minimum_sizes
    )
    sentence = _(
        "A class is small if it has fewer students than the minimum of its level: %(rules)s. "
        "For any other class the minimum is %(usual)s."
    )
    return [sentence % {"rules": joined("; ", rules), "usual": format_number(scheme.full_size())}]
