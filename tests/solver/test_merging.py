from dataclasses import replace
from decimal import Decimal
from itertools import count, pairwise, permutations
from random import Random

import pytest
from ortools.sat.python import cp_model

from benchmarks.merging_peer import plain_sweep
from planning.domain.common.errors import PlanningError
from planning.domain.merging.case import Action
from planning.domain.merging.gains import total_gain
from planning.domain.model.scheme import Scheme
from planning.example.merging import sectioned_listing
from planning.solver.merging import model, pooling, splitting, sweep
from planning.solver.merging.front import keeping_cost, solve_merges
from planning.solver.merging.verify import verify_merges
from planning.solver.schedule import forget_parts
from planning.solver.verify import InvalidFrontError
from tests.support.merging import (
    SCHEME_WITH_MINIMUMS,
    doubts_by_definition,
    front_by_trying_all,
    priced,
    random_listing,
    section,
    with_policy,
)


def points(front):
    return list(zip(front.students, front.gains, strict=True))


def rising(group):
    return (6, 9, 12)[group.band - 1]


def solved_both_ways(pricing):
    """Small parts are listed, so CP-SAT is also made to sweep them whole, as small courses and as large ones."""
    forget_parts()
    front = solve_merges(pricing)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweep, "_MOST_LISTED", 0)
        patch.setattr(splitting, "_RECIPES_FOR_EACH_MOVER", 0)
        for as_large in (False, True):
            if as_large:
                patch.setattr(model, "_MOST_LISTED", 0)
                patch.setattr(pooling, "MOST_MOVERS_OF_A_SMALL_COURSE", 0)
                patch.setattr(pooling, "_ALIKE", 0.01)
            forget_parts()
            swept = solve_merges(pricing)
            assert (points(front), front.keeping_costs, True) == (points(swept), swept.keeping_costs, swept.complete)
    return front


def test_the_front_equals_that_of_trying_everything():
    longest = 0
    for seed in range(150):
        sections, sessions, least, terms = random_listing(seed)
        pricing = priced(sections, sessions.get, least=least, **terms)
        front = solved_both_ways(pricing)
        assert points(front) == front_by_trying_all(sections, sessions, least, terms), seed
        assert total_gain(pricing.steps(front.actions(-1, pricing.case))) == front.gains[-1]
        longest = max(longest, len(front))
    assert longest > 6


def test_the_rest_is_solved_around_accepted_and_rejected_actions():
    tried = 0
    for seed in range(200, 290):
        sections, sessions, least, terms = random_listing(seed)
        pricing = priced(sections, sessions.get, least=least, **terms)
        actions = solve_merges(pricing).actions(-1, pricing.case)
        if len(actions) > 1:
            Random(seed).shuffle(actions)
            accepted, rejected = tuple(actions[1 : 1 + seed % 2]), frozenset(actions[:1])
            case = replace(pricing.case, accepted=accepted, rejected=rejected)
            front = solved_both_ways(replace(pricing, case=case))
            assert points(front) == front_by_trying_all(sections, sessions, least, terms, accepted, rejected), seed
            tried += 1
    assert tried > 20


def test_doubts_salaries_and_minimum_sizes_give_the_front_of_trying_everything():
    reasons, shortened = set(), 0
    for seed in range(500, 620):
        sections, sessions, least, terms = random_listing(seed)
        sections, fronts = with_policy(sections, seed), []
        for allowed in (False, True):
            given = terms | {"allow_doubtful": allowed}
            pricing = priced(sections, sessions.get, least=least, scheme=SCHEME_WITH_MINIMUMS, **given)
            fronts.append(points(solve_merges(pricing) if allowed else solved_both_ways(pricing)))
            assert fronts[-1] == front_by_trying_all(sections, sessions, least, given), seed
        for mover, host in ((one.id, other.id) for one in pricing.case.planned for other in pricing.case.others(one)):
            (step,) = pricing.steps([Action(mover, host)])
            assert step.doubts == doubts_by_definition(sections[mover], sections[host]), seed
            reasons.update(step.doubts)
        shortened += fronts[0] != fronts[1]
    assert (len(reasons), shortened > 20) == (6, True)


def test_no_class_grows_into_a_group_that_its_bound_leaves_without_sessions():
    shortened = 0
    for seed in range(700, 740):
        random, terms = Random(seed), {"allow_closing": False, "move_loss": 0, "cancel_fee": 0}
        sections = [section(f"A-{n}", random.choice((1, 2, 2, 7)), capacity=random.choice((5, 9))) for n in range(5)]
        sessions, uppers = {group: rising(group) for group in Scheme().groups()}, {(2, 1): 3}
        found = points(solved_both_ways(priced(sections, rising, uppers=uppers, **terms)))
        assert found == front_by_trying_all(sections, sessions, {}, terms, uppers=uppers), seed
        shortened += found != front_by_trying_all(sections, sessions, {}, terms)
    assert shortened > 10


def test_many_barred_pairs_leave_the_front_of_trying_everything():
    shortened = 0
    for seed in range(400, 480):
        sections, sessions, least, terms = random_listing(seed)
        sections, random = [replace(one, code="A") for one in sections[:5]], Random(seed)
        rejected = frozenset(Action(*pair) for pair in permutations(range(len(sections)), 2) if random.random() < 0.3)
        pricing = priced(sections, sessions.get, least=least, **terms)
        front = solved_both_ways(replace(pricing, case=replace(pricing.case, rejected=rejected)))
        assert points(front) == front_by_trying_all(sections, sessions, least, terms, (), rejected), seed
        shortened += points(front) != points(solve_merges(pricing))
    assert shortened > 20


def test_a_large_course_with_barred_pairs_and_loads_equals_a_plain_sweep():
    random = Random(1)
    sections = [
        section(f"{'AAAB'[n % 4]}-{n}", random.randint(1, 7), wage=random.randint(40, 60), teacher=f"Teacher 0{n % 5}")
        for n in range(13)
    ]
    pricing = priced(sections, rising, least={one.teacher: 2 for one in sections})
    rejected = frozenset(Action(*pair) for pair in permutations(range(13), 2) if random.random() < 0.15)
    pricing = replace(pricing, case=replace(pricing.case, rejected=rejected))
    assert points(solve_merges(pricing)) == plain_sweep(pricing)


def test_keeping_costs_what_the_best_point_would_gain_without_it():
    costs = []
    for seed in range(300, 370):
        sections, sessions, least, terms = random_listing(seed)
        front = solved_both_ways(priced(sections, sessions.get, least=least, **terms))
        for kept, cost in front.keeping_costs.items():
            freed = [replace(one, keep="") if at == kept else one for at, one in enumerate(sections)]
            assert front_by_trying_all(freed, sessions, least, terms)[-1][1] == front.gains[-1] + cost, seed
            assert keeping_cost(priced(sections, sessions.get, least=least, **terms), kept, time_limit=60) == cost
            costs.append(cost)
    assert min(costs) == 0 < max(costs)


def test_settling_loads_one_by_one_equals_leaving_them_to_the_solver():
    sections = sectioned_listing(45, seed=3)
    pricing = priced(sections, rising, least={one.teacher: 8 for one in sections}, allow_closing=True)
    assert solved_both_ways(pricing).gains[-1] < solve_merges(priced(sections, rising, allow_closing=True)).gains[-1]


def test_sixty_interchangeable_sections_pack_into_the_fewest_classes():
    front = solve_merges(priced([section(f"ENG-{n}", 3, capacity=20) for n in range(60)], rising), time_limit=60)
    assert front.complete
    # Ten classes of 18 stay, each at a full term in place of 9 sessions.
    assert points(front)[-1] == (150, 50 * (9 * 150 - 90) - 10 * 7 * 150)


def test_a_class_of_several_sections_takes_no_part():
    joined = [section("A-1", 1, together="X"), section("B-1", 2, together="X")]
    assert points(solve_merges(priced([*joined, section("A-2", 2)], rising))) == [(0, 0)]


def test_a_front_cut_short_is_partial_and_can_be_cancelled():
    forget_parts()
    pricing = priced(sectioned_listing(40), rising)
    assert not solve_merges(pricing, time_limit=0).complete

    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve_merges(pricing, on_progress=cancel)


def test_a_cost_of_keeping_that_time_did_not_allow_is_unknown():
    forget_parts()
    pricing = priced([section("A-1", 2, keep="Evening class"), section("A-2", 12)], rising)
    assert keeping_cost(pricing, 0, time_limit=0) is None
    assert solve_merges(pricing, with_keeping_costs=False).keeping_costs == {}
    assert keeping_cost(pricing, 0, time_limit=60) == 6 * 150 - 60


def test_a_partial_front_spans_the_range_and_is_exact_for_the_mild_points(monkeypatch):
    random = Random(2)
    pricing = priced([section(f"A-{n}", random.randint(1, 9), wage=random.randint(40, 60)) for n in range(16)], rising)
    whole, proven = solve_merges(pricing), []
    for allowed in (0, 10, 25):
        solves, search = count(), sweep.MergeSweep._search
        with monkeypatch.context() as patch:
            patch.setattr(
                sweep.MergeSweep,
                "_search",
                lambda *given, solves=solves, allowed=allowed, search=search: (
                    search(*given) if next(solves) < allowed else cp_model.UNKNOWN
                ),
            )
            forget_parts()
            partial = solve_merges(pricing)
        mild = whole.index_within(partial.proven_up_to) + 1
        assert not partial.complete
        assert points(partial)[:mild] == points(whole)[:mild]
        assert max(later - earlier for earlier, later in pairwise(partial.students)) <= whole.students[-1] / 4
        assert partial.gains[-1] >= whole.gains[-1] * (1 if allowed else Decimal("0.7"))
        proven.append(partial.proven_up_to)
    assert proven[0] < proven[1] < proven[2]


def test_amounts_with_too_many_digits_are_refused():
    sections = [section(f"A-{n}", 1, wage=Decimal(10) ** 20 + n) for n in range(3)]
    with pytest.raises(PlanningError, match="too many digits"):
        solve_merges(priced(sections, rising))


def test_verifying_finds_wrong_totals_and_broken_rules():
    sections = [section("A-1", 2, teacher="Teacher 01"), section("A-2", 12)]
    pricing = priced(sections, rising)
    front = solve_merges(pricing)
    assert front.actions(1, pricing.case) == [Action(0, 1)]
    for wrong, result in (
        (pricing, replace(front, gains=(0, front.gains[1] + 1))),
        (priced([sections[0], section("A-2", 12, capacity=13)], rising), front),
        (priced(sections, rising, least={"Teacher 01": 3}), front),
    ):
        with pytest.raises(InvalidFrontError):
            verify_merges(wrong, result)
