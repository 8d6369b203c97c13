from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.advice.grid import Grid, build_grid
from planning.domain.common.checks import check_signed_amount, check_step
from planning.domain.model.plans import Front
from planning.forms.common.fields import AmountField, as_validation_error, expect_currency

MOST_FLOORS_ON_A_PAGE = 150


class GridForm(forms.Form):
    step = AmountField(label=_("Step between floors"), required=False, check=check_step)
    floors = forms.CharField(label=_("Or your own floors, separated by semicolons"), required=False, max_length=4000)

    def __init__(self, data: Any, *, front: Front, currency: str = "") -> None:
        super().__init__(data)
        self.front, self.currency = front, currency
        expect_currency(self, currency)
        self._grid: Grid | None = None

    def clean_floors(self) -> list[Decimal]:
        reader = AmountField(check=check_signed_amount)
        reader.currency = self.currency
        texts = [text for text in self.cleaned_data["floors"].replace(", ", ";").split(";") if text.strip()]
        floors = []
        for text in texts:
            try:
                floors.append(reader.clean(text))
            except ValidationError as error:
                raise ValidationError(f"“{text.strip()}”: {error.messages[0]}") from None
        return floors

    def clean(self) -> None:
        if self.errors:
            return
        step, floors = self.cleaned_data["step"], self.cleaned_data["floors"]
        if step and floors:
            raise ValidationError(gettext("Give a step or your own floors, but not both."))
        with as_validation_error():
            self._grid = build_grid(self.front, step=step, floors=floors or None, max_rows=MOST_FLOORS_ON_A_PAGE)

    def grid(self) -> Grid:
        """The grid that was asked for, or the default one if the form has errors."""
        return (self.is_valid() and self._grid) or build_grid(self.front)


class AdoptForm(forms.Form):
    note = forms.CharField(
        label=_("Note for the record (optional)"),
        required=False,
        max_length=2000,
        widget=forms.Textarea({"rows": 3, "dir": "auto"}),
    )
    confirmed = forms.BooleanField(label=_("I understand, and adopt this plan all the same"), required=False)
