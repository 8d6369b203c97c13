from typing import Self

from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.common.limits import MAX_NAME_LENGTH
from planning.domain.model.teachers import Contract, Teacher
from planning.models.fields import ExactDecimalField

TEACHER_VALUES = ("degree", "wage", "least_units", "contract")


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
    contract = models.CharField(
        _("contract"),
        max_length=12,
        blank=True,
        default="",
        choices=[(Contract.PER_SESSION.value, _("Per session")), (Contract.SALARIED.value, _("Salaried"))],
    )
    # Each other name, with who gave it and when.
    other_names = models.JSONField(_("other names"), default=dict, editable=False)
    assumed = models.BooleanField(default=False, editable=False)

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("teacher")
        verbose_name_plural = _("teachers")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def of(cls, teacher: Teacher) -> Self:
        values = {name: getattr(teacher, name) for name in ("name", *TEACHER_VALUES, "assumed")}
        return cls(**values, other_names={name: {} for name in teacher.other_names})

    def to_teacher(self) -> Teacher:
        names = tuple(sorted(self.other_names))
        return Teacher(self.name, self.degree, self.wage, self.least_units, names, self.assumed, self.contract)
