from typing import Any

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.departments import Scope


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

    class Meta:
        verbose_name = _("person")
        verbose_name_plural = _("people")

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
    def may_edit_classes(self) -> bool:
        """Those within their scope."""
        return self.is_planner or self.is_superuser

    @property
    def may_plan(self) -> bool:
        """For the whole institute."""
        return self.may_edit_classes and not self.is_limited

    @property
    def may_adopt(self) -> bool:
        return (self.is_approver or self.is_superuser) and not self.is_limited

    @property
    def may_decide(self) -> bool:
        """Whether to plan again after an adoption."""
        return self.may_plan or self.may_adopt
