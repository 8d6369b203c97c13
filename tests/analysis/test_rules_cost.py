from hypothesis import given, settings

from planning.analysis.rules_cost import RuleSet, costs_of_rules
from planning.domain.model.inputs import Counting
from planning.domain.model.scheme import Group
from tests.support.builders import course, front_of, inputs_of
from tests.support.strategies import semesters


def costs_of(inputs):
    return costs_of_rules({rules: front_of(rules.apply(inputs)) for rules in RuleSet})


def test_a_case_worked_by_hand():
    # The size rule ties the small class's sessions, at 10, to the larger one's, at 60. The top profit is 700 − 140.
    costs = costs_of(inputs_of(course("1.1.1", wage=10), course("2.1.1", wage=60), full_term_sessions=4))
    size = costs[RuleSet.SIZE]
    assert [(row.floor, row.sessions_lost, row.money_lost) for row in size.rows[:5]] == [
        (560, 0, 0), (540, 2, 0), (520, 2, 0), (500, 1, 50), (480, 1, 50),
    ]  # fmt: skip
    assert size.losses_by_group()[Group(1, 1, 1)][:3] == [0, 2, 2]
    assert costs[RuleSet.DEGREE].is_free
    assert not costs[RuleSet.DEGREE].losses_by_group()


@given(semesters(countings=list(Counting)))
@settings(max_examples=50)
def test_rules_never_gain_and_both_cost_at_least_as_much_as_either(inputs):
    costs = costs_of(inputs)
    for alone in (RuleSet.SIZE, RuleSet.DEGREE):
        for both, one in zip(costs[RuleSet.BOTH].rows, costs[alone].rows, strict=True):
            assert both.sessions_lost >= one.sessions_lost >= 0
            assert min(both.money_lost, one.money_lost) >= 0
    assert costs[RuleSet.BOTH].on_whole_fronts()[0].coverage == 0
