"""Keeping counts, learning from past terms, and setting aside what should wait."""

from fractions import Fraction

from django.utils import timezone
from hypothesis import strategies as st
from hypothesis.stateful import invariant, rule

from planning.domain.forecast.profit import profit_with
from planning.domain.model.problem import build_problem
from planning.models import CountedTerm
from planning.services.forecast.counts import expect_total
from planning.services.forecast.forecasts import SemesterForecast
from planning.services.forecast.past_terms import add_past_term
from planning.services.merges.runs import Merging, request_merge_run
from planning.services.merges.setting_aside import bring_back, set_aside
from planning.services.queue.execution import execute_run
from tests.stateful import calculation
from tests.stateful.term import SIZES, Term
from tests.support.forecast import last_year, term

GROWING = [(size, size + 7) for size in range(1, 15) for _each in range(10)]


class Steps(Term):
    @invariant()
    def the_day_is_counted_once(self):
        counted = CountedTerm.objects.get(semester_id=self.semester_id)
        assert counted.days.filter(day__lte=timezone.localdate()).exists()
        assert len(counted.sections()) == len(set(counted.sections()))

    @rule(sizes=st.lists(st.one_of(st.just(0), SIZES), min_size=1, max_size=7))
    def price_an_ending(self, sizes):
        """A forecast's profit is that of the ledger with other enrolment, for the classes that no merge touches."""
        semester = self.semester
        inputs, expected = semester.load_inputs(), self.calculated(semester)
        problem = build_problem(inputs)
        plan = problem.value({group: 3 * group.band - group.degree + group.category for group in problem.by_group})
        merging = {name for action in self.merges for name in action}
        free = [course.name for course in inputs.courses if not course.sections and course.name not in merging]
        ends = dict(zip(free, sizes, strict=False))
        small = [one for one in expected.adopted() if one.names[0] in ends]
        for row in expected.rows:
            row["students"] = ends.get(row["name"], row["students"])
        found = profit_with(inputs, plan, [ends.get(course.name, course.own_students) for course in inputs.courses])
        assert Fraction(found) == calculation.profit(expected.ledger(plan.by_group, small))

    @rule()
    def set_aside_and_bring_back(self):
        semester = self.semester
        if not SemesterForecast(semester).history:
            add_past_term(term=term(last_year(), GROWING), user=self.user)
        expect_total(semester=semester, total=2 * SemesterForecast(semester).forecast.progress.total, user=self.user)
        execute_run(request_merge_run(semester=semester, user=self.user).pk)
        merging = Merging(self.semester)
        if merging.front:
            before = list(semester.merge_decisions.values())
            set_aside(semester=semester, variant=merging.variant, students=merging.front.students[-1], user=self.user)
            assert self.semester.fingerprint == merging.semester.fingerprint
            bring_back(semester=semester, user=self.user)
            assert list(semester.merge_decisions.values()) == before
