"""Where each semester stands on its way to an adopted plan, and after."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.utils import timezone

from cvpweb.kept_queries import KeptQuery
from planning.models import Adoption, Reconsideration, Run, Semester
from planning.services.adoptions import adoptions_in_force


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


@dataclass(frozen=True)
class Progress:
    semester: Semester
    stage: Stage
    adoption: Adoption | None  # Before the stage of adoption, it is one that is being replaced.
    has_result: bool


@KeptQuery
def _semesters_with_runs() -> QuerySet[Any]:
    runs = Run.objects.filter(semester=OuterRef("pk"), variant="")
    return Semester.objects.annotate(
        current_run=Subquery(runs.filter(semester_fingerprint=OuterRef("fingerprint")).values("state")[:1]),
        last_result=Subquery(runs.filter(state=Run.State.DONE).values("pk")[:1]),
    )


def progress_of_all() -> list[Progress]:
    adoptions = adoptions_in_force()
    decisions = {decision.adoption_id: decision for decision in Reconsideration.objects.defer("note").order_by("pk")}
    listed = []
    for semester in _semesters_with_runs():
        adoption, has_result = adoptions.get(semester.pk), bool(semester.last_result)
        stage = _after_adoption(semester, adoption, decisions.get(adoption.pk)) if adoption else None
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


def _after_adoption(semester: Semester, adoption: Adoption, latest: Reconsideration | None) -> Stage | None:
    """None while it is being planned again. Keeping holds only for the enrolment that was seen."""
    if adoption.run.semester_fingerprint == semester.fingerprint:
        return Stage.ADOPTED
    if latest and not latest.kept:
        return None
    return Stage.KEPT if latest and latest.semester_fingerprint == semester.fingerprint else Stage.MOVED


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
