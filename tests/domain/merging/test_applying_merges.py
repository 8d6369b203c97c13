"""Actions laid over a semester keep its scope."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

from planning.domain.classes.forming import form_classes
from planning.domain.classes.identity import Identity
from planning.domain.common.money import exact
from planning.domain.finance.breakeven import account_under
from planning.domain.finance.repricing import Budget, repriced
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action
from planning.domain.merging.decisions import Decision, DecisionKind
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.gains import Pricing
from planning.domain.merging.reasons import StayReason, why_it_stays
from planning.domain.merging.situation import situation_of
from planning.domain.merging.snapshot import freeze_case, thaw_case
from planning.domain.model import snapshot
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import ledger_of, totals_of
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, TeacherList
from planning.domain.pipeline import SemesterData, inputs_of
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges
from planning.solver.front import solve_front
from planning.solver.merging.front import solve_merges
from tests.support.merging import random_listing, section


def situation(sections, least=None, decisions=(), **terms):
    return situation_of(
        form_classes(sections, Scheme()),
        range(len(sections)),
        lambda courses: Inputs(courses, default_overhead=Decimal("0.3"), fixed_cost=Decimal(70)),
        teachers=TeacherList(Teacher(name, least_units=Decimal(units)) for name, units in (least or {}).items()),
        terms=MergeAssumptions(**terms),
        decisions=decisions,
    )


def through_json(frozen):
    return json.loads(json.dumps(frozen))


@pytest.mark.parametrize("seed", range(60))
@exact
def test_profit_afterwards_is_profit_before_plus_the_gain(seed):
    sections, sessions, least, terms = random_listing(seed)
    if seed % 4 == 0:
        sections[0] = replace(sections[0], own_sessions=11, own_reason="Laboratory")
    now = situation(sections, least, **terms)
    before = build_problem(now.before)
    pricing = Pricing(now.case, {group: sessions[group] for group in before.by_group})
    front = solve_merges(pricing)
    assert thaw_case(through_json(freeze_case(now.case)), now.before) == now.case
    for index, gain in enumerate(front.gains):
        after = now.after(front.actions(index, now.case), pricing.reference)
        problem = build_problem(after)
        plan = pricing.class_sessions.plan_for(problem)
        assert plan.profit == before.value(pricing.reference).profit + gain
        assert account_under(plan, after).profit == plan.profit
        assert after.applied.gain == gain
        lines = ledger_of(after, plan.sessions_of)
        assert totals_of(lines).profit == plan.profit
        assert sum(line.students for line in lines) == sum(course.students for course in now.before.courses)
        assert snapshot.thaw(through_json(snapshot.freeze(after))) == after


def test_the_sliders_and_a_scenario_agree_after_merging():
    sections = [section("A-1", 2), section("A-2", 12), section("B-1", 3), section("B-2", 8), section("C-1", 4)]
    merges = [Decision(1, DecisionKind.APPLIED, Identity(f"{code}-1"), Identity(f"{code}-2")) for code in "AB"]
    settings = Inputs((), default_overhead=Decimal("0.3"), fixed_cost=Decimal(70))
    data = SemesterData(sections, settings, terms=MergeAssumptions(cancel_fee=Decimal(25)), decisions=merges)
    after = inputs_of(data)
    assert [(course.name, sessions) for course, sessions in after.applied.filled] == [("B-2", 16)]
    changes = ScenarioChanges(fee_percent={ALL: Decimal(10)}, wage_percent={ALL: Decimal(5)}, overhead=Decimal("0.2"))
    budget = Budget.of(build_problem(after))
    slid = repriced(solve_front(build_problem(after)), budget, budget.changed(Decimal(10), Decimal("0.2")), Decimal(5))
    assert slid.profits == solve_front(build_problem(inputs_of(data, changes))).profits


def test_a_class_that_grows_takes_the_approved_sessions_of_its_new_band():
    now = situation([section("A-1", 2, sessions=4), section("A-2", 5, sessions=6), section("B-1", 8, sessions=9)])
    grown, _other = now.after([Action(0, 1)], {}).courses
    assert (grown.students, grown.group.band, grown.sessions) == (7, 3, 9)
    assert grown.income == 5 * 300


def test_each_class_that_stays_has_its_reason():
    sections = [
        section("ALONE-1", 3),
        *(section("FULL-1", 3, capacity=3), section("FULL-2", 20)),
        *(section("KEPT-1", 3, keep="New programme"), section("KEPT-2", 12)),
        *(section("LOAD-1", 3, teacher="Teacher 01"), section("LOAD-2", 12)),
        *(section("DEAR-1", 3, fee=9000), section("DEAR-2", 12)),
        *(section("NO-1", 3), section("NO-2", 12)),
        *(section("LATER-1", 3), section("LATER-2", 12)),
        *(section("X-1", 1, together="x"), section("Y-1", 1, together="x")),
    ]
    rejected = Decision(1, DecisionKind.REJECTED, Identity("NO-1"), Identity("NO-2"))
    now = situation(sections, {"Teacher 01": 3}, [rejected])
    pricing = Pricing(now.case, dict.fromkeys(build_problem(now.before).by_group, 8))
    assert {one.code: why_it_stays(one, Arrangement(now.case), pricing) for one in now.case.planned} == {
        "ALONE": StayReason.ALONE,
        "FULL": StayReason.NO_SEATS,
        "KEPT": StayReason.KEPT,
        "LOAD": StayReason.LOAD,
        "DEAR": StayReason.NO_GAIN,
        "NO": StayReason.REJECTED,
        "LATER": StayReason.NOT_AT_THIS_POINT,
        "X": StayReason.SEVERAL,
    }
