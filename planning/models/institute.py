from django.db import models
from django.utils.translation import gettext_lazy as _


class Institute(models.Model):
    """What holds for the whole site. It has one row at most."""

    name = models.CharField(
        _("name of the institute"), max_length=200, blank=True, help_text=_("It heads every report and hand-out.")
    )
    review_on = models.BooleanField(
        _("departments review their classes"),
        default=False,
        help_text=_(
            "A department's planner then agrees to what is proposed or makes a request, and no longer edits classes. "
            "An approver, or a dean limited to some departments, decides the requests."
        ),
    )

    class Meta:
        verbose_name = _("institute")
        verbose_name_plural = _("institute")

    def __str__(self) -> str:
        return self.name


def review_is_on() -> bool:
    return Institute.objects.filter(review_on=True).exists()
