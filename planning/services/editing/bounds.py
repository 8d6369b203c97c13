"""Editing bounds. The bounds page and the admin both check and save through here."""

from collections.abc import Mapping
from dataclasses import replace

from django.db import transaction

from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group
from planning.models import Bound, Semester, User
from planning.services import history
from planning.services.editing.semesters import after_edit
from planning.services.locks import begin_edit
from planning.services.permissions import Right


def check_bounds(inputs: Inputs, changed: Mapping[Group, Bounds]) -> None:
    """Raise a ContradictoryBoundsError if no plan could keep these bounds."""
    # Every command loads the admin, which needs this module but rarely the solver and its pandas.
    from planning.solver.front import check_solvable

    if inputs.courses:
        check_solvable(build_problem(replace(inputs, bounds={**inputs.bounds, **changed})))


@transaction.atomic
def save_bounds(*, semester: Semester, bounds: Mapping[Group, Bounds], user: User) -> None:
    begin_edit(semester, user, Right.PLAN)
    stored = {bound.group: bound for bound in semester.bounds.all()}
    entries: list[history.Entry] = []
    for group, ends in bounds.items():
        bound = stored.get(group.id) or Bound(semester=semester, group=group.id)
        if bound.ends != ends:
            subject = _("Bounds of %(group)s") % {"group": bound}
            entries += history.differences(Bound, subject, bound.ends._asdict(), ends._asdict())
            bound.lower, bound.upper = ends
            bound.save()
    history.record(entries, user=user, semester=semester)
    after_edit(semester)
