"""Choosing how sessions are counted."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models.functions import Coalesce

from planning.domain.common.translation import gettext as _
from planning.domain.model import ahp
from planning.domain.model.inputs import Counting
from planning.domain.model.scheme import Group, in_table_order
from planning.models import Semester, User
from planning.services import history
from planning.services.editing.semesters import after_edit
from planning.services.locks import begin_edit
from planning.services.permissions import Right


def groups_with_courses(semester: Semester) -> set[Group]:
    kinds = semester.courses.order_by().values_list(Coalesce("class_size", "students"), "minimum", "degree", "category")
    band_of = semester.scheme.band_of
    return {Group(band_of(size, least) or 0, degree, category) for size, least, degree, category in kinds.distinct()}


@transaction.atomic
def save_weights(
    *, semester: Semester, counting: Counting, typed: Mapping[Group, int], judgements: ahp.Judgements, user: User
) -> None:
    """Typed weights and comparisons are both kept, so that switching between the two loses neither."""
    begin_edit(semester, user, Right.PLAN)
    before = semester.weighting
    semester.counting = counting.value
    semester.weights = {group.id: weight for group, weight in typed.items()}
    semester.judgements = {key: str(ratio) for key, ratio in judgements.items() if ratio != 1}
    # Stored, so that a later release's arithmetic cannot move a weight under an earlier result.
    derived = ahp.group_weights(semester.scheme, judgements) if counting is Counting.AHP else {}
    semester.compared_weights = {group.id: weight for group, weight in derived.items()}
    semester.save()
    after = semester.weighting
    entries = []
    if before.counting != counting:
        entries.append(history.Entry(_("Weights"), _("Sessions are counted"), before.counting.label, counting.label))
    for group in in_table_order(groups_with_courses(semester)) if after.by_group or before.counting == counting else ():
        old, new = (weighting.by_group.get(group, 1) for weighting in (before, after))
        if old != new:
            entries.append(history.Entry(_("Weights"), semester.scheme.label(group), str(old), str(new)))
    history.record(entries, user=user, semester=semester)
    after_edit(semester)
