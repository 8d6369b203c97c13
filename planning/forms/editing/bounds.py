from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.problem import GroupTotals, Problem, build_problem
from planning.domain.model.scheme import Group
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import SessionsField
from planning.forms.common.group_grid import CategoryGrid, group_grids
from planning.forms.common.simple_form import SharedBox, SimpleForm
from planning.models import Semester
from planning.services.editing.bounds import check_bounds
from planning.services.editing.semesters import RULES
from planning.solver.repair import ContradictoryBoundsError


def _label(end: str, group: str) -> str:
    return (_("Minimum for %(group)s") if end == "lower" else _("Maximum for %(group)s")) % {"group": group}


class BoundsFields(forms.BaseForm):
    """A minimum and a maximum for each group of a problem, whose own bounds show as placeholders."""

    problem: Problem

    def add_bounds_fields(self, problem: Problem, initial: Mapping[Group, Bounds]) -> None:
        self.problem = problem
        for totals in problem.groups:
            for end, value in initial.get(totals.group, Bounds())._asdict().items():
                self.fields[f"{end}-{totals.group.id}"] = SessionsField(
                    label=_label(end, totals.label), placeholder=getattr(totals, end), initial=value
                )

    def cleaned_bounds(self) -> dict[Group, Bounds]:
        return {
            group: Bounds(*(self.cleaned_data[f"{end}-{group.id}"] for end in Bounds._fields))
            for group in self.problem.by_group
        }

    def bounds_grids(self) -> list[CategoryGrid]:
        excepted = {totals.group: totals for totals in self.problem.excepted}

        def cell(group: Group) -> dict[str, Any] | None:
            if group not in self.problem.by_group:
                return {"excepted": excepted[group]} if group in excepted else None
            return {
                "totals": self.problem.by_group[group],
                **{end: self[f"{end}-{group.id}"] for end in Bounds._fields},
            }

        return group_grids(self.problem.scheme, cell)


class BoundsForm(GuardedForm, BoundsFields, forms.ModelForm[Semester]):
    class Meta:
        model = Semester
        fields = RULES

    def __init__(self, data: Any, *, instance: Semester, inputs: Inputs) -> None:
        super().__init__(data, instance=instance)
        self.inputs = inputs
        self.contradiction: ContradictoryBoundsError | None = None
        self.add_bounds_fields(build_problem(replace(inputs, bounds={})), inputs.bounds)

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        rules = Semester(**{name: self.cleaned_data[name] for name in RULES}).rules
        try:
            check_bounds(replace(self.inputs, rules=rules), self.cleaned_bounds())
        except PlanningError as error:
            self.contradiction = error if isinstance(error, ContradictoryBoundsError) else None
            self.add_error(None, str(error))

    def simple_bounds(self) -> SimpleForm:
        """A minimum and a maximum for each band."""
        rows = []
        for position, band in enumerate(self.problem.scheme.band_labels, start=1):
            if groups := [totals for totals in self.problem.groups if totals.group.band == position]:
                rows.append((band, [self._shared(end, band, groups) for end in Bounds._fields]))
        return SimpleForm(rows, (_("Class size"), _("Minimum"), _("Maximum")))

    def _shared(self, end: str, band: str, groups: list[GroupTotals]) -> SharedBox:
        defaults = [getattr(totals, end) for totals in groups]
        ends = {"fewest": min(defaults), "most": max(defaults)}
        placeholder = _("%(fewest)d-%(most)d") % ends if len(set(defaults)) > 1 else str(defaults[0])
        return SharedBox(_label(end, band), [self[f"{end}-{totals.group.id}"] for totals in groups], placeholder)


def with_bounds(data: Mapping[str, Any], bounds: Mapping[Group, Bounds]) -> dict[str, Any]:
    """Posted data with some groups' fields filled in."""
    filled = {key: data[key] for key in data}
    for group, ends in bounds.items():
        filled |= {f"{end}-{group.id}": "" if value is None else value for end, value in ends._asdict().items()}
    return filled
