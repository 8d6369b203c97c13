from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.departments import Scope
from planning.models.institute import review_is_on


class User(AbstractUser):
    """Roles say what someone may change; departments and the permission for pay, what they may see."""

    is_planner = models.BooleanField(_("planner"), default=False, help_text=_("May upload, edit and run."))
    is_approver = models.BooleanField(_("approver"), default=False, help_text=_("May adopt plans."))
    is_superuser = models.BooleanField(
        _("administrator"), default=False, help_text=_("May do everything, and manages accounts.")
    )
    departments = models.JSONField(_("departments"), default=list, blank=True)  # Empty is the whole institute.
    sees_pay = models.BooleanField(
        _("sees teachers' pay"),
        default=True,
        help_text=_("Without it, wages and profit are shown only as totals, never for one class or teacher."),
    )
    language = models.CharField(max_length=20, default="", editable=False)  # Empty follows the browser.
    # Who they are at the provider of single sign-on. Empty until they first log in there.
    sign_on_issuer = models.TextField(default="", editable=False)
    sign_on_subject = models.TextField(default="", editable=False)

    class Meta:
        verbose_name = _("person")
        verbose_name_plural = _("people")
        constraints = [
            models.UniqueConstraint(
                fields=["sign_on_issuer", "sign_on_subject"],
                condition=~models.Q(sign_on_subject=""),
                name="one_account_for_a_subject",
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.is_staff = self.is_superuser
        super().save(*args, **kwargs)

    @property
    def is_limited(self) -> bool:
        """An administrator never is, being able to lift any limit."""
        return bool(self.departments) and not self.is_superuser

    @property
    def scope(self) -> Scope:
        return Scope(frozenset(self.departments) if self.is_limited else None)

    @property
    def may_see_pay(self) -> bool:
        return self.sees_pay or self.is_superuser

    @property
    def may_answer(self) -> bool:
        """On the review list, for the classes within their scope."""
        return self.is_planner or self.is_superuser

    @property
    def may_grant(self) -> bool:
        """The requests of the departments within their scope."""
        return self.is_approver or self.is_superuser

    @property
    def must_request(self) -> bool:
        """Nearly every value of a section bears on its sessions or its merge, so under review they edit none."""
        return self.is_planner and self.is_limited and review_is_on()

    @property
    def may_edit_classes(self) -> bool:
        """Those within their scope."""
        return self.may_answer and not self.must_request

    @property
    def may_plan(self) -> bool:
        """For the whole institute."""
        return self.may_answer and not self.is_limited

    @property
    def may_adopt(self) -> bool:
        return self.may_grant and not self.is_limited

    @property
    def may_decide(self) -> bool:
        """Whether to plan again after an adoption."""
        return self.may_plan or self.may_adopt
