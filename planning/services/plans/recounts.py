"""A result with its sessions counted another way. That is a run of its own, so the semester and the result stay."""

from dataclasses import replace

from django.conf import settings
from django.db.models import Q

from planning.domain.model import snapshot
from planning.domain.model.inputs import Counting, Weighting
from planning.domain.model.problem import build_problem
from planning.models import Run, RunInputs, User
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.runs import Result
from planning.solver.front import check_solvable

COUNTS = (Counting.GROUPS, Counting.COURSES, Counting.STUDENTS)


def original_of(run: Run) -> Run:
    """The semester's own run that this one counts anew, or else itself."""
    return run.semester.runs.get(pk=int(run.variant.split(":")[1])) if run.kind == Run.Kind.RECOUNT else run


def _variant(original: Run, counting: Counting) -> str:
    return f"count:{original.pk}:{counting}"


def runs_by_count(run: Run) -> dict[Counting, Run | None]:
    """The counts on offer, each with its run if there is one. Typed weights are offered only where they were used."""
    original = original_of(run)
    usable = Q(state__in=Run.ACTIVE) | Q(state=Run.State.DONE)
    wanted = {_variant(original, counting): counting for counting in COUNTS}
    found = {wanted[one.variant]: one for one in run.semester.runs.filter(usable, variant__in=wanted).order_by("pk")}
    return dict.fromkeys(COUNTS) | found | {Result(original).inputs.weighting.counting: original}


def request_recount(*, run: Run, counting: Counting, user: User) -> Run:
    """Raises PlanningError if the weights that this count gives are too large."""
    require(user, Right.DECIDE)
    with locked(run.semester_id):
        if existing := runs_by_count(run).get(counting):
            return existing
        original = original_of(run)
        inputs = replace(Result(original).inputs, weighting=Weighting(counting))
        if reference := inputs.applied.reference:
            inputs = replace(inputs, applied=replace(inputs.applied, reference=reference._replace(sessions=None)))
        check_solvable(build_problem(inputs))
        recount = Run.objects.create(
            semester=run.semester,
            semester_fingerprint=original.semester_fingerprint,
            kind=Run.Kind.RECOUNT,
            variant=_variant(original, counting),
            time_limit=settings.RUN_TIME_LIMIT_SECONDS,
            course_count=original.course_count,
            started_by=user,
        )
        RunInputs.objects.create(run=recount, frozen=snapshot.freeze(inputs))
        return recount
