"""Asking for runs, cancelling them, and loading their results."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.conf import settings
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from planning.domain.advice.better_plan import BetterPlan, better_plan
from planning.domain.advice.plan_summary import PlanSummary
from planning.domain.advice.recommendation import Recommendation, recommendation_of
from planning.domain.advice.students import StudentOffer, student_offer
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.model import snapshot
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan, typed_sessions
from planning.domain.model.problem import Problem, build_problem
from planning.domain.what_ifs.scenarios import ScenarioChanges
from planning.models import Run, RunInputs, Semester, User
from planning.models.fields import whether
from planning.services.cache import Kept, Recent
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.student_plans import stored_student_plans
from planning.solver.by_students import QUICK_GROUPS, solve_by_classes, solve_by_students
from planning.solver.front import check_solvable


@dataclass(frozen=True)
class Variant:
    """A what-if run's title, and how it differs from the semester: by a scenario, or by other settings."""

    title: str
    alter: Callable[[Inputs], Inputs] = lambda inputs: inputs
    kind: Run.Kind = Run.Kind.SCENARIO
    scenario: ScenarioChanges | None = None


def current_runs() -> QuerySet[Run]:
    """The runs that were made from their semester as it is now."""
    return Run.objects.filter(semester_fingerprint=F("semester__fingerprint"))


def _reusable(semester: Semester) -> QuerySet[Run]:
    return current_runs().filter(Q(state__in=Run.ACTIVE) | Q(state=Run.State.DONE, complete=True), semester=semester)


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
    require(user, Right.PLAN)
    with locked(semester.pk) as current:
        if existing := _reusable(current).filter(kind=Run.Kind.PLANS).first():
            return existing
        inputs = current.load_inputs()
        check_solvable(build_problem(inputs))
        return _create(current, inputs, user)


def request_variants(*, semester: Semester, variants: Mapping[str, Variant], user: User) -> list[Run]:
    """Queue the variants that have no current run. One with no possible plan is stored as failed, with the reason."""
    require(user, Right.PLAN)
    with locked(semester.pk) as current:
        runs = list(_reusable(current).filter(variant__in=variants))
        wanted = [key for key in variants if key not in {run.variant for run in runs}]
        if not wanted:
            return runs
        # What-if runs cannot be adopted and are made again in a moment, so superseded ones are not kept.
        discard_runs(current.runs.exclude(kind=Run.Kind.PLANS).filter(variant__in=wanted))
        inputs = current.load_inputs()
        for key in wanted:
            variant, altered = variants[key], inputs
            outcome: dict[str, object] = {}
            try:
                altered = variant.alter(current.load_inputs(variant.scenario) if variant.scenario else inputs)
                check_solvable(build_problem(altered))
            except PlanningError as error:
                outcome = {"state": Run.State.FAILED, **Run.columns(error=str(error)), "finished_at": timezone.now()}
            runs.append(_create(current, altered, user, kind=variant.kind, variant=key, title=variant.title, **outcome))
        return runs


def discard_runs(runs: QuerySet[Run]) -> None:
    """Call inside a transaction. A worker stores a result under its run's lock, so none can arrive half-way through."""
    locked_ids = list(runs.select_for_update(of=["self"]).order_by("pk").values_list("pk", flat=True))
    Run.objects.filter(pk__in=locked_ids).delete()


def cancel_run(*, run: Run, user: User | None = None) -> None:
    """Its worker notices at the next heartbeat, and stops."""
    require(user, Right.PLAN)
    Run.objects.filter(pk=run.pk, state__in=Run.ACTIVE).update(state=Run.State.CANCELLED, finished_at=timezone.now())


def run_to_show(semester: Semester, *, finished: bool = False) -> Run | None:
    """The latest run of the semester as it is now, or else the latest of all."""
    runs = semester.runs.filter(kind=Run.Kind.PLANS)
    if finished:
        runs = runs.filter(state=Run.State.DONE)
    return runs.order_by(whether(Q(semester_fingerprint=semester.fingerprint)).desc(), "-pk").first()


_recent_inputs = Recent[Inputs]()
_recent_problems = Recent[Problem]()
_MOST_COURSES_KEPT = 1000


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
        return self.run.front.thaw()

    def plan(self, ref: int | str) -> Plan | None:
        """The plan with this `ref`, whether of the front or typed."""
        if isinstance(ref, int):
            return self.front.with_sessions(ref)
        sessions = typed_sessions(ref, self.front.groups)
        return self.front.place(self.problem.value(sessions)) if sessions else None

    def reading(self, plan: Plan) -> PlanSummary:
        return PlanSummary(plan, self.front, self.problem, self.inputs)

    def verdict(self, choice: Plan) -> Recommendation:
        """Whether the crowding-distance choice may be called the answer."""
        return recommendation_of(choice, self.front, self.problem, self.inputs)

    def student_offer(self, plan: Plan) -> StudentOffer | None:
        if plan.typed or self.run.is_what_if or not self._student_table:
            return None
        return student_offer(plan, self._student_table, self.front, self.problem, self.inputs)

    def better_plan(self, plan: Plan) -> BetterPlan | None:
        if plan.typed or self.run.is_what_if or not self._taught_table:
            return None
        return better_plan(plan, self._taught_table, self.front, self.problem, self.inputs)

    @cached_property
    def _student_table(self) -> bytes:
        return self._same_money_table("table", solve_by_students)

    @cached_property
    def _taught_table(self) -> bytes:
        return self._same_money_table("taught_table", solve_by_classes)

    def _same_money_table(self, column: str, solve: Callable[[Problem, Front], bytes]) -> bytes:
        """The worker stores it just after the front, so a new run may lack it, as does one from an earlier version."""
        quick = len(self.problem.groups) <= QUICK_GROUPS
        if stored := stored_student_plans(self.run, wait=quick, column=column):
            return stored
        return solve(self.problem, self.front) if quick else b""
