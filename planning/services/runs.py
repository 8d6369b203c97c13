"""Asking for runs, cancelling them, and loading their results."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from cvpweb.kept_queries import KeptQuery, whether
from planning.domain import snapshot
from planning.domain.advice.reading import Reading
from planning.domain.advice.students import StudentOffer, student_offer
from planning.domain.advice.verdict import Verdict, verdict_on
from planning.domain.errors import PlanningError
from planning.domain.inputs import Inputs
from planning.domain.once import cached_property
from planning.domain.plans import Front, Plan, typed_sessions
from planning.domain.problem import Problem, build_problem
from planning.models import Run, RunFront, RunInputs, Semester, User
from planning.services.recent import Kept, Recent
from planning.services.semesters import locked
from planning.services.student_plans import stored_student_plans
from planning.solver.by_students import QUICK_GROUPS, solve_by_students
from planning.solver.front import check_solvable


@dataclass(frozen=True)
class Variant:
    """A what-if run's title, and how it alters the semester's inputs."""

    title: str
    alter: Callable[[Inputs], Inputs]


def current_runs() -> QuerySet[Run]:
    """The runs that were made from their semester as it is now."""
    return Run.objects.filter(semester_fingerprint=F("semester__fingerprint"))


def _reusable(semester: Semester) -> QuerySet[Run]:
    return current_runs().filter(Q(state__in=Run.ACTIVE) | Q(state=Run.State.DONE, complete=True), semester=semester)


_reusable_own = KeptQuery(lambda semester: _reusable(semester).filter(variant="")[:1])


def _create(semester: Semester, inputs: Inputs, user: User, **fields: object) -> Run:
    run = Run.objects.create(
        semester=semester,
        semester_fingerprint=semester.fingerprint,
        time_limit=settings.RUN_TIME_LIMIT_SECONDS,
        course_count=len(inputs.courses),
        started_by=user,
        **fields,
    )
    RunInputs.objects.create(run=run, frozen=snapshot.freeze(inputs))
    return run


def request_run(*, semester: Semester, user: User) -> Run:
    """Queue a run, unless these very inputs already have one. Raises PlanningError if no plan is possible."""
    with locked(semester.pk) as current:
        if existing := _reusable_own.first(current.pk):
            return existing
        inputs = current.load_inputs()
        check_solvable(build_problem(inputs))
        return _create(current, inputs, user)


def request_variants(*, semester: Semester, variants: Mapping[str, Variant], user: User) -> list[Run]:
    """Queue the variants that have no current run. One with no possible plan is stored as failed, with the reason."""
    with locked(semester.pk) as current:
        runs = list(_reusable(current).filter(variant__in=variants))
        wanted = [key for key in variants if key not in {run.variant for run in runs}]
        if not wanted:
            return runs
        # What-if runs cannot be adopted and are made again in a moment, so superseded ones are not kept.
        current.runs.exclude(variant="").filter(variant__in=wanted).delete()
        inputs = current.load_inputs()
        for key in wanted:
            altered = variants[key].alter(inputs)
            outcome: dict[str, object] = {}
            try:
                check_solvable(build_problem(altered))
            except PlanningError as error:
                outcome = {"state": Run.State.FAILED, **Run.columns(error=str(error)), "finished_at": timezone.now()}
            runs.append(_create(current, altered, user, variant=key, title=variants[key].title, **outcome))
        return runs


def cancel_run(*, run: Run) -> None:
    """Its worker notices at the next heartbeat, and stops."""
    Run.objects.filter(pk=run.pk, state__in=Run.ACTIVE).update(state=Run.State.CANCELLED, finished_at=timezone.now())


def _own_runs(semester: int, fingerprint: str) -> QuerySet[Run]:
    is_current = whether(Q(semester_fingerprint=fingerprint))
    return Run.objects.filter(semester=semester, variant="").order_by(is_current.desc(), "-pk")


_latest = KeptQuery(lambda semester, fingerprint: _own_runs(semester, fingerprint)[:1])
_latest_done = KeptQuery(
    lambda semester, fingerprint: _own_runs(semester, fingerprint).filter(state=Run.State.DONE)[:1]
)


def run_to_show(semester: Semester, *, finished: bool = False) -> Run | None:
    """The latest run of the semester as it is now, or else the latest of all."""
    if run := (_latest_done if finished else _latest).first(semester.pk, semester.fingerprint):
        run.semester = semester
    return run


_recent_inputs = Recent[Inputs]()
_recent_problems = Recent[Problem]()
_MOST_COURSES_KEPT = 1000
_front_of = KeptQuery(lambda run: RunFront.objects.filter(run=run))


class Result:
    """A finished run. Each part is loaded when first used."""

    def __init__(self, run: Run) -> None:
        self.run = run

    def _kept(self, recent: Recent[Kept], make: Callable[[], Kept]) -> Kept:
        """A run's inputs never change, and its pages are opened one after another."""
        if self.run.course_count > _MOST_COURSES_KEPT:
            return make()
        return recent.get((self.run.pk, self.run.created_at), make, small=True)

    @cached_property
    def inputs(self) -> Inputs:
        return self._kept(_recent_inputs, self._thaw_inputs)

    def _thaw_inputs(self) -> Inputs:
        return self.run.inputs.thaw()

    @cached_property
    def problem(self) -> Problem:
        return self._kept(_recent_problems, lambda: build_problem(self.inputs))

    @cached_property
    def front(self) -> Front:
        if not Run.front.is_cached(self.run) and (stored := _front_of.first(self.run.pk)):
            self.run.front = stored
        return self.run.front.thaw()

    def plan(self, ref: int | str) -> Plan | None:
        """The plan with this `ref`, whether of the front or typed."""
        if isinstance(ref, int):
            return self.front.with_sessions(ref)
        sessions = typed_sessions(ref, self.front.groups)
        return self.front.place(self.problem.value(sessions)) if sessions else None

    def reading(self, plan: Plan) -> Reading:
        return Reading(plan, self.front, self.problem, self.inputs)

    def verdict(self, choice: Plan) -> Verdict:
        """Whether the crowding-distance choice may be called the answer."""
        return verdict_on(choice, self.front, self.problem, self.inputs)

    def student_offer(self, plan: Plan) -> StudentOffer | None:
        if plan.typed or self.run.variant or not self._student_table:
            return None
        return student_offer(plan, self._student_table, self.front, self.problem, self.inputs)

    @cached_property
    def _student_table(self) -> bytes:
        """The worker stores it just after the front, so a new run may lack it, as does one from version 1.0."""
        quick = len(self.problem.groups) <= QUICK_GROUPS
        if stored := stored_student_plans(self.run, wait=quick):
            return stored
        return solve_by_students(self.problem, self.front) if quick else b""
