"""A semester's size bands, degrees, categories and minimum sizes."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.common.checks import check_amount, check_sessions
from planning.domain.common.errors import PlanningError
from planning.domain.common.limits import MAX_STUDENTS
from planning.domain.model.minimum_sizes import MOST_RULES, MinimumSize, check_minimum_sizes
from planning.domain.model.rates import rate_labels
from planning.domain.model.scheme import NAMED_AXES, Scheme, shown_name
from planning.forms.common.fields import AmountField, NameField, as_validation_error, expect_currency
from planning.forms.editing.semesters import SchemeFields
from planning.models import Semester
from planning.services.policy.classification import NewClassification, names_in_use

_SPARE_ROWS = 3
_RATE = "rate-"


class PolicyForm(SchemeFields):
    """What becomes of a name that is gone, and the rates that are lacking, are asked for once they are known."""

    def __init__(self, data: Any, *, semester: Semester, with_pay: bool) -> None:
        super().__init__(data)
        self.semester, self.with_pay, scheme = semester, with_pay, semester.scheme
        self.show_scheme(scheme, translated=True)
        typed = (
            [row for row in range(MOST_RULES) if data.get(f"level-{row}") or data.get(f"size-{row}")] if data else []
        )
        self.row_count = min(MOST_RULES, max(len(scheme.minimum_sizes), max(typed, default=-1) + 1) + _SPARE_ROWS)
        for row in range(self.row_count):
            self._add_row(row, scheme.minimum_sizes[row] if row < len(scheme.minimum_sizes) else None)
        self.proposal = NewClassification(scheme)

    def _add_row(self, row: int, rule: MinimumSize | None) -> None:
        level = NameField(required=False, initial=rule and rule.level)
        size = forms.IntegerField(required=False, min_value=0, max_value=MAX_STUDENTS, initial=rule and rule.students)
        words = {"row": row + 1}
        level.widget.attrs |= {"list": "levels", "autocomplete": "off", "aria-label": _("Level in row %(row)d") % words}
        size.widget.attrs |= {"aria-label": _("Minimum size in row %(row)d") % words}
        self.fields |= {f"level-{row}": level, f"size-{row}": size}

    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"level-{row}"], self[f"size-{row}"]) for row in range(self.row_count)]

    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(("becomes-", _RATE))]

    def _minimum_sizes(self) -> Iterator[MinimumSize]:
        rules: list[MinimumSize] = []
        for row in range(self.row_count):
            level, size = self.cleaned_data.get(f"level-{row}"), self.cleaned_data.get(f"size-{row}")
            if f"size-{row}" in self.errors or (not level and size is None):
                continue
            if size is None:
                self.add_error(f"size-{row}", _("Give the fewest students of a full-size class, or 0 to exempt it."))
                continue
            try:
                check_minimum_sizes([*rules, rule := MinimumSize(level or "", size)])
            except PlanningError as error:
                self.add_error(f"level-{row}", str(error))
            else:
                rules.append(rule)
                yield rule

    def clean(self) -> None:
        rules = tuple(self._minimum_sizes())
        if self.errors:
            return
        old = self.semester.scheme
        with as_validation_error():
            scheme = self.typed_scheme(old, rules)
        successors = {
            (axis, name): successor
            for axis in NAMED_AXES
            for name in old.names_on(axis)
            if not scheme.position_of(axis, name) and (successor := self._successor(axis, name, scheme))
        }
        self.proposal = NewClassification(scheme, successors, self._typed_rates(scheme))

    def _successor(self, axis: str, name: str, scheme: Scheme) -> str:
        """A new name on the line of one that is gone is taken for its new name, until the user says otherwise."""
        old_names, names = self.semester.scheme.names_on(axis), scheme.names_on(axis)
        position, in_use = old_names.index(name), name in names_in_use(self.semester, axis)
        key = f"becomes-{axis}-{position + 1}"
        renamed = next((one for one in names[position : position + 1] if one not in old_names), "")
        answer: str = self.data.get(key, renamed)
        answer = answer if answer in names or (key in self.data and not answer and not in_use) else renamed
        self.fields[key] = forms.ChoiceField(
            label=_("“%(name)s” becomes") % {"name": shown_name(name)},
            choices=[("", _("Choose…") if in_use else _("Nothing")), *((one, shown_name(one)) for one in names)],
            required=False,
        )
        self.data = {**dict(self.data.items()), key: answer}
        if in_use and not answer:
            self.add_error(key, _("Sections have “%(name)s”. Say what it becomes.") % {"name": shown_name(name)})
        return answer

    def ask_for_rates(self, labels: Mapping[str, str]) -> None:
        for key, label in labels.items():
            if self.with_pay or not key.startswith("wage"):
                check = check_sessions if key.startswith("sessions") else check_amount
                self.fields[_RATE + key] = AmountField(label=label, required=False, check=check)
        expect_currency(self, self.semester.currency)

    def _typed_rates(self, scheme: Scheme) -> dict[str, Decimal]:
        self.ask_for_rates({key: label for key, label in rate_labels(scheme).items() if _RATE + key in self.data})
        rates = {}
        for name in (name for name in self.fields if name.startswith(_RATE)):
            try:
                if (rate := self.fields[name].clean(self.data[name])) is not None:
                    rates[name.removeprefix(_RATE)] = Decimal(rate)
            except forms.ValidationError as error:
                self.add_error(name, error)
        return rates
