"""From sections to the sets of them that are taught together."""

from collections.abc import Hashable, Iterable, Sequence

from planning.domain.classes.sections import Section


def connected(count: int, ties: Iterable[tuple[int, Hashable]]) -> list[list[int]]:
    """The positions below `count`, in sets that are closed under sharing a tie. Sets and members are in order."""
    leader = list(range(count))

    def first_of(position: int) -> int:
        while leader[position] != position:
            leader[position] = leader[leader[position]]
            position = leader[position]
        return position

    holders: dict[Hashable, int] = {}
    for position, tie in ties:
        if (holder := holders.setdefault(tie, position)) != position:
            one, other = first_of(holder), first_of(position)
            leader[max(one, other)] = min(one, other)
    members: dict[int, list[int]] = {}
    for position in range(count):
        if leader[position] == position:
            members[position] = [position]
        else:
            members[first_of(position)].append(position)
    return list(members.values())


def taught_together(sections: Sequence[Section]) -> list[list[int]]:
    """Each class, as the positions of its sections."""
    ties = [(at, ("listed", one.together)) for at, one in enumerate(sections) if one.together and not one.apart]
    ties += [(at, ("by hand", one.joined)) for at, one in enumerate(sections) if one.joined]
    return connected(len(sections), ties)
