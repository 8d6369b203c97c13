"""The assumptions of merging, and the reason to keep a class."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.charts.style import thinned
from planning.domain.common.limits import MAX_NAME_LENGTH
from planning.domain.common.money import ZERO, exact, format_money, format_number
from planning.domain.merging.assumptions import MergeAssumptions, check_loss
from planning.domain.merging.wording import usual_reasons
from planning.domain.model.plans import Front
from planning.forms.common.fields import AmountField, NameField, expect_currency
from planning.models import Semester

_PLANS_OFFERED = 300


class LossField(AmountField):
    """Always a percentage, with or without its sign: 1 is 1%, never everything."""

    def __init__(self, **options: Any) -> None:
        super().__init__(check=check_loss, **options)

    def to_python(self, value: Any) -> Any:
        return super().to_python(value and str(value).strip().strip("%٪"))

    @exact
    def prepare_value(self, value: Any) -> Any:
        return f"{super().prepare_value(value * 100)}%" if isinstance(value, Decimal) else value


class TermsForm(forms.Form):
    move_loss = LossField(
        label=_("Income lost when a class merges"),
        help_text=_("An assumption: some students will drop the course rather than move."),
    )
    cancel_fee = AmountField(
        label=_("Cancellation fee"), required=False, help_text=_("What you pay for each class that merges or closes.")
    )
    at = forms.TypedChoiceField(
        label=_("Plan to judge by"),
        coerce=int,
        empty_value=None,
        required=False,
        help_text=_("A class's wages depend on its sessions."),
    )
    allow_closing = forms.BooleanField(
        label=_("Allow closing"), required=False, help_text=_("A class may then be cancelled with nowhere to move to.")
    )
    close_loss = LossField(
        label=_("Income lost when a class closes"),
        help_text=_("An assumption: less than 100% if some students take another course instead."),
    )

    def __init__(self, data: Any, *, semester: Semester, front: Front | None, picked: int | None = None) -> None:
        at = semester.merge_settings.get("at") if picked is None else picked
        super().__init__(data, initial={**vars(semester.merge_terms), "at": at})
        expect_currency(self, semester.currency)
        unit = semester.weighting.unit
        plans = {
            sessions: gettext("%(sessions)s %(unit)s, profit %(profit)s")
            % {"sessions": format_number(sessions), "unit": unit(), "profit": format_money(profit, semester.currency)}
            for sessions, profit in (thinned(front.points(), _PLANS_OFFERED) if front else ())
        }
        if at is not None:
            plans.setdefault(at, f"{format_number(at)} {unit(at)}")
        field = self.fields["at"]
        assert isinstance(field, forms.TypedChoiceField)
        field.choices = [("", gettext("The adopted plan, or else the recommended one")), *sorted(plans.items())]
        if semester.merged_count:
            field.help_text = gettext("Applied merges keep the plan that they were judged by, until you pick another.")

    def terms(self) -> MergeAssumptions:
        given = self.cleaned_data
        return MergeAssumptions(
            given["allow_closing"], given["move_loss"], given["close_loss"], given["cancel_fee"] or ZERO
        )


class KeepForm(forms.Form):
    usual = forms.ChoiceField(label=_("Reason"), required=False)
    other = NameField(label=_("Or in your own words"), required=False, max_length=MAX_NAME_LENGTH)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        field = self.fields["usual"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", gettext("Choose a reason")), *((reason, reason) for reason in usual_reasons())]

    def clean(self) -> None:
        if not self.errors and not self.reason():
            self.add_error("usual", gettext("Choose or type a reason. The council will ask for it."))

    def reason(self) -> str:
        return ": ".join(filter(None, (self.cleaned_data.get("usual"), self.cleaned_data.get("other"))))
