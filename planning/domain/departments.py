"""Which departments' classes are meant. A class belongs, whole, to the department of the section that is paid for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from planning.domain.courses import Course
from planning.domain.inputs import Inputs
from planning.domain.money import ZERO
from planning.domain.text import gettext as _


@dataclass(frozen=True)
class Scope:
    """Some departments, or the whole institute. The empty name stands for the classes without a department."""

    departments: frozenset[str] | None = None

    @property
    def is_whole(self) -> bool:
        return self.departments is None

    def __contains__(self, department: str) -> bool:
        return self.departments is None or department in self.departments

    def courses(self, courses: Iterable[Course]) -> tuple[Course, ...]:
        return tuple(course for course in courses if course.department in self)

    def inputs(self, inputs: Inputs) -> Inputs:
        """For valuing a plan, not for finding one. Only the whole institute bears the fixed cost."""
        if self.is_whole:
            return inputs
        return replace(inputs, courses=self.courses(inputs.courses), fixed_cost=ZERO, teachers=())


def in_order(departments: Iterable[str]) -> list[str]:
    """Each once, by name, and “no department” last."""
    return sorted(set(departments), key=lambda name: (not name, name.casefold(), name))


def department_label(department: str) -> str:
    return department or _("No department")
