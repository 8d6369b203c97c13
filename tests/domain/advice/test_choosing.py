import pytest

from planning.domain.advice import choosing
from planning.domain.advice.sentences import next_session
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from tests.support.builders import course, front_of, front_through, inputs_of

SMALL, LARGE, LAB = Group(1, 1, 1), Group(2, 1, 1), Group(1, 1, 3)
INPUTS = inputs_of(course("1.1.1", wage=1), course("2.1.1", wage=20), course("1.1.3", wage=15), full_term_sessions=4)
PROBLEM = build_problem(INPUTS)


@pytest.mark.parametrize(
    ("points", "sessions"),
    [
        ([(1, 100), (2, 99), (3, 97), (4, 50), (5, 0)], 3),
        ([(1, 30), (2, 25), (3, 15), (4, 0)], 2),
        ([(1, 30), (2, 20), (3, 10)], None),
        ([(1, 30)], None),
    ],
)
def test_the_knee(points, sessions):
    knee = choosing.knee(front_through(*points))
    assert (knee and knee.sessions) == sessions


def test_the_next_session():
    front = front_of(INPUTS)
    first, second, last = (
        next_session(choosing.next_step(PROBLEM, front, front[index]), INPUTS) for index in (0, 1, -1)
    )
    assert first == "The next session costs 15, and goes to 1-2 students, MSc, Laboratory/workshop."
    assert second.startswith("The next plan adds 1 session for 6, by changing:")
    assert second.endswith("Laboratory/workshop −1.")
    assert last.startswith("No plan has more sessions")


def test_an_own_plan_that_is_beaten():
    assessment = choosing.assess(PROBLEM, front_of(INPUTS), {SMALL: 2, LARGE: 4, LAB: 2})
    assert assessment.broken == []
    assert [(better.sessions, better.gain) for better in assessment.better] == [(0, 19), (1, 4)]


def test_an_own_plan_that_wins_by_breaking_a_rule():
    assessment = choosing.assess(PROBLEM, front_of(INPUTS), {SMALL: 5, LARGE: 2, LAB: 2})
    assert assessment.better == []
    assert "outside its bounds of 2 to 4" in assessment.broken[0]
    assert "breaks the size rule" in assessment.broken[1]


def test_a_best_plan_is_not_beaten():
    front = front_of(INPUTS)
    assert all(not choosing.assess(PROBLEM, front, plan.by_group).better for plan in front)
