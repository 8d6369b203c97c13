"""Forgotten passwords, with a real SMTP server on loopback."""

import re
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.test import Client

from planning.models import User
from scripts.harness.client import PASSWORD
from scripts.harness.processes import free_port, wait_for
from tests.support.mail import Mailbox, send_mail_to
from tests.support.site import edit, submit, text_of

ASK, NEW = "/password/forgotten/", "a brand new phrase"


@pytest.fixture
def mailbox(start, settings, tmp_path):
    mailbox = start(Mailbox)
    send_mail_to(settings, mailbox.port)
    settings.DEFAULT_FROM_EMAIL, settings.SITE_URL = "plans@example.edu", "https://plans.example.edu"
    settings.DATA_DIR = tmp_path
    return mailbox


@pytest.fixture
def person(db):
    return User.objects.create_user("dean", "dean@example.edu", PASSWORD, departments=["Music"])


def link_for(client, mailbox):
    edit(client, ASK, {"email": "Dean@example.edu"})
    return re.search(r"https://plans\.example\.edu(/\S+)", mailbox.next_letter().get_content())[1]


def log_in(client, password):
    return client.post("/login/", {"username": "dean", "password": password}).status_code == 302


def test_a_link_works_once_lifts_a_lock_out_and_ends_other_logins(client, mailbox, person):
    elsewhere = Client()
    assert log_in(elsewhere, PASSWORD)
    assert not any(log_in(client, password) for password in [*"abcde", PASSWORD])
    link = link_for(client, mailbox)
    page = client.get(link, follow=True)
    assert "too short" in text_of(submit(client, page, {"new_password1": "x", "new_password2": "x"}))
    assert "Log in with the new one" in text_of(submit(client, page, {"new_password1": NEW, "new_password2": NEW}))
    assert "no longer works" in text_of(client.get(link, follow=True))
    assert log_in(client, NEW)
    assert elsewhere.get("/password/").status_code == 302


def test_a_link_ends_with_the_hour_or_the_account(client, mailbox, person, monkeypatch):
    link = link_for(client, mailbox)
    with monkeypatch.context() as later:
        later.setattr(PasswordResetTokenGenerator, "_now", lambda self: datetime.now() + timedelta(minutes=61))
        assert "no longer works" in text_of(client.get(link, follow=True))
    assert "Set the password" in text_of(client.get(link, follow=True))
    User.objects.update(is_active=False)
    assert "no longer works" in text_of(client.get(link, follow=True))


def test_the_answer_is_the_same_whoever_is_asked_for(client, mailbox, person):
    User.objects.create_user("gone", "gone@example.edu", PASSWORD, is_active=False)
    User.objects.create_user("last", "last@example.edu", PASSWORD)
    answers, recipients = set(), []
    for name, mailed in [("dean", True), ("dean", False), ("nobody", False), ("gone", False), ("last", True)]:
        answer = edit(client, ASK, {"email": f"{name}@example.edu"}).content
        answers.add(re.sub(rb'name="csrfmiddlewaretoken" value="\w+"', b"", answer))
        recipients += [mailbox.next_letter()["To"]] if mailed else []
    assert len(answers) == 1
    assert recipients == ["dean@example.edu", "last@example.edu"]
    assert mailbox.letters.empty()


def test_a_mail_server_that_is_down_is_logged_and_not_shown(client, mailbox, person, settings, caplog):
    send_mail_to(settings, free_port())
    assert "Check your mail" in text_of(edit(client, ASK, {"email": person.email}))
    wait_for(lambda: "link for dean could not be sent" in caplog.text, "the log line")
    send_mail_to(settings, mailbox.port)
    assert link_for(client, mailbox)


def test_an_address_is_changed_only_with_the_password(client, mailbox, person):
    client.force_login(person)
    change = {"email": "new@example.edu", "password": "wrong"}
    assert "not your password" in text_of(edit(client, "/password/address/", change))
    assert "mailed to new@example.edu" in text_of(edit(client, "/password/address/", change | {"password": PASSWORD}))


def test_nothing_is_offered_without_a_mail_server(client, person):
    assert ASK not in client.get("/login/").text
    assert "sends no mail" in text_of(client.post(ASK, {"email": person.email}))
