from decimal import Decimal

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from planning.domain import pipeline
from planning.domain.classes.identity import Identity
from planning.domain.classes.sections import section_of
from planning.domain.finance.repricing import Budget, gap_to_break_even, repriced
from planning.domain.model.inputs import Bounds, Rules
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges
from tests.support.builders import course, front_of, inputs_of, pairs
from tests.support.merging import section
from tests.support.strategies import semesters

PERCENTS = st.integers(-50, 100).map(Decimal)


def changed_by(changes, inputs):
    return pipeline.inputs_of(pipeline.SemesterData(list(map(section_of, inputs.courses)), inputs), changes)


def test_changes_that_meet_in_a_course_compound():
    inputs = inputs_of(course("1.2.3"), course("1.1.1"))
    changes = ScenarioChanges({ALL: Decimal(10), "category.3": Decimal(-50)}, {"degree.2": Decimal("2.5")})
    assert [(each.fee, each.wage) for each in changed_by(changes, inputs).courses] == [
        (55, Decimal("10.25")),
        (110, 10),
    ]


def test_enrolment_is_whole_and_moves_courses_between_bands_or_out():
    inputs = inputs_of(course(students=2), course("2.1.1", students=3, sessions=9), course("3.1.1", students=8))
    grown = changed_by(ScenarioChanges(enrolment_percent={ALL: Decimal(25)}), inputs).courses
    assert [(each.group.id, each.students, each.sessions) for each in grown] == [("2.1.1", 3, 9), ("2.1.1", 4, 9)]
    shrunk = changed_by(ScenarioChanges(extra_students={ALL: Decimal(-2)}), inputs).courses
    assert [(each.group.id, each.students, each.sessions) for each in shrunk] == [("1.1.1", 1, 2), ("3.1.1", 6, 2)]


def test_bounds_and_rules_change_only_where_given_and_survive_storing():
    changes = ScenarioChanges(bounds={Group(1, 1, 1): Bounds(None, 9)}, degree_rule=False, fixed_cost=Decimal(0))
    assert ScenarioChanges.from_json(changes.to_json()) == changes
    changed = changed_by(changes, inputs_of(course(), bounds={"1.1.1": (3, 5)}, fixed_cost=Decimal(7)))
    assert (changed.bounds[Group(1, 1, 1)], changed.rules, changed.fixed_cost) == ((3, 9), Rules(degree=False), 0)


@given(semesters(), PERCENTS, PERCENTS, st.none() | st.decimals(0, 1, places=2))
@settings(max_examples=60)
def test_sliders_give_the_front_that_solving_again_would(inputs, fee, wage, overhead):
    budget = Budget.of(build_problem(inputs))
    slid = repriced(front_of(inputs), budget, budget.changed(fee, overhead), wage)
    assert pairs(slid) == pairs(
        front_of(changed_by(ScenarioChanges({ALL: fee}, {ALL: wage}, overhead=overhead), inputs))
    )


@given(semesters())
@settings(max_examples=40)
def test_each_remedy_just_closes_the_gap(inputs):
    gap = gap_to_break_even(front_of(inputs)[0], Budget.of(build_problem(inputs)))
    assume(gap and (gap.fee_rise or gap.wage_cut))
    for share, kind, sign in ((gap.fee_rise, "fee_percent", 1), (gap.wage_cut, "wage_percent", -1)):
        if share:
            enough, too_little = (
                front_of(
                    changed_by(
                        ScenarioChanges(**{kind: {ALL: Decimal(sign * (int(share * 10_000) - less)) / 100}}), inputs
                    )
                )
                for less in (0, 1)
            )
            assert too_little.profits[0] < 0 <= enough.profits[0]


def test_a_full_size_class_that_shrinks_is_planned_and_lifts_no_group():
    sections = [section("A-1", 4, sessions=6), section("B-1", 10, sessions=16, degree=2), section("C-1", 8, sessions=9)]
    changes = ScenarioChanges({ALL: Decimal(10)}, students_by_class={Identity("B-1"): 7})
    shrunk = pipeline.inputs_of(pipeline.SemesterData(sections, inputs_of()), changes).courses[1]
    assert (shrunk.group.id, shrunk.sessions, shrunk.fee) == ("3.2.1", 9, 110)


def test_the_released_way_to_apply_a_scenario_gives_the_same():
    inputs = inputs_of(course(students=2), course("2.1.1", students=3, sessions=9), course("3.1.1", students=8))
    changes = ScenarioChanges({ALL: Decimal(10)}, {ALL: Decimal(-5)}, {ALL: Decimal(25)})
    assert changes.apply(inputs) == changed_by(changes, inputs)
