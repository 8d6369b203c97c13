"""The classification: size bands, degrees and categories, and the groups that they make."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product
from typing import Any, NamedTuple, Self

from planning.domain import limits
from planning.domain.errors import PlanningError
from planning.domain.text import current_wording, gettext_noop, joined, ngettext
from planning.domain.text import gettext as _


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


@dataclass(frozen=True)
class Scheme:
    """Bands run from small to large, and degrees from low to high."""

    bands: tuple[Band, ...] = (Band(1, 2), Band(3, 5), Band(6, 9))
    degrees: tuple[str, ...] = _DEGREES
    categories: tuple[str, ...] = _CATEGORIES

    def __post_init__(self) -> None:
        _check_bands(self.bands)
        _check_names(self.degrees, _("degrees"), limits.MAX_DEGREES)
        _check_names(self.categories, _("categories"), limits.MAX_CATEGORIES)

    def __contains__(self, group: Group) -> bool:
        sizes = (len(self.bands), len(self.degrees), len(self.categories))
        return all(1 <= position <= size for position, size in zip(group, sizes, strict=True))

    def groups(self) -> list[Group]:
        axes = (range(1, len(axis) + 1) for axis in (self.bands, self.degrees, self.categories))
        return in_table_order(Group(*positions) for positions in product(*axes))

    def band_of(self, students: int) -> int | None:
        """The band of a class, or None if it is not an intensive course."""
        for position, band in enumerate(self.bands, start=1):
            if band.fewest <= students <= band.most:
                return position
        return None

    @property
    def degree_names(self) -> tuple[str, ...]:
        return tuple(map(shown_name, self.degrees))

    @property
    def category_names(self) -> tuple[str, ...]:
        return tuple(map(shown_name, self.categories))

    def names(self, group: Group) -> tuple[str, str, str]:
        degree, category = self.degrees[group.degree - 1], self.categories[group.category - 1]
        return self.bands[group.band - 1].label, shown_name(degree), shown_name(category)

    def label(self, group: Group) -> str:
        return _label(self, group, current_wording())

    def to_json(self) -> dict[str, Any]:
        return {
            "bands": [list(band) for band in self.bands],
            "degrees": list(self.degrees),
            "categories": list(self.categories),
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
        return cls(tuple(Band(*band) for band in data["bands"]), tuple(data["degrees"]), tuple(data["categories"]))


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
