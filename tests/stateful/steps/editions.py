"""Editions, their amendments, and the census."""

from fractions import Fraction

import pytest
from hypothesis import strategies as st
from hypothesis.stateful import invariant, precondition, rule

from planning.domain.classes.departments import WHOLE
from planning.domain.handouts.pay_rule import PayRule
from planning.models import Edition
from planning.services.after_adoption.census import Count, close_count, reopen_count
from planning.services.after_adoption.editions import next_edition
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.after_adoption.handouts import Handouts
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import CountClosedError, editions_of
from tests.stateful.term import SIZES, Term, plain


def sessions_by_section(handouts):
    return {change.name: change.sessions for change in handouts.changes(WHOLE) if change.sessions is not None}


class Steps(Term):
    def __init__(self):
        super().__init__()
        self.editions = {}  # The ledger of each, as it was first seen.

    def _todays_lines(self, adoption):
        return self.calculated().ledger(adoption.to_plan().by_group, self.small_at_adoption)

    @precondition(lambda self: self.adopted_lines)
    @rule()
    def make_an_edition(self):
        edition = next_edition(semester=self.semester, kind=Edition.Kind.GRANTED, user=self.user)
        assert plain(edition.content.lines) == self._todays_lines(edition.adoption)

    @precondition(lambda self: self.adopted_lines)
    @rule(pay_rule=st.sampled_from(PayRule), sizes=st.lists(SIZES, min_size=2, max_size=4))
    def close_the_count_upload_and_reopen(self, pay_rule, sizes):
        semester = self.semester
        adoption = adoption_in_force(semester)
        expected, before = self._todays_lines(adoption), Count(adoption)
        cost = max(
            one.cost for one in before.rule_costs() if list(PayRule).index(one.rule) <= list(PayRule).index(pay_rule)
        )
        census = close_count(semester=semester, rule=pay_rule, seen=before.seen, user=self.user)
        for row, students in zip(self.listing.values(), sizes, strict=False):
            row["Students"] = students
        self.upload_if_it_can_be()
        with pytest.raises(CountClosedError):
            next_edition(semester=semester, kind=Edition.Kind.KEPT, user=self.user)
        follow_up, payroll = FollowUp(adoption, self.semester), Count(adoption, editions_of(semester).first()).payroll()
        assert plain(follow_up.current.lines) == expected
        assert follow_up.now.profit == census.profit
        assert payroll.top_up == cost
        for pay, lines in ((payroll.pay - cost, expected), (payroll.adopted_pay, self.adopted_lines)):
            assert Fraction(pay) == sum(line.wages for line in lines if line.kind != "salary")
        assert all(row.difference == sum(cause.amount for cause in row.causes) for row in payroll.rows)
        reopen_count(semester=semester, number=census.number, reason="Late enrolment", user=self.user)

    @invariant()
    def editions_stay_and_each_amendment_leads_to_the_next(self):
        for edition in editions_of(self.semester) if self.adopted_lines else ():
            lines = plain(edition.content.lines)
            if edition.number not in self.editions and edition.number > 1:
                self._check_amendment(Handouts(edition.adoption, WHOLE, edition))
            assert self.editions.setdefault(edition.number, lines) == lines

    def _check_amendment(self, handouts):
        """A section that is on no list has a full term."""
        told = sessions_by_section(Handouts(handouts.since.adoption, WHOLE, handouts.since))
        told |= {change.section.name: change.after.sessions for change in handouts.amendment(WHOLE)}
        full_term = handouts.inputs.full_term_sessions
        shortened = [
            {name: sessions for name, sessions in given.items() if sessions not in (None, full_term)}
            for given in (told, sessions_by_section(handouts))
        ]
        assert shortened[0] == shortened[1]
