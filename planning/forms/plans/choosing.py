from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.advice.sentences import counted
from planning.domain.common.checks import check_signed_amount, check_whole
from planning.domain.common.money import format_money
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem
from planning.domain.model.scheme import Group
from planning.forms.common.fields import AmountField, SessionsField, expect_currency
from planning.forms.common.group_grid import CategoryGrid, group_grids


class AtLeastSessionsField(AmountField):
    """Cleans to the most profitable plan that has so many sessions."""

    def __init__(self, front: Front, inputs: Inputs, **options: Any) -> None:
        super().__init__(check=check_whole, **options)
        self.front, self.inputs = front, inputs

    def clean(self, value: Any) -> Plan | None:
        if (sessions := super().clean(value)) is None:
            return None
        if plan := self.front.with_at_least_sessions(sessions):
            return plan
        most = counted(self.front.sessions[-1], self.inputs)
        raise ValidationError(gettext("No plan has so many. The most is %(most)s.") % {"most": most})


class AtLeastForm(forms.Form):
    profit = AmountField(label=_("At least this profit"), required=False, check=check_signed_amount)

    def __init__(self, data: Any, *, front: Front, inputs: Inputs) -> None:
        super().__init__(data)
        self.front, self.inputs = front, inputs
        label = gettext("At least this many %(unit)s") % {"unit": inputs.weighting.unit()}
        self.fields["sessions"] = AtLeastSessionsField(front, inputs, label=label, required=False)
        expect_currency(self, inputs.currency)

    def clean_profit(self) -> Plan | None:
        if (floor := self.cleaned_data["profit"]) is None:
            return None
        if plan := self.front.with_at_least_profit(floor):
            return plan
        top = format_money(self.front.profits[0], self.inputs.currency)
        raise ValidationError(gettext("No plan earns so much. The highest profit is %(top)s.") % {"top": top})

    def plans(self) -> dict[str, Plan]:
        self.is_valid()
        return {name: plan for name, plan in self.cleaned_data.items() if plan}


class CompareForm(forms.Form):
    def __init__(self, data: Any, *, front: Front, inputs: Inputs) -> None:
        super().__init__(data)
        labels = {"first": gettext("First plan: its %(unit)s"), "second": gettext("Second plan: its %(unit)s")}
        for name, label in labels.items():
            self.fields[name] = AtLeastSessionsField(front, inputs, label=label % {"unit": inputs.weighting.unit()})


class OwnPlanForm(forms.Form):
    def __init__(self, data: Any, *, problem: Problem, start: Mapping[Group, int]) -> None:
        super().__init__(data)
        self.problem = problem
        for group, totals in problem.by_group.items():
            label = gettext("Sessions for %(group)s") % {"group": totals.label}
            self.fields[group.id] = SessionsField(label=label, required=True, initial=start[group])

    def grids(self) -> list[CategoryGrid]:
        return group_grids(self.problem.scheme, lambda group: self[group.id] if group.id in self.fields else None)

    def sessions(self) -> dict[Group, int]:
        return {group: self.cleaned_data[group.id] for group in self.problem.by_group}
