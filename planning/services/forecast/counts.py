"""A semester's own counts: keeping each day's, and what a planner may say about them."""

import uuid
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from planning.domain.classes.corrections import REMOVALS
from planning.domain.classes.identity import Identity, SectionFinder
from planning.domain.classes.sections import Section
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _
from planning.domain.forecast.counting import CountedSection, columns_of, count_day
from planning.domain.forecast.terms import ABSENT, Counts
from planning.domain.merging.decisions import DecisionKind
from planning.models import CountedTerm, DayCounts, Semester, User
from planning.services import history
from planning.services.locks import begin_edit
from planning.services.permissions import Right


def _term_of(semester: Semester) -> CountedTerm:
    """An example that gets someone's own listing loses its synthetic counts."""
    CountedTerm.objects.filter(semester=semester).exclude(is_example=semester.is_example).delete()
    return CountedTerm.objects.get_or_create(semester=semester, is_example=semester.is_example)[0]


def keep_counts(semester: Semester, sections: Sequence[Section], day: date | None = None) -> None:
    """Call under the semester's lock, with the listing's sections. A day's later listing replaces its earlier."""
    term = _term_of(semester)
    counted, counts = count_day(term.sections(), sections)
    term.set_sections(counted)
    term.decided = sorted({*term.decided, *_carried_out(semester, counted, counts)})
    term.revision = uuid.uuid4()
    term.save()
    term.days.update_or_create(day=day or timezone.localdate(), defaults=DayCounts.values_of(counts))


def repeat_counts(semester: Semester) -> None:
    """For a listing that changes nothing: that nobody enrolled is a count too. Call under the semester's lock."""
    term, today = _term_of(semester), timezone.localdate()
    if not (last := term.days.last()):
        keep_counts(semester, semester.load_sections())
    elif last.day < today:
        term.days.create(day=today, total=last.total, packed=last.packed)
        term.revision = uuid.uuid4()
        term.save(update_fields=["revision"])


def _our_decisions(semester: Semester) -> Iterator[tuple[Identity, Identity | None]]:
    """Each section that someone merged, closed or deleted here, and the one that takes its students."""
    for stored in semester.merge_decisions.filter(verdict=DecisionKind.APPLIED):
        decision = stored.to_decision()
        yield decision.mover, decision.host
    for identity in semester.corrections.filter(kind__in=REMOVALS).values_list("identity", flat=True):
        if identity:
            yield Identity.from_json(identity), None


def _carried_out(semester: Semester, counted: Sequence[CountedSection], counts: Counts) -> Iterator[int]:
    """The columns of our own decisions, once the section that goes has left the listing or is empty."""
    columns = defaultdict(list)
    for column, section in enumerate(counted):
        columns[section.label].append(column)
    for mover, host in _our_decisions(semester):
        if gone := [column for column in columns[mover.section_id or mover.name] if counts[0, column] <= 0]:
            yield from gone
            yield from columns[host.section_id or host.name] if host else ()


class SizeOnDay(NamedTuple):
    day: date
    students: int | None  # None if none of its sections was listed.


def sizes_over_time(semester: Semester, record_ids: Collection[int]) -> list[SizeOnDay]:
    """Of the class that has these sections. Empty unless the semester was counted on several days."""
    term = CountedTerm.objects.filter(semester=semester).first()
    if not term or len(days := list(term.days.all())) < 2:
        return []
    # A section with an ID is found by it alone. Any other is told apart from its namesakes.
    own = semester.records.filter(pk__in=record_ids)
    stored = (own if not own.filter(section_id="").exists() else semester.records).stored()
    counted = term.sections()
    found = columns_of(counted, SectionFinder(stored.sections))
    columns = [column for position, column in found.items() if stored.ids[position] in record_ids]
    listed = [[size for size in day.counts(len(counted))[0, columns].tolist() if size != ABSENT] for day in days]
    return [
        SizeOnDay(day.day, sum(sizes) if sizes else None) for day, sizes in zip(days, listed, strict=True) if columns
    ]


@transaction.atomic
def expect_total(*, semester: Semester, total: int | None, user: User) -> None:
    """None goes back to the final total of the like term."""
    begin_edit(semester, user, Right.PLAN)
    term = _term_of(semester)
    if term.expected_total != total:
        before, after = (format_number(one) if one else _("default") for one in (term.expected_total, total))
        entry = history.Entry(_("Forecast"), _("Expected final enrolment"), before, after, free_of_pay=True)
        history.record([entry], user=user, semester=semester)
        term.expected_total = total
        term.save(update_fields=["expected_total"])


@transaction.atomic
def mark_final(*, semester: Semester, final: bool | None, user: User) -> None:
    """Whether the last count is final, so that later forecasts learn from the semester. None leaves it to the dates."""
    begin_edit(semester, user, Right.PLAN)
    term = _term_of(semester)
    if term.final != final:
        said = {None: _("default"), True: _("yes"), False: _("no")}
        entry = history.Entry(
            _("Forecast"), _("The last count is final"), said[term.final], said[final], free_of_pay=True
        )
        history.record([entry], user=user, semester=semester)
        term.final = final
        term.save(update_fields=["final"])
