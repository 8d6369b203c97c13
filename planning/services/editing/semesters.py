"""Creating, editing and deleting semesters."""

from django.db import transaction

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model import snapshot
from planning.domain.model.inputs import Bounds
from planning.models import Adoption, Bound, Semester, User
from planning.services import history
from planning.services.editing.listed_teachers import note_entries
from planning.services.editing.mergeable import count_mergeable
from planning.services.editing.standings import update_standings
from planning.services.history import Entry
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require

SETTINGS = ("name", "starts_on", "currency", "full_term_sessions", "default_overhead", "fixed_cost")
RULES = ("size_rule", "degree_rule", "degree_gap")
_DERIVED = ("fingerprint", "course_count", "teacher_entries", "mergeable_count", "merged_count", "flagged_merge_count")


def after_edit(semester: Semester) -> None:
    """Bring what is derived up to date. Every edit of a semester or its records ends with this.

    Raises IncompleteRecordError, so call it inside the edit's transaction.
    """
    update_standings(semester)
    note_entries(semester)
    situation = semester.load_situation() if semester.has_applied_merges() else None
    inputs = semester.inputs_after(situation)
    groups = {course.group for course in inputs.courses}
    Bound.objects.bulk_create(Bound(semester=semester, group=group.id) for group in sorted(groups - set(inputs.bounds)))
    idle = [group.id for group, ends in inputs.bounds.items() if group not in groups and ends == Bounds()]
    if idle:
        semester.bounds.filter(group__in=idle).delete()
    semester.fingerprint = snapshot.fingerprint(snapshot.freeze(inputs))
    semester.course_count = len(inputs.courses)
    semester.mergeable_count, semester.merged_count = count_mergeable(semester), len(inputs.applied.merges)
    semester.flagged_merge_count = len(situation.flagged) if situation else 0
    semester.save(update_fields=_DERIVED)


@transaction.atomic
def save_semester(*, semester: Semester, user: User) -> None:
    store_settings(semester=semester, user=user)
    after_edit(semester)


def store_settings(*, semester: Semester, user: User) -> None:
    """Call inside a transaction, and follow with `after_edit`."""
    require(user, Right.PLAN)
    if semester.pk:
        Semester.objects.select_for_update().get(pk=semester.pk)  # Not `begin_edit`, which would drop the edits.
        entries = history.unsaved_changes(semester, _("Settings"), (*SETTINGS, *RULES))
    else:
        entries = [Entry(_("Semester"), _("Created"))]
    semester.save()
    history.record(entries, user=user, semester=semester)


@transaction.atomic
def delete_semester(*, semester: Semester, user: User, with_adoptions: bool = False) -> None:
    begin_edit(semester, user, Right.PLAN)
    adoptions = Adoption.objects.filter(run__semester=semester)
    adopted = joined("; ", (adoption.summary for adoption in adoptions))
    if adopted and not (with_adoptions and user.is_superuser):
        raise PlanningError(
            _("This semester has an adopted plan, so it cannot be deleted unless an administrator types its name.")
        )
    history.record([Entry(_("Semester"), _("Deleted"), before=adopted)], user=user, semester=semester)
    adoptions.delete()
    semester.delete()
