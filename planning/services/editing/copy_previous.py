"""What a new semester takes over from the last one: its rates, values for all, bounds, rules and minimum sizes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils.dateparse import parse_datetime

from planning.domain.classes.correctable import MONEY
from planning.domain.common.money import plain
from planning.domain.model.inputs import Bounds
from planning.domain.model.rates import Rates, carry_over
from planning.domain.model.scheme import Group
from planning.models import Bound, Classification, LastUpload, Semester, TakenValues, User
from planning.services.editing.bounds import save_bounds
from planning.services.editing.rates import store_rates
from planning.services.editing.semesters import RULES, after_edit, store_settings
from planning.tables.currencies import is_same_currency

_SET = Q(lower__isnull=False) | Q(upper__isnull=False)
_OF_VALUES_FOR_ALL = ("format", "defaults", "wage_basis")  # In a column mapping.


def last_to_take_over() -> Semester | None:
    """The newest semester that has anything to take over. The example's semesters are left out."""
    blank = Semester()
    has_any = ~Q(rate_table={}) | Q(pk__in=Bound.objects.filter(_SET).values("semester"))
    has_any |= ~Q(**{name: getattr(blank, name) for name in RULES})
    has_any |= Q(last_upload__mapping__defaults__has_any_keys=list(MONEY))
    has_any |= Q(classification__has_any_keys=["minimum_sizes", "changed_at"])
    return Semester.objects.filter(has_any, is_example=False).order_by("-pk").first()


def same_currency(source: Semester, target: Semester) -> bool:
    """A semester without a currency may be in any."""
    return not (source.currency and target.currency) or is_same_currency(source.currency, target.currency)


def rates_for(source: Semester, target: Semester) -> Rates:
    """Groups go by their names, and money never into another currency."""
    rates = carry_over(source.rates, source.scheme, target.scheme)
    return {key: rate for key, rate in rates.items() if same_currency(source, target) or key.startswith("sessions.")}


def take_classification(source: Semester, target: Semester, chosen: Classification | None) -> None:
    """The minimum sizes. Also what was changed on the source's page, unless another pattern is newer or was chosen."""
    usual, changed_at = Classification.objects.first(), parse_datetime(source.classification.get("changed_at", ""))
    if changed_at and chosen in (None, usual) and not (usual and usual.changed_at > changed_at):
        target.classification = source.classification
    vars(target).pop("scheme", None)
    target.set_scheme(replace(target.scheme, minimum_sizes=source.scheme.minimum_sizes))


def taken_over(source: Semester, target: Semester) -> dict[str, Any]:
    """As JSON, for an upload to keep."""
    rates, last = rates_for(source, target), LastUpload.objects.filter(semester=source).first()
    money = {key: last.mapping[key] for key in _OF_VALUES_FOR_ALL} if last and same_currency(source, target) else None
    old, new = source.scheme.without_minimums(), target.scheme.without_minimums()
    by_names = {old.names(Group.parse(bound.group)): bound.ends for bound in source.bounds.filter(_SET)}
    return {
        **{name: getattr(source, name) for name in RULES},
        **({"values_for_all": money} if money else {}),
        "rate_table": {key: plain(rate) for key, rate in rates.items()},
        "bounds": {
            group.id: list(ends) for group in target.scheme.groups() if (ends := by_names.get(new.names(group)))
        },
    }


@transaction.atomic
def create_semester(*, semester: Semester, taken: Mapping[str, Any], user: User) -> None:
    """`taken` is from `taken_over`, or empty."""
    begin_semester(semester=semester, taken=taken, user=user)
    after_edit(semester)


@transaction.atomic
def begin_semester(*, semester: Semester, taken: Mapping[str, Any], user: User) -> None:
    """For a caller that adds the sections next, and follows with `after_edit`."""
    semester.rate_table = taken.get("rate_table", semester.rate_table)
    rates, semester.rate_table = semester.rates, {}  # Stored afterwards, so that the history names each.
    for name in taken.keys() & set(RULES):
        setattr(semester, name, taken[name])
    store_settings(semester=semester, user=user)
    if money := taken.get("values_for_all"):
        TakenValues.objects.create(semester=semester, mapping=money)
    store_rates(semester=semester, rates=rates, user=user)
    if bounds := {Group.parse(group): Bounds(*ends) for group, ends in taken.get("bounds", {}).items()}:
        save_bounds(semester=semester, bounds=bounds, user=user)
