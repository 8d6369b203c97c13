import base64
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.folding import tidy
from planning.forms.common.fields import as_validation_error
from planning.tables.limits import MAX_BYTES, check_bytes, too_many_bytes

ACCEPTED = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.fods,.xml,.htm,.html,.json"
_SIZE_LIMIT = {"data-max-bytes": MAX_BYTES, "data-too-large": lazy(too_many_bytes, str)()}
_MOST_BYTES_CARRIED = MAX_BYTES // 2  # In base 64 it must still fit in a request's fields.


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


class CarryingUploadForm(UploadForm):
    """A browser forgets the chosen file when another field is refused, so the page carries it."""

    def clean(self) -> dict[str, Any]:
        replaced = self.errors or self.cleaned_data.get("file") or self.cleaned_data.get("pasted", "").strip()
        if self.data.get("carried") and not replaced:
            try:
                content = base64.b64decode(self.data["carried"], validate=True)
            except ValueError:
                return super().clean()
            return {"file_name": tidy(self.data.get("carried_name", "").replace("\0", ""))[:255], "content": content}
        return super().clean()

    @property
    def is_pasted(self) -> bool:
        return bool(self.data.get("pasted", "").strip())

    def carried(self) -> dict[str, str] | None:
        if not self.is_valid() or self.is_pasted or len(self.cleaned_data["content"]) > _MOST_BYTES_CARRIED:
            return None
        return {
            "name": self.cleaned_data["file_name"],
            "content": base64.b64encode(self.cleaned_data["content"]).decode(),
        }
