"""The mail settings, from the variables to a server that demands TLS and a password."""

import re
import ssl

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from cvpweb import variables
from scripts.harness.client import PASSWORD, Client
from scripts.harness.processes import Server
from tests.support.mail import Mailbox

MAIL = {
    "CVPWEB_EMAIL_URL": "smtps://mail.example.edu",
    "CVPWEB_EMAIL_FROM": "Planning <plans@example.edu>",
    "CVPWEB_SITE_URL": "https://plans.example.edu/",
}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("EMAIL_URL", "mail.example.edu"),
        ("EMAIL_URL", "imap://mail.example.edu"),
        ("EMAIL_URL", "smtp://me:a/b@mail.example.edu"),
        ("EMAIL_FROM", ""),
        ("SITE_URL", ""),
        ("SITE_URL", "plans.example.edu"),
    ],
)
def test_a_senseless_or_missing_value_is_named(monkeypatch, name, value):
    for variable in (MAIL | {f"CVPWEB_{name}": value}).items():
        monkeypatch.setenv(*variable)
    with pytest.raises(SystemExit, match=f"CVPWEB_{name} must be"):
        variables.mail()


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_the_first_administrator_resets_their_password(start, environment, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    mailbox = start(
        Mailbox,
        tls_context=tls,
        require_starttls=True,
        auth_required=True,
        authenticator=lambda *given: AuthResult(success=given[-1] == (b"me@example.edu", b"a/b"), handled=False),
    )
    secured = {
        "CVPWEB_EMAIL_URL": f"smtp+tls://me%40example.edu:a%2Fb@127.0.0.1:{mailbox.port}",
        "SSL_CERT_FILE": str(tmp_path / "authority.pem"),
    }
    server = start(Server, environment | MAIL | secured)
    first, later = Client(server.url), Client(server.url)
    first.get(server.setup_path)
    account = {"username": "admin", "email": "admin@example.edu"}
    first.post(server.setup_path, account | dict.fromkeys(("password1", "password2"), "soon forgotten"))
    asking = later.get(later.get("/login/").find(r'href="([^"]+)">Forgot'))
    later.post(asking.path, {"email": account["email"]})
    letter = mailbox.next_letter()
    assert (letter["From"], letter["To"]) == (MAIL["CVPWEB_EMAIL_FROM"], account["email"])
    form = later.get(re.search(r"https://plans\.example\.edu(/password/\S+)", letter.get_content())[1])
    later.post(form.path, dict.fromkeys(("new_password1", "new_password2"), PASSWORD))
    assert later.log_in().path == "/"
