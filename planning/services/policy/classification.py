"""Changing a semester's bands, degrees, categories and minimum sizes, and seeing first what that would do."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from planning.domain.classes.forming import Standing, band_of_class, lacking, standing_of
from planning.domain.classes.joining import taught_together
from planning.domain.classes.reclassification import Reclassification, succeeding
from planning.domain.classes.sections import Section
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import plain
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.model import snapshot
from planning.domain.model.rates import Rates, rate_key, rate_label
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.size_limits import too_many_groups
from planning.models import Semester, User
from planning.models.stored import IncompleteRecordError
from planning.services import history
from planning.services.editing.filling import refill
from planning.services.editing.rates import store_rates
from planning.services.editing.semesters import after_edit
from planning.services.locks import begin_edit
from planning.services.permissions import Right, require
from planning.services.policy.carrying import carry_over
from planning.services.policy.preview import ClassificationPreview, State, compare_states


@dataclass(frozen=True)
class NewClassification:
    scheme: Scheme
    # From an axis and a name that is gone to the name in its place.
    successors: Mapping[tuple[str, str], str] = field(default_factory=dict)
    rates: Rates = field(default_factory=dict)  # Those that the new classification needs and the table lacks.

    def token(self, semester: Semester) -> str:
        """Changes whenever saving would do something other than the preview showed."""
        asked = [self.scheme.to_json(), sorted(self.successors.items()), {k: plain(v) for k, v in self.rates.items()}]
        sizes = list(semester.records.values_list("students", "level", "code"))
        return snapshot.fingerprint({"state": [semester.fingerprint, semester.rate_table, sizes, asked]})


class IncompleteClassesError(PlanningError):
    """Classes would become small that lack something."""

    def __init__(self, rates: dict[str, str], sections: dict[int, Section]) -> None:
        super().__init__(_("Nothing was saved, because some classes would be small and lack a value."))
        self.rates = rates  # The labels of those that the rate table lacks, by key.
        self.sections = sections  # Those that lack a value of their own, by record id.


@transaction.atomic
def save_classification(*, semester: Semester, proposal: NewClassification, user: User) -> ClassificationPreview:
    """Returns what moved. Raises IncompleteClassesError or another PlanningError, and then saves nothing."""
    begin_edit(semester, user, Right.PLAN)
    if any(key.startswith("wage") for key in proposal.rates):
        require(user, Right.SEE_PAY)
    before, old = State.of(semester), semester.scheme
    change = Reclassification(old, succeeding(old, proposal.scheme, proposal.successors))
    _check_successors(semester, change)
    if change.new == old:
        return compare_states(before, before, change)
    changed = Semester.objects.get(pk=semester.pk)  # The caller's object stays as it is if this is rolled back.
    if replace(change.new, minimum_sizes=old.minimum_sizes) != old:
        carry_over(changed, change)
        changed.classification |= {"changed_at": timezone.now().isoformat()}
    changed.set_scheme(change.new)
    changed.save()
    history.record(_entries(old, change.new), user=user, semester=changed)
    rates: dict[str, Decimal] = {**proposal.rates, **changed.rates}
    store_rates(semester=changed, rates=rates, user=user)
    refill(semester=changed, user=user)
    try:
        after_edit(changed)
    except IncompleteRecordError:
        raise _what_is_lacking(changed) from None
    after = State.of(changed)
    if reason := too_many_groups(after.courses.values()):
        raise PlanningError(reason)
    preview = compare_states(before, after, change)
    begin_edit(semester, user)
    return preview


@transaction.atomic
def preview_classification(*, semester: Semester, proposal: NewClassification, user: User) -> ClassificationPreview:
    """It saves and rolls back, so that it shows exactly what saving gives."""
    preview = save_classification(semester=Semester.objects.get(pk=semester.pk), proposal=proposal, user=user)
    transaction.set_rollback(True)
    return preview


def names_in_use(semester: Semester, axis: str) -> set[str]:
    positions = semester.records.order_by().values_list(axis, flat=True).distinct()
    return {semester.scheme.names_on(axis)[position - 1] for position in positions if position}


def _check_successors(semester: Semester, change: Reclassification) -> None:
    for axis in change.successors:
        for name in sorted(names_in_use(semester, axis)):
            if not change.new.position_of(axis, name):
                raise PlanningError(_("Sections have “%(name)s”. Say what it becomes.") % {"name": name})


def _what_is_lacking(semester: Semester) -> IncompleteClassesError:
    stored, scheme = semester.stored_sections(), semester.scheme
    rates, sections = {}, {}
    for positions in taught_together(stored.sections):
        members = [stored.sections[at] for at in positions]
        if standing_of(members, scheme) is not Standing.PLANNED:
            continue
        band = band_of_class(members, scheme) or 0
        for at, section in zip(positions, members, strict=True):
            for kind in lacking(section) if section.earns else ():
                if kind in section.from_rates and section.degree and section.category:
                    group = Group(band, section.degree, section.category)
                    rates[rate_key(kind, group)] = rate_label(kind, group, scheme)
                else:
                    sections[stored.ids[at]] = section
    return IncompleteClassesError(dict(sorted(rates.items())), sections)


def _entries(old: Scheme, new: Scheme) -> Iterator[history.Entry]:
    def described(scheme: Scheme) -> dict[str, list[str]]:
        return {
            _("Size bands"): [band.span for band in scheme.bands],
            _("Degrees"): list(scheme.degree_names),
            _("Categories"): list(scheme.category_names),
            _("Minimum sizes"): [f"{level}: {students}" for level, students in scheme.minimum_sizes] or [_("none")],
        }

    for (label, before), after in zip(described(old).items(), described(new).values(), strict=True):
        if before != after:
            yield history.Entry(_("Classification"), label, joined("; ", before), joined("; ", after), free_of_pay=True)
