"""Enrolment as it was counted, day by day: of each semester, and of past terms that were uploaded."""

import json
import uuid
import zlib
from collections.abc import Sequence
from datetime import date

import numpy as np
from django.db import models
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.identity import Identity
from planning.domain.forecast.counting import CountedSection, has_ended
from planning.domain.forecast.terms import ABSENT, Counts
from planning.models.merging import MergeDecision
from planning.models.semesters import Semester

_STORED = np.dtype("<i2")


class CountedTerm(models.Model):
    semester = models.OneToOneField(Semester, models.CASCADE, null=True, related_name="counted_term")
    name = models.CharField(max_length=255, blank=True)  # Only without a semester.
    is_example = models.BooleanField(default=False)  # Synthetic counts never mix with real ones.
    final = models.BooleanField(null=True)  # Whether its last count is final. Null leaves that to the dates.
    expected_total = models.PositiveIntegerField(null=True)
    packed_sections = models.BinaryField(default=b"")
    decided = models.JSONField(default=list)  # The columns of sections that the registrar merged or closed for us.
    revision = models.UUIDField(default=uuid.uuid4)  # New at every change of its counts, for the key of a cache.

    class Meta:
        verbose_name = _("enrolment history")
        verbose_name_plural = _("enrolment histories")

    def __str__(self) -> str:
        return self.semester.name if self.semester else self.name

    def sections(self) -> list[CountedSection]:
        stored = json.loads(zlib.decompress(self.packed_sections)) if self.packed_sections else []
        return [CountedSection(Identity.from_json(identity), code) for identity, code in stored]

    def set_sections(self, sections: Sequence[CountedSection]) -> None:
        stored = [
            ({"section_id": one.section_id, "name": one.name} if one.section_id else one.to_json(), code)
            for one, code in sections
        ]
        self.packed_sections = zlib.compress(json.dumps(stored).encode())

    def has_ended(self, first_count: date, last_count: date, today: date, *, has_census: bool) -> bool:
        if self.final is not None or not self.semester:
            return self.final is not False
        return has_census or has_ended(first_count, last_count, self.semester.starts_on, today)


class DayCounts(models.Model):
    term = models.ForeignKey(CountedTerm, models.CASCADE, related_name="days")
    day = models.DateField()
    total = models.PositiveBigIntegerField()
    packed = models.BinaryField()  # Students, then capacities, for the sections that the term had by then.

    class Meta:
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["term", "day"], name="one_count_per_day")]
        verbose_name = _("day's enrolment")
        verbose_name_plural = _("days' enrolment")

    def __str__(self) -> str:
        return self.day.isoformat()

    @staticmethod
    def values_of(counts: Counts) -> dict[str, int | bytes]:
        total = int(counts[0].sum(dtype=np.int64, where=counts[0] > 0))
        return {"total": total, "packed": zlib.compress(counts.astype(_STORED).tobytes())}

    def counts(self, width: int) -> Counts:
        """A row each of students and capacities. Sections that came later were absent."""
        stored = np.frombuffer(zlib.decompress(self.packed), _STORED).reshape(2, -1)
        counts = np.full((2, width), ABSENT, np.int16)
        counts[:, : stored.shape[1]] = stored[:, :width]
        return counts


class SetAside(models.Model):
    """Marks an action that was rejected only to wait for enrolment, so that all such can be brought back at once."""

    decision = models.OneToOneField(MergeDecision, models.CASCADE, primary_key=True, related_name="set_aside")

    def __str__(self) -> str:
        return str(self.decision)
