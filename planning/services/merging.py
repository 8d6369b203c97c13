"""Deciding about merges: accepting, rejecting, keeping, applying and undoing. Call each with the semester locked."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from planning.domain.errors import PlanningError
from planning.domain.merging.case import Action, Case, Member
from planning.domain.merging.decisions import Decision, Fate, Named, Verdict
from planning.domain.merging.fitting import Arrangement
from planning.domain.merging.reasons import obstacle_text
from planning.domain.merging.snapshot import freeze_terms
from planning.domain.merging.terms import Terms
from planning.domain.merging.wording import party_title
from planning.domain.money import format_number, format_percent
from planning.models import CourseRecord, MergeDecision, Semester, User
from planning.services import history
from planning.services.history import Entry
from planning.services.merge_runs import Merging
from planning.services.semesters import after_edit


def _changed_meanwhile() -> PlanningError:
    return PlanningError(_("The semester or its merges changed in the meantime, so nothing was done. Look again."))


def _named(member: Member) -> Named:
    return Named(member.id, member.section_id, member.name)


def _store(semester: Semester, case: Case, action: Action, verdict: Verdict) -> MergeDecision:
    mover, host = case.members[action.mover], None if action.host is None else case.members[action.host]
    # Where two departments are concerned, the history names them to neither.
    department = mover.department if host is None or host.department == mover.department else ""
    return MergeDecision(
        semester=semester, verdict=verdict, mover=_named(mover), host=host and _named(host), department=department
    )


def _entry(decision: Decision, event: str) -> Entry:
    what = _("Merge into %(host)s") % {"host": party_title(decision.host)} if decision.host else _("Close")
    return Entry(party_title(decision.mover), event, "", what, decision.department, free_of_pay=True)


def _forget(fates: Iterable[Fate]) -> None:
    for fate in fates:
        MergeDecision.objects.filter(pk=fate.decision.id).delete()


def _superseded(fates: Iterable[Fate], actions: Iterable[Action]) -> list[Fate]:
    """A class has one action at most, and no action is both taken and rejected."""
    by_mover = {action.mover: action for action in actions}
    return [
        fate
        for fate in fates
        if fate.action
        and fate.action.mover in by_mover
        and (fate.decision.verdict is not Verdict.REJECTED or fate.action == by_mover[fate.action.mover])
    ]


def accept(*, semester: Semester, action: Action, user: User) -> None:
    """It is then part of every point of the front. It may be one that the search would not propose."""
    situation = Merging(semester).situation
    case = situation.case
    if action in case.accepted:
        return
    if action.mover not in case.members:
        raise _changed_meanwhile()
    if action.host is None and not case.terms.allow_closing:
        raise PlanningError(_("Closing is switched off. Allow it under the assumptions first."))
    if obstacle := Arrangement(case, case.accepted).obstacle(action):
        words = {"name": party_title(case.members[action.mover]), "reason": obstacle_text(obstacle)}
        raise PlanningError(_("That cannot be done with “%(name)s”. %(reason)s") % words)
    _forget(_superseded(situation.fates, [action]))
    stored = _store(semester, case, action, Verdict.ACCEPTED)
    stored.save()
    history.record([_entry(stored.to_decision(), _("Accepted"))], user=user, semester=semester)


def reject(*, semester: Semester, action: Action, user: User) -> None:
    situation = Merging(semester).situation
    case = situation.case
    if action in case.rejected:
        return
    if action in situation.applied or not {action.mover, action.host} - {None} <= case.members.keys():
        raise _changed_meanwhile()
    _forget(fate for fate in situation.fates if fate.action == action)
    stored = _store(semester, case, action, Verdict.REJECTED)
    stored.save()
    history.record([_entry(stored.to_decision(), _("Rejected"))], user=user, semester=semester)


def withdraw(*, semester: Semester, decision_id: int | None, user: User) -> None:
    """Takes one decision back or, without an id, undoes every applied action."""
    chosen = {"verdict": Verdict.APPLIED} if decision_id is None else {"pk": decision_id}
    stored = semester.merge_decisions.filter(**chosen)
    decisions = [one.to_decision() for one in stored]
    events = {Verdict.APPLIED: _("Undone"), Verdict.ACCEPTED: _("No longer accepted")}
    entries = [_entry(one, events.get(one.verdict, _("No longer rejected"))) for one in decisions]
    stored.delete()
    history.record(entries, user=user, semester=semester)
    after_edit(semester)


def apply_point(*, semester: Semester, variant: str, students: int, user: User) -> int:
    """Applies all the actions of the point that the user saw, and returns how many are new."""
    merging = Merging(semester)
    front, situation = merging.front, merging.situation
    if front is None or variant != merging.variant or students not in front.students:
        raise _changed_meanwhile()
    applied = set(situation.applied)
    actions = [one for one in front.actions(front.index_within(students), situation.case) if one not in applied]
    _forget(_superseded(situation.fates, actions))
    stored = MergeDecision.objects.bulk_create(
        _store(semester, situation.case, one, Verdict.APPLIED) for one in actions
    )
    history.record((_entry(one.to_decision(), _("Applied")) for one in stored), user=user, semester=semester)
    judged_by = {group.id: sessions for group, sessions in merging.pricing.reference.items()}
    semester.merge_settings |= {"judged_by": judged_by}
    semester.save(update_fields=["merge_settings"])
    after_edit(semester)
    return len(actions)


def set_keep(*, semester: Semester, record: CourseRecord, reason: str, user: User) -> None:
    """An empty reason lifts it."""
    situation = Merging(semester).situation
    if reason and any(action.mover == record.pk for action in situation.applied):
        raise PlanningError(_("This class has been merged or closed. Undo that before you keep it."))
    if reason == record.keep:
        return
    if reason:
        accepted = (fate for fate in situation.fates if fate.decision.verdict is Verdict.ACCEPTED)
        _forget(fate for fate in accepted if fate.action and fate.action.mover == record.pk)
    entry = Entry(party_title(record), _("Reason to keep"), record.keep, reason, record.department, free_of_pay=True)
    semester.records.filter(pk=record.pk).update(keep=reason)
    history.record([entry], user=user, semester=semester)
    after_edit(semester)


def save_terms(*, semester: Semester, terms: Terms, at: int | None, user: User) -> None:
    """Applied actions follow the new assumptions too. `at` names the reference plan; None is the usual one."""
    if not terms.allow_closing:
        closings = [one for one in semester.merge_decisions.exclude(verdict=Verdict.REJECTED) if one.host is None]
        if closings:
            raise PlanningError(
                _("Some closings are accepted or applied. Take them back before you switch closing off.")
            )
    before, after = _shown(semester.merge_terms, semester.merge_settings.get("at")), _shown(terms, at)
    entries = [Entry(_("Merging"), label, before[label], after[label], free_of_pay=True) for label in after]
    semester.merge_settings |= freeze_terms(terms) | {"at": at}
    semester.save(update_fields=["merge_settings"])
    history.record((entry for entry in entries if entry.before != entry.after), user=user, semester=semester)
    after_edit(semester)


def _shown(terms: Terms, at: int | None) -> dict[str, str]:
    return {
        _("Closing"): history.show("allow_closing", terms.allow_closing),
        _("Income lost when a class merges"): format_percent(terms.move_loss, 18),
        _("Income lost when a class closes"): format_percent(terms.close_loss, 18),
        _("Cancellation fee"): format_number(terms.cancel_fee),
        _("Plan to judge by"): _("default") if at is None else format_number(at),
    }
