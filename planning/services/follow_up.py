"""The adopted plan on today's enrolment, and the decision to keep it or to plan again."""

from decimal import Decimal

from planning.domain.departments import WHOLE, Scope, is_one_teachers_pay
from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.edges import Edge, edges_of
from planning.domain.enrolment.figures import Figures, Tally, difference, figures_of, remainder, tallies_of
from planning.domain.enrolment.moves import Kind, Move, Unplanned, moves_of
from planning.domain.errors import PlanningError
from planning.domain.money import format_money
from planning.domain.once import cached_property
from planning.domain.text import gettext as _
from planning.models import Adoption, Reconsideration, Semester, User
from planning.services import history
from planning.services.adoptions import adoption_in_force
from planning.services.semesters import locked
from planning.services.tracing import Trace, outside_of, trace


class FollowUp:
    """Of the classes in a scope. Each part is worked out when first used."""

    def __init__(self, adoption: Adoption, semester: Semester, scope: Scope = WHOLE) -> None:
        self.adoption, self._records = adoption, semester.records.within(scope)
        self.has_changed = adoption.run.semester_fingerprint != semester.fingerprint
        plan, then = adoption.to_plan(), scope.inputs(adoption.run.inputs.thaw())
        self._adopted = Allotment(plan, then.scheme, then)
        self._current = self._adopted
        if self.has_changed:
            self._current = Allotment(plan, then.scheme, scope.inputs(semester.load_inputs()))

    @cached_property
    def then(self) -> Figures:
        return figures_of(self._adopted)

    @cached_property
    def now(self) -> Figures:
        return figures_of(self._current) if self.has_changed else self.then

    @cached_property
    def change(self) -> Decimal | None:
        return difference(self.then, self.now)

    @cached_property
    def _outside(self) -> list[Trace]:
        return outside_of(self._current.today.courses, self._records)

    @cached_property
    def classes(self) -> list[Move]:
        """Every class of either day."""
        then = self._adopted.today
        return moves_of(then, self._current, trace(then.courses, self._current.today.courses, self._outside))

    @cached_property
    def moves(self) -> list[Move]:
        return [move for move in self.classes if move.kind is not Kind.SAME] if self.has_changed else []

    @cached_property
    def tallies(self) -> list[Tally]:
        return tallies_of(self.moves)

    @property
    def remainder(self) -> Decimal | None:
        return None if self.change is None else remainder(self.change, self.tallies)

    @cached_property
    def edges(self) -> list[Edge]:
        classes = dict.fromkeys(section.place for section in self._outside)
        return edges_of(self._current, (taught for taught in classes if isinstance(taught, Unplanned)))

    def shows_profit_to(self, user: User) -> bool:
        days = (self._adopted.today, self._current.today)
        return user.may_see_pay or not any(is_one_teachers_pay(inputs.courses) for inputs in days)


def decision_in_force(adoption: Adoption, semester: Semester) -> Reconsideration | None:
    """Keeping holds for the enrolment that was seen. Planning again holds until a plan is adopted or kept."""
    if adoption.run.semester_fingerprint == semester.fingerprint:
        return None
    latest = adoption.reconsiderations.select_related("decided_by").first()
    return latest if latest and (not latest.kept or latest.semester_fingerprint == semester.fingerprint) else None


def seen_token(adoption: Adoption, semester: Semester) -> str:
    return f"{adoption.pk}:{semester.fingerprint}"


def reconsider(*, semester: Semester, keep: bool, seen: str, user: User, note: str = "") -> Reconsideration:
    """`seen` is the `seen_token` of what the user looked at."""
    with locked(semester.pk) as current:
        adoption = adoption_in_force(current)
        if adoption is None or seen != seen_token(adoption, current):
            raise PlanningError(
                _("Nothing was recorded, because the semester or its plan changed meanwhile. Look again, then decide.")
            )
        follow_up = FollowUp(adoption, current)
        if not follow_up.has_changed:
            raise PlanningError(_("Nothing has changed since this plan was found, so there is nothing to decide."))
        decision = {"kept": keep, "semester_fingerprint": current.fingerprint, "note": note, "decided_by": user}
        latest = adoption.reconsiderations.first()
        # A double click is one decision.
        if latest and all(getattr(latest, name) == value for name, value in decision.items()):
            return latest
        then, now = follow_up.then, follow_up.now
        entry = history.Entry(
            _("Plan"),
            _("Kept on today's enrolment") if keep else _("To be planned again"),
            format_money(then.profit, then.currency),
            format_money(now.profit, now.currency),
            free_of_pay=True,
        )
        history.record([entry], user=user, semester=current)
        return adoption.reconsiderations.create(course_count=now.classes, profit=now.profit, **decision)
