from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.models.semesters import Semester


class Change(models.Model):
    """One value that someone changed. Names are copied, so the entry outlives the person and the semester."""

    at = models.DateTimeField(_("when"), auto_now_add=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.TextField(_("who"))
    semester = models.ForeignKey(Semester, models.SET_NULL, null=True, related_name="changes")
    semester_name = models.TextField(_("semester"), blank=True)
    subject = models.TextField(_("what"))
    field = models.TextField(_("change"))
    before = models.TextField(_("from"), blank=True)
    after = models.TextField(_("to"), blank=True)
    planners_only = models.BooleanField(default=False, editable=False)  # It may show a wage that no semester does.
    department = models.TextField(default="", editable=False)  # Limited accounts see only their departments' entries.
    free_of_pay = models.BooleanField(default=False, editable=False)  # Otherwise its values need that permission.

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("change")
        verbose_name_plural = _("history")

    def __str__(self) -> str:
        return f"{self.subject}: {self.field}"
