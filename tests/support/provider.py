"""A real OpenID Connect provider on loopback."""

from contextlib import contextmanager

import pytest
from authlib.oauth2 import OAuth2Request
from authlib.oidc.core import OpenIDCode
from oidc_provider_mock import run_server_in_thread

(TokenIssuer,) = OpenIDCode.__subclasses__()


def _claims(issuer, client):
    config = issuer.get_jwt_config(None)
    issuer.DEFAULT_EXPIRES_IN = config["exp"]
    return {"iss": config["iss"], "aud": [client.get_client_id()]}


def _adapt(patch):
    """oidc-provider-mock uses names that Authlib 1.10 no longer offers to providers. The site uses none of them."""
    patch.setattr(OAuth2Request, "data", property(lambda self: self.payload.data), raising=False)
    patch.setattr(OAuth2Request, "redirect_uri", property(lambda self: self.payload.redirect_uri), raising=False)
    if hasattr(TokenIssuer, "get_jwt_config"):  # In 0.3.4, its last release for Python 3.11.
        patch.setattr(TokenIssuer, "get_client_claims", _claims)
        patch.setattr(TokenIssuer, "resolve_client_private_key", lambda self, _client: self.get_jwt_config(None)["key"])


@contextmanager
def provider(**options):
    """Yields its address."""
    with pytest.MonkeyPatch.context() as patch, run_server_in_thread(**options) as server:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("no_proxy", "localhost,127.0.0.1")
        _adapt(patch)
        yield f"http://localhost:{server.server_port}"
