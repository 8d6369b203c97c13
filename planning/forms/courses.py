from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from planning.domain.rates import RATED, rate_key, rate_label
from planning.domain.scheme import Group
from planning.domain.values import check_units
from planning.forms.fields import AmountField, NameField, ShareField, as_validation_error
from planning.forms.guard import GuardedForm
from planning.models import CourseRecord
from planning.models.stored import COURSE_VALUES, RATE_FLAGS


class CourseForm(GuardedForm, forms.ModelForm[CourseRecord]):
    """The instance must have its semester, whose classification gives the choices."""

    class Meta:
        model = CourseRecord
        fields = [*COURSE_VALUES, *RATE_FLAGS]
        field_classes = {
            **dict.fromkeys(["name", "teacher"], NameField),
            **dict.fromkeys(["units", "fee", "wage"], AmountField),
            "overhead": ShareField,
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.semester = self.instance.semester
        scheme = self.semester.scheme
        for name, names in (("degree", scheme.degrees), ("category", scheme.categories)):
            choices = list(enumerate(names, start=1))
            self.fields[name] = forms.TypedChoiceField(label=self.fields[name].label, choices=choices, coerce=int)
        self.fields["units"].required = True
        for kind in RATED:
            self.fields[kind].required = not self.semester.rate_table

    def clean_units(self) -> Decimal:
        if not self.cleaned_data["units"]:
            raise ValidationError(_("A course needs more than zero units."))
        with as_validation_error():
            return check_units(self.cleaned_data["units"])

    def clean_students(self) -> int:
        students: int = self.cleaned_data["students"]
        if self.semester.scheme.band_of(students) is None:
            spans = ", ".join(band.span for band in self.semester.scheme.bands)
            raise ValidationError(
                _("This is not an intensive course: the size bands are %(spans)s.") % {"spans": spans}
            )
        return students

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        data, scheme = self.cleaned_data, self.semester.scheme
        group = Group(scheme.band_of(data["students"]) or 0, data["degree"], data["category"])
        for kind, flag in zip(RATED, RATE_FLAGS, strict=True):
            # Typing over a value that followed the rate table means that it should stop following.
            if kind in self.changed_data and flag not in self.changed_data and data[kind] is not None:
                data[flag] = False
            if data[flag]:
                rate = self.semester.rates.get(rate_key(kind, group))
                data[kind] = int(rate) if kind == "sessions" and rate is not None else rate
            if data[kind] is None:
                missing = _("The rate table has no “%(rate)s”.") % {"rate": rate_label(kind, group, scheme)}
                self.add_error(kind, missing if data[flag] else _("Give a value, or take it from the rate table."))
