from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.common.checks import check_amount, check_sessions
from planning.domain.model.rates import Rates, rate_key, rate_labels
from planning.domain.model.scheme import Group, Scheme
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import AmountField
from planning.forms.common.group_grid import CategoryGrid, group_grids
from planning.forms.common.simple_form import SharedBox, SimpleForm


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

    def simple_money(self) -> SimpleForm:
        """One fee, and a wage for each degree."""
        groups = list(self.scheme.groups())
        boxes = [self._shared(_("Fee"), "fee", groups)] if "fee" in self.kinds else []
        for degree, name in enumerate(self.scheme.degree_names if "wage" in self.kinds else (), start=1):
            label = _("Wage, %(degree)s") % {"degree": name}
            boxes.append(self._shared(label, "wage", (group for group in groups if group.degree == degree)))
        return SimpleForm([(box.label, [box]) for box in boxes])

    def simple_sessions(self) -> SimpleForm:
        """One number for each band."""
        rows = []
        for position, band in enumerate(self.scheme.band_labels, start=1):
            groups = (group for group in self.scheme.groups() if group.band == position)
            label = _("Approved sessions for %(group)s") % {"group": band}
            rows.append((band, [self._shared(label, "sessions", groups)]))
        return SimpleForm(rows)

    def _shared(self, label: str, kind: str, groups: Iterable[Group]) -> SharedBox:
        return SharedBox(label, [self[key] for key in dict.fromkeys(rate_key(kind, group) for group in groups)])
