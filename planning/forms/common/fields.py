"""Form fields that read numbers exactly, as the file reader does."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from planning.domain.common.checks import check_amount, check_share
from planning.domain.common.dates import is_persian, jalali_text, read_day
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.folding import tidy
from planning.domain.common.limits import MAX_SESSIONS
from planning.domain.common.money import exact, plain
from planning.domain.common.translation import gettext as _
from planning.domain.common.typesetting import own_digits
from planning.tables.cells import latin_digits
from planning.tables.field_numbers import parse_typed


@contextmanager
def as_validation_error() -> Iterator[None]:
    try:
        yield
    except PlanningError as error:
        raise ValidationError(str(error).split("\n")) from None


class AmountField(forms.Field):
    widget = forms.TextInput(attrs={"inputmode": "decimal", "autocomplete": "off", "class": "number", "dir": "ltr"})
    reads_as = Field.FEE
    currency = ""

    def __init__(self, *, check: Callable[[Decimal], Any] = check_amount, **options: Any) -> None:
        super().__init__(**options)
        self.check = check

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        with as_validation_error():
            return self.check(parse_typed(str(value), self.reads_as, self.currency))

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, Decimal):
            return value
        whole, point, fraction = plain(value.copy_abs()).partition(".")
        return f"{'-' * (value < 0)}{int(whole):,}{point}{fraction}"


def expect_currency(form: forms.BaseForm, currency: str) -> None:
    """Makes the form refuse an amount that names another one, such as tomans where the semester is in rials."""
    for field in form.fields.values():
        if isinstance(field, AmountField):
            field.currency = currency


class ShareField(AmountField):
    """Takes 0.75 or 75%, and shows 75%."""

    reads_as = Field.OVERHEAD

    def __init__(self, **options: Any) -> None:
        super().__init__(check=check_share, **options)

    @exact
    def prepare_value(self, value: Any) -> Any:
        return f"{plain(value * 100)}%" if isinstance(value, Decimal) else value


class SessionsField(forms.IntegerField):
    def __init__(self, *, placeholder: object = "", **options: Any) -> None:
        super().__init__(min_value=0, max_value=MAX_SESSIONS, **{"required": False, **options})
        self.widget.attrs.update({"placeholder": str(placeholder), "aria-label": self.label})


class NameField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return tidy(super().to_python(value) or "")

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {**super().widget_attrs(widget), "dir": "auto"}


class DayInput(forms.DateInput):
    """The browser's own date picker knows only the Gregorian calendar."""

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        if is_persian():
            hint = {"placeholder": _("year/month/day"), "data-number": True, "autocomplete": "off"}
            context["widget"]["attrs"].update(hint)
        else:
            context["widget"]["type"] = "date"
        return context


class DayField(forms.DateField):
    """Takes a Jalali or a Gregorian date in any language."""

    widget = DayInput

    def to_python(self, value: Any) -> date | None:
        if not isinstance(value, str) or not value.strip():
            return super().to_python(value.strip() if isinstance(value, str) else value)
        with as_validation_error():
            try:
                return read_day(latin_digits(value))
            except PlanningError:
                # Django would read 03/07/01 as a day of 2001.
                if is_persian():
                    raise
        return super().to_python(value)

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, date):
            return value
        return own_digits(jalali_text(value)) if is_persian() else value.isoformat()
