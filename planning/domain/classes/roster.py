"""A listing's teachers, each beside the entries of the teachers' list that their name fits."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from planning.domain.model.scheme import Scheme
from planning.domain.model.teachers import Teacher, TeacherList, is_named, name_key


@dataclass(frozen=True, slots=True)
class Person:
    name: str
    entries: tuple[Teacher, ...]
    small_classes: int = 0
    classes: int = 0

    @property
    def key(self) -> str:
        return name_key(self.name)

    @property
    def entry(self) -> Teacher | None:
        return self.entries[0] if len(self.entries) == 1 else None

    @property
    def is_unmatched(self) -> bool:
        """Whether the name may still turn out to be that of another entry."""
        return all(entry.assumed for entry in self.entries) and len(self.entries) < 2

    def has_degree(self, scheme: Scheme) -> bool:
        return bool(self.entry and self.entry.degree_in(scheme))


def roster(classes: Mapping[str, int], small_classes: Mapping[str, int], teachers: TeacherList) -> list[Person]:
    """From the numbers of classes by name. Each person stands once, and those with most small classes first."""
    spelled: dict[object, str] = {}
    fitted: dict[str, tuple[Teacher, ...]] = {}
    every, small = Counter[str](), Counter[str]()
    for name in filter(is_named, sorted(classes.keys() | small_classes.keys())):
        fitting = teachers.fitting(name)
        first = spelled.setdefault(fitting or name_key(name), name)
        fitted.setdefault(first, fitting)
        small[first] += small_classes.get(name, 0)
        every[first] += max(classes.get(name, 0), small_classes.get(name, 0))
    people = (Person(name, fitting, small[name], every[name]) for name, fitting in fitted.items())
    return sorted(people, key=lambda person: (-person.small_classes, person.name.casefold()))


def others_on_list(people: Iterable[Person], teachers: TeacherList) -> list[Person]:
    """Those on the list whom the listing does not name."""
    named = {entry for person in people for entry in person.entries}
    others = [teacher for teacher in teachers.teachers if teacher not in named]
    return roster({teacher.name: 0 for teacher in others}, {}, TeacherList(others))
