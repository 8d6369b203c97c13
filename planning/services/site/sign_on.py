"""Single sign-on: which account belongs to the person whom the provider names. It never adds an account or a role."""

from typing import NamedTuple

from django.conf import settings
from django.db import transaction

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.models import User
from planning.services import history
from planning.services.site.people import account_subject


class Claims(NamedTuple):
    """What the provider says about someone, after its token has been checked."""

    issuer: str
    subject: str
    email: str
    email_verified: bool


def is_on() -> bool:
    return bool(settings.OIDC_ISSUER)


@transaction.atomic
def admit(*, claims: Claims) -> User:
    """The first login finds the account by its address, and links it. Later ones go by the subject alone."""
    accounts = User.objects.select_for_update()
    person = accounts.filter(sign_on_issuer=claims.issuer, sign_on_subject=claims.subject).first()
    person = person or _with_address(claims)
    if not person.is_active:
        raise PlanningError(_("Your account has been deactivated. An administrator can activate it again."))
    if (person.sign_on_issuer, person.sign_on_subject) != (claims.issuer, claims.subject):
        if person.sign_on_issuer == claims.issuer:
            message = _(
                "The account with the address %(address)s is linked to someone else at the provider. "
                "An administrator can unlink it."
            )
            raise PlanningError(message % {"address": claims.email})
        person.sign_on_issuer, person.sign_on_subject = claims.issuer, claims.subject
        person.save(update_fields=["sign_on_issuer", "sign_on_subject"])
        entry = history.Entry(account_subject(person), _("Linked to single sign-on"), free_of_pay=True)
        history.record([entry], user=person, semester=None)
    return person


def _with_address(claims: Claims) -> User:
    named = {"address": claims.email}
    if not claims.email:
        raise PlanningError(_("The provider did not give your email address, so your account cannot be found."))
    if not claims.email_verified:
        message = _("The provider has not verified the address %(address)s. Verify it there, then try again.")
        raise PlanningError(message % named)
    # A database's own comparison without case takes some different letters for the same, such as ı and i.
    similar = User.objects.select_for_update().filter(email__iexact=claims.email)
    found = [person for person in similar if person.email.lower() == claims.email.lower()]
    found = [person for person in found if person.is_active] or found[:1]
    if not found:
        raise PlanningError(_("No account has the address %(address)s. Ask an administrator to add you.") % named)
    if len(found) > 1:
        message = _("Several accounts have the address %(address)s. Ask an administrator to leave it on one.")
        raise PlanningError(message % named)
    return found[0]
