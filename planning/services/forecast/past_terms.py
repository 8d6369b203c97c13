"""The institute's past terms: those that were uploaded, and the semesters whose enrolment has ended."""

import uuid
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import Count, Max, Min, OuterRef, Subquery
from django.utils import timezone

from planning.domain.classes.identity import Identity
from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.forecast.counting import CountedSection, until_final
from planning.domain.forecast.terms import PastTerm, spread
from planning.models import CountedTerm, DayCounts, User
from planning.models.editions import Edition
from planning.services import history
from planning.services.locks import all_locked
from planning.services.permissions import Right, require


class TermKey(NamedTuple):
    """All that a loaded term depends on."""

    revision: uuid.UUID
    name: str
    starts_on: date | None
    census: date | None


@dataclass(frozen=True)
class TermSummary:
    record: CountedTerm
    first_count: date
    last_count: date
    count_days: int
    census: date | None
    has_ended: bool

    @property
    def key(self) -> TermKey:
        # A person who calls the last count final overrules the dates.
        semester = self.record.semester if self.record.final is None else None
        dates = (semester.starts_on, self.census) if semester else (None, None)
        return TermKey(self.record.revision, str(self.record), *dates)


def counted_terms(*, is_example: bool) -> list[TermSummary]:
    """By their last counts. One query, which loads no counts."""
    censuses = Edition.objects.filter(semester=OuterRef("semester"), kind=Edition.Kind.CENSUS, reopening=None)
    records = (
        CountedTerm.objects.filter(is_example=is_example)
        .select_related("semester")
        .only("name", "final", "expected_total", "revision", "semester__name", "semester__starts_on")
        .annotate(first=Min("days__day"), last=Max("days__day"), count=Count("days"))
        .annotate(census=Subquery(censuses.values("made_at")[:1]))
    )
    summaries, today = [], timezone.localdate()
    for record in records.filter(count__gt=0).order_by("last", "pk"):
        census = timezone.localdate(record.census) if record.census else None
        has_ended = record.has_ended(record.first, record.last, today, has_census=census is not None)
        summaries.append(TermSummary(record, record.first, record.last, record.count, census, has_ended))
    return summaries


@lru_cache(maxsize=64)
def load_term(key: TermKey) -> PastTerm | None:
    """None if it has no two days that can be compared, or has just been changed or deleted."""
    if not (record := CountedTerm.objects.filter(revision=key.revision).first()):
        return None
    days = until_final(list(record.days.values_list("day", flat=True)), key.starts_on, key.census)
    stored = list(record.days.filter(day__in=[days[at] for at in spread(len(days))]))
    if len(stored) < 2:
        return None
    sections = record.sections()
    labels, codes = np.array([one.label for one in sections], "T"), np.array([one.code for one in sections], "T")
    students, capacities = np.stack([day.counts(len(sections)) for day in stored], axis=1)
    counted = tuple(day.day for day in stored)
    term = PastTerm(key.name, counted, labels, codes, students, capacities, tuple(record.decided))
    usable = term.comparable_days()
    return term.on_days(usable) if term.final_total and len(usable) > 1 else None


def add_past_term(*, term: PastTerm, user: User, is_example: bool = False) -> None:
    require(user, Right.PLAN)
    with all_locked():
        for known in counted_terms(is_example=is_example):
            if known.has_ended and (loaded := load_term(known.key)) and loaded.signature == term.signature:
                message = _("This term is stored already, as “%(name)s”. To replace it, remove that one first.")
                raise PlanningError(message % {"name": loaded.name})
        record = CountedTerm(name=term.name, is_example=is_example)
        names = zip(term.section_ids.tolist(), term.codes.tolist(), strict=True)
        record.set_sections([CountedSection(Identity(section_id), code) for section_id, code in names])
        record.save()
        DayCounts.objects.bulk_create(
            DayCounts(term=record, day=day, **DayCounts.values_of(np.stack([term.students[at], term.capacities[at]])))
            for at, day in enumerate(term.days)
        )
        history.record([history.Entry(term.name, _("Past term uploaded"))], user=user, semester=None)


@transaction.atomic
def remove_past_term(*, term_id: int, user: User) -> str:
    """Returns its name. A semester's own counts go only with the semester."""
    require(user, Right.PLAN)
    if not (record := CountedTerm.objects.select_for_update().filter(pk=term_id, semester=None).first()):
        raise PlanningError(_("This past term has already been removed."))
    history.record([history.Entry(record.name, _("Past term removed"))], user=user, semester=None)
    record.delete()
    return record.name
