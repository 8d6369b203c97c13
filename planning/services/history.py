"""Recording who changed what, from what to what."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from django.db.models import Field, Model, QuerySet
from django.utils import translation

from planning.domain.common.money import format_number, format_percent
from planning.domain.common.translation import capitalised, in_english
from planning.domain.common.translation import gettext as _
from planning.domain.model.scheme import Scheme, shown_name
from planning.domain.model.teachers import Contract
from planning.models import Change, Semester, User


class Entry(NamedTuple):
    subject: str
    field: str
    before: str = ""
    after: str = ""
    department: str = ""  # If it concerns that department's classes alone.
    free_of_pay: bool = False  # Neither value tells what one class or teacher is paid.


def of_department(department: str, entries: Iterable[Entry]) -> Iterator[Entry]:
    return (entry._replace(department=department) for entry in entries)


def record(
    entries: Iterable[Entry], *, user: User | None, semester: Semester | None, planners_only: bool = False
) -> None:
    """Only `manage.py import` changes anything without a user."""
    names = {
        "user_name": str(user or in_english(_("Scheduled import"))),
        "semester_name": semester.name if semester else "",
    }
    Change.objects.bulk_create(
        (
            Change(
                user=user, semester=semester, planners_only=planners_only, **names, **Change.columns(**entry._asdict())
            )
            for entry in entries
        ),
        batch_size=1000,
    )


def visible_to(user: User, semester: Semester | None = None) -> QuerySet[Change]:
    changes = semester.changes.all() if semester else Change.objects.all()
    if not user.may_plan:
        changes = changes.filter(planners_only=False)
    return changes.filter(department__in=user.departments) if user.is_limited else changes


def show(name: str, value: Any, scheme: Scheme | None = None) -> str:
    """A stored value as its form shows it."""
    if value is None or value == "":
        return _("default") if name in ("lower", "upper", "overhead") else _("none")
    if isinstance(value, bool):
        return _("on") if value else _("off")
    if scheme and name in ("degree", "category"):
        return str((scheme.degree_names if name == "degree" else scheme.category_names)[value - 1])
    if name == "contract":
        return Contract(value).label
    if name == "degree" and isinstance(value, str):
        return shown_name(value)
    if name.endswith("overhead"):
        return format_percent(value, 18)
    if isinstance(value, list):
        return ", ".join(value) or _("all")
    return format_number(value) if isinstance(value, Decimal) else str(value)


@cache
def _message(field: Field[Any, Any]) -> str:
    with translation.override(None):
        return str(field.verbose_name)


def _label(field: Field[Any, Any]) -> str:
    return capitalised(_(_message(field)))


def differences(
    model: type[Model], subject: str, before: Mapping[str, Any], after: Mapping[str, Any], scheme: Scheme | None = None
) -> Iterator[Entry]:
    for name, value in after.items():
        if before[name] != value:
            field = model._meta.get_field(name)
            assert isinstance(field, Field)
            label = _label(field)
            old, new = show(name, before[name], scheme), show(name, value, scheme)
            yield Entry(subject, label, old, new, free_of_pay=name != "wage")


def unsaved_changes(instance: Model, subject: str, names: Iterable[str], scheme: Scheme | None = None) -> list[Entry]:
    """How an edited record differs from its stored row."""
    after = {name: getattr(instance, name) for name in names}
    before = type(instance)._default_manager.values(*after).get(pk=instance.pk)
    return list(differences(type(instance), subject, before, after, scheme))
