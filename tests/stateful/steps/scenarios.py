"""Previewing a scenario, and making it real."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import floor

from hypothesis import strategies as st
from hypothesis.stateful import rule

from planning.domain.common.errors import PlanningError
from planning.domain.what_ifs.class_names import ClassNames
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges
from planning.models import Scenario
from planning.services.what_ifs import scenarios
from tests.stateful.term import ANY, SIZES, Term


def by_scope(*changes):
    scopes = st.sampled_from((ALL, ALL, "degree.2", "category.1"))
    return st.dictionaries(scopes, st.sampled_from(changes).map(Decimal), max_size=1)


CHANGES = st.builds(
    ScenarioChanges,
    fee_percent=by_scope("10", "-7.5"),
    wage_percent=by_scope("20", "-50"),
    enrolment_percent=by_scope("50", "-40"),
    extra_students=by_scope("1", "-2"),
    overhead=st.sampled_from((None, None, Decimal("0.3"))),
    fixed_cost=st.sampled_from((None, Decimal(500))),
)


def reaching(changes, row):
    scopes = (ALL, f"degree.{row['degree']}", f"category.{row['category']}")
    return sum(Fraction(change) for scope, change in changes.items() if scope in scopes)


class Steps(Term):
    @rule(changes=CHANGES, single=st.none() | st.tuples(ANY, SIZES), upload=st.booleans())
    def make_a_scenario_real(self, changes, single, upload):
        semester, before, named = self.semester, self.calculated(), {}
        if single:
            name = self.section(single[0], part_of=None).name
            identity = ClassNames(semester.load_sections(), semester.scheme).identity(name)
            changes, named = replace(changes, students_by_class={identity: single[1]}), {name: single[1]}
        scenario = Scenario(semester=semester, name="What if", definition=changes.to_json())
        scenarios.save_scenario(scenario=scenario, user=self.user)
        preview, fingerprint = semester.load_inputs(scenario.changes), semester.fingerprint
        try:
            scenarios.promote(scenario=scenario, user=self.user)
        except PlanningError:
            assert self.semester.fingerprint == fingerprint
            return
        result = self.semester.load_inputs()
        assert (result.courses, result.applied) == (preview.courses, preview.applied)
        assert (result.default_overhead, result.fixed_cost) == (preview.default_overhead, preview.fixed_cost)
        self._check_sections(before, changes, named)
        if upload:
            amounts = self._amounts()
            if self.upload_if_it_can_be():
                assert all(amounts.get(name, own) == own for name, own in self._amounts().items())

    def _amounts(self):
        return {row["name"]: (row["fee"], row["wage"], row["overhead"]) for row in self.calculated().rows}

    def _check_sections(self, before, changes, named):
        """Full-size ones too."""
        after = {row["name"]: row for row in self.calculated().rows}
        for one in before.classes():
            paid, rows = one.paid, [after[row["name"]] for row in one.rows]
            scaled = floor(one.own * (1 + reaching(changes.enrolment_percent, paid) / Fraction(100)) + Fraction(1, 2))
            size = max(0, scaled + reaching(changes.extra_students, paid)) if one.own else 0
            assert sum(row["students"] for row in rows) == named.get(paid["name"], size)
            for name, percents in (("fee", changes.fee_percent), ("wage", changes.wage_percent)):
                factor = 1 + reaching(percents, paid) / Fraction(100)
                assert [row[name] for row in rows] == [row[name] * factor for row in one.rows]
