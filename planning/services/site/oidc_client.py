"""The exchange with an OpenID Connect provider. Authlib is slow to import, so import this only for a login."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import MismatchingIssuerError, MismatchingStateError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.http import HttpRequest
from joserfc.errors import ExpiredTokenError, JoseError

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.services.site.sign_on import Claims

_TIMEOUT_SECONDS = 5
_CLOCK_LEEWAY_SECONDS = 60

logger = logging.getLogger(__name__)


def login_url(request: HttpRequest, return_url: str) -> str:
    """The provider's login page. The state, the nonce and the PKCE verifier are kept in the session."""
    with _explained():
        return str(_client().authorize_redirect(request, return_url).url)


def claims_of(request: HttpRequest) -> Claims:
    """For the request with which the browser comes back from the provider."""
    with _explained():
        client = _client()
        issuer = client.server_metadata["issuer"]
        expected = {
            "iss": {"essential": True, "values": [issuer]},
            "aud": {"essential": True, "values": [settings.OIDC_CLIENT_ID]},
            "sub": {"essential": True},
        }
        token = client.authorize_access_token(request, claims_options=expected, leeway=_CLOCK_LEEWAY_SECONDS)
        said = token["userinfo"]
        subject = said["sub"]
        # Some providers give the address only when asked for it separately.
        if not ("email" in said and _is_verified(said)) and "userinfo_endpoint" in client.server_metadata:
            said = client.userinfo(token=token)
            if said["sub"] != subject:
                raise ValueError("The user info is of another subject")
        return Claims(issuer, str(subject), str(said.get("email") or ""), _is_verified(said))


def _is_verified(claims: dict[str, Any]) -> bool:
    """Microsoft Entra ID has its own name for the claim, and some providers write it as text."""
    return str(claims.get("email_verified", claims.get("xms_edov"))).lower() == "true"


def _client() -> Any:
    """A new one for each request, so that changed keys and endpoints are seen at once."""
    issuer = settings.OIDC_ISSUER.rstrip("/")
    client = OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid email", "code_challenge_method": "S256", "default_timeout": _TIMEOUT_SECONDS},
    )
    client.load_server_metadata()
    return client


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (
        *(AuthlibBaseError, JoseError, OSError),
        *(LookupError, RuntimeError, TypeError, ValueError),  # Authlib's, for an answer of the wrong shape.
    ) as error:
        logger.warning("Single sign-on failed: %s: %s", type(error).__name__, error)
        raise PlanningError(_reason(error)) from None


def _reason(error: Exception) -> str:
    """Authlib's minor releases change these errors, so requirements.txt allows only one."""
    if isinstance(error.__cause__, JoseError):  # Authlib wraps what is wrong with a token.
        error = error.__cause__
    if isinstance(error, MismatchingStateError):
        return _("That login was started too long ago, or in another browser. Try again.")
    if isinstance(error, ExpiredTokenError):
        return _("The provider's answer had expired. Try again. If it goes on, the server's clock may be wrong.")
    if isinstance(error, MismatchingIssuerError) or getattr(error, "claim", "") == "iss":
        return _("The answer came from another provider than this site trusts. Check CVPWEB_OIDC_ISSUER on the server.")
    if getattr(error, "error", "") == "access_denied":
        return _("The login was cancelled, or the provider refused it.")
    failing = isinstance(error, requests.HTTPError) and error.response is not None and error.response.status_code >= 500
    if failing or isinstance(error, requests.ConnectionError | requests.Timeout):
        return _("The provider of single sign-on is not answering. Try again later, or log in with a password.")
    return _("The provider's answer could not be accepted. The server's log has the reason.")
