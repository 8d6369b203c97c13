"""The classification: size bands, degrees and categories, the groups that they make, and which classes are small."""

import re
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple, Self

from planning.domain.common import limits
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import current_wording, gettext_noop, joined, ngettext
from planning.domain.common.translation import gettext as _
from planning.domain.model.minimum_sizes import MinimumSize, check_minimum_sizes


class Group(NamedTuple):
    """Positions in the classification, counted from 1."""

    band: int
    degree: int
    category: int

    @property
    def id(self) -> str:
        return f"{self.band}.{self.degree}.{self.category}"

    @classmethod
    def parse(cls, text: str) -> Self:
        match = re.fullmatch(r"(\d{1,3})\.(\d{1,3})\.(\d{1,3})", text.strip())
        if not match:
            raise PlanningError(_("“%(text)s” is not a group ID such as 2.1.3.") % {"text": text})
        return cls(*map(int, match.groups()))


def in_table_order(groups: Iterable[Group]) -> list[Group]:
    """By category, then degree, then band, so that groups tied by the rules stand together."""
    return sorted(groups, key=lambda group: group[::-1])


class Band(NamedTuple):
    fewest: int
    most: int

    @property
    def span(self) -> str:
        return str(self.most) if self.fewest == self.most else f"{self.fewest}-{self.most}"

    @property
    def label(self) -> str:
        # Translators: a range of class sizes. A hyphen is unclear in right-to-left text, so use the word for “to”.
        span = self.span if self.fewest == self.most else _("%(fewest)d-%(most)d") % self._asdict()
        return ngettext("%(span)s student", "%(span)s students", self.most) % {"span": span}


_DEGREES = (gettext_noop("MSc"), gettext_noop("PhD"))
_CATEGORIES = (gettext_noop("Basic/general"), gettext_noop("Specialised/main"), gettext_noop("Laboratory/workshop"))


def shown_name(name: str) -> str:
    """The standard degrees and categories are translated. Names that users chose are not."""
    return _(name) if name in _DEGREES or name in _CATEGORIES else name


NAMED_AXES = ("degree", "category")


class FormerName(NamedTuple):
    """Listings, the teachers' list and adopted plans may still use it."""

    axis: str
    name: str
    present: str


@dataclass(frozen=True)
class Scheme:
    """Bands run from small to large, and degrees from low to high."""

    bands: tuple[Band, ...] = (Band(1, 2), Band(3, 5), Band(6, 9))
    degrees: tuple[str, ...] = _DEGREES
    categories: tuple[str, ...] = _CATEGORIES
    minimum_sizes: tuple[MinimumSize, ...] = ()
    former_names: tuple[FormerName, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        _check_bands(self.bands)
        _check_names(self.degrees, _("degrees"), limits.MAX_DEGREES)
        _check_names(self.categories, _("categories"), limits.MAX_CATEGORIES)
        check_minimum_sizes(self.minimum_sizes)

    def __contains__(self, group: Group) -> bool:
        sizes = (len(self.bands), len(self.degrees), len(self.categories))
        return all(1 <= position <= size for position, size in zip(group, sizes, strict=True))

    def groups(self) -> list[Group]:
        axes = (range(1, len(axis) + 1) for axis in (self.bands, self.degrees, self.categories))
        return in_table_order(Group(*positions) for positions in product(*axes))

    def rule_for(self, level: str, code: str) -> MinimumSize | None:
        """The first that fits a section with this level and course code."""
        return next((rule for rule in self.minimum_sizes if rule.fits(level, code)), None)

    def minimum_for(self, level: str, code: str) -> int | None:
        """What the methods below take as `minimum`. None stands for the usual one."""
        rule = self.rule_for(level, code) if self.minimum_sizes else None
        return rule.students if rule else None

    def full_size(self, minimum: int | None = None) -> int:
        """The fewest students of a full-size class."""
        return self.bands[-1].most + 1 if minimum is None else max(1, minimum)

    def band_of(self, students: int, minimum: int | None = None) -> int | None:
        """None if the class is full-size, empty, or between two bands."""
        band = self.band_up_to(students, minimum)
        return band if band and students >= self.bands[band - 1].fewest else None

    def band_up_to(self, students: int, minimum: int | None = None) -> int | None:
        """None if the class is full-size. Between two bands it is in the larger, and above all in the last."""
        if students >= self.full_size(minimum):
            return None
        for position, band in enumerate(self.bands, start=1):
            if students <= band.most:
                return position
        return len(self.bands)

    def band_ends(self, minimum: int | None = None) -> list[int]:
        """The sizes at which one more student takes a class into another band, or makes it full-size."""
        largest = self.full_size(minimum) - 1
        return [*(band.most for band in self.bands[:-1] if band.most < largest), largest]

    @property
    def band_labels(self) -> tuple[str, ...]:
        """The last band is open-ended where a minimum size makes larger classes small."""
        *others, last = self.bands
        is_open = any(rule.students > self.full_size() for rule in self.minimum_sizes)
        label = _("%(fewest)d or more students") % {"fewest": last.fewest} if is_open else last.label
        return *(band.label for band in others), label

    def without_minimums(self) -> Self:
        """For matching groups by their names, which a minimum size can change."""
        return replace(self, minimum_sizes=())

    def names_on(self, axis: str) -> tuple[str, ...]:
        return self.degrees if axis == "degree" else self.categories

    def position_of(self, axis: str, name: str) -> int | None:
        """Of the degree or category that has this name, in any case, or that took its place."""
        names, wanted = [one.casefold() for one in self.names_on(axis)], name.casefold()
        if wanted not in names:
            former = (one for one in self.former_names if one.axis == axis and one.name.casefold() == wanted)
            wanted = next((one.present.casefold() for one in former), wanted)
        return names.index(wanted) + 1 if wanted in names else None

    def with_former_names(self, rows: Iterable[Sequence[str]]) -> Self:
        """They are stored beside `to_json`, since they change no result."""
        return replace(self, former_names=tuple(FormerName(*row) for row in rows))

    @property
    def degree_names(self) -> tuple[str, ...]:
        return tuple(map(shown_name, self.degrees))

    @property
    def category_names(self) -> tuple[str, ...]:
        return tuple(map(shown_name, self.categories))

    def names(self, group: Group) -> tuple[str, str, str]:
        degree, category = self.degrees[group.degree - 1], self.categories[group.category - 1]
        return self.band_labels[group.band - 1], shown_name(degree), shown_name(category)

    def label(self, group: Group) -> str:
        return _label(self, group, current_wording())

    def to_json(self) -> dict[str, Any]:
        return {
            "bands": [list(band) for band in self.bands],
            "degrees": list(self.degrees),
            "categories": list(self.categories),
            # Left out while there are none, so that other semesters keep their fingerprints.
            **({"minimum_sizes": [list(rule) for rule in self.minimum_sizes]} if self.minimum_sizes else {}),
        }

    @classmethod
    def from_json(cls, data: object) -> Self:
        if not isinstance(data, dict):
            raise PlanningError(_("A classification is a JSON object with “bands”, “degrees” and “categories”."))
        for key in ("bands", "degrees", "categories"):
            if not isinstance(data.get(key), list):
                raise PlanningError(_("The classification needs a list called “%(key)s”.") % {"key": key})
        for band in data["bands"]:
            if not (isinstance(band, list) and len(band) == 2 and all(type(end) is int for end in band)):
                raise PlanningError(
                    _("The size band %(band)s is not a pair of whole numbers such as [3, 5].") % {"band": band}
                )
        rules = data.get("minimum_sizes", [])
        if not (isinstance(rules, list) and all(map(_is_rule, rules))):
            raise PlanningError(_("“minimum_sizes” is a list of levels, each with a whole number of students."))
        bands, minimums = tuple(Band(*band) for band in data["bands"]), tuple(MinimumSize(*rule) for rule in rules)
        return cls(bands, tuple(data["degrees"]), tuple(data["categories"]), minimums)


def _is_rule(data: object) -> bool:
    return isinstance(data, list) and [type(part) for part in data] == [str, int]


@lru_cache(maxsize=4096)
def _label(scheme: Scheme, group: Group, _wording: Hashable) -> str:
    """Every page and every total names the same few groups, and each name takes four translations."""
    return joined(", ", scheme.names(group))


def _check_count(count: int, kind: str, most: int) -> None:
    if not 1 <= count <= most:
        raise PlanningError(
            _("A classification has from 1 to %(most)d %(kind)s, but this one has %(count)d.")
            % {"most": most, "kind": kind, "count": count}
        )


def _check_bands(bands: tuple[Band, ...]) -> None:
    _check_count(len(bands), _("size bands"), limits.MAX_BANDS)
    for band in bands:
        if not 1 <= band.fewest <= band.most <= limits.MAX_STUDENTS:
            raise PlanningError(
                _("The size band %(span)s must run upwards, between 1 and %(most)d students.")
                % {"span": band.span, "most": limits.MAX_STUDENTS}
            )
    for smaller, larger in pairwise(bands):
        if larger.fewest <= smaller.most:
            raise PlanningError(
                _("The size bands %(first)s and %(second)s overlap or are out of order. List them from small to large.")
                % {"first": smaller.span, "second": larger.span}
            )


def _check_names(names: tuple[str, ...], kind: str, most: int) -> None:
    _check_count(len(names), kind, most)
    seen = set()
    for name in names:
        if not isinstance(name, str) or not name.strip() or len(name) > limits.MAX_NAME_LENGTH:
            raise PlanningError(
                _("Each of the %(kind)s needs a name of at most %(most)d characters.")
                % {"kind": kind, "most": limits.MAX_NAME_LENGTH}
            )
        if name.strip().casefold() in seen:
            raise PlanningError(_("“%(name)s” appears twice among the %(kind)s.") % {"name": name, "kind": kind})
        seen.add(name.strip().casefold())
