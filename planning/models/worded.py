from typing import Any

from django.db import models

from planning.domain.common.translation import Phrase, in_english, worded, wording_of


class Worded(models.Model):
    """A record with text of ours. Its columns hold that in English, and `wording` holds the messages and values."""

    wording = models.JSONField(default=dict, editable=False)

    class Meta:
        abstract = True

    @staticmethod
    def columns(**values: Any) -> dict[str, Any]:
        """What to store for these values."""
        phrases = {name: value for name, value in values.items() if isinstance(value, Phrase)}
        english = {name: in_english(phrase) for name, phrase in phrases.items()}
        return {**values, **english, "wording": {name: wording_of(phrase) for name, phrase in phrases.items()}}

    def said(self, column: str) -> str:
        """In the reader's language."""
        return str(worded(self.wording.get(column, getattr(self, column))))
