from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.checks import check_signed_amount
from planning.domain.common.money import format_money
from planning.domain.forecast.profit import ProfitForecast
from planning.domain.forecast.progress import check_expected_total
from planning.domain.model.plans import Front, Plan
from planning.forms.common.fields import AmountField, expect_currency


class ExpectedTotalForm(forms.Form):
    expected_total = AmountField(
        label=_("Expected final enrolment"),
        help_text=_("Over all sections of the listing. Leave it empty to expect as many as in the like term."),
        required=False,
        check=check_expected_total,
    )


class SafeProfitForm(forms.Form):
    """Cleans to the plan with most sessions that keeps the profit in nine of ten cases."""

    safe_profit = AmountField(label=_("This profit in 9 of 10 cases"), required=False, check=check_signed_amount)

    def __init__(self, data: Any, *, front: Front, profit: ProfitForecast) -> None:
        super().__init__(data)
        self.front, self.profit = front, profit
        expect_currency(self, profit.inputs.currency)

    def clean_safe_profit(self) -> Plan | None:
        if (floor := self.cleaned_data["safe_profit"]) is None:
            return None
        if plan := self.profit.keeping(floor, self.front):
            return plan
        low = format_money(self.profit.range_of(self.front[0]).low, self.profit.inputs.currency)
        message = gettext("No plan keeps so much in 9 of 10 cases. The most profitable one keeps %(low)s.")
        raise ValidationError(message % {"low": low})

    def plan(self) -> Plan | None:
        return self.cleaned_data["safe_profit"] if self.is_valid() else None
