"""Asking for a front of merges, solving it on a worker, and loading it.

A merging run is a what-if run of the semester before any merging, with the case frozen beside its inputs.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from planning.domain.advice.grid import build_grid
from planning.domain.classes.reclassification import Reclassification
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO
from planning.domain.merging.case import Action
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import Pricing
from planning.domain.merging.situation import Situation
from planning.domain.merging.snapshot import freeze_case, thaw_case
from planning.domain.model import snapshot
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem, build_problem
from planning.domain.model.scheme import Group
from planning.models import Run, RunInputs, RunMerges, Semester, User
from planning.services.editing.listed_teachers import teacher_list
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.runs import Result, discard_runs
from planning.solver.front import check_solvable, solve_front
from planning.solver.merging.front import keeping_cost, solve_merges

VARIANT = "merging:"
_SESSIONS_SHARE = 0.2
# A page waits for this front. Cut short, it understates what the money buys.
_PREVIEW_SECONDS = 2
_KEEPING_COST_SECONDS = 5


class Merging:
    """A semester's merging as it stands. Each part is loaded when first used."""

    def __init__(self, semester: Semester) -> None:
        self.semester = semester

    @cached_property
    def situation(self) -> Situation:
        return self.semester.load_situation(teacher_list())

    @cached_property
    def picked(self) -> dict[str, int]:
        """The plan that the user chose to judge by. It is kept by group, since its total changes with the weights."""
        stored = self.semester.merge_settings
        if stored.get("at") is None:
            return {}
        # Release 1.1 kept only the total, until actions were applied.
        picked: dict[str, int] = stored.get("picked") or (stored["judged_by"] if self.situation.applied else {})
        return picked

    @property
    def picked_total(self) -> int | None:
        """As the semester counts sessions today."""
        if not self.picked:
            at: int | None = self.semester.merge_settings.get("at")
            return at
        return self.measured_at(Pricing(self.situation.case, _by_group(self.picked))).sessions

    @cached_property
    def given_sessions(self) -> dict[str, int]:
        """The reference plan, unless it has to be found on the front."""
        if self.semester.merge_settings.get("at") is not None:
            return self.picked
        return self._adopted or (self.semester.merge_settings["judged_by"] if self.situation.applied else {})

    @cached_property
    def _adopted(self) -> dict[str, int]:
        """The adopted plan in today's groups, since the classification may have changed. Empty if there is none."""
        if adoption := adoption_in_force(self.semester):
            return Reclassification(Result(adoption.run).inputs.scheme, self.semester.scheme).by_id(adoption.plan)
        return {}

    @cached_property
    def frozen(self) -> dict[str, Any]:
        given = self.given_sessions
        reference = {"at": None if given else self.semester.merge_settings.get("at"), "given": given}
        return snapshot.freeze(self.situation.before) | {"merging": freeze_case(self.situation.case) | reference}

    @cached_property
    def variant(self) -> str:
        return VARIANT + snapshot.fingerprint(self.frozen)

    @cached_property
    def run(self) -> Run | None:
        """The one that was made from exactly this situation. One query, since another request may discard it."""
        return self.semester.runs.filter(variant=self.variant).select_related("merges", "front").first()

    @cached_property
    def _found(self) -> RunMerges | None:
        return self.run.merges if self.run and self.run.is_done else None

    @cached_property
    def front(self) -> MergeFront | None:
        return self._found.thaw() if self._found else None

    @cached_property
    def front_before(self) -> Front | None:
        return self.run.front.thaw() if self.run and self._found else None

    @cached_property
    def problem(self) -> Problem:
        """Before any merging."""
        return build_problem(self.situation.before)

    @cached_property
    def reference(self) -> Plan | None:
        return self.pricing.class_sessions.plan_for(self.problem) if self._found else None

    @cached_property
    def pricing(self) -> Pricing:
        """Until there is a front, only applied actions have a price."""
        return Pricing(self.situation.case, self._found.sessions()) if self._found else self._on_record

    @cached_property
    def _on_record(self) -> Pricing:
        return Pricing(self.situation.case, self.semester.merged_at)

    def pricing_of(self, actions: Sequence[Action]) -> Pricing:
        """The applied actions keep the gain that reports give them, even if another plan has been adopted since."""
        return self._on_record if actions and set(actions) == set(self.situation.applied) else self.pricing

    def obstacle(self, action: Action, so_far: Arrangement) -> Obstacle | None:
        """Bounds and the fairness rule are checked as soon as the reference plan is known."""
        reference = self.pricing.reference if self._found else _by_group(self.given_sessions)
        return Pricing(so_far.case, reference).obstacle(action, so_far) if reference else so_far.obstacle(action)

    def measured_at(self, pricing: Pricing) -> Plan:
        return pricing.class_sessions.plan_for(self.problem)

    def reference_for(self, at: int | None) -> dict[str, int]:
        """The plan with this total, or else the adopted or recommended one. Raises PlanningError if there is none."""
        if at is None and self._adopted:
            return self._adopted
        return _plan_at(self.front_before or solve_front(self.problem, time_limit=_PREVIEW_SECONDS), at).by_id()

    def keeping_cost(self, kept: int) -> Decimal | None:
        """Worked out now. None without a front, which gives the reference plan, or if that takes too long."""
        return keeping_cost(self.pricing, kept, time_limit=_KEEPING_COST_SECONDS) if self.front else None

    def preview(self, actions: Sequence[Action]) -> tuple[Inputs, Front]:
        """The semester after these actions, with its front of sessions. Raises PlanningError if it has none."""
        after = self.situation.after(actions, self.pricing_of(actions).reference)
        return after, solve_front(build_problem(after), time_limit=_PREVIEW_SECONDS)


def request_merge_run(*, semester: Semester, user: User) -> Run:
    """Queue a run, unless this situation has one. If the semester has no possible plan, it is stored as failed."""
    require(user, Right.EDIT_CLASSES)
    with locked(semester.pk) as current:
        merging = Merging(current)
        if (run := merging.run) and (run.is_active or (merging.front and merging.front.complete)):
            return run
        outcome: dict[str, object] = {}
        try:
            check_solvable(merging.problem)
        except PlanningError as error:
            outcome = {"state": Run.State.FAILED, **Run.columns(error=str(error)), "finished_at": timezone.now()}
        discard_runs(current.runs.filter(kind=Run.Kind.MERGING))
        run = Run.objects.create(
            semester=current,
            semester_fingerprint=current.fingerprint,
            kind=Run.Kind.MERGING,
            variant=merging.variant,
            title=_("Before merging"),
            time_limit=settings.RUN_TIME_LIMIT_SECONDS,
            course_count=len(merging.situation.before.courses),
            started_by=user,
            **outcome,
        )
        RunInputs.objects.create(run=run, frozen=merging.frozen)
        return run


def solve_merge_run(
    run: Run, frozen: dict[str, Any], inputs: Inputs, problem: Problem, on_progress: Callable[[float], None]
) -> tuple[Front, RunMerges]:
    """Each of the two fronts has half of the time limit."""
    limit, asked = run.time_limit / 2, frozen["merging"]
    front = solve_front(problem, time_limit=limit, on_progress=lambda share: on_progress(share * _SESSIONS_SHARE))
    reference = Plan(0, ZERO, _by_group(asked["given"])) if asked["given"] else _plan_at(front, asked["at"])
    merges = solve_merges(
        Pricing(thaw_case(asked, inputs), reference.by_group),
        time_limit=limit,
        on_progress=lambda share: on_progress(_SESSIONS_SHARE + share * (1 - _SESSIONS_SHARE)),
        with_keeping_costs=False,
    )
    return front, RunMerges.of(run.pk, merges, reference)


def _plan_at(front: Front, at: int | None) -> Plan:
    return build_grid(front).choice if at is None else front.with_at_least_sessions(at) or front[-1]


def _by_group(plan: dict[str, int]) -> dict[Group, int]:
    return {Group.parse(group): sessions for group, sessions in plan.items()}
