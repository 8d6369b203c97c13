"""Splitting a problem into small parts whose fronts add up to the whole front."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import gcd
from typing import NamedTuple


@dataclass(frozen=True)
class Part:
    """Some groups' sessions above their minimums: integers from 0 to `room`. Equal parts share one sweep."""

    costs: tuple[int, ...]
    weights: tuple[int, ...]
    room: tuple[int, ...]
    links: tuple[tuple[int, int, int], ...]  # (capped, cap, allowance), by position.

    @property
    def size(self) -> int:
        return sum(self.room)


class Piece(NamedTuple):
    """A part, the groups (by column) that it adds sessions to, and the factors taken out of its numbers."""

    part: Part
    columns: tuple[int, ...]
    cost_factor: int
    weight_factor: int


@dataclass(frozen=True)
class WholeProblem:
    """The problem in integers, with bounds already tightened as far as the rules push them."""

    costs: Sequence[int]
    weights: Sequence[int]
    lowers: Sequence[int]
    uppers: Sequence[int]
    links: Sequence[tuple[int, int, int]]


def split(whole: WholeProblem) -> Iterator[Piece]:
    free = [column for column, lower in enumerate(whole.lowers) if lower < whole.uppers[column]]
    binding = [(a, b, allowance) for a, b, allowance in whole.links if whole.uppers[a] > whole.lowers[b] + allowance]
    for columns, links in _connected(free, binding):
        if any(allowance for _, _, allowance in links):
            room = [whole.uppers[column] - whole.lowers[column] for column in columns]
            shifted = [(a, b, allowance + whole.lowers[b] - whole.lowers[a]) for a, b, allowance in links]
            yield _piece(whole, columns, room, shifted)
        else:
            yield from _layers(whole, columns, links)


def _layers(whole: WholeProblem, columns: list[int], links: list[tuple[int, int, int]]) -> Iterator[Piece]:
    """One yes-or-no part for each session number: which groups get their n-th session?

    A plan keeps "no more than" links exactly when each of its layers does, and any layers that keep them add up
    to a plan that does. So layers are independent. A link with an allowance ties layers together and rules this out.
    """
    pieces_by_members: dict[tuple[int, ...], list[Piece]] = {}
    for level in range(min(whole.lowers[c] for c in columns), max(whole.uppers[c] for c in columns)):
        members = tuple(column for column in columns if whole.lowers[column] <= level < whole.uppers[column])
        if members not in pieces_by_members:
            pieces_by_members[members] = [
                _piece(whole, linked, [1] * len(linked), inner) for linked, inner in _connected(members, links)
            ]
        yield from pieces_by_members[members]


def _connected(
    columns: Sequence[int], links: Sequence[tuple[int, int, int]]
) -> Iterator[tuple[list[int], list[tuple[int, int, int]]]]:
    """The sets of columns that links join, each with its links."""
    component = {column: {column} for column in columns}
    inner = [link for link in links if link[0] in component and link[1] in component]
    for a, b, _ in inner:
        if component[a] is not component[b]:
            joined = component[a] | component[b]
            component.update(dict.fromkeys(joined, joined))
    links_by_first = defaultdict(list)
    first = {column: min(members) for column, members in component.items()}
    for link in inner:
        links_by_first[first[link[0]]].append(link)
    for column in columns:
        if first[column] == column:
            yield sorted(component[column]), links_by_first[column]


def _piece(whole: WholeProblem, columns: list[int], room: list[int], links: list[tuple[int, int, int]]) -> Piece:
    position = {column: index for index, column in enumerate(columns)}
    cost_factor = gcd(*(whole.costs[column] for column in columns)) or 1
    weight_factor = gcd(*(whole.weights[column] for column in columns))
    part = Part(
        costs=tuple(whole.costs[column] // cost_factor for column in columns),
        weights=tuple(whole.weights[column] // weight_factor for column in columns),
        room=tuple(room),
        links=tuple((position[a], position[b], allowance) for a, b, allowance in links),
    )
    return Piece(part, tuple(columns), cost_factor, weight_factor)
