"""The adopted plan on today's enrolment, and the decision to keep it or to plan again."""

from collections import defaultdict
from dataclasses import replace
from decimal import Decimal

from planning.domain.classes.departments import WHOLE, Scope, is_one_teachers_pay
from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO, exact, format_money
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.enrolment.describing import described
from planning.domain.enrolment.edges import Edge, edges_of
from planning.domain.enrolment.figures import Figures, MoveTotal, difference, figures_of, remainder, tallies_of
from planning.domain.enrolment.moves import Move, MoveKind, UnplannedClass, in_order, moves_between
from planning.domain.handouts.amendments import AmendedSection, shown_to
from planning.domain.handouts.editions import UNLISTED, EditionContent, FrozenAllotment, ListedSection
from planning.domain.handouts.section_states import states_of
from planning.domain.model.ledger import Line, LineKind, totals_of
from planning.models import Adoption, Edition, Reconsideration, Semester, User
from planning.services import history
from planning.services.after_adoption.editions import (
    changes_between,
    content_of,
    is_behind,
    next_edition,
    todays_content,
)
from planning.services.after_adoption.tracing import Trace, sections_outside, todays_inputs, trace_lines
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import editions_of, require_open_count


class FollowUp:
    """Of the classes in a scope, today or as in `content`. After the census, today's classes are those of the census.

    Each part is worked out when first used.
    """

    def __init__(
        self, adoption: Adoption, semester: Semester, scope: Scope = WHOLE, content: EditionContent | None = None
    ) -> None:
        self.adoption, self._semester, self._scope = adoption, semester, scope
        self.latest = editions_of(semester).filter(adoption=adoption).first()
        self.census = self.latest if self.latest and self.latest.closes_count else None
        self._frozen = content or (self.census.content if self.census else None)
        self.has_changed = bool(self._frozen) or adoption.run.semester_fingerprint != semester.fingerprint
        plan, then = adoption.to_plan(), adoption.run.inputs.thaw()
        self.adopted = self.current = Allotment(plan, then.scheme, scope.inputs(then))
        self._today = then
        if self._frozen:
            self.current = FrozenAllotment(plan, then.scheme, scope.inputs(self._frozen.inputs), self._frozen)
        elif self.has_changed:
            self._today = todays_inputs(then, semester)
            self.current = Allotment(plan, then.scheme, scope.inputs(self._today))

    @cached_property
    def _content(self) -> EditionContent:
        """Of the whole institute."""
        return self._frozen or content_of(replace(self.adopted, today=self._today), self._semester)

    @cached_property
    def is_behind(self) -> bool:
        """Whether the latest edition lacks something, so that keeping the plan would make another."""
        return bool(self.latest and not self._frozen and is_behind(self.latest, self._content, self._semester))

    @cached_property
    def pending(self) -> list[AmendedSection]:
        """What the next edition would tell the registrar. After the census, that takes a reopening."""
        if self.latest is None or not (self.census or self.is_behind):
            return []
        today = todays_content(self.adoption, self._semester) if self.census else self._content
        changes = shown_to(changes_between(self.latest.content, today), self._scope)
        return [change for change in changes if not change.is_pay_only]

    @cached_property
    def top_up_lines(self) -> list[Line]:
        """What the rule for pay added at the census."""
        states = states_of(self._frozen) if self._frozen and self._frozen.top_ups else ()
        return [
            Line(
                LineKind.TOP_UP,
                state.section.name,
                state.section.section_id,
                one.teacher,
                state.department,
                wages=one.amount,
            )
            for state in states
            if state.department in self._scope
            for one in state.top_ups
        ]

    @property
    def topped_up(self) -> Decimal:
        return totals_of(self.top_up_lines).wages

    @cached_property
    def then(self) -> Figures:
        return figures_of(self.adopted)

    @cached_property
    @exact
    def now(self) -> Figures:
        figures = figures_of(self.current) if self.has_changed else self.then
        return figures._replace(profit=figures.profit - self.topped_up)

    @cached_property
    def change(self) -> Decimal | None:
        return difference(self.then, self.now)

    @cached_property
    def _outside(self) -> list[Trace]:
        if self._frozen is None:
            return sections_outside(self.current.lines, self._semester.records.within(self._scope))
        listed = (one.section for one in states_of(self._frozen) if one.course is None and not one.is_cancelled)
        return [_trace(one) for one in listed if one.department in self._scope and one.standing != UNLISTED]

    @cached_property
    def classes(self) -> list[Move]:
        """Every class of either day."""
        found = trace_lines(self.adopted.lines, self.current.lines, self._outside)
        moves = moves_between(self.adopted, self.current, found)
        kinds = {move.kind for move in moves}
        adopted = self.adoption.editions.filter(kind=Edition.Kind.ADOPTED).first() if MoveKind.NEW in kinds else None
        # Only a part of the institute can lose a class to another department.
        now = self._content.listing if MoveKind.REMOVED in kinds and not self._scope.is_whole else ()
        return in_order(described(moves, adopted.listing if adopted else (), now))

    @cached_property
    def moves(self) -> list[Move]:
        return [move for move in self.classes if move.kind is not MoveKind.SAME] if self.has_changed else []

    @cached_property
    def tallies(self) -> list[MoveTotal]:
        return tallies_of(self.moves)

    @property
    def has_merges_outside(self) -> bool:
        return any(move.leaves_figures for move in self.moves)

    @property
    @exact
    def remainder(self) -> Decimal | None:
        return None if self.change is None else remainder(self.change + self.topped_up, self.tallies)

    @cached_property
    def edges(self) -> list[Edge]:
        if self._frozen:
            return []
        classes = dict.fromkeys(section.place for section in self._outside)
        return edges_of(self.current, (taught for taught in classes if isinstance(taught, UnplannedClass)))

    @cached_property
    @exact
    def gives_pay_away(self) -> bool:
        """Whether the wages of either day, or the difference between them, are one teacher's."""
        then, now = ([line for line in day.lines if line.is_paid] for day in (self.adopted, self.current))
        wages: dict[tuple[str, str, str], Decimal] = defaultdict(lambda: ZERO)
        for sign, lines in ((-1, then), (1, now)):
            for line in lines:
                wages[line.name, line.section_id, line.teacher] += sign * line.wages
        changed = [Line(LineKind.PLANNED, *names) for names, difference in wages.items() if difference]
        top_ups = [Line(LineKind.PLANNED, teacher=one.teacher) for one in self._frozen.top_ups] if self._frozen else []
        return any(map(is_one_teachers_pay, (then, now, changed, top_ups, self.top_up_lines)))

    def shows_profit_to(self, user: User) -> bool:
        return user.may_see_pay or not self.gives_pay_away


def _trace(section: ListedSection) -> Trace:
    taught = UnplannedClass(*section[:4], section.class_size or section.students, section.standing, None, None, None)
    return Trace(
        section.name, section.section_id, "" if section.class_size else section.teacher, section.students, taught
    )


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
    require(user, Right.ADOPT if keep else Right.DECIDE)
    with locked(semester.pk) as current:
        adoption = adoption_in_force(current)
        if adoption is None or seen != seen_token(adoption, current):
            raise PlanningError(
                _("Nothing was recorded, because the semester or its plan changed meanwhile. Look again, then decide.")
            )
        require_open_count(current)
        follow_up = FollowUp(adoption, current)
        if not (follow_up.has_changed or follow_up.is_behind):
            raise PlanningError(_("Nothing has changed since this plan was found, so there is nothing to decide."))
        decision = {"kept": keep, "semester_fingerprint": current.fingerprint, "note": note, "decided_by": user}
        latest = adoption.reconsiderations.first()
        # A double click is one decision.
        is_repeated = latest and all(getattr(latest, name) == value for name, value in decision.items())
        if latest and is_repeated and not (keep and follow_up.is_behind):
            return latest
        then, now = follow_up.then, follow_up.now
        entry = history.Entry(
            _("Plan"),
            _("Kept on today's enrolment") if keep else _("To be planned again"),
            format_money(then.profit, then.currency),
            format_money(now.profit, now.currency),
            free_of_pay=not follow_up.gives_pay_away,
        )
        history.record([entry], user=user, semester=current)
        if keep:
            next_edition(semester=current, kind=Edition.Kind.KEPT, user=user, note=note)
        return adoption.reconsiderations.create(course_count=now.classes, profit=now.profit, **decision)
