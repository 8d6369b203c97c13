"""A priced case in, its verified front out."""

from collections.abc import Callable, Iterator
from decimal import Decimal

from planning.domain.errors import PlanningError
from planning.domain.merging.case import Case
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import Pricing, total_gain
from planning.domain.money import ZERO, exact
from planning.domain.text import gettext as _
from planning.solver.cpsat import LARGEST_SUM
from planning.solver.front import TIME_LIMIT_SECONDS
from planning.solver.merging.choices import Choices, open_choices
from planning.solver.merging.combining import Combiner
from planning.solver.merging.parts import MergePiece
from planning.solver.merging.splitting import Recipe, Splitter, pieces_in
from planning.solver.merging.sweep import MergeSweep
from planning.solver.merging.verify import verify_merges
from planning.solver.schedule import sweep_parts

_SWEEPING_SHARE = 0.9


@exact
def solve_merges(
    pricing: Pricing,
    *,
    time_limit: float = TIME_LIMIT_SECONDS,
    on_progress: Callable[[float], None] = lambda share: None,
) -> MergeFront:
    """Every best trade-off, or a partial front. The arguments work as those of `solve_front` do."""
    case, choices = pricing.case, open_choices(pricing)
    splitter = Splitter(choices, lambda: on_progress(0))
    recipe = splitter.recipe(mover for mover in choices.movers if not case.members[mover].keep)
    splitter.best_only = True
    keeping = list(_with_and_without_keeping(case, choices, splitter))
    pieces = pieces_in([recipe, *(one for _kept, *both in keeping for one in both)])
    largest = sum(_largest_gain(piece, case) for piece in pieces)
    points, complete = sweep_parts(
        (piece.part for piece in pieces), time_limit, lambda share: on_progress(share * _SWEEPING_SHARE), MergeSweep
    )
    combiner = Combiner(points, largest, lambda: on_progress(_SWEEPING_SHARE))

    def amount(negated: int) -> Decimal:
        return Decimal(-int(negated)).scaleb(-choices.places)

    costs = {kept.id: ZERO for kept in case.planned if kept.keep}
    for kept, keeps, frees in keeping:
        costs[kept] = amount(combiner.top(frees) - combiner.top(keeps))
    found, accepted = combiner.front(recipe), pricing.steps(case.accepted)
    students, gain = sum(step.mover.students for step in accepted), total_gain(accepted)
    front = MergeFront(
        movers=recipe.movers,
        students=tuple((students - found.students[::-1]).tolist()),
        gains=tuple(gain + amount(negated) for negated in found.gains[::-1].tolist()),
        table=found.table.T[::-1].astype("<u2", copy=False).tobytes(),
        complete=complete,
        keeping_costs=costs if complete else {},
    )
    verify_merges(pricing, front)
    return front


def _with_and_without_keeping(case: Case, choices: Choices, splitter: Splitter) -> Iterator[tuple[int, Recipe, Recipe]]:
    """For each kept class that could go: what it is linked to, first with it kept and then with it free."""
    kept = {mover for mover in choices.movers if case.members[mover].keep}
    for linked in splitter.linked_sets(frozenset(choices.movers)) if kept else ():
        for mover in sorted(linked & kept):
            yield mover, splitter.recipe(linked - kept), splitter.recipe((linked - kept) | {mover})


def _largest_gain(piece: MergePiece, case: Case) -> int:
    """No sum in the piece passes this. Raises PlanningError if CP-SAT could not hold such sums."""
    amounts = units = 0
    for kind, count in zip(piece.part.kinds, piece.part.counts, strict=True):
        gains = [kind.merge_gain * len(kind.into), kind.close_gain, *(extra for _seats, extra in kind.offers)]
        amounts += count * sum(map(abs, gains))
        units += count * (len(kind.into) + 1) * sum(lost for _load, lost in kind.loads)
    if max(amounts, units) > LARGEST_SUM:
        raise PlanningError(
            _(
                "The amounts of “%(name)s” and the classes linked to it have too many digits to be solved exactly. "
                "Round the units, fees, wages and shares to fewer decimal places, or give all amounts in thousands."
            )
            % {"name": case.members[piece.ids[0]].name}
        )
    return amounts * piece.factor
