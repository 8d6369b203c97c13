"""The numbered editions of a semester's adopted plan."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.cached import cached_property
from planning.domain.handouts.editions import EditionContent, ListedSection, thaw, thaw_listing
from planning.models.fields import ExactDecimalField, PersonNameField
from planning.models.runs import Adoption, WrittenOnce
from planning.models.semesters import Semester


class Edition(WrittenOnce):
    """The adopted plan on one day's classes. The numbers run on through a semester's adoptions."""

    class Kind(models.TextChoices):
        ADOPTED = "adopted", _("Adopted")
        KEPT = "kept", _("Kept")
        GRANTED = "granted", _("Request granted")
        CENSUS = "census", _("Census")

    semester = models.ForeignKey(Semester, models.CASCADE, related_name="editions")
    adoption = models.ForeignKey(Adoption, models.CASCADE, related_name="editions")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=10, choices=Kind)
    semester_fingerprint = models.CharField(max_length=64)
    frozen = models.JSONField()  # Large, so lists of editions defer it.
    profit = ExactDecimalField()
    currency = models.CharField(max_length=12, blank=True)
    pay_rule = models.CharField(max_length=10, blank=True)  # Of a census.
    note = models.TextField(_("note"), blank=True)
    made_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    made_by_name = PersonNameField(of="made_by")
    made_at = models.DateTimeField()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["semester", "number"], name="one_edition_per_number")]
        verbose_name = _("edition")
        verbose_name_plural = _("editions")

    def __str__(self) -> str:
        return gettext("Edition %(number)s") % {"number": self.number}

    @cached_property
    def content(self) -> EditionContent:
        if "inputs" in self.frozen:
            return thaw(self.frozen)
        adoption = self.adoption
        return EditionContent.of_plan(adoption.run.inputs.thaw(), adoption.to_plan(), self.listing)

    @property
    def listing(self) -> tuple[ListedSection, ...]:
        return thaw_listing(self.frozen)

    @property
    def is_census(self) -> bool:
        return self.kind == self.Kind.CENSUS

    @property
    def closes_count(self) -> bool:
        return self.is_census and not hasattr(self, "reopening")


class Reopening(WrittenOnce):
    """An approver opened the count again. The census stays on record, but is no longer final."""

    census = models.OneToOneField(Edition, models.CASCADE, primary_key=True, related_name="reopening")
    reason = models.TextField(_("reason"))
    reopened_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    reopened_by_name = PersonNameField(of="reopened_by")
    reopened_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        verbose_name = _("reopening of the count")
        verbose_name_plural = _("reopenings of the count")

    def __str__(self) -> str:
        return str(self.census)
