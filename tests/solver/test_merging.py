from dataclasses import replace
from decimal import Decimal
from random import Random

import pytest

from planning.domain.errors import PlanningError
from planning.domain.merging.case import Action
from planning.domain.merging.gains import total_gain
from planning.example.merging import sectioned_listing
from planning.solver.merging import splitting, sweep
from planning.solver.merging.front import solve_merges
from planning.solver.merging.verify import verify_merges
from planning.solver.schedule import forget_parts
from planning.solver.verify import InvalidFrontError
from tests.support.merging import front_by_trying_all, priced, random_listing, section


def points(front):
    return list(zip(front.students, front.gains, strict=True))


def rising(group):
    return (6, 9, 12)[group.band - 1]


def solved_both_ways(pricing):
    """Small parts are listed, so CP-SAT is also made to sweep them, and whole."""
    forget_parts()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweep, "_MOST_LISTED", 0)
        patch.setattr(splitting, "_RECIPES_FOR_EACH_MOVER", 0)
        swept = solve_merges(pricing)
    forget_parts()
    front = solve_merges(pricing)
    assert (points(front), front.keeping_costs) == (points(swept), swept.keeping_costs)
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


def test_keeping_costs_what_the_best_point_would_gain_without_it():
    costs = []
    for seed in range(300, 370):
        sections, sessions, least, terms = random_listing(seed)
        front = solved_both_ways(priced(sections, sessions.get, least=least, **terms))
        for kept, cost in front.keeping_costs.items():
            freed = [replace(one, keep="") if at == kept else one for at, one in enumerate(sections)]
            assert front_by_trying_all(freed, sessions, least, terms)[-1][1] == front.gains[-1] + cost, seed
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
