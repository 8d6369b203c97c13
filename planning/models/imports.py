import uuid

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.models.semesters import Semester


class Draft(models.Model):
    """An upload that is being matched and reviewed. Nothing else is stored until it is confirmed."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    semester = models.ForeignKey(Semester, models.CASCADE, null=True, related_name="+")
    new_semester = models.JSONField(default=dict)  # Its field values, when `semester` is empty.
    file_name = models.CharField(max_length=255)
    content = models.BinaryField()
    options = models.JSONField(default=dict)
    mapping = models.JSONField(null=True)  # Empty until the user has matched the columns.
    rates = models.JSONField(default=dict)  # Only those that were changed during this upload.
    mended = models.JSONField(default=dict)
    left_out = models.JSONField(default=list)
    answers = models.JSONField(default=dict)  # To the review's questions about corrections.
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.file_name


class TakenValues(models.Model):
    """The values for all that a semester took over from the one before, for its first upload."""

    semester = models.OneToOneField(Semester, models.CASCADE, primary_key=True, related_name="+")
    mapping = models.JSONField()  # A column mapping that has nothing else.

    def __str__(self) -> str:
        return str(self.semester)


class SavedMapping(models.Model):
    """How files with these headers were last matched. Any semester may borrow it, so its amounts are not used."""

    signature = models.CharField(max_length=64, unique=True)
    file_name = models.CharField(_("last used for"), max_length=255)
    mapping = models.JSONField(_("mapping"))
    headers = models.JSONField(default=list, editable=False)  # All of the file's, matched or not.
    saved_at = models.DateTimeField(_("saved"), auto_now=True)

    class Meta:
        verbose_name = _("saved column mapping")
        verbose_name_plural = _("saved column mappings")

    def __str__(self) -> str:
        return self.file_name
