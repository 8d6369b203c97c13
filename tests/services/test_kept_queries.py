from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.contrib.sessions.backends.db import SessionStore as DjangoStore
from django.contrib.sessions.models import Session
from django.db import connection
from django.utils import timezone

from cvpweb.kept_queries import KeptQuery
from cvpweb.sessions import SessionStore
from planning.models import Draft, Run, Semester
from planning.services.runs import run_to_show

pytestmark = pytest.mark.django_db


def test_the_sql_is_written_once_and_the_rows_are_always_fresh():
    made = []
    named = KeptQuery(lambda name: made.append(name) or Semester.objects.filter(name=name, is_example=False))
    for name in ("Autumn", "100% %s", "x' OR 'a' = 'a", "پاییز"):
        assert named(name) == []
        semester = Semester.objects.create(name=name, fixed_cost="1.50")
        assert named(name) == [semester]
        Semester.objects.update(currency=name[:3])
        assert (named.first(name).currency, named.first(name).fixed_cost * 2) == (name[:3], 3)
    assert len(made) == 1


def test_each_kind_of_argument_reaches_its_own_place(user):
    draft = Draft.objects.create(owner=user, file_name="a.csv", content=b"a")
    found = KeptQuery(
        lambda since, owner, pk: Draft.objects.filter(pk=pk, owner=owner, created_at__gte=since).select_related("owner")
    )
    assert found.first(timezone.localtime(draft.created_at), user.pk, draft.pk).owner.username == "admin"
    assert found(draft.created_at + timedelta(seconds=1), user.pk, draft.pk) == []
    for nobody in (user.pk + 1, None, 10**30):
        assert found(draft.created_at, nobody, draft.pk) == []


@pytest.mark.parametrize("path", ["/semesters/{}/", "/runs/{}/", "/runs/{}/plans/1/report/"])
def test_a_number_that_no_record_has_is_not_found(web, path):
    assert [web.get(path.format(number)).status_code for number in (0, 2**31, 2**63, 10**30)] == [404] * 4


def test_each_thread_asks_over_its_own_connection():
    keys = KeptQuery(lambda: Session.objects.values_list("pk"))

    def queries_seen_here():
        seen = []
        with connection.execute_wrapper(lambda execute, sql, *rest: seen.append(sql) or execute(sql, *rest)):
            keys()
        return len(seen)

    def in_another_thread():
        try:
            return queries_seen_here()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        assert (queries_seen_here(), pool.submit(in_another_thread).result()) == (1, 1)


def test_sessions_of_earlier_releases_hold_until_they_expire():
    earlier = DjangoStore()
    earlier["who"] = "admin"
    earlier.create()
    assert SessionStore(earlier.session_key)["who"] == "admin"
    Session.objects.update(expire_date=timezone.now() - timedelta(seconds=1))
    for key in (earlier.session_key, "a-key-that-was-never-given-out"):
        session = SessionStore(key)
        assert (session.get("who"), session.session_key) == (None, None)


def test_the_run_to_show_is_the_latest_current_one_or_else_the_latest(semester):
    def add(fingerprint, state, variant=""):
        return Run.objects.create(
            semester=semester, semester_fingerprint=fingerprint, state=state, variant=variant, time_limit=1
        )

    def shown():
        return run_to_show(semester), run_to_show(semester, finished=True)

    assert shown() == (None, None)
    _first, stale = add("other", "done"), add("other", "done")
    assert shown() == (stale, stale)
    failed = add(semester.fingerprint, "failed")
    assert shown() == (failed, stale)
    done = add(semester.fingerprint, "done")
    add("other", "done")
    add(semester.fingerprint, "done", variant="rules:none")
    assert shown() == (done, done)
