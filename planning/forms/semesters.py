import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.money import currency_name, standard_currency
from planning.domain.names import tidy
from planning.domain.scheme import Band, Scheme
from planning.forms.fields import AmountField, DayField, NameField, ShareField, as_validation_error
from planning.forms.guard import GuardedForm
from planning.models import Classification, Semester
from planning.services.semesters import SETTINGS
from planning.services.taking_over import last_to_take_over, taken_over
from planning.tables.cells import latin_digits


class CurrencyField(NameField):
    def to_python(self, value: Any) -> str:
        return standard_currency(super().to_python(value))

    def prepare_value(self, value: Any) -> Any:
        return value and currency_name(value)


class SemesterForm(GuardedForm, forms.ModelForm[Semester]):
    class Meta:
        model = Semester
        fields = SETTINGS
        field_classes = {
            "name": NameField,
            "starts_on": DayField,
            "currency": CurrencyField,
            "default_overhead": ShareField,
            "fixed_cost": AmountField,
        }
        error_messages = {"name": {"unique": _("Another semester has this name.")}}

    def clean_currency(self) -> str:
        """A spelling that was stored stays, since results would otherwise go out of date."""
        currency: str = self.cleaned_data["currency"]
        return self.instance.currency if standard_currency(self.instance.currency) == currency else currency


class NewSemesterForm(SemesterForm):
    pattern = forms.ModelChoiceField(
        Classification.objects.all(),
        label=_("Classification"),
        required=False,
        empty_label=None,
        help_text=_("The size bands, degrees and categories. The semester keeps its own copy."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        if previous := Semester.objects.filter(is_example=False).order_by("pk").last():
            carried = {name: getattr(previous, name) for name in ("currency", "full_term_sessions", "default_overhead")}
            kwargs["initial"] = carried | kwargs.get("initial", {})
        super().__init__(*args, **kwargs)

    def clean(self) -> None:
        super().clean()
        if pattern := self.cleaned_data.get("pattern") or Classification.objects.first():
            self.instance.classification = pattern.definition


class NextSemesterForm(NewSemesterForm):
    """A new semester that may take over the last one's rates and bounds."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.last = last_to_take_over()
        if self.last:
            self.fields["take_over"] = forms.BooleanField(
                label=gettext("Take over the rates and bounds of “%(name)s”") % {"name": self.last},
                help_text=gettext("Fees and wages are taken only in the same currency.")
                if self.last.rate_table
                else "",
                initial=True,
                required=False,
            )

    def taken(self) -> dict[str, Any]:
        return taken_over(self.last, self.instance) if self.last and self.cleaned_data["take_over"] else {}


class LinesField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 5, "dir": "auto"})

    def to_python(self, value: Any) -> str:
        return "\n".join(filter(None, map(tidy, str(value or "").splitlines())))


class ClassificationForm(GuardedForm, forms.ModelForm[Classification]):
    bands = LinesField(label=_("Size bands"), help_text=_("One to a line, from small to large, such as 3-5."))
    degrees = LinesField(label=_("Degrees"), help_text=_("One to a line, from the lowest to the highest."))
    categories = LinesField(label=_("Categories"), help_text=_("One to a line."))

    class Meta:
        model = Classification
        fields = ["name"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        scheme = self.instance.scheme
        lines = {
            "bands": [band.span for band in scheme.bands],
            "degrees": scheme.degrees,
            "categories": scheme.categories,
        }
        self.initial = {**self.initial, **{name: "\n".join(texts) for name, texts in lines.items()}}

    def clean_bands(self) -> tuple[Band, ...]:
        bands = []
        for line in self.cleaned_data["bands"].splitlines():
            match = re.fullmatch(r"(\d{1,6})(?: ?[-–] ?(\d{1,6}))?", latin_digits(line))
            if not match:
                raise ValidationError(gettext("“%(line)s” is not a range such as 3-5.") % {"line": line})
            bands.append(Band(int(match[1]), int(match[2] or match[1])))
        return tuple(bands)

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            degrees, categories = (tuple(self.cleaned_data[name].splitlines()) for name in ("degrees", "categories"))
            with as_validation_error():
                self.instance.definition = Scheme(self.cleaned_data["bands"], degrees, categories).to_json()
