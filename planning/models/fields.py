from decimal import Decimal, InvalidOperation
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from planning.domain.common.money import plain

# A semester has few distinct amounts, and sharing them keeps a large one small in memory.
_decimal = lru_cache(maxsize=4096)(Decimal)


def whether(condition: models.Q) -> models.Expression:
    """A condition as a column, to select or to order by."""
    return models.ExpressionWrapper(condition, models.BooleanField())


class ExactDecimalField(models.Field[Any, Any]):
    """A Decimal kept as text, because SQLite silently rounds a DecimalField to 15 digits. Add these up in Python."""

    empty_strings_allowed = False

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_context: object) -> Decimal | None:
        return None if value is None else _decimal(value)

    def to_python(self, value: Any) -> Decimal | None:
        try:
            return None if value is None else Decimal(str(value))
        except InvalidOperation:
            raise ValidationError(_("This is not a number.")) from None

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else plain(Decimal(str(value)))


class PersonNameField(models.Field[Any, str]):
    """The name that the person in the foreign key `of` had when the record was made. Renaming them leaves it."""

    def __init__(self, *args: Any, of: str, **kwargs: Any) -> None:
        self.of = of
        super().__init__(*args, **{"default": "", "editable": False, **kwargs})

    def get_internal_type(self) -> str:
        return "TextField"

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, path, args, {**kwargs, "of": self.of}

    def pre_save(self, model_instance: models.Model, add: bool) -> str:
        if add and not getattr(model_instance, self.attname):
            setattr(model_instance, self.attname, str(getattr(model_instance, self.of) or ""))
        return str(getattr(model_instance, self.attname))
