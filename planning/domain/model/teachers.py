"""The teachers' list, and finding a listing's names in it."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum
from functools import cache, lru_cache

from planning.domain.common.folding import fold, words
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme

# As in “Teacher 07 (P)” and “Teacher 07 (123) [Primary, 60%]; Teacher 08”, where the first is the section's teacher.
_NOTES = re.compile(r"(?<=.)(\([^)]*\)|\[[^]]*\]|[;؛].*)")
_PLACEHOLDERS = {
    fold(word)
    for word in (
        "staff", "staff staff", "the staff", "faculty", "instructor", "tba", "tbd", "tba tba", "tbc", "arr", "arranged",
        "arranged arr", "by arrangement", "to be announced", "to be arranged", "to be determined", "to be assigned",
        "unassigned", "unknown", "none", "n/a", "por asignar", "por definir", "اساتید گروه", "اساتید گروه آموزشی",
        "استاد گروه", "نامشخص", "نامعلوم", "متعاقبا اعلام می شود",
    )
}  # fmt: skip


@lru_cache(maxsize=8192)
def is_named(text: str) -> bool:
    """False for “Staff”, “TBA”, “Arranged” and the like, which stand for nobody, nowhere and no time."""
    parts = words(_NOTES.sub("", text))
    return bool(parts) and "".join(parts) not in _PLACEHOLDERS and not set(parts) <= _PLACEHOLDERS


@lru_cache(maxsize=8192)
def name_key(name: str) -> str:
    """Equal for one person's name in any case, order or letter forms."""
    return " ".join(sorted(words(name)))


def _spellings(name: str) -> set[str]:
    """Without spaces, from each word on: “De Luca, Ana” and “Ana DeLuca” share one."""
    parts = words(name)
    return {name_key(name), *("".join(parts[start:] + parts[:start]) for start in range(len(parts)))}


class Contract(StrEnum):
    """Where none is given, pay is per session."""

    PER_SESSION = "per_session"
    SALARIED = "salaried"

    @property
    def label(self) -> str:
        return _("Salaried") if self is Contract.SALARIED else _("Per session")

    @property
    def in_files(self) -> str:
        """As our own files write it, which is never translated."""
        return self.value.replace("_", " ").capitalize()


@dataclass(frozen=True, slots=True)
class Teacher:
    name: str
    degree: str = ""  # By name, since its position differs between classifications.
    wage: Decimal | None = None
    least_units: Decimal | None = None
    other_names: tuple[str, ...] = ()  # As listings spell it, where that does not fit the name.
    assumed: bool = False  # Made only to give a degree to a name that fitted no entry. It may yet be someone else's.
    contract: str = ""  # A Contract, or empty.

    def degree_in(self, scheme: Scheme) -> int | None:
        return scheme.position_of("degree", self.degree)


class TeacherList:
    def __init__(self, teachers: Iterable[Teacher] = ()) -> None:
        self.teachers = tuple(teachers)
        self._by_spelling: dict[str, list[int]] = defaultdict(list)
        for position, teacher in enumerate(self.teachers):
            for spelling in set().union(*map(_spellings, (teacher.name, *teacher.other_names))):
                self._by_spelling[spelling].append(position)
        self.has_salaried = any(teacher.contract == Contract.SALARIED for teacher in self.teachers)
        self.fitting = cache(self._fitting)

    def __bool__(self) -> bool:
        return bool(self.teachers)

    def _fitting(self, name: str) -> tuple[Teacher, ...]:
        """Every entry that a listing's name could stand for."""
        found = {position for spelling in _spellings(name) for position in self._by_spelling.get(spelling, ())}
        if not found and (bare := _NOTES.sub("", name)) != name:
            return self._fitting(bare)
        return tuple(self.teachers[position] for position in sorted(found))

    def find(self, name: str) -> Teacher | None:
        """None if the name fits none or several."""
        fitting = self.fitting(name) if name and self.teachers else ()
        return fitting[0] if len(fitting) == 1 else None

    def spelled_out(self, names: Iterable[str]) -> tuple[Teacher, ...]:
        """The entries that these names fit, with one more for each other name, as a column mapping has them."""
        fitting = {teacher for name in names for teacher in self.fitting(name)}
        entries = []
        for teacher in filter(fitting.__contains__, self.teachers):
            own = [replace(teacher, other_names=(), assumed=False)]
            for name in teacher.other_names:
                own += [] if TeacherList(own).fitting(name) else [replace(own[0], name=name)]
            entries += own
        return tuple(entries)

    def is_salaried(self, name: str) -> bool:
        teacher = self.find(name) if self.has_salaried else None
        return teacher is not None and teacher.contract == Contract.SALARIED

    def of(self, names: Iterable[str]) -> tuple[Teacher, ...]:
        """The entries for these names, in the order of the alphabet."""
        return tuple(sorted(set(filter(None, map(self.find, set(names)))), key=lambda teacher: teacher.name))
