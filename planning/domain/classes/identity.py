"""What finds a section again in a later listing: its ID, or else its name, told apart by teacher and meetings."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple, Self

from planning.domain.classes.sections import Section
from planning.domain.common.folding import words
from planning.domain.common.money import plain
from planning.domain.model.teachers import is_named, name_key


@dataclass(frozen=True, slots=True)
class Identity:
    section_id: str = ""
    name: str = ""
    teacher: str = ""
    meetings: str = ""
    # Only where other sections had its name: which of "teacher" and "meetings" none of them shared.
    told_by: tuple[str, ...] | None = None
    # Only where others had its name, teacher and meetings. It holds while none of those sections changes.
    twin: str = ""

    def to_json(self) -> dict[str, Any]:
        values = asdict(self) | {"told_by": None if self.told_by is None else list(self.told_by)}
        return {key: value for key, value in values.items() if value not in ("", None)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{**data, "told_by": tuple(data["told_by"]) if "told_by" in data else None})


class Found(NamedTuple):
    """The positions of the sections that fit best."""

    candidates: tuple[int, ...] = ()
    sure: bool = True

    @property
    def position(self) -> int | None:
        return self.candidates[0] if self.sure and self.candidates else None

    @property
    def gone(self) -> bool:
        return not self.candidates

    @property
    def ambiguous(self) -> bool:
        """Only a person can say which of the candidates it is."""
        return bool(self.candidates) and not self.sure


class SectionFinder:
    """Give it all of a semester's sections, since a name is only an identity beside the others."""

    def __init__(self, sections: Sequence[Section]) -> None:
        self.sections = sections
        self._by_id: dict[str, list[int]] = defaultdict(list)
        self._by_name: dict[str, list[int]] = defaultdict(list)
        self._namesakes: dict[int, _Namesakes] = {}  # By the position of the first.
        for position, section in enumerate(sections):
            self._by_name[section.name.casefold()].append(position)
            if section.section_id:
                self._by_id[section.section_id].append(position)

    def identity(self, position: int) -> Identity:
        section = self.sections[position]
        identity = Identity(section.section_id, section.name, section.teacher, _meetings(section))
        namesakes = self._by_name[section.name.casefold()]
        if len(namesakes) == 1:
            return identity
        among, marks = self._among(namesakes), _marks(section)
        told_by = tuple(kind for kind, mark in zip(_MARKS, marks, strict=True) if len(among.sharing[kind, mark]) == 1)
        has_own_id = len(self._by_id.get(section.section_id, ())) == 1
        return replace(identity, told_by=told_by, twin="" if has_own_id else among.twins(marks).get(position, ""))

    def find(self, identity: Identity) -> Found:
        with_id = self._by_id.get(identity.section_id, [])
        if len(with_id) == 1:
            return Found((with_id[0],))
        namesakes = self._by_name.get(identity.name.casefold(), [])
        if not namesakes:
            return Found(tuple(with_id), sure=not with_id)
        among, marks = self._among(namesakes), (_teacher(identity.teacher), identity.meetings)

        def possible(positions: Sequence[int]) -> tuple[int, ...]:
            """Another ID is another section, whatever its name."""
            wanted = identity.section_id
            return tuple(at for at in positions if not wanted or self.sections[at].section_id in ("", wanted))

        if alike := possible(among.alike.get(marks, ())):
            if not identity.twin:
                return Found(alike, sure=len(alike) == 1)
            same = tuple(at for at in alike if among.twins(marks).get(at) == identity.twin)
            return Found(same or alike, sure=bool(same))
        telling = _MARKS if identity.told_by is None else identity.told_by
        sharing = {
            at
            for kind, mark in zip(_MARKS, marks, strict=True)
            if mark and kind in telling
            for at in among.sharing.get((kind, mark), ())
        }
        fitting = possible(sorted(sharing)) or (possible(namesakes) if identity.told_by is None else ())
        return Found(fitting, sure=len(fitting) <= 1)

    def fits_exactly(self, identity: Identity, position: int) -> bool:
        section = self.sections[position]
        same_id = bool(identity.section_id) and identity.section_id == section.section_id
        return same_id or _marks(section) == (_teacher(identity.teacher), identity.meetings)

    def _among(self, namesakes: list[int]) -> "_Namesakes":
        key = namesakes[0]
        if key not in self._namesakes:
            self._namesakes[key] = _Namesakes({at: self.sections[at] for at in namesakes})
        return self._namesakes[key]


_MARKS = ("teacher", "meetings")


class _Namesakes:
    def __init__(self, sections: Mapping[int, Section]) -> None:
        self.sections = sections
        self.alike: dict[tuple[str, str], list[int]] = defaultdict(list)
        self.sharing: dict[tuple[str, str], list[int]] = defaultdict(list)
        self._twins: dict[tuple[str, str], dict[int, str]] = {}
        for position, section in sections.items():
            marks = _marks(section)
            self.alike[marks].append(position)
            for pair in zip(_MARKS, marks, strict=True):
                self.sharing[pair].append(position)

    def twins(self, marks: tuple[str, str]) -> dict[int, str]:
        """A label for each of the sections with these marks. Those that are equal throughout are interchangeable."""
        if marks not in self._twins:
            details = {at: _details(self.sections[at]) for at in self.alike[marks]}
            whole, seen, labels = _digest(sorted(details.values())), Counter[str](), {}
            for at, own in details.items() if len(details) > 1 else ():
                seen[own] += 1
                labels[at] = _digest([whole, own, str(seen[own])])
            self._twins[marks] = labels
        return self._twins[marks]


def _teacher(name: str) -> str:
    return name_key(name) if is_named(name) else ""


def _meetings(section: Section) -> str:
    lines = {" ".join(words(f"{meeting.when} {meeting.room}")) for meeting in section.meetings}
    return "; ".join(sorted(filter(None, lines)))


def _marks(section: Section) -> tuple[str, str]:
    return _teacher(section.teacher), _meetings(section)


def _details(section: Section) -> str:
    """Without amounts and the degree, which the rate table and the teachers' list may change."""
    units = "" if section.units is None else plain(section.units)
    return repr((section.students, units, section.category, section.code, section.department))


def _digest(texts: list[str]) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:16]
