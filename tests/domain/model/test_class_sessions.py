from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings

from planning.domain.model.class_sessions import ClassSessions
from planning.domain.model.inputs import Rules
from planning.domain.model.rules import links_between
from planning.domain.model.scheme import Group
from tests.support.builders import course, front_of, inputs_of
from tests.support.strategies import semesters

PLAN = {Group(1, 2, 1): 5, Group(3, 2, 1): 9, Group(3, 1, 1): 12}


@pytest.mark.parametrize(
    ("group", "policy", "sessions"),
    [
        ("2.2.1", {}, 9),
        ("2.2.1", {"minimums": {Group(2, 2, 1): 7}}, 7),
        ("2.2.1", {"minimums": {Group(2, 2, 1): 7}, "bounds": {"2.2.1": (6, None)}}, 6),
        ("2.2.1", {"bounds": {"2.2.1": (2, None)}}, 5),
        ("2.2.1", {"bounds": {"2.2.1": (14, None)}}, 9),
        ("2.2.1", {"bounds": {"2.2.1": (None, 8)}}, 8),
        ("2.2.1", {"bounds": {"2.2.1": (14, None)}, "rules": Rules(size=False, degree=False)}, 14),
        ("1.1.1", {"minimums": {Group(1, 1, 1): 11, Group(2, 1, 1): 10}}, 10),
        ("2.1.2", {}, 16),
    ],
)
def test_a_group_that_had_no_classes(group, policy, sessions):
    assert ClassSessions(PLAN, inputs_of(**policy)).of_group(Group.parse(group)) == sessions


def test_a_class_at_any_size_has_its_line():
    excepted = replace(course("1.2.1", students=2, fee=100, wage=10), own_sessions=3)
    lines = (ClassSessions(PLAN, inputs_of()).line_at(excepted, size, Decimal("0.5")) for size in (7, 10))
    assert [(line.kind, line.sessions, line.profit) for line in lines] == [("exception", 3, 320), ("filled", 16, 340)]


@given(semesters())
@settings(max_examples=40)
def test_a_plan_that_is_filled_in_keeps_the_size_and_degree_rules(inputs):
    sessions = ClassSessions(front_of(inputs)[0].by_group, inputs)
    links = links_between(inputs.scheme.groups(), replace(inputs.rules, degree_gap=None))
    assert all(sessions.of_group(link.capped) <= sessions.of_group(link.cap) for link in links)
