import re

from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.dates import DAY_MARK, is_persian
from planning.models.semesters import Semester
from planning.models.worded import Worded

_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_ACCOUNT = re.compile(r"Account of (?P<name>\S+)")  # 1.1.1 stored this without its wording.


class Change(Worded):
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
        return f"{self.said('subject')}: {self.shown_field}"

    @property
    def shown_field(self) -> str:
        return self.said("field") if "field" in self.wording else field_in_readers_language(self.field)

    @property
    def shown(self) -> dict[str, str]:
        texts = {name: self.said(name) for name in ("subject", "before", "after")}
        if "subject" not in self.wording and not self.semester_name and (account := _ACCOUNT.fullmatch(self.subject)):
            texts["subject"] = gettext("Account of %(name)s") % account.groupdict()
        if is_persian():
            texts |= {name: DAY_MARK + texts[name] for name in ("before", "after") if _DAY.fullmatch(texts[name])}
        who = gettext(self.user_name) if self.user_name == "Scheduled import" else self.user_name
        return {**texts, "field": self.shown_field, "who": who}


def field_in_readers_language(english: str) -> str:
    """For entries without a wording, as 1.0.0 stored them. A model's labels are messages in lower case."""
    for message in (english, english[:1].lower() + english[1:]):
        if message and (translated := gettext(message)) != message:
            return translated
    return english
