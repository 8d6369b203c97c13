from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.classes.identity import Identity
from planning.domain.common.cached import cached_property
from planning.domain.common.checks import check_signed_amount
from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import tidy
from planning.domain.common.limits import MAX_STUDENTS
from planning.domain.common.money import rounded
from planning.domain.finance.repricing import Budget
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.problem import build_problem
from planning.domain.pipeline import SemesterData, inputs_of
from planning.domain.what_ifs.class_names import ClassNames
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges, check_change, scope_labels
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import (
    AmountField,
    NameField,
    SessionsField,
    ShareField,
    as_validation_error,
    expect_currency,
)
from planning.forms.editing.bounds import BoundsFields
from planning.forms.editing.semesters import LinesField
from planning.models import Scenario
from planning.solver.front import check_solvable
from planning.tables.cells import latin_digits

_SWITCH = [("", _("As in the semester")), ("True", _("On")), ("False", _("Off"))]
_PLAIN = ("overhead", "fixed_cost", "size_rule", "degree_rule", "fairness_rule", "degree_gap")


class ChangeField(AmountField):
    """A signed number. A percent sign after it is only decoration."""

    # The decimal keypad of a phone has no minus sign.
    widget = forms.TextInput(attrs={"autocomplete": "off", "class": "number", "dir": "ltr"})

    def to_python(self, value: Any) -> Any:
        return super().to_python(None if value is None else str(value).strip().rstrip("%٪"))


def _check_percent(value: Decimal) -> Decimal:
    return check_change(check_signed_amount(value))


def _check_students(value: Decimal) -> Decimal:
    if abs(value) > MAX_STUDENTS or value != int(value):
        raise PlanningError(gettext("Give a whole number of students, such as 1 or -2."))
    return value


def _switch(label: Any) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(label=label, choices=_SWITCH, coerce="True".__eq__, empty_value=None, required=False)


class ScenarioForm(GuardedForm, BoundsFields, forms.Form):
    COLUMNS = {
        "fee_percent": _("Fee change, %"),
        "wage_percent": _("Wage change, %"),
        "enrolment_percent": _("Enrolment change, %"),
        "extra_students": _("Students added to each course"),
    }

    name = NameField(label=_("Name"), max_length=100, help_text=_("Such as “Fees up 10%”."))
    students_by_course = LinesField(
        label=_("Enrolment of single courses"),
        required=False,
        help_text=_("One to a line: the class's name or section ID, a colon and its students, such as “LAB-106: 4”."),
    )
    overhead = ShareField(label=_("Overhead for all courses"), required=False, help_text=_("Such as 20%."))
    fixed_cost = AmountField(label=_("Fixed cost"), required=False)
    size_rule = _switch(_("Size rule"))
    degree_rule = _switch(_("Degree rule"))
    fairness_rule = _switch(_("Fairness rule"))
    degree_gap = SessionsField(label=_("Largest gap between degrees"), help_text=_("For the fairness rule."))

    def __init__(self, data: Any, *, scenario: Scenario, inputs: Inputs) -> None:
        changes = scenario.changes
        lines = "\n".join(f"{name}: {students}" for name, students in changes.single_classes)
        initial = {"name": scenario.name, "students_by_course": lines}
        super().__init__(data, initial=initial | {name: getattr(changes, name) for name in _PLAIN})
        self.scenario, self.inputs, self.scopes = scenario, inputs, scope_labels(inputs.scheme)
        expect_currency(self, inputs.currency)
        for scope, label in self.scopes.items():
            for kind, title in self.COLUMNS.items():
                check = _check_students if kind == "extra_students" else _check_percent
                field = ChangeField(check=check, required=False, initial=getattr(changes, kind).get(scope))
                field.widget.attrs["aria-label"] = f"{title}: {label}"
                self.fields[f"{kind}-{scope}"] = field
        self.add_bounds_fields(build_problem(inputs), changes.bounds)

    def scope_rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(label, [self[f"{kind}-{scope}"] for kind in self.COLUMNS]) for scope, label in self.scopes.items()]

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if self.scenario.semester.scenarios.filter(name=name, promoted_at=None).exclude(pk=self.scenario.pk).exists():
            raise ValidationError(gettext("Another scenario has this name."))
        return name

    @cached_property
    def _data(self) -> SemesterData:
        return self.scenario.semester.load_data()

    def clean_students_by_course(self) -> dict[Identity, int]:
        lines, found = self.cleaned_data["students_by_course"].splitlines(), {}
        names = ClassNames(self._data.sections, self.inputs.scheme) if lines else None
        for line in lines:
            name, colon, students = map(tidy, line.rpartition(":"))
            if not (names and colon and latin_digits(students).isdecimal() and len(students) < 6):
                raise ValidationError(gettext("“%(line)s” is not a name, a colon and a whole number.") % {"line": line})
            with as_validation_error():
                found[names.identity(name)] = int(students)
        return found

    def clean(self) -> None:
        if self.errors:
            return
        cleaned = self.cleaned_data
        if cleaned["degree_gap"] is not None and cleaned["fairness_rule"] is None:
            cleaned["fairness_rule"] = True
        if cleaned["fairness_rule"] and cleaned["degree_gap"] is None:
            raise ValidationError({"degree_gap": gettext("The fairness rule needs a gap, such as 2.")})
        by_scope: dict[str, Any] = {
            kind: {scope: change for scope in self.scopes if (change := cleaned[f"{kind}-{scope}"])}
            for kind in self.COLUMNS
        }
        changes = ScenarioChanges(
            bounds={group: ends for group, ends in self.cleaned_bounds().items() if ends != Bounds()},
            **by_scope,
            **{name: cleaned[name] for name in _PLAIN},
            students_by_class=cleaned["students_by_course"],
        )
        if changes == ScenarioChanges():
            raise ValidationError(gettext("Fill in at least one change."))
        with as_validation_error():
            check_solvable(build_problem(inputs_of(self._data, changes)))
        self.scenario.name, self.scenario.definition = cleaned["name"], changes.to_json()


class SlidersForm(forms.Form):
    fee = forms.IntegerField(label=_("Fees"), min_value=-50, max_value=100, required=False)
    wage = forms.IntegerField(label=_("Wages"), min_value=-50, max_value=100, required=False)
    overhead = forms.IntegerField(label=_("Overhead share"), min_value=0, max_value=100, required=False)

    def __init__(self, data: Any, *, budget: Budget) -> None:
        super().__init__(data)
        self.resting = {"fee": 0, "wage": 0, "overhead": int(rounded(budget.overhead_share * 100, 0))}

    def positions(self) -> dict[str, int]:
        self.is_valid()
        return self.resting | {name: value for name, value in self.cleaned_data.items() if value is not None}

    def changes(self) -> ScenarioChanges:
        """At rest, the overhead slider leaves each course its own share."""
        moved = {name: Decimal(value) for name, value in self.positions().items() if value != self.resting[name]}
        fee, wage = ({ALL: moved[name]} if name in moved else {} for name in ("fee", "wage"))
        return ScenarioChanges(fee, wage, overhead=moved["overhead"] / 100 if "overhead" in moved else None)

    def sliders(self) -> list[tuple[forms.BoundField, int]]:
        return [(self[name], position) for name, position in self.positions().items()]
