"""Where each semester stands on its way to an adopted plan, and after."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone

from planning.models import Adoption, Edition, Reconsideration, Run, Semester
from planning.services.plans.adoptions import adoptions_in_force
from planning.services.plans.editions import every_edition


class Stage(StrEnum):
    EMPTY = "empty"
    READY = "ready"
    RUNNING = "running"
    FAILED = "failed"
    CHOOSING = "choosing"
    STALE = "stale"
    ADOPTED = "adopted"
    MOVED = "moved"
    KEPT = "kept"
    CLOSED = "closed"


@dataclass(frozen=True)
class Progress:
    semester: Semester
    stage: Stage
    adoption: Adoption | None  # Before the stage of adoption, it is one that is being replaced.
    has_result: bool


def _semesters_with_runs() -> QuerySet[Any]:
    runs = Run.objects.filter(semester=OuterRef("pk"), kind=Run.Kind.PLANS)
    return Semester.objects.annotate(
        current_run=Subquery(runs.filter(semester_fingerprint=OuterRef("fingerprint")).values("state")[:1]),
        last_result=Subquery(runs.filter(state=Run.State.DONE).values("pk")[:1]),
    )


def progress_of_all() -> list[Progress]:
    adoptions = adoptions_in_force()
    decisions = {decision.adoption_id: decision for decision in Reconsideration.objects.defer("note").order_by("pk")}
    editions = {edition.semester_id: edition for edition in every_edition().order_by("number")}
    listed = []
    for semester in _semesters_with_runs():
        adoption, has_result = adoptions.get(semester.pk), bool(semester.last_result)
        edition = editions.get(semester.pk)
        stage = _after_adoption(semester, edition, decisions.get(edition.adoption_id)) if edition else None
        stage = stage or _before_adoption(semester, semester.current_run, has_result=has_result)
        listed.append(Progress(semester, stage, adoption, has_result))
    return listed


def current_of(listed: list[Progress]) -> Progress | None:
    """The semester that starts last; one without a first day counts from its creation. Else one of the example."""

    def start(progress: Progress) -> tuple[object, ...]:
        semester = progress.semester
        return semester.starts_on or timezone.localdate(semester.created_at), semester.pk

    if own := [progress for progress in listed if not progress.semester.is_example]:
        return max(own, key=start)
    return max(listed, key=lambda progress: progress.adoption.pk if progress.adoption else 0, default=None)


def _after_adoption(semester: Semester, edition: Edition, latest: Reconsideration | None) -> Stage | None:
    """None while it is being planned again. An edition holds only for the enrolment that it froze."""
    if edition.closes_count:
        return Stage.CLOSED
    is_current = edition.semester_fingerprint == semester.fingerprint
    if edition.adoption.run.semester_fingerprint == semester.fingerprint:
        return Stage.ADOPTED if is_current else Stage.MOVED
    if latest and not latest.kept:
        return None
    # Up to 1.1.1, keeping made no edition.
    was_kept = latest and latest.semester_fingerprint == semester.fingerprint and edition.kind == Edition.Kind.ADOPTED
    return Stage.KEPT if is_current or was_kept else Stage.MOVED


def _before_adoption(semester: Semester, current_run: str | None, *, has_result: bool) -> Stage:
    if not semester.course_count:
        return Stage.EMPTY
    if current_run in Run.ACTIVE:
        return Stage.RUNNING
    if current_run == Run.State.DONE:
        return Stage.CHOOSING
    if current_run == Run.State.FAILED:
        return Stage.FAILED
    return Stage.STALE if has_result else Stage.READY
