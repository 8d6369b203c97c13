from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.teachers import Teacher
from planning.domain.limits import MAX_NAME_LENGTH
from planning.models.fields import ExactDecimalField

TEACHER_VALUES = ("degree", "wage", "least_units")


class TeacherRecord(models.Model):
    """An entry of the institute's list. Two may share a name, and then neither is used until that is settled."""

    name = models.CharField(_("teacher"), max_length=MAX_NAME_LENGTH)
    degree = models.CharField(_("degree"), max_length=MAX_NAME_LENGTH, blank=True)
    wage = ExactDecimalField(
        _("wage"), null=True, blank=True, help_text=_("What the teacher is paid for one unit in one session.")
    )
    least_units = ExactDecimalField(
        _("least units"), null=True, blank=True, help_text=_("The units that the teacher must keep in a semester.")
    )

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("teacher")
        verbose_name_plural = _("teachers")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def of(cls, teacher: Teacher) -> Self:
        return cls(name=teacher.name, degree=teacher.degree, wage=teacher.wage, least_units=teacher.least_units)

    def to_teacher(self) -> Teacher:
        return Teacher(self.name, self.degree, self.wage, self.least_units)
