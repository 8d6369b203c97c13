"""Telling apart the moves that look alike in the ledger, by what the listings say of their classes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Protocol

from planning.domain.classes import pairing
from planning.domain.classes.forming import Standing
from planning.domain.enrolment.moves import Move, MoveKind


class Named(pairing.Listed, Protocol):
    @property
    def department(self) -> str: ...


class DescribedClass(Named, Protocol):
    @property
    def standing(self) -> str: ...

    @property
    def students(self) -> int: ...

    @property
    def class_size(self) -> int | None: ...


def _key(one: Named) -> tuple[str, ...]:
    return (one.section_id,) if one.section_id else (one.name, one.teacher)


def _by_key(listing: Iterable[DescribedClass]) -> Mapping[tuple[str, ...], DescribedClass | None]:
    """None where several sections fit."""
    found: dict[tuple[str, ...], DescribedClass | None] = {}
    for section in listing:
        found[_key(section)] = None if _key(section) in found else section
    return found


def described(moves: Iterable[Move], then: Iterable[DescribedClass], now: Iterable[DescribedClass]) -> Iterator[Move]:
    """A class that the other day's listing has too is neither new nor removed."""
    listings = {MoveKind.NEW: _by_key(then), MoveKind.REMOVED: _by_key(now)}
    for move in moves:
        other = listings.get(move.kind, {}).get(_key(move.taught))
        if other and other.department != move.taught.department:
            yield replace(move, kind=MoveKind.TRANSFERRED)
        elif other and move.kind is MoveKind.NEW and other.standing == Standing.FULL_SIZE:
            yield replace(move, kind=MoveKind.SHRUNK, listed_then=other.class_size or other.students)
        else:
            yield move
