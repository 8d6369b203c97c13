"""What is handed out from an adoption. It all comes from the frozen inputs, whatever the semester says today."""

from django.utils import timezone

from planning.domain.classes.teachers import is_named
from planning.domain.departments import Scope
from planning.domain.handouts.changes import SectionChange, change_list
from planning.domain.handouts.outcomes import Outcome, outcomes_of
from planning.domain.handouts.pages import DepartmentPage, Handout, department_pages, teacher_notices
from planning.domain.once import cached_property
from planning.domain.text import gettext as _
from planning.models import Adoption
from planning.services.institute import institute_name
from planning.services.reports import day, moment


class Handouts:
    def __init__(self, adoption: Adoption, reader: Scope) -> None:
        self.adoption, self.plan, self.inputs = adoption, adoption.to_plan(), adoption.run.inputs.thaw()
        self._outcomes = outcomes_of(self.inputs, self.plan, reader)

    @property
    def departments(self) -> set[str]:
        return {outcome.department for outcome in self._outcomes}

    @cached_property
    def institute(self) -> str:
        return institute_name()

    @cached_property
    def source(self) -> list[str]:
        """Said on every hand-out, since paper outlives a plan."""
        adoption, run = self.adoption, self.adoption.run
        lines = [
            _("Adopted by %(who)s on %(when)s.") % {"who": adoption.adopted_by, "when": moment(adoption.adopted_at)},
            _("Students are counted as on record on %(day)s.") % {"day": day(timezone.localdate(run.created_at))},
        ]
        return [*lines, _("These courses are synthetic.")] if run.semester.is_example else lines

    def changes(self, scope: Scope) -> list[SectionChange]:
        return change_list(self._within(scope))

    def pages(self, scope: Scope) -> list[DepartmentPage]:
        return department_pages(self._within(scope), self.inputs, self.plan)

    def notices(self, scope: Scope) -> list[Handout]:
        return teacher_notices(self._within(scope), self.inputs.teachers)

    def without_teacher(self, scope: Scope) -> int:
        """How many classes are on no notice."""
        return sum(not is_named(outcome.teacher) for outcome in self._within(scope))

    def _within(self, scope: Scope) -> list[Outcome]:
        return [outcome for outcome in self._outcomes if outcome.department in scope]
