"""With a real mail server on loopback."""

from datetime import timedelta

import pytest
from django.utils import timezone

from planning.models import Letter, User
from planning.services.site import outbox
from tests.support.mail import Mailbox, send_mail_to
from tests.support.review_list import logged_in
from tests.support.site import edit, text_of


@pytest.fixture
def mailbox(settings):
    mailbox = Mailbox()
    send_mail_to(settings, mailbox.port)
    settings.SITE_URL, settings.DEFAULT_FROM_EMAIL = "https://plans.example.edu", "plans@example.edu"
    return mailbox


def delivered(mailbox):
    outbox.send_due()
    return [mailbox.next_letter() for _letter in range(mailbox.letters.qsize())]


def test_each_person_is_told_what_concerns_them_in_their_language(site, mailbox, start):
    start(lambda: mailbox)
    edit(logged_in(site.deputy), site.url("review_departments"), {"deadline": "2099-03-01"})
    (asking,) = delivered(mailbox)
    assert asking["To"] == "head@example.edu"
    for text in ("3 small classes await", "1 Mar 2099", "https://plans.example.edu" + site.url("review")):
        assert text in asking.get_content()

    requests = site.request("KIT-A", "keep"), site.request("MOS-A", "merge", host="MOS-B")
    assert [letter["To"] for letter in delivered(mailbox)] == ["dean@example.edu", "deputy@example.edu"]
    logged_in(site.deputy).post(site.url("review_departments"), {"remind": ""})
    assert "1 small class awaits" in delivered(mailbox)[0].get_content()

    User.objects.filter(pk=site.head.pk).update(language="fa")
    site.decide(*requests, state="refused", note="Too dear")
    (decision,) = delivered(mailbox)
    assert all(text in decision.get_content() for text in ("KIT-A", "MOS-A", "Too dear", "حفظ شود"))


def test_mail_waits_for_a_server_that_is_down(web, site, mailbox, start):
    site.request("KIT-A", "keep")
    assert delivered(mailbox) == []
    assert "Some mail could not be sent yet" in text_of(logged_in(site.head).get(site.url("review")))
    assert "Not yet sent: 1" in text_of(web.get("/status/"))
    start(lambda: mailbox)
    assert delivered(mailbox) == []
    Letter.objects.update(due_at=timezone.now() - timedelta(seconds=1))
    assert len(delivered(mailbox)) == 1
    assert not Letter.objects.exists()


def test_without_a_mail_server_nothing_is_queued(site):
    page = edit(logged_in(site.deputy), site.url("review_departments"), {"deadline": "2099-03-01"})
    assert "no mail was sent" in text_of(page)
    assert site.decide(site.request("KIT-A", "keep")).done
    assert not Letter.objects.exists()
