"""The range of a plan's profit: that of today's planned classes, wherever they end, each priced by the ledger."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planning.domain.common.money import ZERO, exact, plain, rounded
from planning.domain.forecast.cases import Forecast
from planning.domain.forecast.endings import HIGH, LOW, MIDDLE, draw_endings, ending_at
from planning.domain.model.class_sessions import ClassSessions, group_at
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, ledger_of, totals_of
from planning.domain.model.planned_classes import PlannedClass, shared_out
from planning.domain.model.plans import Front, Plan

CapacityOf = Callable[[PlannedClass], int | None]

_MOST_PLANS_TRIED = 1000


class ProfitRange(NamedTuple):
    low: Decimal
    middle: Decimal
    high: Decimal
    chance_of_loss: float

    def roughly(self) -> "ProfitRange":
        """To two digits of its width, since more would claim what no forecast knows."""
        if self.low == self.high:
            return self
        places = 1 - (self.high - self.low).adjusted()
        low, middle, high = (Decimal(plain(rounded(amount, places))) for amount in (self.low, self.middle, self.high))
        return ProfitRange(low, middle, high, self.chance_of_loss)


def line_with(course: PlannedClass, students: int, sessions: ClassSessions, inputs: Inputs) -> Line | None:
    """With so many students of its own, or None if it is then not taught. Those whom a merge moved in stay."""
    moved_in = [part for part in course.sections if part.moved_in]
    if moved_in:
        own = [part for part in course.sections if not part.moved_in]
        shares = shared_out([part.students for part in own], students)
        parts = (*(replace(part, students=share) for part, share in zip(own, shares, strict=True)), *moved_in)
        students = sum(part.students for part in parts)
        course = replace(course, students=students, sections=parts)
    return sessions.line_at(course, students, inputs.default_overhead) if students else None


@exact
def profit_with(inputs: Inputs, plan: Plan, sizes: Sequence[int]) -> Decimal:
    """The plan's ledger with each planned class at another size. Every other line stays as it is."""
    sessions = ClassSessions(plan.by_group, inputs)
    profit = totals_of(ledger_of(inputs, sessions.of)).profit
    for course, size in zip(inputs.courses, sizes, strict=True):
        if size != course.own_students:
            before, after = (line_with(course, one, sessions, inputs) for one in (course.own_students, size))
            profit += (after.profit if after else ZERO) - (before.profit if before else ZERO)
    return profit


def _priced_alike(courses: Sequence[PlannedClass]) -> dict[PlannedClass, list[int]]:
    """The positions of the classes that differ only in their names and today's size, and so cost the same at any."""
    alike = defaultdict(list)
    for position, course in enumerate(courses):
        sized = course if course.sections else replace(course, students=1, group=course.group._replace(band=1))
        alike[replace(sized, name="", section_id="", teacher="", department="", sessions=0)].append(position)
    return alike


class ProfitForecast:
    """Every plan meets the same endings. Floats put these in order, and the amounts that are shown are then exact."""

    def __init__(self, inputs: Inputs, forecast: Forecast, capacity_of: CapacityOf, any_plan: Plan) -> None:
        self.inputs = inputs
        courses = inputs.courses
        # By name, so that the order of the listing's rows does not matter.
        order = sorted(range(len(courses)), key=lambda at: (courses[at].key, courses[at].name, courses[at].students))
        drawn = draw_endings([forecast.ends(courses[at].own_students, capacity_of(courses[at])) for at in order])
        self._endings = drawn[np.argsort(order)]
        self._price(ClassSessions(any_plan.by_group, inputs))

    @exact
    def _price(self, sessions: ClassSessions) -> None:
        """For each ending, the profit before wages, and the cost of a session of the classes that get the same."""
        inputs, count = self.inputs, self._endings.shape[1]
        today = (line_with(course, course.own_students, sessions, inputs) for course in inputs.courses)
        others = totals_of(ledger_of(inputs, sessions.of)).profit - sum(line.profit for line in today if line)
        self._before_wages = np.full(count, float(others))
        alike: dict[object, tuple[PlannedClass, NDArray[np.float64]]] = {}
        for course, rows in _priced_alike(inputs.courses).items():
            sizes = self._endings[rows]
            possible = np.flatnonzero(np.bincount(sizes.ravel())).tolist()
            before_wages = np.zeros(possible[-1] + 1)
            costs: dict[object, NDArray[np.float64]] = {}
            for size in possible:
                if (line := line_with(course, size, sessions, inputs)) and line.course:
                    before_wages[size] = line.profit + line.wages
                    group = group_at(line.course, line.course.students, inputs.scheme)
                    key = group and (group, line.course.own_sessions)
                    if key not in alike:
                        alike[key] = line.course, np.zeros(count)
                    costs.setdefault(key, np.zeros(len(before_wages)))[size] = line.session_cost
            self._before_wages += before_wages[sizes].sum(axis=0)
            for kind, by_size in costs.items():
                alike[kind][1][:] += by_size[sizes].sum(axis=0)
        self._examples = [course for course, _cost in alike.values()]
        self._session_costs = np.array([cost for _course, cost in alike.values()]).reshape(len(alike), count)

    def _profits(self, plan: Plan) -> NDArray[np.float64]:
        sessions = ClassSessions(plan.by_group, self.inputs)
        counts = np.array([sessions.of(course) for course in self._examples], np.float64)
        # Not `@`: the order in which BLAS adds depends on the machine.
        profits: NDArray[np.float64] = self._before_wages - (counts[:, None] * self._session_costs).sum(axis=0)
        return profits

    def _exact(self, plan: Plan, ending: int) -> Decimal:
        return profit_with(self.inputs, plan, self._endings[:, ending].tolist())

    def range_of(self, plan: Plan) -> ProfitRange:
        profits = self._profits(plan)
        low, middle, high = sorted(self._exact(plan, ending_at(share, profits)) for share in (LOW, MIDDLE, HIGH))
        return ProfitRange(low, middle, high, float((profits.round(6) < 0).mean()))

    def rough_range(self, plan: Plan) -> tuple[float, float]:
        """Its two ends, to draw or to compare."""
        profits = self._profits(plan)
        return float(profits[ending_at(LOW, profits)]), float(profits[ending_at(HIGH, profits)])

    def keeping(self, floor: Decimal, front: Front) -> Plan | None:
        """The plan with most sessions whose profit reaches the floor in nine of ten endings."""

        def keeps(index: int) -> bool:
            plan = front[index]
            profits = self._profits(plan)
            ending = ending_at(LOW, profits)
            is_close = np.isclose(profits[ending], float(floor), rtol=1e-9, atol=1e-6)
            return bool(self._exact(plan, ending) >= floor if is_close else profits[ending] > float(floor))

        # More sessions need not lower the range, so plans are tried from the last. On a long front, in two rounds.
        step = len(front) // _MOST_PLANS_TRIED + 1
        if (rough := next(filter(keeps, reversed(range(0, len(front), step))), None)) is None:
            return None
        return front[next(filter(keeps, reversed(range(rough, min(rough + step, len(front))))))]
