"""Closing the count, reopening it, and the payroll that it gives."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils import timezone

from planning.domain.classes.departments import WHOLE, Scope
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.handouts.editions import EditionContent, freeze
from planning.domain.handouts.outcomes import shown_outcome
from planning.domain.handouts.pay_rule import PayRule, Shortfall, shortfalls, with_top_ups
from planning.domain.handouts.payroll import Payroll, payroll_of
from planning.domain.handouts.people import People
from planning.domain.handouts.section_states import states_of
from planning.domain.model import snapshot
from planning.domain.model.applied_merges import Salary
from planning.models import Adoption, Edition, Reopening, Semester, User
from planning.services import history
from planning.services.after_adoption.editions import in_force, people_of, todays_content
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.editions import census_of, editions_of, store_edition
from planning.services.plans.reports import moment


class RuleCost(NamedTuple):
    rule: PayRule
    cost: Decimal
    teachers: int


class Count:
    """A census, or what closing the count today under this rule would give."""

    def __init__(self, adoption: Adoption, census: Edition | None = None, rule: PayRule = PayRule.NONE) -> None:
        self.adoption, self.semester, self.census = adoption, adoption.run.semester, census
        self.rule = PayRule(census.pay_rule) if census else rule

    @cached_property
    def adopted(self) -> Edition:
        return editions_of(self.semester).get(adoption=self.adoption, kind=Edition.Kind.ADOPTED)

    @cached_property
    def editions(self) -> list[Edition]:
        """Up to this census, the latest first."""
        every = editions_of(self.semester)
        return list(every.filter(number__lte=self.census.number) if self.census else every)

    @cached_property
    def _today(self) -> EditionContent:
        return todays_content(self.adoption, self.semester)

    @cached_property
    def _people(self) -> People:
        return people_of(self.adopted.content, self.census.content if self.census else self._today)

    @cached_property
    def _shortfalls(self) -> list[Shortfall]:
        currencies = ("", self._today.inputs.currency)
        earlier = {one.number: states_of(one.content) for one in self.editions if one.currency in currencies}
        return shortfalls(earlier, states_of(self._today), self._people)

    @cached_property
    def content(self) -> EditionContent:
        if self.census:
            return self.census.content
        return self._today if self.rule is PayRule.NONE else with_top_ups(self._today, self._shortfalls, self.rule)

    @property
    def currency(self) -> str:
        return self.content.inputs.currency

    @property
    def is_comparable(self) -> bool:
        """False if the currency was changed after adoption."""
        return self.adopted.currency in ("", self.currency)

    @property
    def is_final(self) -> bool:
        return bool(self.census and self.census.closes_count)

    @property
    def day(self) -> date:
        return timezone.localdate(self.census.made_at) if self.census else timezone.localdate()

    @property
    def seen(self) -> str:
        """Equal only while closing would give the same edition."""
        return f"{self.editions[0].pk}:{snapshot.fingerprint(freeze(self._today))}"

    @property
    def source(self) -> list[str]:
        """Printed on the payroll and the account."""
        if census := self.census:
            words = {"number": census.number, "who": census.made_by_name, "when": moment(census.made_at)}
            lines = [_("Edition %(number)s, the census: the count was closed by %(who)s on %(when)s.") % words]
            if not self.is_final:
                lines.append(_("The count has been reopened since, so these figures are no longer final."))
        else:
            when = {"when": moment(timezone.now())}
            lines = [_("Provisional, as on %(when)s. The count is still open, so do not pay from this.") % when]
        if not self.is_comparable:
            lines.append(_("The currency was changed after adoption, so the adopted amounts are left out."))
        return [*lines, _("These courses are synthetic.")] if self.semester.is_example else lines

    @exact
    def rule_costs(self, scope: Scope = WHOLE) -> list[RuleCost]:
        """Of an open count. The widest rule is left out where it would add nothing."""
        costs: list[RuleCost] = []
        for rule in PayRule:
            own = [one.top_up for one in self._shortfalls if one.is_made_up_by(rule) and one.department in scope]
            cost = sum((top_up.amount for top_up in own), ZERO)
            if rule is not PayRule.ALL or rule is self.rule or cost != costs[-1].cost:
                costs.append(RuleCost(rule, cost, len({top_up.teacher for top_up in own})))
        return costs

    @cached_property
    def _payroll(self) -> Payroll:
        return payroll_of(states_of(self.adopted.content), states_of(self.content), self._people)

    @property
    def departments(self) -> set[str]:
        return {row.department for row in self._payroll.rows}

    def payroll(self, scope: Scope = WHOLE, reader: Scope = WHOLE) -> Payroll:
        rows = [row for row in self._payroll.rows if row.department in scope]
        if not reader.is_whole:
            rows = [row.with_final(row.final and shown_outcome(row.final, reader), self._people) for row in rows]
        return Payroll(rows)

    def salaries(self, scope: Scope = WHOLE) -> list[Salary]:
        return [line.salary for line in self.content.lines if line.salary and line.department in scope]


def close_count(*, semester: Semester, rule: PayRule, seen: str, user: User, note: str = "") -> Edition:
    """`seen` is that of the `Count` that the user looked at."""
    require(user, Right.ADOPT)
    with locked(semester.pk) as current:
        census = census_of(current)
        # A double click is one decision.
        if census and (census.made_by_id, census.pay_rule, census.note) == (user.pk, rule, note):
            return census
        adoption, _latest = in_force(current)
        count = Count(adoption, rule=rule)
        if seen != count.seen:
            raise PlanningError(
                _("The count was not closed, because the semester changed meanwhile. Check the new figures first.")
            )
        census = store_edition(
            adoption=adoption, kind=Edition.Kind.CENSUS, content=count.content, user=user, note=note, pay_rule=rule
        )
        closed = _("Closed as edition %(number)s") % {"number": census.number}
        history.record(
            [history.Entry(_("Census"), closed, "", rule.label, free_of_pay=True)], user=user, semester=current
        )
        return census


def reopen_count(*, semester: Semester, number: int, reason: str, user: User) -> Reopening:
    """`number` is that of the census that the user looked at."""
    require(user, Right.ADOPT)
    if not reason.strip():
        raise PlanningError(_("Say why the count is reopened. It goes on record."))
    with locked(semester.pk) as current:
        census = census_of(current)
        if census is None or census.number != number:
            raise PlanningError(_("Nothing was changed, because that census has been reopened already."))
        history.record([history.Entry(_("Census"), _("Reopened"), "", reason)], user=user, semester=current)
        return Reopening.objects.create(census=census, reason=reason, reopened_by=user)
