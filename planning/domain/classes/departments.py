"""Which departments' classes are meant. A class belongs, whole, to the department of the section that is paid for."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from planning.domain.classes.sections import Section
from planning.domain.classes.teacher_names import first_name_in
from planning.domain.common.money import ZERO
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.teachers import name_key


@dataclass(frozen=True)
class Scope:
    """Some departments, or the whole institute. The empty name stands for the classes without a department."""

    departments: frozenset[str] | None = None

    @property
    def label(self) -> str:
        """Empty for the whole institute."""
        return ", ".join(map(department_label, in_order(self.departments or ())))

    @property
    def is_whole(self) -> bool:
        return self.departments is None

    def __contains__(self, department: str) -> bool:
        return self.departments is None or department in self.departments

    def courses(self, courses: Iterable[PlannedClass]) -> tuple[PlannedClass, ...]:
        return tuple(course for course in courses if course.department in self)

    def inputs(self, inputs: Inputs) -> Inputs:
        """For valuing a plan, not for finding one. Only the whole institute bears the fixed cost."""
        if self.is_whole:
            return inputs
        applied = inputs.applied.within(self.__contains__)
        return replace(inputs, courses=self.courses(inputs.courses), fixed_cost=ZERO, teachers=(), applied=applied)

    def shown(self, section: Section, *, with_pay: bool) -> Section:
        """A section of a class in this scope. If another department lists it, its teacher is that department's."""
        if section.department not in self:
            meetings = tuple(meeting._replace(teacher="") for meeting in section.meetings)
            return replace(section, teacher="", wage=None, meetings=meetings)
        return section if with_pay else replace(section, wage=None)


WHOLE = Scope()


def in_order(departments: Iterable[str]) -> list[str]:
    """Each once, by name, and “no department” last."""
    return sorted(set(departments), key=lambda name: (not name, name.casefold(), name))


def department_label(department: str) -> str:
    return department or _("No department")


def by_department(courses: Iterable[PlannedClass]) -> dict[str, list[PlannedClass]]:
    members = defaultdict(list)
    for course in courses:
        members[course.department].append(course)
    return {name: members[name] for name in in_order(members)}


def common_department(parts: Iterable[PlannedClass | Section]) -> str:
    """Empty unless they all have the same one."""
    departments = {part.department for part in parts}
    return departments.pop() if len(departments) == 1 else ""


def is_one_teachers_pay(courses: Iterable[PlannedClass | Line]) -> bool:
    """Whether the total of these classes' wages is what one person gets. Unnamed teachers are taken to differ."""
    people: set[object] = set()
    for position, course in enumerate(courses):
        people.add(name_key(first_name_in(course.teacher)) or position)
        if len(people) > 1:
            return False
    return bool(people)
