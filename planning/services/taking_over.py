"""What a new semester takes over from the last one: its rates and bounds."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet

from cvpweb.kept_queries import KeptQuery
from planning.domain.inputs import Bounds
from planning.domain.money import plain
from planning.domain.rates import carry_over
from planning.domain.scheme import Group
from planning.models import Bound, Semester, User
from planning.services.bounds import save_bounds
from planning.services.rates import store_rates
from planning.services.semesters import after_edit, store_settings
from planning.tables.currencies import is_same_currency

_SET = Q(lower__isnull=False) | Q(upper__isnull=False)


@KeptQuery
def _last_with_rates_or_bounds() -> QuerySet[Semester]:
    has_any = ~Q(rate_table={}) | Q(pk__in=Bound.objects.filter(_SET).values("semester"))
    return Semester.objects.filter(has_any, is_example=False).order_by("-pk")[:1]


def last_to_take_over() -> Semester | None:
    """The newest semester that has rates or bounds. The example's are nobody's own."""
    return _last_with_rates_or_bounds.first()


def taken_over(source: Semester, target: Semester) -> dict[str, Any]:
    """As JSON, for an upload to keep. Groups go by their names, and money never into another currency."""
    rates = carry_over(source.rates, source.scheme, target.scheme)
    if source.currency and target.currency and not is_same_currency(source.currency, target.currency):
        rates = {key: rate for key, rate in rates.items() if key.startswith("sessions.")}
    by_names = {source.scheme.names(Group.parse(bound.group)): bound.ends for bound in source.bounds.filter(_SET)}
    return {
        "rate_table": {key: plain(rate) for key, rate in rates.items()},
        "bounds": {
            group.id: list(ends)
            for group in target.scheme.groups()
            if (ends := by_names.get(target.scheme.names(group)))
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
    store_settings(semester=semester, user=user)
    store_rates(semester=semester, rates=rates, user=user)
    if bounds := {Group.parse(group): Bounds(*ends) for group, ends in taken.get("bounds", {}).items()}:
        save_bounds(semester=semester, bounds=bounds, user=user)
