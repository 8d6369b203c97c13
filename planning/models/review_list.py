"""The review list: what departments answered, what was decided, and the mail that tells them."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from planning.domain.review_list.wishes import WishKind
from planning.models.fields import ExactDecimalField, PersonNameField
from planning.models.runs import Run
from planning.models.semesters import Semester
from planning.models.worded import Worded


class Review(models.Model):
    """What was sent to the departments. Without one, they see the recommended plan and have no deadline."""

    semester = models.OneToOneField(Semester, models.CASCADE, primary_key=True, related_name="review")
    deadline = models.DateField(_("last day to answer"), null=True, blank=True)
    # The proposed plan, which a later run does not replace. An adopted plan does.
    run = models.ForeignKey(Run, models.SET_NULL, null=True, related_name="+")
    sessions = models.PositiveBigIntegerField(null=True)

    def __str__(self) -> str:
        return str(self.semester)

    @property
    def is_closed(self) -> bool:
        return self.deadline is not None and timezone.localdate() > self.deadline


class Agreement(models.Model):
    """It holds while the class is proposed what was agreed to."""

    semester = models.ForeignKey(Semester, models.CASCADE, related_name="agreements")
    identity = models.JSONField()
    terms = models.TextField()
    agreed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    agreed_by_name = PersonNameField(of="agreed_by")
    agreed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.terms


class ClassRequest(Worded):
    """Only its decision is ever changed. Asking for something else withdraws it and makes another."""

    class State(models.TextChoices):
        OPEN = "open", _("Awaiting a decision")
        GRANTED = "granted", _("Granted")
        REFUSED = "refused", _("Refused")
        RETURNED = "returned", _("Returned")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    semester = models.ForeignKey(Semester, models.CASCADE, related_name="requests")
    # Its classes are named, not linked: an upload may remove them, and the request must then say so.
    identity = models.JSONField()
    host = models.JSONField(null=True)
    title = models.TextField()
    department = models.TextField()
    kind = models.CharField(max_length=10, choices=[(kind.value, kind.value) for kind in WishKind])
    sessions = models.PositiveSmallIntegerField(null=True)
    proposed = models.TextField()
    asked = models.TextField()
    reason = models.TextField()
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    requested_by_name = PersonNameField(of="requested_by")
    requested_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    note = models.TextField(default="")
    terms = models.TextField(default="")  # What was proposed once it had been decided.
    cost = ExactDecimalField(null=True)  # The profit that granting it took.
    currency = models.CharField(max_length=12, default="")
    decided_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    decided_by_name = models.TextField(default="")
    decided_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("request")
        verbose_name_plural = _("requests")

    def __str__(self) -> str:
        return f"{self.title}: {self.shown_asked}"

    @property
    def is_open(self) -> bool:
        return self.state == self.State.OPEN

    @property
    def shown_proposed(self) -> str:
        return self.said("proposed")

    @property
    def shown_asked(self) -> str:
        return self.said("asked")

    @property
    def tone(self) -> str:
        return {"open": "info", "granted": "success", "refused": "error", "returned": "warning"}.get(
            self.state, "neutral"
        )


class Letter(models.Model):
    """Mail that has not been sent yet."""

    to = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    subject = models.TextField()
    body = models.TextField()
    created_at = models.DateTimeField(auto_now_add=True)
    due_at = models.DateTimeField(default=timezone.now)
    error = models.TextField(default="")

    def __str__(self) -> str:
        return self.subject
