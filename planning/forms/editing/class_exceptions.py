from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from planning.forms.common.fields import NameField


class ExceptionForm(forms.Form):
    usual_reasons = (
        _("Needed to graduate"),
        _("Part of a sequence"),
        _("New programme"),
        _("First offering"),
        _("Required for accreditation"),
    )

    own_reason = NameField(label=_("Reason"), max_length=300, help_text=_("The council's report gives it."))

    def __init__(self, data: Any, *, most: int, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields["own_sessions"] = forms.IntegerField(
            label=_("Sessions for this class"), min_value=1, max_value=most
        )
        self.order_fields(["own_sessions"])
        self.fields["own_reason"].widget.attrs["list"] = "usual-reasons"
