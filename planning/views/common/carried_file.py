"""A small file that travels in the page while questions about it are answered."""

import base64
import binascii
from dataclasses import asdict
from typing import Any

from django.http import HttpRequest

from planning.forms.upload.file import UploadForm
from planning.importing.vocabulary.mapping import options_from
from planning.views.common.helpers import posted


class CarriedFile:
    def __init__(self, request: HttpRequest) -> None:
        self._posted = request.POST
        self.form = UploadForm(None if "carried" in request.POST else posted(request), request.FILES or None)
        try:
            carried = base64.b64decode(request.POST.get("carried", ""))
        except (binascii.Error, ValueError):
            carried = b""
        self.content: bytes = self.form.cleaned_data["content"] if self.form.is_valid() else carried

    def hidden(self, without: str = "") -> dict[str, Any]:
        """The file and the answers so far, for the page to send again."""
        given = asdict(options_from(self._posted))
        answers = {name: value for name, value in given.items() if value and name != without}
        return {"answers": answers, "carried": base64.b64encode(self.content).decode()}
