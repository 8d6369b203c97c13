"""Whatever is merged, every section is told of once, and the hand-outs add up to the plan."""

from dataclasses import replace
from decimal import Decimal

import pytest

from planning.domain.classes.departments import Scope
from planning.domain.classes.forming import form_classes
from planning.domain.finance.breakeven import account_under
from planning.domain.finance.plan_share import PlanShare
from planning.domain.handouts.changes import change_list
from planning.domain.handouts.outcomes import OutcomeKind, outcomes_of
from planning.domain.handouts.pages import teacher_notices
from planning.domain.handouts.wording import remarks
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action
from planning.domain.merging.situation import situation_of
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Plan
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, TeacherList
from planning.solver.merging.front import solve_merges
from tests.support.merging import priced, random_listing, section

PLAN = Plan(0, Decimal(0), {group: 2 + 2 * group.band for group in Scheme().groups()})


def merged(sections, actions, **terms):
    situation = situation_of(
        form_classes(sections, Scheme()),
        range(len(sections)),
        Inputs,
        teachers=TeacherList(),
        terms=MergeAssumptions(**terms),
        decisions=[],
    )
    return situation.after([Action(*action) for action in actions], PLAN.by_group)


@pytest.mark.parametrize("seed", range(40))
def test_no_student_section_or_wage_is_lost(seed):
    sections, _sessions, _least, terms = random_listing(seed)
    pricing = priced(sections, PLAN.by_group.get, **terms)
    actions = solve_merges(pricing).actions(-1, pricing.case)
    inputs = merged(sections, actions, **terms)
    outcomes = outcomes_of(inputs, PLAN)
    hosts = {action.host for action in actions}
    touched = [one for at, one in enumerate(sections) if one.students < 10 or at in hosts]
    assert sorted(change.section_id for change in change_list(outcomes)) == sorted(one.section_id for one in touched)
    assert sum(one.students for one in outcomes if one.kind is not OutcomeKind.MERGED) == sum(
        one.students for one in touched
    )
    assert sum(notice.pay for notice in teacher_notices(outcomes, ())) == account_under(PLAN, inputs).wages


def test_classes_that_share_a_name_and_have_no_ids_are_told_apart():
    sections = [replace(section("A-1", students), name="Twin", section_id="") for students in (4, 12, 4, 6)]
    sections += [section(f"A-{number}", students) for number, students in enumerate((1, 2, 3, 1), start=1)]
    # The third grows to the size that the fourth starts from.
    outcomes = outcomes_of(merged(sections, [(4, 1), (5, 2), (6, 1), (7, 3)]), PLAN)
    assert [(one.students, one.sessions, remarks(one)) for one in outcomes if one.name == "Twin"] == [
        (4, 6, []),
        (6, 8, ["2 students join from A-2."]),
        (7, 8, ["1 student joins from A-4."]),
        (16, 0, ["4 students join from A-1, A-3.", "It is a full-size class, so its sessions do not change."]),
    ]


def test_a_notice_takes_the_spelling_of_the_teachers_list():
    names = ["Teacher 07 (P)", "07, Teacher", "TBA", "Teacher 10", ""]
    inputs = merged([section(f"A-{at}", 1, teacher=name) for at, name in enumerate(names)], [])
    notices = teacher_notices(outcomes_of(inputs, PLAN), [Teacher("Teacher 07")])
    assert [(notice.name, notice.pay) for notice in notices] == [("Teacher 07", 1200), ("Teacher 10", 600)]


def test_the_wages_of_a_department_whose_only_class_grew_are_pay():
    sections = [section("A-1", 8, teacher="Teacher 01", department="Arts"), section("A-2", 3, department="Arts")]
    share = PlanShare(merged(sections, [(1, 0)]), PLAN, Scope(frozenset({"Arts"})), with_pay=False)
    assert (share.account.wages, share.shows_wages) == (2400, False)
