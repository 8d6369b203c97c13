from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.money import exact, format_money
from planning.domain.model.plans import Front, Plan
from planning.domain.model.problem import Problem
from planning.forms.common.fields import AmountField, expect_currency


class BudgetForm(forms.Form):
    budget = AmountField(label=_("What can you spend on wages?"), required=False)

    def __init__(self, data: Any, *, front: Front, problem: Problem, currency: str) -> None:
        super().__init__(data)
        self.front, self.problem = front, problem
        least, most = (format_money(problem.wages(front[end].by_group), currency) for end in (0, -1))
        self.least = least
        self.fields["budget"].widget.attrs["inputmode"] = "text"  # A phone's number pad cannot type “million”.
        expect_currency(self, currency)
        hint = gettext("The plans cost from %(least)s to %(most)s.")
        self.fields["budget"].help_text = hint % {"least": least, "most": most}

    @exact
    def clean_budget(self) -> Plan | None:
        if (budget := self.cleaned_data["budget"]) is None:
            return None
        if plan := self.front.with_at_least_profit(self.problem.left_for_wages - budget):
            return plan
        raise ValidationError(gettext("No plan costs so little. The cheapest needs %(least)s.") % {"least": self.least})

    def plan(self) -> Plan | None:
        """The one with most sessions within the budget, if one was given."""
        return self.cleaned_data["budget"] if self.is_valid() else None
