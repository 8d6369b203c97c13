from django import forms
from django.utils.translation import gettext_lazy as _


class ReconsiderForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, required=False)
    note = forms.CharField(
        label=_("Note for the record (optional)"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
    )
