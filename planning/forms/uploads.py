from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.names import tidy
from planning.forms.fields import as_validation_error
from planning.tables.limits import MAX_BYTES, check_bytes, too_many_bytes

ACCEPTED = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.fods,.xml,.htm,.html"
_SIZE_LIMIT = {"data-max-bytes": MAX_BYTES, "data-too-large": lazy(too_many_bytes, str)()}


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        required=False,
        widget=forms.FileInput({"accept": ACCEPTED, **_SIZE_LIMIT}),
    )
    pasted = forms.CharField(
        label=_("Cells copied from a spreadsheet, with the header row"),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "spellcheck": "false", "wrap": "off", **_SIZE_LIMIT}),
    )

    def clean(self) -> dict[str, Any]:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if self.errors:
            return self.cleaned_data
        if file and pasted.strip():
            raise ValidationError(gettext("Choose a file or paste cells, but not both."))
        if file:
            with as_validation_error():
                check_bytes(file.size)
            return {"file_name": tidy(file.name)[:255], "content": file.read()}
        if not pasted.strip():
            raise ValidationError(gettext("Choose a file, or paste cells from a spreadsheet."))
        return {"file_name": gettext("Pasted cells"), "content": pasted.encode()}
