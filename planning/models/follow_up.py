"""What the weeks after an upload and an adoption need."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.models.fields import ExactDecimalField, PersonNameField
from planning.models.runs import Adoption, WrittenOnce
from planning.models.semesters import Semester


class LastUpload(models.Model):
    """How a semester's latest file was read, so that the next one can be read alike with nobody there to ask."""

    semester = models.OneToOneField(Semester, models.CASCADE, primary_key=True, related_name="last_upload")
    file_name = models.CharField(max_length=255)
    digest = models.CharField(max_length=64)
    mapping = models.JSONField()  # With the answers to the file's questions, which a saved mapping drops.
    precedent = models.JSONField()
    saved_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.file_name


class Reconsideration(WrittenOnce):
    """Someone looked at an adopted plan on later enrolment, and kept it or chose to plan again."""

    adoption = models.ForeignKey(Adoption, models.CASCADE, related_name="reconsiderations")
    kept = models.BooleanField()
    # The semester as they saw it.
    semester_fingerprint = models.CharField(max_length=64)
    course_count = models.PositiveIntegerField()
    profit = ExactDecimalField()
    note = models.TextField(_("note"), blank=True)
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    decided_by_name = PersonNameField(of="decided_by")
    decided_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("decision after adoption")
        verbose_name_plural = _("decisions after adoption")

    def __str__(self) -> str:
        return str(_("Kept") if self.kept else _("To be planned again"))
