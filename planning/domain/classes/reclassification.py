"""Carrying what is stored by position from one classification to another, by name."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeVar

from planning.domain.classes.identity import SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.cached import cached_property
from planning.domain.model.rates import RATED, rate_key
from planning.domain.model.scheme import NAMED_AXES, Band, FormerName, Group, Scheme

Value = TypeVar("Value")


def succeeding(old: Scheme, new: Scheme, successors: Mapping[tuple[str, str], str]) -> Scheme:
    """`new`, with its former names. `successors` leads from an axis and a name that is gone to the one in its place."""
    former = [FormerName(axis, name, present) for (axis, name), present in successors.items()]
    former += (one._replace(present=successors.get((one.axis, one.present), one.present)) for one in old.former_names)
    plain = replace(new, former_names=())
    kept = (one for one in former if one.present in new.names_on(one.axis) and not plain.position_of(*one[:2]))
    return replace(new, former_names=tuple(dict.fromkeys(kept)))


def _overlap(one: Band, other: Band) -> int:
    return min(one.most, other.most) - max(one.fewest, other.fewest) + 1


@dataclass(frozen=True)
class Reclassification:
    """Each new band, degree and category takes the rates, bounds and weights of one old one, its source, or of none."""

    old: Scheme
    new: Scheme

    @cached_property
    def successors(self) -> dict[str, dict[int, int]]:
        """For degrees and categories, from old positions to new ones."""
        return {
            axis: {
                position: found
                for position, name in enumerate(self.old.names_on(axis), start=1)
                if (found := self.new.position_of(axis, name))
            }
            for axis in NAMED_AXES
        }

    @cached_property
    def sources(self) -> dict[str, dict[int, int]]:
        """From new positions to old ones. A band's source is the one that shares most sizes with it."""
        sources: dict[str, dict[int, int]] = {"band": {}}
        for position, band in enumerate(self.new.bands, start=1):
            nearest = max(self.old.bands, key=lambda other: _overlap(band, other))
            if _overlap(band, nearest) > 0:
                sources["band"][position] = self.old.bands.index(nearest) + 1
        for axis, successors in self.successors.items():
            old_names, new_names = self.old.names_on(axis), self.new.names_on(axis)
            # Of several that become one, that with its name comes first.
            pairs = sorted(successors.items(), key=lambda pair: old_names[pair[0] - 1] != new_names[pair[1] - 1])
            sources[axis] = {new: old for old, new in reversed(pairs)}
        return sources

    def moves(self, axis: str) -> bool:
        """Whether a number that stood for a degree or a category now stands for another, or for none."""
        positions = range(1, len(self.old.names_on(axis)) + 1)
        return any(self.successors[axis].get(position) != position for position in positions)

    def source_of(self, group: Group) -> Group:
        """With 0 where it has no source."""
        return Group(*(self.sources[axis].get(at, 0) for axis, at in zip(Group._fields, group, strict=True)))

    def by_group(self, values: Mapping[Group, Value]) -> dict[Group, Value]:
        sources = ((group, self.source_of(group)) for group in self.new.groups()) if values else ()
        return {group: values[source] for group, source in sources if source in values}

    def by_id(self, values: Mapping[str, Value]) -> dict[str, Value]:
        carried = self.by_group({Group.parse(group): value for group, value in values.items()})
        return {group.id: value for group, value in carried.items()}

    def rates(self, rates: Mapping[str, Value]) -> dict[str, Value]:
        groups = self.new.groups() if rates else []
        keys = {rate_key(kind, group): rate_key(kind, self.source_of(group)) for kind in RATED for group in groups}
        return {key: rates[source] for key, source in keys.items() if source in rates}

    def by_scope(self, changes: Mapping[str, Value]) -> dict[str, Value]:
        """A scenario's changes, under keys such as `all` and `degree.2`."""
        keys = {f"{axis}.{new}": f"{axis}.{old}" for axis in NAMED_AXES for new, old in self.sources[axis].items()}
        carried = {key: changes[source] for key, source in keys.items() if source in changes}
        return {scope: change for scope, change in changes.items() if "." not in scope} | carried

    def judgements(self, ratios: Mapping[str, str]) -> dict[str, str]:
        """Pairwise comparisons, under keys such as `degree.1.2`. A pair that changes order is turned over."""
        carried = {}
        for axis, sources in self.sources.items():
            for first, second in ((first, second) for first in sources for second in sources if first < second):
                one, other = sources[first], sources[second]
                if ratio := ratios.get(f"{axis}.{min(one, other)}.{max(one, other)}"):
                    carried[f"{axis}.{first}.{second}"] = ratio if one < other else str(1 / Fraction(ratio))
        return carried

    def values(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Some of a section's fields, as JSON has them."""
        carried = dict(values)
        carried |= {axis: self.successors[axis].get(values[axis]) for axis in NAMED_AXES if values.get(axis)}
        if values.get("unlisted"):
            carried["unlisted"] = json.dumps(self.values(json.loads(values["unlisted"])))
        return carried

    def section(self, section: Section) -> Section:
        """The same object if nothing in it changes."""
        own = {name: getattr(section, name) for name in (*NAMED_AXES, "unlisted")}
        return section if (carried := self.values(own)) == own else replace(section, **carried)

    def twins(self, sections: Sequence[Section]) -> dict[str, str]:
        """From old to new `Identity.twin`s, which depend on the positions of categories."""
        if not self.moves("category"):
            return {}
        before, after = SectionFinder(sections), SectionFinder(list(map(self.section, sections)))
        return {twin: after.identity(at).twin for at in range(len(sections)) if (twin := before.identity(at).twin)}
