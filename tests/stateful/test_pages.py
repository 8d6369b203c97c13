"""Every page and download opens at the end of a random term, for each kind of account.

For a long run: TESTS_HISTORIES=100 TESTS_SEED=1 pytest tests/stateful/test_pages.py
"""

import html
import os
import re
from urllib.parse import parse_qsl, urljoin, urlsplit

import pytest
from django.test import Client
from django.urls import resolve
from hypothesis import Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import initialize, run_state_machine_as_test

from planning.domain.handouts.pay_rule import PayRule
from planning.models import User
from planning.services.plans.adoptions import adoption_in_force
from tests.stateful.term import DEPARTMENTS, SIZES
from tests.stateful.test_histories import STEPS
from tests.support.editions import close

ACCOUNTS = [
    {"is_superuser": True},
    {"is_planner": True, "is_approver": True, "departments": [DEPARTMENTS[0]]},
    {"is_planner": True, "is_approver": True, "sees_pay": False},
]


def broken_links(client, waiting):
    """Follows one link of each kind, and those of every department. An error in a view is raised."""
    seen, waiting = set(), [(url, None) for url in waiting]
    while waiting:
        url, source = waiting.pop()
        response = client.get(url, follow=True)
        if source and response.status_code >= 400:
            yield f"{source} links to {url}, which answers {response.status_code}"
        if "html" not in response["Content-Type"]:
            continue
        for found in re.findall(r'(?:<a [^>]*?href|hx-get)="([^"#]+)', response.content.decode()):
            link = urlsplit(urljoin(response.request["PATH_INFO"], html.unescape(found)))
            asked, view = dict(parse_qsl(link.query)), resolve(link.path).view_name
            kind = (view, asked.get("by"), asked.get("department"), *sorted(asked.keys() - {"figure", "sort"}))
            if kind not in seen and not view.startswith("admin:"):
                seen.add(kind)
                waiting.append((f"{link.path}?{link.query}", url))


class Visit(*STEPS):
    ending = None

    @initialize(sizes=st.lists(SIZES, max_size=4), pay_rule=st.sampled_from([*PayRule, None]))
    def choose_the_ending(self, sizes, pay_rule):
        self.ending = sizes, pay_rule

    def teardown(self):
        try:
            if self.ending and hasattr(self, "semester_id"):
                self._end_the_term(*self.ending)
                self._visit()
        finally:
            super().teardown()

    def _end_the_term(self, sizes, pay_rule):
        if not self.adopted_lines:
            self.adopt(0)
        for row, students in zip(self.listing.values(), sizes, strict=False):
            row["Students"] = students
        self.upload_if_it_can_be()
        if pay_rule and adoption_in_force(self.semester):
            close(self.user, self.semester, pay_rule)

    def _visit(self):
        home = self.semester.get_absolute_url()
        starts = [f"{home}{page}" for page in ("", "merging/", "today/", "today/ledger/", "hand-outs/", "review/")]
        for number, rights in enumerate(ACCOUNTS):
            client = Client()
            client.force_login(User.objects.create(username=f"visitor {number}", **rights))
            by_department = [f"{url}?department={name}" for url in starts for name in DEPARTMENTS]
            assert not list(broken_links(client, [*starts, *by_department]))


@pytest.mark.django_db(transaction=True)
def test_every_page_opens_after_a_term():
    histories = int(os.environ.get("TESTS_HISTORIES", "2"))
    options = settings(max_examples=histories, stateful_step_count=16, phases=[Phase.generate])
    run_state_machine_as_test(seed(int(os.environ.get("TESTS_SEED", "0")))(Visit), settings=options)
