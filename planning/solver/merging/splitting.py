"""Split the classes that may go into small parts, with a recipe that says how their fronts combine.

Only codes and teachers' loads link classes. Unlinked sets are summed. A load that links several courses is settled
each way in which its teacher can spare classes, which unlinks them, and the best of those ways is taken.
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

from planning.domain.classes.joining import connected
from planning.solver.merging.choices import Choices
from planning.solver.merging.parts import MOST_MOVERS_OF_A_SMALL_COURSE, MergePiece, binding_loads, piece_of

Movers = frozenset[int]

# Past these, settling loads one by one costs more than leaving them to CP-SAT.
_MOST_CLASSES_OF_A_LOAD = 8
_RECIPES_FOR_EACH_MOVER = 30
_DEEPEST = 60
_SWEEPS_OF_EACH_MOVER = 2  # In parts that are too large to be listed.


@dataclass(frozen=True, eq=False)
class Recipe:
    """One piece to sweep, or else the sum or the best of other recipes."""

    movers: tuple[int, ...]
    piece: MergePiece | None = None
    summed: "tuple[Recipe, ...]" = ()
    alternatives: "tuple[Recipe, ...]" = ()


class _TooTangledError(Exception):
    pass


class Splitter:
    def __init__(self, choices: Choices, beat: Callable[[], None]) -> None:
        self.best_only = False  # Once set, new pieces are swept only for their point with most gain.
        self.deadline = math.inf  # After it, loads are left to CP-SAT.
        self._choices, self._report = choices, beat
        self._known: dict[Movers, Recipe] = {}
        self._sums: dict[Movers, Recipe] = {}
        self._recipes_left = self._swept_left = 0

    def recipe(self, movers: Iterable[int]) -> Recipe:
        every = frozenset(movers)
        return Recipe(tuple(sorted(every)), summed=tuple(map(self._within_allowance, self.linked_sets(every))))

    def linked_sets(self, movers: Movers) -> list[Movers]:
        return self._linked(movers, binding_loads(movers, self._choices))

    def _within_allowance(self, movers: Movers) -> Recipe:
        self._recipes_left = _RECIPES_FOR_EACH_MOVER * len(movers)
        self._swept_left = _SWEEPS_OF_EACH_MOVER * len(movers)
        try:
            return self._of_linked(movers, 0)
        except _TooTangledError:
            self._known[movers] = self._whole(movers)
            return self._known[movers]

    def _whole(self, movers: Movers) -> Recipe:
        return Recipe(tuple(sorted(movers)), piece_of(movers, self._choices, best_only=self.best_only))

    def _linked(self, movers: Movers, loads: Mapping[str, list[int]]) -> list[Movers]:
        ordered = sorted(movers)
        position = {mover: at for at, mover in enumerate(ordered)}
        ties: list[tuple[int, Hashable]] = [(at, self._choices.movers[one].course) for one, at in position.items()]
        ties += ((position[mover], ("load", name)) for name, own in loads.items() for mover in own)
        return [frozenset(ordered[at] for at in members) for members in connected(len(ordered), ties)]

    def _of_linked(self, movers: Movers, depth: int) -> Recipe:
        if movers in self._known:
            return self._known[movers]
        self._report()
        self._recipes_left -= 1
        if min(self._recipes_left, self._swept_left) < 0 or depth > _DEEPEST or time.monotonic() > self.deadline:
            raise _TooTangledError
        courses = {mover: self._choices.movers[mover].course for mover in movers}
        loads = binding_loads(movers, self._choices)
        across = {name: own for name, own in loads.items() if len({courses[mover] for mover in own}) > 1}
        if any(len(own) > _MOST_CLASSES_OF_A_LOAD for own in across.values()):
            raise _TooTangledError
        if across:
            name = _most_central({name: {courses[mover] for mover in own} for name, own in across.items()})
            ways = (movers.difference(staying) for staying in self._fewest_staying(name, across[name]))
            recipe = Recipe(tuple(sorted(movers)), alternatives=tuple(self._sum(way, depth + 1) for way in ways))
        else:
            self._swept_left -= len(movers) if len(movers) > MOST_MOVERS_OF_A_SMALL_COURSE else 0
            recipe = self._whole(movers)
        self._known[movers] = recipe
        return recipe

    def _sum(self, movers: Movers, depth: int) -> Recipe:
        if movers not in self._sums:
            parts = tuple(self._of_linked(linked, depth) for linked in self.linked_sets(movers))
            self._sums[movers] = parts[0] if len(parts) == 1 else Recipe(tuple(sorted(movers)), summed=parts)
        return self._sums[movers]

    def _fewest_staying(self, teacher: str, own: list[int]) -> Iterator[tuple[int, ...]]:
        """The sets of a teacher's classes that are just enough for the load."""
        units = {mover: self._choices.movers[mover].units for mover in own}
        needed = sum(units.values()) - self._choices.spare_units[teacher]
        for count in range(1, len(own) + 1):
            for staying in combinations(own, count):
                kept = [units[mover] for mover in staying]
                if sum(kept) - min(kept) < needed <= sum(kept):
                    yield staying


def _most_central(courses: Mapping[str, set[str | int]]) -> str:
    """The load that is left when those at the edges are peeled off, so that settling it splits the rest evenly."""
    left = dict(courses)
    while True:
        uses = Counter(course for own in left.values() for course in own)
        inner = {name: own for name, own in left.items() if sum(uses[course] > 1 for course in own) > 1}
        if len(inner) in (0, len(left)):
            return max(left, key=lambda name: sum(uses[course] for course in left[name]))
        left = inner


def pieces_in(recipes: Iterable[Recipe]) -> list[MergePiece]:
    seen, waiting = set(), list(recipes)
    pieces = []
    while waiting:
        if (recipe := waiting.pop()) not in seen:
            seen.add(recipe)
            pieces += [recipe.piece] if recipe.piece else []
            waiting += (*recipe.summed, *recipe.alternatives)
    return pieces
