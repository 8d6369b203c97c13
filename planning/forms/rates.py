from decimal import Decimal
from typing import Any

from django import forms

from planning.domain.rates import Rates, rate_key, rate_labels
from planning.domain.scheme import Group, Scheme
from planning.domain.values import check_amount, check_sessions
from planning.forms.fields import AmountField
from planning.forms.group_grid import CategoryGrid, group_grids
from planning.forms.guard import GuardedForm


class RatesForm(GuardedForm, forms.Form):
    def __init__(self, data: Any, *, scheme: Scheme, rates: Rates, kinds: tuple[str, ...]) -> None:
        super().__init__(data, initial=dict(rates))
        self.scheme, self.kinds, self.stored = scheme, kinds, rates
        for key, label in rate_labels(scheme).items():
            kind = key.partition(".")[0]
            if kind in kinds:
                check = check_sessions if kind == "sessions" else check_amount
                self.fields[key] = AmountField(label=label, required=False, check=check)
                self.fields[key].widget.attrs["aria-label"] = label

    def rates(self) -> dict[str, Decimal]:
        merged = {**self.stored, **self.cleaned_data}
        return {key: Decimal(rate) for key, rate in merged.items() if rate is not None}

    def money_rows(self) -> list[dict[str, Any]]:
        degrees = range(1, len(self.scheme.degrees) + 1) if "wage" in self.kinds else ()
        return [
            {
                "category": name,
                "fields": [self[rate_key("fee", Group(1, 1, category))] for _fee in {"fee"} & set(self.kinds)]
                + [self[rate_key("wage", Group(1, degree, category))] for degree in degrees],
            }
            for category, name in enumerate(self.scheme.category_names, start=1)
        ]

    def session_grids(self) -> list[CategoryGrid]:
        return group_grids(self.scheme, lambda group: self[rate_key("sessions", group)])
