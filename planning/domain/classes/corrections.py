"""What people lay over the registrar's listing, and what becomes of it when the listing changes."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from enum import Enum, StrEnum, auto

from planning.domain.classes.correctable import (
    FOLLOWS,
    NEW_TEACHER,
    UNREADABLE,
    Value,
    same_value,
    section_from_json,
    section_to_json,
    with_value,
)
from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section


class CorrectionKind(StrEnum):
    VALUE = "value"  # One entry of CORRECTABLE.
    ADDED = "added"
    DELETED = "deleted"  # `listed` is the whole section, as for LEFT_OUT.
    LEFT_OUT = "left_out"
    # These two repair the file before it is read: a cell that decides what its row is, or a row that is no section.
    CELL = "cell"
    ROW = "row"
    # A section that was edited by a version that did not record which of its values were typed.
    EDITED = "edited"
    OTHER_NAME = "other_name"  # Stored with the teachers' list.


REMOVALS = (CorrectionKind.DELETED, CorrectionKind.LEFT_OUT)
REPAIRS = (CorrectionKind.CELL, CorrectionKind.ROW)
WHOLE_SECTIONS = (CorrectionKind.ADDED, CorrectionKind.EDITED)
OF_A_CLASS = ("joined", "exception")  # The names of CORRECTABLE that are corrected for a whole class at once.
TEXT = "text"  # The one key in the values of a CELL and an OTHER_NAME.


@dataclass(frozen=True, slots=True)
class Correction:
    kind: CorrectionKind
    field: str = ""  # A name of CORRECTABLE, or for a CELL its column's header.
    listed: Value | None = None  # What the listing had, if that is known.
    value: Value | None = None
    latest: Value | None = None  # What the listing has changed to, until a person has chosen between the two.
    # While its section is stored, the section's record holds the correction, and this is worked out when needed.
    identity: Identity | None = None
    asleep: bool = False  # Its section is not in the listing.
    title: str = ""  # With `department`, only kept while no record holds the correction.
    department: str = ""
    by: str = ""
    at: datetime | None = None
    source: str = ""  # The scenario that made it.
    key: int | None = None  # Once it is stored.

    @property
    def registrars(self) -> Value | None:
        return self.latest or self.listed

    @property
    def can_be_undone(self) -> bool:
        """A value that could not be read cannot be used."""
        return self.asleep or self.kind is not CorrectionKind.VALUE or UNREADABLE not in (self.registrars or {})


class Fate(Enum):
    HOLDS = auto()
    NOT_NEEDED = auto()
    OVERRULED = auto()
    DISPUTED = auto()


def fate_of(correction: Correction, now: Value, *, has_column: bool, counts_students: bool) -> Fate:
    """`now` is what the next listing has in the corrected place."""
    then, value = correction.listed, correction.value or {}
    if NEW_TEACHER in now:
        return Fate.DISPUTED
    if not has_column or (then and FOLLOWS in then and FOLLOWS in now):
        return Fate.HOLDS
    if not {FOLLOWS, UNREADABLE} & (now.keys() | value.keys()) and same_value(value, now):
        return Fate.NOT_NEEDED
    if then and same_value(then, now):
        return Fate.HOLDS
    if FOLLOWS in value and value == now:
        return Fate.NOT_NEEDED
    return Fate.OVERRULED if counts_students else Fate.DISPUTED


def arranged_together(one: Section, other: Section) -> bool:
    """Whether they were joined by hand, or are listed together and both split off or both not."""
    if one.joined and one.joined == other.joined:
        return True
    return bool(one.together) and (one.together, one.apart) == (other.together, other.apart)


def as_listed(section: Section, corrections: Iterable[Correction]) -> Section:
    for correction in corrections:
        if correction.kind is CorrectionKind.VALUE and correction.registrars:
            section = with_value(section, correction.field, correction.registrars)
    return section


def as_corrected(section: Section, corrections: Iterable[Correction]) -> Section:
    for correction in corrections:
        if correction.kind is CorrectionKind.VALUE and correction.value:
            section = with_value(section, correction.field, correction.value)
    return section


class StoredListing:
    """The listing as it was last read, worked back from the stored sections and their corrections."""

    def __init__(
        self, sections: Sequence[Section], held: Mapping[int, Sequence[Correction]], others: Sequence[Correction]
    ) -> None:
        """`held` is by position among `sections`; `others` are the corrections that no record holds."""
        self._stored, self._held, self._others = sections, held, others
        added = [at for at, own in held.items() if any(one.kind is CorrectionKind.ADDED for one in own)]
        listed = sorted(set(range(len(sections))) - set(added))
        self._sections = [as_listed(sections[at], held[at]) if at in held else sections[at] for at in listed]
        self._sections += (
            section_from_json(one.listed) for one in others if one.kind in REMOVALS and one.listed and not one.asleep
        )
        self._places = {at: place for place, at in enumerate(listed)}
        self._added = {at: place for place, at in enumerate(added, start=len(self._sections))}
        self._finder = SectionFinder(self._sections)
        self._with_added = SectionFinder([*self._sections, *(sections[at] for at in added)] if added else [])

    @property
    def sections(self) -> list[Section]:
        """With those that were deleted or left out, and without those added by hand."""
        return self._sections

    def identity(self, position: int) -> Identity:
        if position in self._added:
            return self._with_added.identity(self._added[position])
        return self._finder.identity(self._places[position])

    def corrections(self) -> list[Correction]:
        """All of them, each with what it takes to lay it over another listing."""
        found = list(self._others)
        for position, own in self._held.items():
            identity, section = self.identity(position), self._stored[position]
            for one in own:
                value = section_to_json(section) if one.kind in WHOLE_SECTIONS else one.value
                title, department = section.title, section.department
                found.append(
                    replace(one, identity=one.identity or identity, value=value, title=title, department=department)
                )
        return sorted(found, key=lambda one: one.key or 0)
