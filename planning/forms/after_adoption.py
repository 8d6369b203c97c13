from django import forms
from django.utils.translation import gettext_lazy as _

from planning.domain.handouts.pay_rule import PayRule


class ReconsiderForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    note = forms.CharField(
        label=_("Note for the record (optional)"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )


class CensusForm(ReconsiderForm):
    rule = forms.TypedChoiceField(
        choices=[(rule.value, rule.value) for rule in PayRule],
        coerce=PayRule,
        error_messages=dict.fromkeys(("required", "invalid_choice"), _("Choose one of the rules for pay.")),
    )


class ReopenForm(forms.Form):
    number = forms.IntegerField(widget=forms.HiddenInput)
    reason = forms.CharField(
        label=_("Why is the count reopened?"),
        max_length=2000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
        error_messages={"required": _("Say why the count is reopened. It goes on record.")},
    )
