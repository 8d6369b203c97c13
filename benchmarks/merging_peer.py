"""Merging as one CP-SAT model, solved once for each point of the front."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby
from math import gcd

from ortools.sat.python import cp_model

from planning.domain.common.money import decimal_places
from planning.domain.merging.case import MergingClass
from planning.domain.merging.gains import Pricing

Gains = list[tuple[cp_model.IntVar, Decimal]]


def plain_sweep(pricing: Pricing) -> list[tuple[int, Decimal]]:
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    # With the default parameters it takes far longer to prove a point.
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    students, gains = _build(model, pricing)
    places = max((decimal_places(gain) for _variable, gain in gains), default=0)
    whole = [int(gain.scaleb(places)) for _variable, gain in gains]
    factor = gcd(*whole) or 1
    gain = cp_model.LinearExpr.weighted_sum([variable for variable, _gain in gains], [one // factor for one in whole])
    most = sum(member.students for member in pricing.case.planned)
    within = model.add_linear_constraint(students, 0, most)
    model.maximize(gain)
    fewest_students = {}
    while most >= 0:
        within.proto.linear.domain[1] = most
        if solver.solve(model) != cp_model.OPTIMAL:
            raise RuntimeError("The plain sweep found no optimum")
        fewest_students[Decimal(solver.value(gain) * factor).scaleb(-places)] = solver.value(students)
        most = solver.value(students) - 1
    return sorted((count, amount) for amount, count in fewest_students.items())


def _build(model: cp_model.CpModel, pricing: Pricing) -> tuple[cp_model.LinearExpr, Gains]:
    """A yes or no for each class and each place that it could go."""
    case = pricing.case
    gains: Gains = []
    goes, arriving, units_lost = {}, defaultdict(list), defaultdict(list)
    for mover in (member for member in case.planned if member.may_go):
        hosts = [other for other in case.others(mover) if other.free_seats >= mover.students]
        ways = []
        for host in [*hosts, *[None] * case.terms.allow_closing]:
            ways.append(model.new_bool_var(""))
            gains.append((ways[-1], pricing.own_gain(mover, closing=host is None)))
            if host:
                arriving[host.id].append((ways[-1], mover.students))
        model.add_at_most_one(ways)
        goes[mover.id] = cp_model.LinearExpr.sum(ways)
        for name in mover.loads:
            units_lost[name].append(int(mover.units * 100) * goes[mover.id])
    for name, lost in units_lost.items():
        model.add(sum(lost) <= int(case.spare_units[name] * 100))
    for host_id, arrivals in arriving.items():
        gains += _hosting(model, pricing, case.members[host_id], arrivals, 1 - goes.get(host_id, 0))
    students = [case.members[mover].students for mover in goes]
    return cp_model.LinearExpr.weighted_sum(list(goes.values()), students), gains


def _hosting(
    model: cp_model.CpModel,
    pricing: Pricing,
    host: MergingClass,
    arrivals: list[tuple[cp_model.IntVar, int]],
    stays: cp_model.LinearExprT,
) -> Gains:
    """A yes or no for each run of sizes with equal wages. The constraints on single arrivals only help the search."""
    extras = (pricing.wages(host, host.students + more) for more in range(1, host.free_seats + 1))
    runs, fewest = [], 1
    for wages, sizes in groupby(extras):
        most = fewest + len(list(sizes)) - 1
        runs.append((model.new_bool_var(""), fewest, most, wages - pricing.wages(host, host.students)))
        fewest = most + 1
    taken_in = sum(arrives * students for arrives, students in arrivals)
    model.add(sum(chosen for chosen, *_rest in runs) <= stays)
    model.add(taken_in >= sum(chosen * least for chosen, least, _most, _extra in runs))
    model.add(taken_in <= sum(chosen * most for chosen, _least, most, _extra in runs))
    for arrives, students in arrivals:
        model.add(arrives <= sum(chosen for chosen, _least, most, _extra in runs if most >= students))
    return [(chosen, -extra) for chosen, _least, _most, extra in runs]
