"""Adding, changing and removing accounts. Every change is in the history."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django.db.models import PROTECT, ForeignKey

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.models import User
from planning.services import history
from planning.services.permissions import Right, require

_RECORDED = (
    *("username", "first_name", "last_name", "email"),
    *("is_planner", "is_approver", "is_superuser", "is_active", "sees_pay", "departments"),
)


def account_subject(person: User) -> str:
    return _("Account of %(name)s") % {"name": person.username}


def save_person(*, person: User, user: User, unlink: bool = False) -> None:
    """A new address also unlinks single sign-on, since the account may have been given to someone else."""
    require(user, Right.ADMINISTER)
    with _keeping_a_local_administrator():
        subject = account_subject(person)
        stored = User.objects.select_for_update().filter(pk=person.pk).first()
        before = stored or User(username=person.username, password=person.password)
        entries = [] if stored else [history.Entry(subject, _("Created"))]
        entries += history.differences(User, subject, _values(before), _values(person))
        if person.password != before.password:
            done = _("Password set") if person.has_usable_password() else _("Password removed")
            entries.append(history.Entry(subject, done))
        person.sign_on_issuer, person.sign_on_subject = before.sign_on_issuer, before.sign_on_subject
        if person.sign_on_subject and (unlink or person.email.lower() != before.email.lower()):
            _unlink(person)
            entries.append(history.Entry(subject, _("Unlinked from single sign-on")))
        person.save()
        history.record(entries, user=user, semester=None)


def _values(person: User) -> dict[str, object]:
    return {name: getattr(person, name) for name in _RECORDED}


def _unlink(person: User) -> None:
    person.sign_on_issuer = person.sign_on_subject = ""
    if not person.has_usable_password():
        person.set_unusable_password()  # A new random value, which ends the account's logins.


def deactivate_person(*, person: User, user: User) -> None:
    with transaction.atomic():
        person.refresh_from_db(from_queryset=User.objects.select_for_update())
        person.is_active = False
        save_person(person=person, user=user)


def records_naming(person: User) -> dict[str, int]:
    """How many records of each kind keep this account from being deleted."""
    counts: dict[str, int] = {}
    for model in User._meta.apps.get_models():
        for field in model._meta.fields:
            protects = isinstance(field, ForeignKey) and field.remote_field.on_delete is PROTECT
            if protects and field.related_model is User:
                kind = str(model._meta.verbose_name_plural)
                counts[kind] = counts.get(kind, 0) + model._base_manager.filter(**{field.name: person}).count()
    return {kind: count for kind, count in counts.items() if count}


def delete_person(*, person: User, user: User) -> None:
    require(user, Right.ADMINISTER)
    with _keeping_a_local_administrator():
        if records_naming(person):
            raise PlanningError(_("Decisions on record name this person. Deactivate the account instead."))
        history.record([history.Entry(account_subject(person), _("Deleted"))], user=user, semester=None)
        person.delete()


@contextmanager
def _keeping_a_local_administrator() -> Iterator[None]:
    """Someone must be able to log in and mend things while the provider of single sign-on is down."""

    def one_exists() -> bool:
        administrators = User.objects.select_for_update().filter(is_superuser=True, is_active=True).order_by("pk")
        return any(person.has_usable_password() for person in administrators)

    with transaction.atomic():
        existed = one_exists()
        yield
        if existed and not one_exists():
            raise PlanningError(_("Nothing was saved, because one administrator must keep a password for this site."))
