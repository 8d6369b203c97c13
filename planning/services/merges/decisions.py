"""Deciding about merges: accepting, rejecting, keeping, applying and undoing."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number, format_percent
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import Action, MergingClass
from planning.domain.merging.decisions import Decision, DecisionKind, DecisionState
from planning.domain.merging.fitting import Arrangement, Obstacle
from planning.domain.merging.offers import joins_in
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.situation import Situation
from planning.domain.merging.snapshot import freeze_terms
from planning.domain.merging.wording import class_title
from planning.domain.model.scheme import Group
from planning.models import MergeDecision, SectionRecord, Semester, User
from planning.services import history
from planning.services.editing.classes import join_classes
from planning.services.editing.corrections import write_decided
from planning.services.editing.semesters import after_edit
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.merges.runs import Merging
from planning.services.permissions import Right, require_class


def _changed_meanwhile() -> PlanningError:
    return PlanningError(_("The semester or its merges changed in the meantime, so nothing was done. Look again."))


def _refuse(mover: MergingClass, obstacle: Obstacle | None) -> None:
    if obstacle:
        words = {"name": class_title(mover), "reason": obstacle_text(obstacle)}
        raise PlanningError(_("That cannot be done with “%(name)s”. %(reason)s") % words)


def _store(semester: Semester, situation: Situation, action: Action, verdict: DecisionKind) -> MergeDecision:
    members = situation.case.members
    mover, host = members[action.mover], None if action.host is None else members[action.host]
    # Where two departments are concerned, the history names them to neither.
    department = mover.department if host is None or host.department == mover.department else ""
    return MergeDecision(
        semester=semester,
        verdict=verdict,
        mover=situation.identity(mover.id).to_json(),
        host=situation.identity(host.id).to_json() if host else None,
        department=department,
    )


def _entry(decision: Decision, event: str) -> Entry:
    what = _("Merge into %(host)s") % {"host": class_title(decision.host)} if decision.host else _("Close")
    return Entry(class_title(decision.mover), event, "", what, decision.department, free_of_pay=True)


def _forget(fates: Iterable[DecisionState]) -> None:
    for fate in fates:
        MergeDecision.objects.filter(pk=fate.decision.id).delete()


def _save_settings(semester: Semester, **changed: object) -> None:
    semester.merge_settings |= changed
    semester.save(update_fields=["merge_settings"])


def _superseded(fates: Iterable[DecisionState], actions: Iterable[Action]) -> list[DecisionState]:
    """A class has one action at most, and no action is both taken and rejected."""
    by_mover = {action.mover: action for action in actions}
    return [
        fate
        for fate in fates
        if fate.action
        and fate.action.mover in by_mover
        and (fate.decision.verdict is not DecisionKind.REJECTED or fate.action == by_mover[fate.action.mover])
    ]


def _decide(
    semester: Semester, situation: Situation, actions: Sequence[Action], verdict: DecisionKind, user: User
) -> None:
    stored = MergeDecision.objects.bulk_create(_store(semester, situation, one, verdict) for one in actions)
    event = _("Accepted") if verdict is DecisionKind.ACCEPTED else _("Rejected")
    history.record((_entry(one.to_decision(), event) for one in stored), user=user, semester=semester)


@transaction.atomic
def accept_all(*, semester: Semester, actions: Iterable[Action], user: User) -> None:
    """They are then part of every point of the front, even those that the search would not propose.

    If one does not fit, none is accepted.
    """
    begin_edit(semester, user, Right.PLAN)
    merging = Merging(semester)
    situation, case = merging.situation, merging.situation.case
    so_far = Arrangement(case, case.accepted)
    new = [action for action in dict.fromkeys(actions) if so_far.gone.get(action.mover) != action]
    last_into = {action.host: action for action in new}
    for action in new:
        if action.mover not in case.members:
            raise _changed_meanwhile()
        if action.host is None and not case.terms.allow_closing:
            raise PlanningError(_("Closing is switched off. Allow it under the assumptions first."))
        # Only the size that a host ends with needs a number of sessions.
        is_last = last_into[action.host] == action
        _refuse(case.members[action.mover], merging.obstacle(action, so_far) if is_last else so_far.obstacle(action))
        so_far.take(action)
    _forget(_superseded(situation.fates, new))
    _decide(semester, situation, new, DecisionKind.ACCEPTED, user)


@transaction.atomic
def reject_all(*, semester: Semester, actions: Iterable[Action], user: User) -> None:
    begin_edit(semester, user, Right.PLAN)
    situation = Merging(semester).situation
    new = dict.fromkeys(action for action in actions if action not in situation.case.rejected)
    classes = {class_id for action in new for class_id in action if class_id is not None}
    if not new.keys().isdisjoint(situation.applied) or not classes <= situation.case.members.keys():
        raise _changed_meanwhile()
    _forget(fate for fate in situation.fates if fate.action in new)
    _decide(semester, situation, list(new), DecisionKind.REJECTED, user)


@transaction.atomic
def join_offered(*, semester: Semester, joins: Sequence[Collection[int]], user: User) -> None:
    """Makes one class of each of these sets of classes, which one teacher must still have at one hour."""
    begin_edit(semester, user, Right.PLAN)
    offered = {frozenset(one.id for one in join.classes) for join in joins_in(Merging(semester).situation.case)}
    if not offered.issuperset(map(frozenset, joins)):
        raise _changed_meanwhile()
    for ids in joins:
        join_classes(semester=semester, records=list(semester.records.filter(pk__in=ids)), user=user)


@transaction.atomic
def withdraw(*, semester: Semester, decision_id: int | None, user: User) -> None:
    """Takes one decision back or, without an id, undoes every applied action."""
    begin_edit(semester, user, Right.PLAN)
    chosen = {"verdict": DecisionKind.APPLIED} if decision_id is None else {"pk": decision_id}
    write_withdrawn(semester, semester.merge_decisions.filter(**chosen), user)
    after_edit(semester)


@transaction.atomic
def withdraw_all(*, semester: Semester, decision_ids: Collection[int], user: User) -> None:
    begin_edit(semester, user, Right.PLAN)
    write_withdrawn(semester, semester.merge_decisions.filter(pk__in=decision_ids), user)
    after_edit(semester)


def write_withdrawn(semester: Semester, stored: QuerySet[MergeDecision], user: User) -> None:
    """Call between `begin_edit` and `after_edit`."""
    decisions = [one.to_decision() for one in stored]
    events = {DecisionKind.APPLIED: _("Undone"), DecisionKind.ACCEPTED: _("No longer accepted")}
    entries = [_entry(one, events.get(one.verdict, _("No longer rejected"))) for one in decisions]
    stored.delete()
    if (latest := semester.merge_decisions.filter(verdict=DecisionKind.APPLIED).last()) and latest.judged_by:
        _save_settings(semester, judged_by=latest.judged_by)
    history.record(entries, user=user, semester=semester)


def actions_seen(merging: Merging, variant: str, students: int | None) -> Sequence[Action]:
    """Of the point that the user saw. Raises PlanningError if the front is no longer that one."""
    front = merging.front
    if front is None or variant != merging.variant or students is None or students not in front.students:
        raise _changed_meanwhile()
    return front.actions(front.index_within(students), merging.situation.case)


@transaction.atomic
def apply_point(*, semester: Semester, variant: str, students: int, user: User) -> int:
    """Applies all the actions of the point that the user saw, and returns how many are new."""
    begin_edit(semester, user, Right.PLAN)
    merging = Merging(semester)
    situation = merging.situation
    applied = set(situation.applied)
    actions = [one for one in actions_seen(merging, variant, students) if one not in applied]
    write_applied(semester, situation, actions, merging.pricing_of([*applied, *actions]).reference, user)
    after_edit(semester)
    return len(actions)


def write_applied(
    semester: Semester, situation: Situation, actions: Sequence[Action], reference: Mapping[Group, int], user: User
) -> None:
    """For actions that are known to fit. Call between `begin_edit` and `after_edit`."""
    _forget(_superseded(situation.fates, actions))
    stored = [_store(semester, situation, one, DecisionKind.APPLIED) for one in actions]
    judged_by = {group.id: sessions for group, sessions in reference.items()}
    for decision in stored:
        decision.judged_by = judged_by
    MergeDecision.objects.bulk_create(stored)
    history.record((_entry(one.to_decision(), _("Applied")) for one in stored), user=user, semester=semester)
    _save_settings(semester, judged_by=judged_by)


@transaction.atomic
def set_keep(*, semester: Semester, record: SectionRecord, reason: str, user: User) -> None:
    """An empty reason lifts it."""
    begin_edit(semester, user)
    require_class(user, record)
    situation = Merging(semester).situation
    if reason and any(action.mover == record.pk for action in situation.applied):
        raise PlanningError(_("This class has been merged or closed. Undo that before you keep it."))
    if reason:
        accepted = (fate for fate in situation.fates if fate.decision.verdict is DecisionKind.ACCEPTED)
        _forget(fate for fate in accepted if fate.action and fate.action.mover == record.pk)
    write_keep(semester, record.pk, reason, user)
    after_edit(semester)


def write_keep(semester: Semester, class_id: int, reason: str, user: User) -> None:
    """Call between `begin_edit` and `after_edit`."""
    record = semester.records.get(pk=class_id)
    if reason == record.keep:
        return
    write_decided(semester=semester, changed={class_id: replace(record.to_section(), keep=reason)}, user=user)
    entries = history.differences(SectionRecord, str(record), {"keep": record.keep}, {"keep": reason})
    history.record(history.of_department(record.department, entries), user=user, semester=semester)


@transaction.atomic
def save_terms(*, semester: Semester, terms: MergeAssumptions, at: int | None, user: User) -> None:
    """Applied actions follow the new assumptions too. `at` names the reference plan; None is the usual one."""
    begin_edit(semester, user, Right.PLAN)
    write_terms(semester, terms, at, user)
    after_edit(semester)


def write_terms(semester: Semester, terms: MergeAssumptions, at: int | None, user: User) -> None:
    """Call between `begin_edit` and `after_edit`."""
    if not terms.allow_closing:
        closings = [one for one in semester.merge_decisions.exclude(verdict=DecisionKind.REJECTED) if one.host is None]
        if closings:
            raise PlanningError(
                _("Some closings are accepted or applied. Take them back before you switch closing off.")
            )
    merging = Merging(semester)
    before, after = _shown(semester.merge_terms, merging.picked_total), _shown(terms, at)
    entries = [Entry(_("Merging"), label, before[label], after[label], free_of_pay=True) for label in after]
    if at != merging.picked_total:
        _judge_by(merging, at)
    _save_settings(semester, **freeze_terms(terms))
    history.record((entry for entry in entries if entry.before != entry.after), user=user, semester=semester)


def _judge_by(merging: Merging, at: int | None) -> None:
    semester = merging.semester
    applied = semester.merge_decisions.filter(verdict=DecisionKind.APPLIED)
    plan = merging.reference_for(at) if at is not None or applied.exists() else None
    _save_settings(semester, at=at, picked=None if at is None else plan)
    if applied.update(judged_by=plan):
        _save_settings(semester, judged_by=plan)


def _shown(terms: MergeAssumptions, at: int | None) -> dict[str, str]:
    return {
        _("Closing"): history.show("allow_closing", terms.allow_closing),
        _("Income lost when a class merges"): format_percent(terms.move_loss, 18),
        _("Income lost when a class closes"): format_percent(terms.close_loss, 18),
        _("Cancellation fee"): format_number(terms.cancel_fee),
        _("Plan to judge by"): _("default") if at is None else format_number(at),
    }
