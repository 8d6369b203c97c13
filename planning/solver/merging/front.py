"""Solve a priced case for its verified front of merges, or for what keeping a class costs."""

import time
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO, exact
from planning.domain.common.translation import gettext as _
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import Pricing, total_gain
from planning.solver.cpsat import LARGEST_SUM
from planning.solver.front import TIME_LIMIT_SECONDS
from planning.solver.merging.choices import open_choices
from planning.solver.merging.combining import Combiner
from planning.solver.merging.parts import MergePart, MergePiece
from planning.solver.merging.splitting import Recipe, Splitter, pieces_in
from planning.solver.merging.sweep import MergeSweep
from planning.solver.merging.verify import verify_merges
from planning.solver.schedule import sweep_parts

_SWEEPING_SHARE = 0.9  # Of the progress shown.
_SPLITTING_SHARE = 0.25  # Of the time limit, at most.
# Time is set aside for adding the fronts up and verifying them: a share of the limit, and some for each class and for
# each pair of classes of one course.
_RESERVED_SHARE, _SECONDS_A_CLASS, _SECONDS_A_PAIR = 0.05, 5e-4, 2e-6


@exact
def solve_merges(
    pricing: Pricing,
    *,
    time_limit: float = TIME_LIMIT_SECONDS,
    on_progress: Callable[[float], None] = lambda share: None,
    with_keeping_costs: bool = True,
) -> MergeFront:
    """Every best trade-off, or a partial front. `time_limit` and `on_progress` work as those of `solve_front` do.

    The costs of keeping get the time that the front leaves. Those that it does not suffice for are left out.
    """
    search = _Search(pricing, time_limit, on_progress)
    front = search.front()
    verify_merges(pricing, front)
    costs = {}
    for kept in search.kept if with_keeping_costs and front.complete else ():
        if (cost := search.keeping_cost(kept)) is not None:
            costs[kept] = cost
    return replace(front, keeping_costs=costs)


@exact
def keeping_cost(pricing: Pricing, kept: int, *, time_limit: float) -> Decimal | None:
    """How much more the point with most gain would gain if this class were not kept. None if time runs out."""
    return _Search(pricing, time_limit, lambda share: None).keeping_cost(kept)


class _Search:
    """Splitting, sweeping and combining, all within one deadline."""

    def __init__(self, pricing: Pricing, time_limit: float, on_progress: Callable[[float], None]) -> None:
        started = time.monotonic()
        self._pricing, self._on_progress = pricing, on_progress
        self._choices = open_choices(pricing)
        self.kept = [member.id for member in pricing.case.planned if member.keep]
        self._free = frozenset(self._choices.movers).difference(self.kept)
        courses = Counter(self._choices.movers[mover].course for mover in self._free)
        reserved = sum(count * (_SECONDS_A_CLASS + count * _SECONDS_A_PAIR) for count in courses.values())
        self._deadline = started + time_limit - min(time_limit * _RESERVED_SHARE + reserved, time_limit / 2)
        self._shown = 0.0  # The share of progress.
        self._splitter = Splitter(self._choices, self._report)
        self._fewest_open: int | None = None  # Among the sweeps that were cut short.

    def front(self) -> MergeFront:
        (recipe,), combiner = self._solved([self._free])
        found, accepted = combiner.front(recipe), self._pricing.steps(self._pricing.case.accepted)
        students, gain = sum(step.mover.students for step in accepted), total_gain(accepted)
        fewest_open = 1 if combiner.cut_short else self._fewest_open
        return MergeFront(
            movers=recipe.movers,
            students=tuple((students - found.students[::-1]).tolist()),
            gains=tuple(gain + self._amount(negated) for negated in found.gains[::-1].tolist()),
            table=found.table.T[::-1].astype("<u2", copy=False).tobytes(),
            complete=fewest_open is None,
            proven_up_to=0 if fewest_open is None else students + fewest_open - 1,
        )

    def keeping_cost(self, kept: int) -> Decimal | None:
        if kept not in self._choices.movers:
            return ZERO
        if time.monotonic() >= self._deadline:
            return None
        self._splitter.best_only = True
        linked = next(own for own in self._splitter.linked_sets(self._free | {kept}) if kept in own)
        (keeping, freeing), combiner = self._solved([linked - {kept}, linked])
        return self._amount(combiner.top(freeing) - combiner.top(keeping)) if self._fewest_open is None else None

    def _solved(self, mover_sets: Sequence[frozenset[int]]) -> tuple[list[Recipe], Combiner]:
        started = time.monotonic()
        self._splitter.deadline = started + (self._deadline - started) * _SPLITTING_SHARE
        recipes = list(map(self._splitter.recipe, mover_sets))
        pieces = pieces_in(recipes)
        largest = sum(map(self._largest_gain, pieces))
        sweeps = []

        def sweep_of(part: MergePart) -> MergeSweep:
            sweeps.append(MergeSweep(part))
            return sweeps[-1]

        # Combining follows the recipes again, which takes about as long as making them did.
        time_left = self._deadline - time.monotonic() - (time.monotonic() - started)
        points, _complete = sweep_parts((piece.part for piece in pieces), time_left, self._report, sweep_of)
        self._fewest_open = min((sweep.fewest_open for sweep in sweeps if not sweep.complete), default=None)
        self._shown = _SWEEPING_SHARE
        return recipes, Combiner(points, largest, self._report, self._deadline)

    def _report(self, swept: float = 0) -> None:
        self._shown = max(self._shown, swept * _SWEEPING_SHARE)
        self._on_progress(self._shown)

    def _amount(self, negated: int) -> Decimal:
        return Decimal(-int(negated)).scaleb(-self._choices.places)

    def _largest_gain(self, piece: MergePiece) -> int:
        """No sum in the piece passes this. Raises PlanningError if CP-SAT could not hold such sums."""
        amounts = units = 0
        for kind, count in zip(piece.part.kinds, piece.part.counts, strict=True):
            gains = [kind.merge_gain * len(kind.into), kind.close_gain, *(extra for _seats, extra in kind.offers)]
            amounts += count * sum(map(abs, gains))
            units += count * (len(kind.into) + 1) * sum(lost for _load, lost in kind.loads)
        # Half of the range is left for the listed courses of the model.
        if max(amounts, units) > LARGEST_SUM // 2:
            raise PlanningError(
                _(
                    "The amounts of “%(name)s” and the classes linked to it have too many digits to be solved exactly. "
                    "Round the units, fees, wages and shares to fewer decimal places, or give all amounts in thousands."
                )
                % {"name": self._pricing.case.members[piece.ids[0]].name}
            )
        return amounts * piece.factor
