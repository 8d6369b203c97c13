import io
import sys

import pytest
from django.core.management import CommandError, call_command

from planning.models import User
from planning.services.site.accounts import setup_token
from scripts.harness.client import PASSWORD
from tests.support.site import text_of


def log_in(client, password):
    return client.post("/login/", {"username": "admin", "password": password})


def test_only_the_printed_link_creates_the_administrator(client, db):
    account = {"username": "admin", "password1": PASSWORD, "password2": PASSWORD}
    client.post("/setup/guess/", account)
    assert not User.objects.exists()
    link = f"/setup/{setup_token()}/"
    client.post(link, account)
    client.post(link, account | {"username": "second"})
    assert list(User.objects.values_list("username", "is_superuser")) == [("admin", True)]


def test_logins_are_throttled_until_the_password_is_reset(client, user, monkeypatch):
    user.set_password(PASSWORD)
    user.save()
    assert [log_in(client, "guess").status_code for _attempt in range(5)] == [200] * 4 + [429]
    assert "15 minutes" in text_of(log_in(client, PASSWORD))
    monkeypatch.setattr(sys, "stdin", io.StringIO("123\na new pass phrase\n"))
    with pytest.raises(CommandError, match="too short"):
        call_command("reset_password", "admin")
    call_command("reset_password", "admin", stdout=io.StringIO())
    assert log_in(client, "a new pass phrase").url == "/"


@pytest.mark.parametrize("url", ["/", "/admin/", "/no-such-page/"])
def test_every_page_forbids_foreign_and_inline_scripts(web, url):
    assert "script-src 'self'" in web.get(url).headers["Content-Security-Policy"].split("; ")


def test_error_pages_have_the_design(web):
    for response, status in ((web.get("/no-such-page/"), 404), (web.get("/?search=%00"), 400)):
        assert response.status_code == status
        assert b"css/base.css" in response.content
