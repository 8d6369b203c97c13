"""Single sign-on, against a real provider on loopback."""

import subprocess
import sys
from base64 import urlsafe_b64encode
from datetime import timedelta
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.test import Client
from django.urls import reverse

from cvpweb import variables
from planning.models import Change, User
from scripts.harness.client import PASSWORD
from scripts.harness.processes import ROOT, free_port
from tests.support.provider import TokenIssuer, provider
from tests.support.site import edit, text_of

ADDRESS = "head@example.edu"
VERIFIED = {"email": ADDRESS, "email_verified": True}


@pytest.fixture(scope="module")
def issuer():
    with provider(require_nonce=True) as address:
        yield address


@pytest.fixture(autouse=True)
def head(settings, issuer, user):
    settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = issuer, "cvpweb", "secret"
    return User.objects.create_user("head", ADDRESS.title(), is_planner=True)


def way_back(client, subject="s1", claims=VERIFIED, start="/login/sso/"):
    """Logs in at the provider, and returns the address to which it sends the browser."""
    there = client.get(start).url
    assert parse_qs(urlsplit(there).query)["code_challenge_method"] == ["S256"]
    requests.put(f"http://{urlsplit(there).netloc}/users/{subject}", json=claims, timeout=10).raise_for_status()
    return requests.post(there, {"sub": subject}, allow_redirects=False, timeout=10).headers["Location"]


def sign_on(subject="s1", claims=VERIFIED):
    """Who is then logged in, or else the text of the page."""
    client = Client()
    page = client.get(way_back(client, subject, claims), follow=True)
    return page.context["user"] if "_auth_user_id" in client.session else text_of(page)


def test_the_first_login_links_the_account_and_grants_nothing(client, head):
    claims = VERIFIED | {"is_superuser": True, "groups": ["admin"]}
    assert client.get(way_back(client, claims=claims, start="/login/sso/?next=/history/")).url == "/history/"
    assert "Account of head Linked to single sign-on" in text_of(client.get("/history/"))
    head.refresh_from_db()
    assert (head.sign_on_subject, head.is_planner, head.is_approver, head.is_superuser) == ("s1", True, False, False)
    assert sign_on(claims={"email": "renamed@example.edu"}) == head
    assert "linked to someone else" in sign_on("s2")


def test_a_login_never_leads_to_another_site(client):
    assert client.get(way_back(client, start="/login/sso/?next=//elsewhere.invalid/")).url == "/"


@pytest.mark.parametrize(
    ("claims", "reason"),
    [
        ({"email": ADDRESS, "email_verified": False}, "has not verified the address"),
        ({"email": ADDRESS, "email_verified": "false"}, "has not verified the address"),
        ({"email": ADDRESS}, "has not verified the address"),
        ({"email_verified": True}, "did not give your email address"),
        (VERIFIED | {"email": "new@example.edu"}, "No account has the address new@example.edu"),
    ],
)
def test_only_a_known_and_verified_address_is_admitted(claims, reason):
    assert reason in sign_on(claims=claims)
    assert list(User.objects.values_list("sign_on_subject", flat=True)) == ["", ""]


def test_a_shared_address_and_a_deactivated_account_are_refused(head):
    twin = User.objects.create_user("twin", ADDRESS)
    assert "Several accounts" in sign_on()
    User.objects.filter(pk=twin.pk).update(is_active=False)
    assert sign_on() == head
    User.objects.filter(pk=head.pk).update(is_active=False)
    assert "has been deactivated" in sign_on()


@pytest.mark.parametrize(
    ("claim", "reason"),
    [({"iss": "https://other.invalid"}, "another provider"), ({"aud": ["another"]}, "could not be accepted")],
)
def test_a_token_of_another_issuer_or_client_is_refused(monkeypatch, issuer, claim, reason):
    claims = {"iss": issuer, "aud": ["cvpweb"]} | claim
    monkeypatch.setattr(TokenIssuer, "get_client_claims", lambda *_args: dict(claims))
    assert reason in sign_on()


def test_a_provider_that_calls_itself_otherwise_is_refused(client, settings, issuer):
    settings.OIDC_ISSUER = issuer.replace("localhost", "LOCALHOST")
    assert "another provider" in text_of(client.get("/login/sso/", follow=True))


def test_an_issuer_may_be_typed_with_a_closing_slash(settings, issuer, head):
    settings.OIDC_ISSUER = issuer + "/"
    assert sign_on() == head


def test_an_unsigned_token_is_refused(monkeypatch):
    signed = TokenIssuer.encode_id_token

    def unsigned(*arguments):
        header = urlsafe_b64encode(b'{"alg":"none"}').decode().rstrip("=")
        return f"{header}.{signed(*arguments).split('.')[1]}."

    monkeypatch.setattr(TokenIssuer, "encode_id_token", unsigned)
    assert "could not be accepted" in sign_on()


def test_an_expired_token_is_refused(settings):
    with provider(access_token_max_age=timedelta(minutes=-5)) as address:
        settings.OIDC_ISSUER = address
        assert "had expired" in sign_on()


def test_an_answer_counts_once_and_only_in_the_browser_that_asked(client):
    back = way_back(client)
    assert "in another browser" in text_of(Client().get(back, follow=True))
    assert client.get(back).url == "/"
    client.logout()
    assert "in another browser" in text_of(client.get(back, follow=True))
    assert "cancelled" in text_of(client.get("/login/sso/done/?error=access_denied", follow=True))


def test_the_administrator_logs_in_while_the_provider_is_down(client, settings, user):
    back = way_back(client)
    settings.OIDC_ISSUER = f"http://127.0.0.1:{free_port()}"
    for url in (back, "/login/sso/"):
        assert "is not answering" in text_of(client.get(url, follow=True))
    user.set_password(PASSWORD)
    user.save()
    assert client.post("/login/", {"username": "admin", "password": PASSWORD}).url == "/"


def test_an_administrator_adds_a_person_without_a_password(web):
    add = reverse("admin:planning_user_add")
    assert "needs an address" in text_of(edit(web, add, {"username": "dean"}))
    assert "The account of head has this address" in text_of(edit(web, add, {"username": "dean", "email": ADDRESS}))
    edit(web, add, {"username": "dean", "email": "dean@example.edu"})
    dean = sign_on("s3", VERIFIED | {"email": "dean@example.edu"})
    assert (dean.username, dean.has_usable_password()) == ("dean", False)


@pytest.mark.parametrize("change", [{"unlink": "on"}, {"email": "next@example.edu"}])
def test_unlinking_ends_the_logins_and_admits_another_subject(web, head, change):
    first = Client()
    first.get(way_back(first))
    edit(web, reverse("admin:planning_user_change", args=[head.pk]), change)
    assert first.get("/").url.startswith("/login/")
    assert Change.objects.first().field == "Unlinked from single sign-on"
    assert sign_on("s2", VERIFIED | {"email": change.get("email", ADDRESS)}) == head


def test_nobody_chooses_the_address_that_admits_them(client, head):
    head.set_password(PASSWORD)
    head.save()
    client.force_login(head)
    assert client.post("/password/address/", {"email": "friend@example.edu", "password": PASSWORD}).status_code == 403


def test_it_is_off_by_default(client, settings):
    settings.OIDC_ISSUER = variables.sign_on().issuer
    assert b"/login/sso/" not in client.get("/login/").content
    assert "no single sign-on" in text_of(client.get("/login/sso/", follow=True))


@pytest.mark.parametrize(
    ("given", "named"),
    [
        ({"ISSUER": "http://login.example.edu"}, "ISSUER"),
        ({"CLIENT_ID": "cvpweb"}, "ISSUER"),
        ({"ISSUER": "https://login.example.edu", "CLIENT_ID": "cvpweb"}, "CLIENT_SECRET"),
    ],
)
def test_a_missing_or_unsafe_variable_is_named(monkeypatch, given, named):
    for name, value in given.items():
        monkeypatch.setenv(f"CVPWEB_OIDC_{name}", value)
    with pytest.raises(SystemExit, match=f"CVPWEB_OIDC_{named} must be"):
        variables.sign_on()


def test_only_a_login_imports_the_library(environment):
    program = (
        "import sys, django; django.setup(); import cvpweb.urls; print({'authlib', 'requests'} & set(sys.modules))"
    )
    environment |= {"DJANGO_SETTINGS_MODULE": "cvpweb.settings"}
    assert subprocess.check_output([sys.executable, "-c", program], env=environment, cwd=ROOT, text=True) == "set()\n"
