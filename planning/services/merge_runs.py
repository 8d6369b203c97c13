"""Asking for a front of merges, solving it on a worker, and loading it.

A merging run is a what-if run of the semester before any merging, with the case frozen beside its inputs.
"""

from collections.abc import Callable, Sequence
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from planning.domain import snapshot
from planning.domain.errors import PlanningError
from planning.domain.grid import build_grid
from planning.domain.inputs import Inputs
from planning.domain.merging.case import Action
from planning.domain.merging.fronts import MergeFront
from planning.domain.merging.gains import Pricing
from planning.domain.merging.situation import Situation
from planning.domain.merging.snapshot import freeze_case, thaw_case
from planning.domain.once import cached_property
from planning.domain.plans import Front, Plan
from planning.domain.problem import Problem, build_problem
from planning.models import Run, RunInputs, RunMerges, Semester, User
from planning.services.adoptions import adoption_in_force
from planning.services.listed_teachers import teacher_list
from planning.services.semesters import locked
from planning.solver.front import check_solvable, solve_front
from planning.solver.merging.front import solve_merges

VARIANT = "merging:"
_SESSIONS_SHARE = 0.2
# A page waits for this front. Cut short, it understates what the money buys.
_PREVIEW_SECONDS = 2


class Merging:
    """A semester's merging as it stands. Each part is loaded when first used."""

    def __init__(self, semester: Semester) -> None:
        self.semester = semester

    @cached_property
    def situation(self) -> Situation:
        return self.semester.load_situation(teacher_list())

    @cached_property
    def given_sessions(self) -> dict[str, int]:
        """Applied actions go on being judged by the same sessions, so that their gain stays the one on record."""
        if self.situation.applied:
            return {group.id: sessions for group, sessions in self.semester.merged_at.items()}
        adoption = adoption_in_force(self.semester)
        return adoption.plan if adoption else {}

    @cached_property
    def frozen(self) -> dict[str, Any]:
        reference = {"at": self.semester.merge_settings.get("at"), "given": self.given_sessions}
        return snapshot.freeze(self.situation.before) | {"merging": freeze_case(self.situation.case) | reference}

    @cached_property
    def variant(self) -> str:
        return VARIANT + snapshot.fingerprint(self.frozen)

    @cached_property
    def run(self) -> Run | None:
        """The one that was made from exactly this situation."""
        return self.semester.runs.filter(variant=self.variant).first()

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
    def reference(self) -> Plan | None:
        return build_problem(self.situation.before).value(self._found.sessions()) if self._found else None

    @cached_property
    def pricing(self) -> Pricing:
        """Until there is a front, only applied actions have a price."""
        return Pricing(self.situation.case, self._found.sessions() if self._found else self.semester.merged_at)

    def preview(self, actions: Sequence[Action]) -> tuple[Inputs, Front]:
        """The semester after these actions, with its front of sessions. Raises PlanningError if it has none."""
        after = self.situation.after(actions, self.pricing.reference)
        return after, solve_front(build_problem(after), time_limit=_PREVIEW_SECONDS)


def request_merge_run(*, semester: Semester, user: User) -> Run:
    """Queue a run, unless this situation has one. If the semester has no possible plan, it is stored as failed."""
    with locked(semester.pk) as current:
        merging = Merging(current)
        if (run := merging.run) and (run.is_active or (merging.front and merging.front.complete)):
            return run
        outcome: dict[str, object] = {}
        try:
            check_solvable(build_problem(merging.situation.before))
        except PlanningError as error:
            outcome = {"state": Run.State.FAILED, **Run.columns(error=str(error)), "finished_at": timezone.now()}
        current.runs.filter(variant__startswith=VARIANT).delete()
        run = Run.objects.create(
            semester=current,
            semester_fingerprint=current.fingerprint,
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
    reference = _reference(problem, front, asked["at"], asked["given"])
    merges = solve_merges(
        Pricing(thaw_case(asked, inputs), reference.by_group),
        time_limit=limit,
        on_progress=lambda share: on_progress(_SESSIONS_SHARE + share * (1 - _SESSIONS_SHARE)),
    )
    return front, RunMerges.of(run.pk, merges, reference)


def _reference(problem: Problem, front: Front, at: int | None, given: dict[str, int]) -> Plan:
    if at is not None:
        return front.with_at_least_sessions(at) or front[-1]
    # A group that has got classes since the adoption takes its recommended sessions.
    recommended = build_grid(front).choice.by_group
    return problem.value({group: given.get(group.id, sessions) for group, sessions in recommended.items()})
