"""What people have laid over a semester's listing. The sections' table has the corrected values."""

from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.corrections import Correction, CorrectionKind
from planning.domain.classes.identity import Identity
from planning.models.sections import SectionRecord

_AS_THEY_ARE = ("field", "listed", "value", "latest", "asleep", "title", "department", "by", "at", "source")


class CorrectionRecord(models.Model):
    """A `Correction`. One that changes is stored anew, so an answer to the old one is never taken for the new one."""

    semester = models.ForeignKey("planning.Semester", models.CASCADE, related_name="corrections")
    # Whoever deletes a section sees to its corrections. A cascade would load every section of a deleted semester.
    section = models.ForeignKey(SectionRecord, models.DO_NOTHING, null=True, related_name="corrections")
    identity = models.JSONField(null=True)
    kind = models.CharField(max_length=10)
    field = models.TextField(default="")
    listed = models.JSONField(null=True)
    value = models.JSONField(null=True)
    latest = models.JSONField(null=True)
    asleep = models.BooleanField(default=False)
    title = models.TextField(default="")
    department = models.TextField(default="")
    by = models.TextField(default="")
    at = models.DateTimeField(null=True, default=timezone.now)
    source = models.TextField(default="")

    class Meta:
        ordering = ["pk"]
        verbose_name = _("correction")
        verbose_name_plural = _("corrections")

    def __str__(self) -> str:
        return f"{self.kind} {self.field}".strip()

    @classmethod
    def of(cls, correction: Correction, semester_id: int, section_id: int | None) -> Self:
        return cls(
            semester_id=semester_id,
            section_id=section_id,
            kind=correction.kind.value,
            identity=correction.identity and correction.identity.to_json(),
            **{name: getattr(correction, name) for name in _AS_THEY_ARE},
        )

    def to_correction(self) -> Correction:
        return Correction(
            CorrectionKind(self.kind),
            identity=None if self.identity is None else Identity.from_json(self.identity),
            key=self.pk,
            **{name: getattr(self, name) for name in _AS_THEY_ARE},
        )
