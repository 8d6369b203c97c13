"""Every route, and every link that it shows, as accounts limited to a department or without pay."""

import csv
import html
import io
import re
from types import SimpleNamespace
from urllib.parse import parse_qsl, urljoin, urlsplit

import openpyxl
import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import resolve, reverse

from planning.models import Run, User
from planning.services.editing import sections as courses
from planning.services.plans.runs import Result
from planning.services.site.institute import switch_review
from tests.support import marked
from tests.support.marked import MARK, OTHER, OWN, SOLO
from tests.support.review_list import make_requests
from tests.support.routes import every_route, furnish
from tests.support.site import edit, text_of

ROLES = {"is_planner": True, "is_approver": True}
# What no page of theirs links to, but anyone can type.
QUERIES = ["by=course&show=others&search=class", "by=source&course=5", "group=2.1.1", f"department={SOLO}"]


@pytest.fixture
def site(user):
    semester = marked.marked_semester(user)
    for record in semester.records.filter(name__in=["Ownclass 1", "Zqxjvkwclass 5"]):
        record.wage += 1111  # For the history.
        courses.save_section(record=record, user=user)
    semester.refresh_from_db()
    parameters = furnish(user, semester)
    result = Result(Run.objects.get(pk=parameters["run_id"]))
    return SimpleNamespace(
        semester=semester,
        parameters=parameters,
        result=result,
        foreign=parameters | {"course_id": semester.records.get(name="Zqxjvkwclass 5").pk},
        url=lambda name: reverse(name, args=[result.run.pk, parameters["sessions"]]),
    )


def log_in(client, **limits):
    client.force_login(User.objects.create(username="person", **limits))


def walk(client, site):
    """Yields the address, the page that linked to it if one did, and the response."""
    routes = dict.fromkeys([*every_route(site.parameters), *every_route(site.foreign)])
    waiting = [(url, None, QUERIES) for _name, url in routes]
    seen = set()
    while waiting:
        url, source, queries = waiting.pop()
        response = client.get(url)
        yield url, source, response
        if response.status_code == 200 and "GET" in vars(response.wsgi_request):  # Only then did it read its query.
            waiting += [(f"{url}?{query}", None, ()) for query in queries]
        links = [response["Location"]] if response.status_code == 302 and "/login/" not in response["Location"] else []
        if response.status_code == 200 and "html" in response["Content-Type"]:
            for attribute, link in re.findall(r'(<a [^>]*?href|hx-get)="([^"#]+)', response.content.decode()):
                links.append(html.unescape(link))
                if attribute == "hx-get" and (link := urljoin(url, links[-1])) not in seen:
                    seen.add(link)
                    yield link, url, client.get(link, headers={"HX-Request": "true"})
        for link in (urlsplit(urljoin(url, link)) for link in links):
            asked = dict(parse_qsl(link.query))
            kind = (resolve(link.path).view_name, asked.get("by"), *sorted(asked.keys() - {"figure", "sort"}))
            if kind not in seen:
                seen.add(kind)
                waiting.append((f"{link.path}?{link.query}", url, ()))


@pytest.mark.parametrize(
    "limits",
    [{"departments": [OWN]}, {"sees_pay": False}, {"departments": [OWN], "sees_pay": False}],
    ids=["limited", "without pay", "both"],
)
def test_no_route_shows_what_lies_beyond_the_limits(client, user, site, limits):
    make_requests(site.semester, user)
    # With both limits the review is off, so that the pages on which a department edits are walked too.
    switch_review(on=len(limits) == 1, user=user)
    log_in(client, **ROLES, **limits)
    limited, faults, opened = "departments" in limits, [], set()
    forbidden = marked.foreign_amounts(site.result) if limited else set()
    if "sees_pay" in limits:
        forbidden |= marked.pay_amounts(site.result.inputs)
    for url, source, response in walk(client, site):
        text = marked.whole_text(response)
        # A page may repeat the address that was asked for.
        names = re.findall(rf"(?<!department=)(?<!department%3d){MARK}\w*", text.lower()) if limited else []
        if names and f"department={MARK}" in url.lower():
            names = [name for name in names if name not in url.lower()]
        if leaked := [*set(names), *(marked.amounts_in(text) & forbidden)]:
            faults.append(f"{url} shows {leaked}")
        if source and response.status_code >= 400:
            faults.append(f"{source} links to {url}, which answers {response.status_code}")
        if response.status_code == 200:
            opened.add(resolve(urlsplit(url).path).view_name)
    assert not faults, "\n".join(faults)
    assert opened >= {
        "dashboard", "semester", "teachers", "history", "report", "break_even",
        "download_courses", "download_plan", "download_workbook",
        "department_handouts", "teacher_handouts", "download_changes", "download_changes_workbook",
    }  # fmt: skip
    assert len({name for name in opened if name.startswith("review")}) == (5 if len(limits) == 1 else 0)
    assert not any(name.startswith("admin:") for name in opened)


def test_the_marks_are_found_where_they_may_show(web, site):
    assert "The rules raise some minimums" in text_of(web.get(site.url("report")))
    assert web.get(site.url("break_even") + "?" + QUERIES[2]).context["account"].courses == 1
    pay, foreign = marked.pay_amounts(site.result.inputs), marked.foreign_amounts(site.result)
    for url in (site.url("download_plan"), site.url("download_workbook"), site.url("break_even") + "?by=source"):
        text = marked.whole_text(web.get(url))
        assert MARK in text.lower()
        assert len(marked.amounts_in(text) & pay) >= 8
        assert len(marked.amounts_in(text) & foreign) >= 5


def test_a_limited_account_changes_nothing_but_its_classes(client, site):
    log_in(client, **ROLES, departments=[OWN])
    for name, url in every_route(site.foreign):
        if name == "logout":
            continue
        with transaction.atomic(), CaptureQueriesContext(connection) as queries:
            response = client.post(url)
        assert not [
            query for query in queries if re.match(r'(INSERT INTO|UPDATE|DELETE FROM) "planning_', query["sql"])
        ]
        assert MARK not in marked.whole_text(response).lower(), url
    own = site.semester.records.get(name="Ownclass 2")
    edit(client, reverse("edit_course", args=[site.semester.pk, own.pk]), {"students": "8"})
    own.refresh_from_db()
    assert own.students == 8


def test_an_edit_without_pay_keeps_the_wage(client, site):
    log_in(client, is_planner=True, sees_pay=False)
    before = site.semester.records.get(name="Ownclass 2")
    edit(client, reverse("edit_course", args=[site.semester.pk, before.pk]), {"students": "8", "wage": "1"})
    after = site.semester.records.get(pk=before.pk)
    assert (after.students, after.wage) == (8, before.wage)
    assert client.post(reverse("teachers", args=[site.semester.pk])).status_code == 403


def test_departments_add_up_to_the_semester(web, site):
    page = web.get(site.url("break_even"), {"by": "department"}).context
    rows = {row["name"]: row["account"] for row in page["rows"]}
    assert {name: account.courses for name, account in rows.items()} == {OWN: 3, OTHER: 3, SOLO: 2}
    assert sum(account.margin for account in rows.values()) - 3_141_592 == site.result.front[-1].profit
    assert web.get(site.url("break_even"), {"department": OWN}).context["account"] == rows[OWN]


def test_a_department_gets_its_own_plan_and_files(client, site):
    log_in(client, departments=[OWN])
    plan, own = site.result.front[-1], [one for one in site.result.inputs.courses if one.department == OWN]
    wages = [int(one.units * one.wage * plan.sessions_of(one)) for one in own]
    page = text_of(client.get(reverse("plans", args=[site.semester.pk])))
    assert "Adopted by admin" in page
    assert f"Wages {sum(wages):,}" in page
    rows = list(csv.DictReader(io.StringIO(client.get(site.url("download_plan")).content.decode("utf-8-sig"))))
    assert [(row["Course"], int(row["Wages"])) for row in rows] == list(zip((c.name for c in own), wages, strict=True))
    book = openpyxl.load_workbook(io.BytesIO(client.get(site.url("download_workbook")).content))
    assert ("Wages", sum(wages)) in book["Summary"].values
    assert [row[-1] for row in book["Teachers"].values][1:-1] == wages


def test_a_department_without_classes_is_told_so(client, site):
    log_in(client, departments=["Gone"])
    for name in ("report", "break_even"):
        assert "Your departments have no classes here" in text_of(client.get(site.url(name)))
    assert client.get(site.url("download_workbook")).status_code == 200


def test_an_administrator_sets_both_limits_on_one_form(web, site):
    person = User.objects.create(username="chair")
    assert (person.is_limited, person.may_see_pay) == (False, True)
    edit(web, reverse("admin:planning_user_change", args=[person.pk]), {"departments": [OWN], "sees_pay": None})
    person.refresh_from_db()
    assert (person.departments, person.may_see_pay) == ([OWN], False)
    assert f"{OWN}, without pay" in text_of(web.get(reverse("admin:planning_user_changelist")))
