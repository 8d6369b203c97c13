import re
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.folding import tidy
from planning.domain.common.money import currency_name, standard_currency
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.scheme import Band, Scheme, shown_name
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import (
    AmountField,
    DayField,
    NameField,
    ShareField,
    as_validation_error,
    expect_currency,
)
from planning.models import Classification, Semester
from planning.services.editing.copy_previous import last_to_take_over, take_classification, taken_over
from planning.services.editing.semesters import SETTINGS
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
        expect_currency(self, currency)  # The fixed cost is cleaned later.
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
    """A new semester that may take over the last one's rates, bounds and rules."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.last = last_to_take_over()
        if self.last:
            self.fields["take_over"] = forms.BooleanField(
                label=gettext("Take over the rates, bounds and rules of “%(name)s”") % {"name": self.last},
                help_text=" ".join(self._hints(self.last)),
                initial=True,
                required=False,
            )

    @staticmethod
    def _hints(last: Semester) -> Iterator[str]:
        yield gettext("Fees and wages are taken only in the same currency.")
        if last.fixed_cost:
            yield gettext("The fixed cost is not taken over.")
        if last.scheme.minimum_sizes or last.is_reclassified:
            yield gettext("Its minimum sizes and the changes to its classification are taken too.")

    def clean(self) -> None:
        super().clean()
        if self.last and self.cleaned_data.get("take_over"):
            take_classification(self.last, self.instance, self.cleaned_data.get("pattern"))

    def taken(self) -> dict[str, Any]:
        return taken_over(self.last, self.instance) if self.last and self.cleaned_data["take_over"] else {}


class LinesField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 5, "dir": "auto"})

    def to_python(self, value: Any) -> str:
        return "\n".join(filter(None, map(tidy, str(value or "").splitlines())))


class SchemeFields(forms.Form):
    bands = LinesField(label=_("Size bands"), help_text=_("One to a line, from small to large, such as 3-5."))
    degrees = LinesField(label=_("Degrees"), help_text=_("One to a line, from the lowest to the highest."))
    categories = LinesField(label=_("Categories"), help_text=_("One to a line."))

    def show_scheme(self, scheme: Scheme, *, translated: bool = False) -> None:
        lines = {
            "bands": [band.span for band in scheme.bands],
            "degrees": scheme.degree_names if translated else scheme.degrees,
            "categories": scheme.category_names if translated else scheme.categories,
        }
        self.initial = {**self.initial, **{name: "\n".join(texts) for name, texts in lines.items()}}

    def clean_bands(self) -> tuple[Band, ...]:
        bands = []
        for line in self.cleaned_data["bands"].splitlines():
            match = re.fullmatch(r"(\d{1,6})(?: ?(?:[-–]|تا) ?(\d{1,6}))?", latin_digits(line))
            if not match:
                raise ValidationError(gettext("“%(line)s” is not a range such as 3-5.") % {"line": line})
            bands.append(Band(int(match[1]), int(match[2] or match[1])))
        return tuple(bands)

    def typed_scheme(self, shown: Scheme | None = None, minimum_sizes: tuple[MinimumSize, ...] = ()) -> Scheme:
        """A standard name of `shown` that comes back in its translation is stored as it was."""
        stored = {tidy(shown_name(name)): name for name in (*shown.degrees, *shown.categories)} if shown else {}
        degrees, categories = (
            tuple(stored.get(line, line) for line in self.cleaned_data[name].splitlines())
            for name in ("degrees", "categories")
        )
        return Scheme(self.cleaned_data["bands"], degrees, categories, minimum_sizes)


class ClassificationForm(GuardedForm, forms.ModelForm[Classification], SchemeFields):
    class Meta:
        model = Classification
        fields = ["name"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.show_scheme(self.instance.scheme)

    def clean(self) -> None:
        super().clean()
        if not self.errors:
            with as_validation_error():
                self.instance.definition = self.typed_scheme().to_json()
